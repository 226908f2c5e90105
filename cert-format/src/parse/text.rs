//! From bytes, as editors save them, to text.

use super::{Cause, Doubts, ReadError, limits};
use crate::malformed;
use crate::message::quoted;
use std::borrow::Cow;

/// Decodes UTF-8, UTF-16 or else Latin-1. Line ends become `\n`, and typographic minus signs,
/// spaces and quotation marks become their ASCII forms.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    decode_with(bytes, &mut Doubts::lenient())
}

/// Like [`decode`], and notes what an editor may show otherwise.
pub(crate) fn decode_with<'a>(
    bytes: &'a [u8],
    doubts: &mut Doubts,
) -> Result<Cow<'a, str>, ReadError> {
    limits::file_bytes(bytes.len())?;
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => match str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => latin1(bytes).into(),
        },
    };
    if text.contains('\0') {
        return Err(not_text().into());
    }
    if text.is_ascii() && !text.bytes().any(|byte| matches!(byte, 0x0b..=0x0d | 0x1a)) {
        return Ok(text);
    }
    let text = text.trim_end_matches(DOS_END_OF_FILE).replace("\r\n", "\n");
    check_appearance(&text, doubts)?;
    Ok(text.chars().filter_map(plain).collect())
}

/// Finds each line that an editor may show otherwise than it is read.
///
/// Editors end a line at `\n`, and may show any other line end as a space, unless the file has no
/// other. The text after it then seems to be part of a comment, or of a sum.
fn check_appearance(text: &str, doubts: &mut Doubts) -> Result<(), ReadError> {
    let is_uniform =
        !text.contains('\n') && (text.matches(is_rare_line_end).count() > 1 || text.contains('\r'));
    for (index, line) in text.split('\n').enumerate() {
        if line.contains(RIGHT_TO_LEFT) {
            let doubt = malformed!("an invisible character reverses the text: remove it");
            doubts.tolerate(doubt.at(index + 1), "it is stored, not as it is shown")?;
        }
        let mut before = "";
        for piece in line.split(is_rare_line_end).map(str::trim).filter(|piece| !piece.is_empty()) {
            let is_signed = piece.chars().find_map(plain).is_some_and(|c| c == '+' || c == '-');
            let is_comment = |text: &str| text.contains(['#', '"', '*']);
            let seems_joined =
                is_comment(before) && !piece.starts_with(['#', '"', '*']) || is_signed;
            if seems_joined && !before.is_empty() && !is_uniform {
                let fault = "follows a line end that editors may not show: use an ordinary one";
                let doubt = malformed!("{} {fault}", quoted(piece)).at(index + 1);
                doubts.tolerate(doubt, "a line of its own")?;
            }
            before = piece;
        }
    }
    Ok(())
}

const RIGHT_TO_LEFT: [char; 3] = ['\u{202b}', '\u{202e}', '\u{2067}'];

fn is_rare_line_end(character: char) -> bool {
    matches!(character, '\u{b}'..='\r' | '\u{2028}' | '\u{2029}')
}

const DOS_END_OF_FILE: char = '\u{1a}';

fn not_text() -> Cause {
    malformed!("this is not text in UTF-8, UTF-16 or Latin-1")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Cause> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(not_text());
    };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .map_err(|_| not_text())
}

fn latin1(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    bytes.iter().copied().map(char::from).collect()
}

fn plain(character: char) -> Option<char> {
    Some(match character {
        '\u{feff}' | '\u{200b}' => return None,
        _ if is_rare_line_end(character) => '\n',
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{201c}' | '\u{201d}' => '"',
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => ' ',
        other => other,
    })
}

use sdpcert_format::certificate::Subject;
use sdpcert_format::read::{limits, problem, subject};

const SDPA: &str = "\" Lovász\n1\n1\n2\n-3\n1 1 1 2 0.5\n";
const SDP: &str = "psd X 2 # Lovász\nx12 = -3\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_problem() {
    let expected = problem(SDP.as_bytes()).unwrap();
    for text in [SDPA, SDP, "1\n1\n2\n-3\n1 1 1 2 0.5"] {
        let marked = format!("\u{feff}{text}");
        let latin1: Vec<_> = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
        let mut files = vec![
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            [b"\xef\xbb\xbf", &latin1[..]].concat(),
            latin1,
            marked.into(),
            format!("{text}\u{1a}").into(),
        ];
        #[rustfmt::skip]
        let changes = [
            ("\n", "\r\n"), ("\n", "\r"), ("\n", "\u{2028}"), ("\n", "\u{c}"),
            ("-", "\u{2212}"), ("-", "\u{2013}"), ("-", "-\u{200b}"),
            (" ", "\u{a0}"), (" ", "\u{2009}"), (" ", "\t"), ("\"", "\u{201c}"),
        ];
        files.extend(changes.map(|(old, new)| text.replace(old, new).into_bytes()));
        for file in files {
            assert_eq!(problem(&file).as_ref(), Ok(&expected), "{file:?}");
        }
    }
}

#[test]
fn each_kind_of_line_end_counts_once() {
    for end in ["\n", "\r\n", "\r"] {
        let error = problem(["1", "1", "", "?"].join(end).as_bytes()).unwrap_err();
        assert_eq!(error.line, Some(4));
    }
}

#[test]
fn binary_files_are_refused() {
    let files: [&[u8]; 4] =
        [b"\xff\xfe1", b"\xff\xfe\x00\xd81\x00", b"1\n1\n\0", b"\xff\xfe\0\x001\0\0\0"];
    for file in files {
        let message = problem(file).unwrap_err().to_string();
        assert_eq!(message, "this is not text in UTF-8, UTF-16 or Latin-1");
    }
    let message = problem(&vec![0; limits::FILE_BYTES + 1]).unwrap_err().to_string();
    assert_eq!(message, "the file's size in bytes exceeds the limit of 268435456");
}

#[test]
fn subjects_are_told_apart_by_content() {
    for text in [SDPA, SDP, "# lmi\n\nLMI y\ny >= 0", "0=non-trivial\n\n1 semi-definite\n1"] {
        assert!(matches!(subject(text.as_bytes()), Ok(Subject::Sdp(_))), "{text}");
    }
    for text in ["2", "0\n", "x^2", "2*x^2\n+ 1", "2 x +\n3 y", "1\ndegree 2", "1\n1 - x >= 0"] {
        assert!(matches!(subject(text.as_bytes()), Ok(Subject::Sos(_))), "{text}");
    }
}

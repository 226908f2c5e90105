//! The two encodings of a certificate.
//!
//! `version1` to `version3` list the fields of each record, with the macros of `layout`. `wire`
//! says how numbers and lists are written, and `postfix` how expressions and formulas are.

mod layout;
mod postfix;
mod version1;
mod version2;
mod version3;
mod wire;

use crate::certificate::Certificate;
use crate::message::printable;
use crate::theorem::Theorem;
use crate::validate::MAX_FILE_BYTES;
use bincode::Options;
use serde::{Deserialize, Serialize, Serializer};
use std::io;
use thiserror::Error;
use wire::{Owned, Ref, Wire};

/// The first bytes of the binary encoding. No text starts with 0x89.
const MAGIC: &[u8] = b"\x89SDPCERT";
/// The value of the key `format` in the JSON encoding.
const FORMAT: &str = "sdpcert";
/// The latest version of both encodings.
const LATEST: u64 = 3;
/// The memory for the items of all lists: some to start with, and more for each byte of the file.
/// No item of version 1 takes more than its share.
const BASE_ROOM: usize = 1 << 26;
const ROOM_PER_BYTE: usize = 64;
/// Editors put this before UTF-8 text.
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Why bytes are not a certificate. Text quoted from them has no control characters.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// Past [`MAX_FILE_BYTES`].
    #[error("the certificate has more than the limit of {MAX_FILE_BYTES} bytes")]
    TooLarge,
    /// Neither encoding starts like this.
    #[error("this is not an sdpcert certificate")]
    Unrecognised,
    /// A version that is unknown; or, from [`Certificate::decode`], one that only a [`Theorem`] holds.
    #[error("the certificate has format version {0}, {why}", why = why_unread(*.0))]
    Version(u64),
    /// The bytes break a rule of their encoding.
    #[error("the certificate is damaged: {0}")]
    Damaged(String),
}

/// The JSON document.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Document<Body> {
    format: String,
    version: u64,
    certificate: Body,
}

/// What the JSON documents of all versions have in common.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

impl Certificate {
    /// The binary encoding.
    pub fn to_binary(&self) -> Vec<u8> {
        to_binary(1, &Ref(self))
    }

    /// The length of the binary encoding.
    pub fn binary_len(&self) -> u64 {
        binary_len(&Ref(self))
    }

    /// The JSON encoding, with one key on each line.
    pub fn to_json(&self) -> String {
        to_json(1, &Ref(self))
    }

    /// Reads either encoding of version 1, recognised by content. Nothing that it reads is verified.
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        match version(bytes)? {
            1 => body(bytes),
            later => Err(DecodeError::Version(later)),
        }
    }
}

impl Theorem {
    /// The binary encoding.
    pub fn to_binary(&self) -> Vec<u8> {
        to_binary(self.version(), &BodyRef(self))
    }

    /// The length of the binary encoding.
    pub fn binary_len(&self) -> u64 {
        binary_len(&BodyRef(self))
    }

    /// The JSON encoding, with one key on each line.
    pub fn to_json(&self) -> String {
        to_json(self.version(), &BodyRef(self))
    }

    /// The version of the format that holds it.
    pub fn version(&self) -> u8 {
        match self {
            Self::Basic(_) => 1,
            Self::Program(_) | Self::Inequality(_) => 2,
            Self::Derived(_) | Self::Sparse(_) => 3,
        }
    }

    /// Reads either encoding of any version, recognised by content. Nothing that it reads is verified.
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        match version(bytes)? {
            1 => body(bytes).map(Self::Basic),
            2 => body::<version2::Body>(bytes).map(Self::from),
            3 => body::<version3::Body>(bytes).map(Self::from),
            unknown => Err(DecodeError::Version(unknown)),
        }
    }
}

/// Writes a theorem as its version does: as a certificate, or as a variant of that version's body.
struct BodyRef<'a>(&'a Theorem);

impl Serialize for BodyRef<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Theorem::Basic(certificate) => Wire::serialize(certificate, out),
            Theorem::Program(theorem) => {
                out.serialize_newtype_variant("Body", 0, "program", &Ref(theorem))
            }
            Theorem::Inequality(theorem) => {
                out.serialize_newtype_variant("Body", 1, "inequality", &Ref(theorem))
            }
            Theorem::Derived(theorem) => {
                out.serialize_newtype_variant("Body", 0, "statement", &Ref(theorem))
            }
            Theorem::Sparse(theorem) => {
                out.serialize_newtype_variant("Body", 1, "program", &Ref(theorem))
            }
        }
    }
}

fn to_binary(version: u8, body: &impl Serialize) -> Vec<u8> {
    let mut bytes = [MAGIC, &[version]].concat();
    // Writing to memory cannot fail.
    let _ = bincode::options().serialize_into(&mut bytes, body);
    bytes
}

fn binary_len(body: &impl Serialize) -> u64 {
    let body = bincode::options().serialized_size(body);
    body.map_or(u64::MAX, |body| MAGIC.len() as u64 + 1 + body)
}

fn to_json(version: u8, certificate: &impl Serialize) -> String {
    let document = Document { format: FORMAT.to_owned(), version: version.into(), certificate };
    let mut text = Vec::new();
    let mut serializer = serde_json::Serializer::with_formatter(&mut text, KeyPerLine(0));
    // Writing to memory cannot fail.
    let _ = document.serialize(&mut serializer);
    String::from_utf8_lossy(&text).into_owned() + "\n"
}

const CUT_OFF: &str = "it is cut off";

fn damaged(cause: impl ToString) -> DecodeError {
    DecodeError::Damaged(printable(&cause.to_string()))
}

fn why_unread(version: u64) -> String {
    match version {
        1..=LATEST => "which only `Theorem::decode` reads".to_owned(),
        _ => format!("and this program reads versions 1 to {LATEST}"),
    }
}

fn json_text(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes)
}

/// The version that a file claims to have.
fn version(bytes: &[u8]) -> Result<u64, DecodeError> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    if let Some(rest) = bytes.strip_prefix(MAGIC) {
        return rest.first().map(|&version| version.into()).ok_or_else(|| damaged(CUT_OFF));
    }
    if !json_text(bytes).trim_ascii_start().starts_with(b"{") {
        return Err(DecodeError::Unrecognised);
    }
    let header: Header = serde_json::from_slice(json_text(bytes)).map_err(damaged)?;
    if header.format.as_deref() != Some(FORMAT) {
        return Err(DecodeError::Unrecognised);
    }
    header.version.ok_or_else(|| damaged("missing field `version`"))
}

/// What follows the [`version`].
fn body<T: Wire>(bytes: &[u8]) -> Result<T, DecodeError> {
    wire::ROOM.set(bytes.len().saturating_mul(ROOM_PER_BYTE).saturating_add(BASE_ROOM));
    let Some([_, body @ ..]) = bytes.strip_prefix(MAGIC) else {
        let document: Document<Owned<T>> =
            serde_json::from_slice(json_text(bytes)).map_err(damaged)?;
        return Ok(document.certificate.0);
    };
    let read = bincode::options().allow_trailing_bytes().deserialize(body);
    let Owned::<T>(body) = read.map_err(|error| match *error {
        bincode::ErrorKind::Io(_) => damaged(CUT_OFF),
        other => damaged(other),
    })?;
    // Every spelling but the one we write is longer.
    if binary_len(&Ref(&body)) != bytes.len() as u64 {
        return Err(damaged("it has trailing bytes or a padded number"));
    }
    Ok(body)
}

/// Indents the keys of objects by their depth, and keeps lists of numbers on one line.
struct KeyPerLine(usize);

impl serde_json::ser::Formatter for KeyPerLine {
    fn begin_object<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.0 += 1;
        out.write_all(b"{")
    }

    fn end_object<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.0 -= 1;
        out.write_all(b"}")
    }

    fn begin_object_key<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        let comma = if first { "" } else { "," };
        write!(out, "{comma}\n{:indent$}", "", indent = self.0)
    }
}

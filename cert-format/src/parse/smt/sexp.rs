//! S-expressions. They are held flat, since scripts nest them thousands deep.

use crate::malformed;
use crate::message::quoted;
use crate::parse::number::all_digits;
use crate::parse::{Cause, ReadError, limits};
use std::collections::BTreeSet;
use std::fmt;
use std::iter::Peekable;

/// The words that are symbols only between bars, as far as a term can have them.
pub(super) const RESERVED: [&str; 7] = ["let", "!", "_", "as", "forall", "exists", "match"];

/// What is no list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    /// A simple symbol, or a reserved word.
    Word(String),
    /// A symbol that stood between bars.
    Quoted(String),
    /// A keyword, with its colon.
    Keyword(String),
    /// A numeral or a decimal.
    Number(String),
    /// A string literal as it was written, or a hexadecimal or binary one.
    Literal(String),
}

/// An atom, or the start of a list.
#[derive(Debug)]
struct Item {
    atom: Option<Atom>,
    /// How many items it takes up, with all that is in it.
    length: usize,
    line: usize,
}

/// One S-expression.
#[derive(Clone, Copy, Debug)]
pub struct Sexp<'a>(&'a [Item]);

/// A list at the top of a script.
#[derive(Debug)]
pub struct Command(Vec<Item>);

impl Command {
    /// All of it.
    pub fn whole(&self) -> Sexp<'_> {
        Sexp(&self.0)
    }

    /// Its first word.
    pub fn name(&self) -> Option<&str> {
        Sexp(self.0.get(1..2)?).word()
    }
}

impl<'a> Sexp<'a> {
    /// The line on which it starts.
    pub fn line(self) -> usize {
        self.0[0].line
    }

    /// The atom, if it is one.
    pub fn atom(self) -> Option<&'a Atom> {
        self.0[0].atom.as_ref()
    }

    /// The members, if it is a list.
    pub fn list(self) -> Option<Vec<Self>> {
        let mut rest = &self.0[1..];
        let next = || rest.split_off(..rest.first()?.length).map(Self);
        self.atom().is_none().then(|| std::iter::from_fn(next).collect())
    }

    /// The simple symbol or reserved word, if it is one.
    pub fn word(self) -> Option<&'a str> {
        if let Atom::Word(word) = self.atom()? { Some(word) } else { None }
    }

    /// The symbol, if it is one. `|x|` and `x` are the same.
    pub fn symbol(self) -> Option<&'a str> {
        if let Atom::Word(name) | Atom::Quoted(name) = self.atom()? { Some(name) } else { None }
    }

    /// The keyword, if it is one.
    pub fn keyword(self) -> Option<&'a str> {
        if let Atom::Keyword(keyword) = self.atom()? { Some(keyword) } else { None }
    }

    /// Its refusal: it is quoted, and the fault follows.
    pub fn refused(self, fault: impl fmt::Display) -> ReadError {
        malformed!("{} {fault}", quoted(&self.to_string())).at(self.line())
    }

    /// The refusal of a feature that it shows.
    pub fn unsupported(self, features: &str) -> ReadError {
        let example = quoted(&self.to_string());
        Cause::Unsupported(format!("{features} such as {example}")).at(self.line())
    }
}

impl fmt::Display for Sexp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (mut ends, mut space) = (Vec::new(), "");
        for (index, item) in self.0.iter().enumerate() {
            f.write_str(std::mem::replace(&mut space, " "))?;
            match &item.atom {
                Some(Atom::Quoted(name)) => write!(f, "|{name}|")?,
                Some(
                    Atom::Word(text)
                    | Atom::Keyword(text)
                    | Atom::Number(text)
                    | Atom::Literal(text),
                ) => {
                    f.write_str(text)?;
                }
                None => {
                    ends.push(index + item.length);
                    space = "";
                    f.write_str("(")?;
                }
            }
            while ends.pop_if(|end| *end == index + 1).is_some() {
                space = " ";
                f.write_str(")")?;
            }
        }
        Ok(())
    }
}

/// The commands in a stream of bytes. It never waits for a byte beyond the command that it returns.
pub struct Commands<Bytes: Iterator<Item = u8>> {
    bytes: Peekable<Bytes>,
    line: usize,
}

enum Token {
    Open,
    Close,
    Atom(Result<Atom, Cause>),
}

impl<Bytes: Iterator<Item = u8>> Commands<Bytes> {
    /// Starts at the first line.
    pub fn new(bytes: Bytes) -> Self {
        Self { bytes: bytes.peekable(), line: 1 }
    }

    fn next_if(&mut self, wanted: impl FnOnce(&u8) -> bool) -> Option<u8> {
        self.bytes.next_if(wanted).inspect(|&byte| self.line += usize::from(byte == b'\n'))
    }

    /// Appends bytes as long as they are wanted. Those past the limit on a token are dropped.
    fn take(&mut self, text: &mut Vec<u8>, wanted: impl Fn(&u8) -> bool) {
        while let Some(byte) = self.next_if(&wanted) {
            text.extend((text.len() <= limits::STATEMENT_BYTES).then_some(byte));
        }
    }

    /// The next token, and its line.
    fn token(&mut self) -> Option<(Token, usize)> {
        let first = loop {
            match self.next_if(|_| true)? {
                b';' => while self.next_if(|byte| !b"\n\r".contains(byte)).is_some() {},
                0xef if self.line == 1
                    && [0xbb, 0xbf].iter().all(|b| self.next_if(|next| next == b).is_some()) => {}
                byte if byte.is_ascii_whitespace() => {}
                byte => break byte,
            }
        };
        let (line, mut text) = (self.line, vec![first]);
        match first {
            b'(' => return Some((Token::Open, line)),
            b')' => return Some((Token::Close, line)),
            b'|' | b'"' => loop {
                self.take(&mut text, |&byte| byte != first);
                if self.next_if(|_| true).is_none() {
                    let open = malformed!("the `{}` is never closed", char::from(first));
                    return Some((Token::Atom(Err(open)), line));
                }
                text.push(first);
                // In a string, two quotation marks stand for one.
                let Some(second) = self.next_if(|&byte| first == b'"' && byte == first) else {
                    break;
                };
                text.push(second);
            },
            _ => self
                .take(&mut text, |byte| !byte.is_ascii_whitespace() && !b"()|\";".contains(byte)),
        }
        Some((Token::Atom(atom(text)), line))
    }
}

/// Whether a character may stand in a simple symbol.
fn is_simple(c: char) -> bool {
    c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c)
}

/// A symbol as a script may write it.
pub fn written(symbol: &str) -> String {
    let is_word = matches!(atom(symbol.into()), Ok(Atom::Word(_))) && !RESERVED.contains(&symbol);
    if is_word { symbol.to_owned() } else { format!("|{symbol}|") }
}

fn atom(bytes: Vec<u8>) -> Result<Atom, Cause> {
    Cause::limit(bytes.len(), limits::STATEMENT_BYTES, "the length of a symbol or string")?;
    // Credits in `set-info` may be in any encoding. A NUL marks each byte of such text that is
    // not ASCII, so that different symbols stay different.
    let text = match String::from_utf8(bytes) {
        Ok(text) if text.contains('\0') => return Err(malformed!("this is not text in UTF-8")),
        Ok(text) => text,
        Err(error) => {
            let escaped = |byte: u8| {
                (!byte.is_ascii() || byte == 0)
                    .then_some('\0')
                    .into_iter()
                    .chain([char::from(byte)])
            };
            error.into_bytes().into_iter().flat_map(escaped).collect()
        }
    };
    let is_number =
        text.split_once('.').map_or(all_digits(&text), |(a, b)| all_digits(a) && all_digits(b));
    Ok(match text.chars().next() {
        Some('|') => Atom::Quoted(text.trim_matches('|').to_owned()),
        Some('"' | '#') => Atom::Literal(text),
        Some(':') if text[1..].chars().all(is_simple) => Atom::Keyword(text),
        _ if is_number => Atom::Number(text),
        Some(first) if !first.is_ascii_digit() && text.chars().all(is_simple) => Atom::Word(text),
        _ => return Err(malformed!("{} is no symbol, numeral or decimal", quoted(&text))),
    })
}

impl<Bytes: Iterator<Item = u8>> Iterator for Commands<Bytes> {
    type Item = Result<Command, ReadError>;

    /// After a fault it goes on to the end of the command, so that the next one can be read.
    fn next(&mut self) -> Option<Self::Item> {
        let (first, start) = self.token()?;
        if !matches!(first, Token::Open) {
            return Some(Err(malformed!("expected `(` and a command").at(start)));
        }
        let mut items = vec![Item { atom: None, length: 1, line: start }];
        let (mut open, mut depth, mut fault) = (vec![0], 1usize, None);
        while depth > 0 {
            let Some((token, line)) = self.token() else {
                return Some(Err(fault.unwrap_or(malformed!("the `(` is never closed").at(start))));
            };
            let room = Cause::limit(items.len(), limits::TOKENS, "the number of words and symbols");
            fault = fault.or(room.err().map(|cause| cause.at(line)));
            depth = depth + usize::from(matches!(token, Token::Open))
                - usize::from(matches!(token, Token::Close));
            match token {
                _ if fault.is_some() => {}
                Token::Open => {
                    open.push(items.len());
                    items.push(Item { atom: None, length: 1, line });
                }
                Token::Close => {
                    let list = open.pop().unwrap_or_default();
                    items[list].length = items.len() - list;
                }
                Token::Atom(Ok(atom)) => items.push(Item { atom: Some(atom), length: 1, line }),
                Token::Atom(Err(cause)) => fault = Some(cause.at(line)),
            }
        }
        Some(fault.map_or(Ok(Command(items)), Err))
    }
}

/// Reads `((x a) (y b))`, where the names differ.
pub(super) fn pairs(list: Sexp<'_>) -> Result<Vec<(&str, Sexp<'_>)>, ReadError> {
    let mut seen = BTreeSet::new();
    let members = list.list().ok_or_else(|| list.refused("is no list"))?;
    let mut all = Vec::new();
    for member in members {
        match member.list().as_deref() {
            Some(&[name, value]) if let Some(symbol) = name.symbol() => {
                if !seen.insert(symbol) {
                    return Err(name.refused("is bound twice"));
                }
                all.push((symbol, value));
            }
            _ => return Err(member.refused("is no pair of a symbol and its term or sort")),
        }
    }
    Ok(all)
}

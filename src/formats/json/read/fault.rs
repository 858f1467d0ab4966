//! What is wrong with a text, and where.

use std::fmt;

use bytemuck::{Pod, Zeroable};

use crate::formats::charset::{Charset, Ending, Transcoder};
use crate::kernel::{dispatch, scan};
use crate::utf8::{self, lenient};

/// What the grammar allows at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Value,
    Key,
    Colon,
    CommaOrBracket,
    CommaOrBrace,
    End,
    /// Between two records.
    Space,
    LineEnd,
}

impl Expected {
    #[inline(always)]
    pub fn after_item(is_in_object: bool) -> Self {
        if is_in_object { Self::CommaOrBrace } else { Self::CommaOrBracket }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Unexpected,
    TrailingComma,
    TooDeep(u32),
    BadNumber,
    HugeNumber,
    BigInteger,
    NaN,
    Infinity,
    CutString,
    ControlCharacter,
    BadEscape,
    BadUnicodeEscape,
    LoneSurrogate,
    InvalidUtf8,
    InvalidUtf16,
    Utf32,
    LongRecord,
    CutLine,
    /// These three keep a value from being set.
    NotAnObject,
    NotAnArray,
    PastTheEnd,
    /// More text could mend these three.
    EarlyEnd,
    OpenString,
    OpenComment,
}

impl Cause {
    pub fn wants_more_text(self) -> bool {
        matches!(self, Self::EarlyEnd | Self::OpenString | Self::OpenComment)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub at: usize,
    pub cause: Cause,
    pub expected: Expected,
}

impl Fault {
    pub fn long_record(at: usize) -> Self {
        Self { at, cause: Cause::LongRecord, expected: Expected::Value }
    }

    /// A parser that wants more of a text of `len` bytes has run into whatever cut that short.
    pub fn blaming(self, source: &Transcoder, len: usize) -> Self {
        let cause = match source.ending {
            _ if !self.cause.wants_more_text() => return self,
            Ending::More | Ending::Nothing => return self,
            Ending::Invalid if source.charset == Charset::UTF_8 => Cause::InvalidUtf8,
            Ending::Invalid => Cause::InvalidUtf16,
            Ending::Utf32 => Cause::Utf32,
        };
        Self { at: len, cause, ..self }
    }
}

/// The lines before some byte, and the characters before it in its own line.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Place {
    lines: u64,
    characters: u64,
}

impl Place {
    pub fn after_lines(lines: u64) -> Self {
        Self { lines, characters: 0 }
    }

    /// The place from which this part of a line leads here. Its column may have wrapped.
    pub fn before(self, part: &[u8]) -> Self {
        Self { characters: self.characters.wrapping_sub(lenient::count(part) as u64), ..self }
    }

    pub fn after(self, text: &[u8]) -> Self {
        let Some(last) = memchr::memrchr(b'\n', text) else {
            let characters = self.characters.wrapping_add(lenient::count(text) as u64);
            return Self { characters, ..self };
        };
        Self {
            lines: self.lines + dispatch!(|kernel| scan::count(kernel, b'\n', text)) as u64,
            characters: lenient::count(&text[last + 1..]) as u64,
        }
    }
}

/// The message for a fault in a text that starts at `origin`.
pub struct Report<'t> {
    pub fault: Fault,
    pub text: &'t [u8],
    pub origin: Place,
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const REPLACE: &str = "set the option 'invalid' to \"replace\"";
        let (before, rest) = self.text.split_at(self.fault.at);
        let (place, expected) = (self.origin.after(before), self.fault.expected);
        write!(out, "line {}, column {}: ", place.lines + 1, place.characters + 1)?;
        match self.fault.cause {
            Cause::Unexpected => describe_unexpected(expected, rest, out),
            Cause::EarlyEnd => write!(out, "expected {expected}, but the text ends"),
            Cause::CutLine => write!(out, "expected {expected}, but the line ends"),
            Cause::NotAnObject => out.write_str("the path needs an object here"),
            Cause::NotAnArray => out.write_str("the path needs an array here"),
            Cause::PastTheEnd => out.write_str("the path goes past the end of an array"),
            Cause::TrailingComma => {
                write!(out, "a trailing comma before {}: set the option 'comments'", Found(rest))
            }
            Cause::TooDeep(most) => {
                write!(out, "nested more than {most} deep: raise the option 'maxdepth'")
            }
            Cause::BadNumber => out.write_str("a malformed number"),
            Cause::HugeNumber => {
                out.write_str("a number too large for a double: set the option 'exact'")
            }
            Cause::BigInteger => out.write_str(
                "an integer too long for this Lua to hold exactly: \
                 set the option 'bigint' to \"string\" or \"float\", or the option 'exact'",
            ),
            Cause::NaN => out.write_str("NaN is not JSON: set the option 'nan'"),
            Cause::Infinity => out.write_str("Infinity is not JSON: set the option 'nan'"),
            Cause::CutString => out.write_str("a string is not closed before the end of its line"),
            Cause::ControlCharacter => {
                write!(out, "a string holds the control character {} unescaped", Found(rest))
            }
            Cause::BadEscape => out.write_str("an invalid escape"),
            Cause::BadUnicodeEscape => out.write_str("an invalid escape: \\u needs 4 hex digits"),
            Cause::LoneSurrogate => write!(out, "a lone surrogate: {REPLACE}"),
            Cause::InvalidUtf8 => write!(out, "invalid UTF-8: {REPLACE}"),
            Cause::InvalidUtf16 => write!(out, "invalid UTF-16: {REPLACE}"),
            Cause::Utf32 => out.write_str("the text is UTF-32, which is not supported"),
            Cause::LongRecord => {
                out.write_str("a record is too long: raise the option 'maxrecord'")
            }
            Cause::OpenString => out.write_str("a string is never closed"),
            Cause::OpenComment => out.write_str("a comment is never closed"),
        }
    }
}

/// It looks at one character only, so that the message is the same wherever a chunk ends.
fn describe_unexpected(expected: Expected, rest: &[u8], out: &mut fmt::Formatter) -> fmt::Result {
    let starts_value = matches!(rest, [b'[' | b'{' | b'"' | b'-' | b'0'..=b'9', ..])
        || [b"true", &b"false"[..], b"null", Charset::UTF_8.mark()]
            .iter()
            .any(|word| rest.starts_with(word));
    if expected == Expected::End && starts_value {
        return out.write_str("a second value follows the first: read such text with 'records'");
    }
    write!(out, "expected {expected}, found {}", Found(rest))?;
    match rest {
        [b'/', ..] => out.write_str(": for a comment, set the option 'comments'"),
        [0, ..] => out.write_str(": UTF-16 needs its byte-order mark"),
        _ => Ok(()),
    }
}

/// The first character of some text.
struct Found<'t>(&'t [u8]);

impl fmt::Display for Found<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match utf8::decode(self.0, 0, false).map_or(0xfffd, |(code, _)| code) {
            0x27 => out.write_str("\"'\""),
            code @ 0x21..=0x7e => write!(out, "'{}'", code as u8 as char),
            code => write!(out, "U+{code:04X}"),
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Value => "a value",
            Self::Key => "a key in double quotes",
            Self::Colon => "':'",
            Self::CommaOrBracket => "',' or ']'",
            Self::CommaOrBrace => "',' or '}'",
            Self::End => "the end of the text",
            Self::Space => "white space",
            Self::LineEnd => "the end of the line",
        })
    }
}

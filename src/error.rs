//! Everything that can go wrong. No error owns memory, so Lua may jump over any of them.
//!
//! Tags and fields are whole words. A `Result` overlays them on its value, and a narrower one makes
//! the compiler take every success apart into bytes.

use std::fmt::{self, Write};

use thiserror::Error;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[repr(usize)]
pub enum Error {
    /// Raised as `bad argument #n to 'name' (problem)`.
    #[error("{1}")]
    Argument(usize, Problem),
    /// An argument of the wrong type. The boundary adds what it got.
    #[error("{1} expected")]
    Type(usize, &'static str),
    #[error(transparent)]
    Pattern(#[from] PatternError),
    #[error(transparent)]
    Format(#[from] FormatError),
    #[error(transparent)]
    Pack(#[from] PackError),
    #[error(transparent)]
    Serial(#[from] SerialError),
    #[error("{0}")]
    Message(&'static str),
    #[error("invalid replacement value (a {0})")]
    BadReplacementValue(&'static str),
    #[error("attempt to concatenate a {0} value")]
    BadConcatenation(&'static str),
    #[error("stack overflow ({0})")]
    StackOverflow(&'static str),
    /// Raised without a position, as the hosts raise theirs.
    #[error("{0}")]
    Memory(&'static str),
    /// The value on top of the stack, caught from a callback, is raised again.
    #[error("error in a callback")]
    Caught,
    /// The string on top of the stack is the message.
    #[error("error with a long message")]
    Pushed,
    #[error("internal error in quickstring: {0}")]
    Internal(&'static str),
}

impl Error {
    pub const OUT_OF_MEMORY: Self = Self::Memory("not enough memory");

    #[cold]
    pub fn argument(index: usize, problem: &'static str) -> Self {
        Self::Argument(index, Problem::Message(problem))
    }
}

/// Why an algorithm that works in a lent workspace stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Call again with this many zeroed bytes, aligned for `u64`.
    Needs(usize),
    Failed(PatternError),
}

impl From<PatternError> for Stop {
    fn from(error: PatternError) -> Self {
        Self::Failed(error)
    }
}

/// What is wrong with an argument.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[repr(usize)]
pub enum Problem {
    #[error("{0}")]
    Message(&'static str),
    #[error("number has no integer representation")]
    NotAnInteger,
    #[error("{0} expected, got nil")]
    Missing(&'static str),
    #[error("unknown option '{0}'")]
    UnknownOption(Excerpt),
    #[error("malformed escape in braces: invalid escape '{0}'")]
    BadEscape(Excerpt),
    #[error("byte value expected at index {0}")]
    NotAByte(usize),
    #[error("string expected at index {0}")]
    NotAString(usize),
    #[error("the regex has no group named '{0}'")]
    UnknownGroup(Excerpt),
    #[error("option '{0}' must be a boolean")]
    NotAFlag(Excerpt),
    #[error("{0} must be a whole number, 1 or more")]
    NotALimit(Excerpt),
    #[error("item {0} {1}")]
    BadItem(usize, &'static str),
    #[error("malformed path '{1}' at position {0}: write it like a.b[1][\"odd key\"]")]
    BadPath(usize, Excerpt),
    #[error("unknown charset '{0}'")]
    UnknownCharset(Excerpt),
    #[error("unknown directive '{0}' in the format")]
    UnknownDirective(Excerpt),
    #[error("record {0} {1}")]
    BadRecord(usize, &'static str),
    #[error("field {1} of record {0} is not a string, a number or a boolean")]
    BadField(usize, usize),
    #[error("field '{1}' of record {0} is not a string, a number or a boolean")]
    BadColumn(usize, Excerpt),
    #[error("the value of '{0}' is not a string, a number, a boolean or an array of those")]
    BadQueryValue(Excerpt),
    #[error("'{0}' is not a string, a number, a boolean or a table")]
    BadNestedValue(Excerpt),
    #[error("the key '{0}' would read back as another")]
    BadNestedKey(Excerpt),
    #[error("'{0}' has more than 32 levels, or a cycle")]
    DeepQuery(Excerpt),
    #[error("unknown part '{0}'")]
    UnknownUrlPart(Excerpt),
    #[error("the {0} must be a string or a number")]
    UrlPartType(Excerpt),
    #[error("{0} at position {1}")]
    BadUrlPart(&'static str, usize),
}

#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[repr(usize)]
pub enum PatternError {
    #[error("malformed pattern (ends with '%')")]
    EndsWithEscape,
    #[error("malformed pattern (missing ']')")]
    UnclosedSet,
    #[error("malformed pattern (missing arguments to '%b')")]
    BalanceArguments,
    #[error("unbalanced pattern")]
    Unbalanced,
    #[error("missing '[' after '%f' in pattern")]
    FrontierWithoutSet,
    #[error("invalid pattern capture")]
    NothingToClose,
    #[error("too many captures")]
    TooManyCaptures,
    #[error("unfinished capture")]
    UnfinishedCapture,
    #[error("invalid capture index")]
    BadCapture,
    #[error("invalid capture index %{0}")]
    BadCaptureNumber(usize),
    #[error("invalid use of '%' in replacement string")]
    BadReplacementEscape,
    #[error("pattern too complex")]
    TooComplex,
    #[error("pattern exceeds the work limit (see quickstring.setlimit)")]
    WorkLimit,
    #[error("pattern exceeds the memory limit (256 MB plus 16 bytes per subject byte)")]
    MemoryLimit,
    #[error("regex exceeds the memory limit (256 MB plus 128 bytes per subject byte)")]
    RegexMemoryLimit,
}

impl PatternError {
    pub fn bad_capture(number: u8, say_number: bool) -> Self {
        if say_number { Self::BadCaptureNumber(number.into()) } else { Self::BadCapture }
    }
}

#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[repr(usize)]
pub enum FormatError {
    #[error("invalid format (repeated flags)")]
    RepeatedFlags,
    #[error("invalid format (width or precision too long)")]
    TooManyDigits,
    #[error("invalid format (too long)")]
    TooLong,
    #[error("invalid option '%{0}' to 'format'")]
    BadOption(Excerpt),
    /// LuaJIT quotes a whole directive, of this length, which may be more than an excerpt holds.
    #[error("invalid option to 'format'")]
    BadDirective(usize),
    #[error("invalid option '%<\\{0}>' to 'format'")]
    UnprintableOption(usize),
    #[error("invalid conversion '%{0}' to 'format'")]
    BadConversion(Excerpt),
    #[error("invalid conversion specification: '%{0}'")]
    BadModifiers(Excerpt),
    #[error("specifier '%q' cannot have modifiers")]
    QuoteWithModifiers,
}

#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[repr(usize)]
pub enum PackError {
    #[error("integral size ({0}) out of limits [1,16]")]
    BadSize(isize),
    #[error("missing size for format option 'c'")]
    MissingSize,
    #[error("invalid format option '{0}'")]
    BadOption(Excerpt),
    #[error("invalid format option '<\\{0}>'")]
    UnprintableOption(usize),
    #[error("{0}-byte integer does not fit into Lua Integer")]
    TooWide(usize),
    #[error("integer {0} has no exact representation as a Lua number")]
    Inexact(i64),
}

/// Worded as LuaJIT words them, since programs look for its messages.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[repr(usize)]
pub enum SerialError {
    #[error("cannot serialize '{0}'")]
    BadType(&'static str),
    #[error("too large to serialize")]
    TooLarge,
    #[error("too deep to serialize")]
    TooDeep,
    #[error("too deep to serialize: a cycle")]
    Cycle,
    #[error("unexpected end of buffer")]
    Short,
    #[error("left-over data in buffer at position {0}")]
    LeftOver(usize),
    #[error("cannot deserialize tag {0:#04x} at position {1}")]
    BadTag(usize, usize),
    #[error("cannot deserialize dictionary index {0}")]
    BadIndex(u64),
    #[error("cannot deserialize {0} on this host")]
    Foreign(&'static str),
    #[error("table index is {0}")]
    BadKey(&'static str),
    #[error("duplicate table key")]
    DuplicateKey,
}

/// Why some text does not decode. These are returned after `nil`, not raised.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum DecodeError {
    #[error("odd number of hex digits")]
    OddHex,
    #[error("invalid hex digit at position {0}")]
    BadHexDigit(usize),
    #[error("no string literal at position {0}")]
    NoLiteral(usize),
    #[error("unfinished string")]
    UnfinishedString,
    #[error("unfinished long string")]
    UnfinishedLongString,
    #[error("invalid escape sequence at position {0}")]
    BadEscape(usize),
}

/// Bytes of the user's, in a message.
///
/// It displays each byte as the character of that number, and a `Sink` turns those back into
/// bytes, so that messages carry any byte.
pub struct Verbatim<'t>(pub &'t [u8]);

impl fmt::Display for Verbatim<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|&byte| out.write_char(byte.into()))
    }
}

/// The start of a text: at most so many bytes, and no part of a UTF-8 character.
pub fn shortened(text: &[u8], most: usize) -> &[u8] {
    let is_inside = |&at: &usize| matches!(text.get(at), Some(0x80..0xc0));
    let end = (most.saturating_sub(3)..=most).rfind(|at| !is_inside(at)).unwrap_or(most);
    text.get(..end).unwrap_or(text)
}

/// The start of some text of the user's, to quote in a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Excerpt([u64; 3]);

impl Excerpt {
    /// The last byte holds the length, and this bit if the text was longer.
    const IS_CUT: u8 = 0x80;
    const LONGEST: usize = size_of::<Self>() - 1;

    #[cold]
    pub fn new(text: &[u8]) -> Self {
        let (shown, mut bytes) = (shortened(text, Self::LONGEST), [0; size_of::<Self>()]);
        bytes[..shown.len()].copy_from_slice(shown);
        let cut = if shown.len() < text.len() { Self::IS_CUT } else { 0 };
        bytes[Self::LONGEST] = shown.len() as u8 | cut;
        Self(bytemuck::cast(bytes))
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [bytes @ .., last]: [u8; size_of::<Self>()] = bytemuck::cast(self.0);
        let shown = Verbatim(&bytes[..usize::from(last & !Self::IS_CUT)]);
        write!(out, "{shown}{}", if last & Self::IS_CUT == 0 { "" } else { "..." })
    }
}

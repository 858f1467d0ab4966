//! Why a regex is refused, or a search is cut short.

use std::fmt;

use regex_syntax::ast;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Refused(Refusal),
    WorkLimit,
    Memory,
    Stack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    cause: &'static str,
    /// From 1, as is the index in a set.
    position: Option<usize>,
    member: Option<usize>,
}

impl Fault {
    pub(super) fn at(offset: usize, cause: &'static str) -> Self {
        Self::Refused(Refusal { cause, position: Some(offset + 1), member: None })
    }

    /// For what has no one place, such as a size.
    pub(super) fn whole(cause: &'static str) -> Self {
        Self::Refused(Refusal { cause, position: None, member: None })
    }

    pub(super) fn in_member(self, index: usize) -> Self {
        match self {
            Self::Refused(refusal) => Self::Refused(Refusal { member: Some(index + 1), ..refusal }),
            other => other,
        }
    }

    /// The limits are checked before an engine is built, so none should refuse.
    pub(super) fn of_engine<E>(_: E) -> Self {
        Self::whole("too large for its engine")
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("bad regex")?;
        self.member.map_or(Ok(()), |member| write!(out, " at index {member}"))?;
        self.position.map_or(Ok(()), |position| write!(out, " at position {position}"))?;
        write!(out, ": {}", self.cause)
    }
}

const BACK_REFERENCE: &str = "back-references are not supported";
const ZERO_BYTE: &str = "octal escapes are not supported (write \\x00 for a zero byte)";

/// Words a syntax error in `text`. Other dialects' features are named as such.
pub(super) fn syntax_cause(error: &ast::Error, text: &str) -> &'static str {
    use ast::ErrorKind::*;
    let (before, rest) = text.as_bytes().split_at(error.span().start.offset);
    match (error.kind(), before, rest) {
        (UnsupportedLookAround, ..) => "look-around (look-ahead or look-behind) is not supported",
        (UnsupportedBackreference, _, [b'\\', b'0', ..]) => ZERO_BYTE,
        (UnsupportedBackreference, ..)
        | (EscapeUnrecognized, _, [b'\\', b'k' | b'g', ..])
        | (FlagUnrecognized, [.., b'?'], [b'P', b'=', ..]) => BACK_REFERENCE,
        (EscapeUnrecognized, _, [b'\\', b'Q', ..]) => "\\Q is not supported (use regex.escape)",
        (EscapeUnrecognized, _, [b'\\', b'Z', ..]) => "\\Z is not supported (write \\n?\\z)",
        (FlagUnrecognized, [.., b'?'], [b'>', ..]) => "atomic groups are not supported",
        (FlagUnrecognized, [.., b'?'], [b'(', ..]) => "conditional groups are not supported",
        (FlagUnrecognized, [.., b'?'], [b'0'..=b'9' | b'&', ..]) => "recursion is not supported",
        (FlagUnrecognized, ..) => "unknown flag",
        (FlagDanglingNegation | FlagRepeatedNegation { .. }, ..) => "misplaced '-' among flags",
        (FlagDuplicate { .. }, ..) => "repeated flag",
        (GroupUnclosed | FlagUnexpectedEof, ..) => "unclosed group (missing ')')",
        (GroupUnopened, ..) => "unopened group (write \\) for the character)",
        (GroupNameDuplicate { .. }, ..) => "duplicate group name",
        (GroupNameEmpty | GroupNameInvalid | GroupNameUnexpectedEof, ..) => "invalid group name",
        (ClassUnclosed, ..) => "unclosed class (missing ']'; inside one, write \\[ for '[')",
        (ClassRangeInvalid, ..) => "range out of order in a class",
        (ClassRangeLiteral, ..) => "a range must be between two characters (write \\- for '-')",
        (ClassEscapeInvalid, ..) => "this escape cannot be in a class",
        (EscapeUnexpectedEof, ..) => "unfinished escape",
        (EscapeHexEmpty | EscapeHexInvalid | EscapeHexInvalidDigit, ..) => "invalid hex escape",
        (EscapeUnrecognized, ..) => "unknown escape",
        (UnicodeClassInvalid, ..) => "invalid Unicode class",
        (RepetitionMissing, ..) => "nothing to repeat",
        (RepetitionCountInvalid, ..) => "repeat counts out of order",
        (DecimalInvalid, ..) => "repeat count too large",
        (RepetitionCountUnclosed | RepetitionCountDecimalEmpty | DecimalEmpty, ..) => {
            "a counted repeat is {n}, {n,} or {n,m} (write \\{ for the character)"
        }
        (NestLimitExceeded(_), ..) => "nested too deeply (the limit is 100 levels)",
        _ => "invalid syntax",
    }
}

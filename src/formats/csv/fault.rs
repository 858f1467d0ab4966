//! What is wrong with some delimited text.

use std::fmt::{self, Write};

use thiserror::Error;

use crate::error::Excerpt;
use crate::formats::charset::Charset;

#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[error("line {line}: {cause}")]
pub struct Fault {
    pub line: u64,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum Cause {
    #[error("a quote is never closed")]
    OpenQuote,
    #[error("a quote is never closed: the next one is inside a field on line {0}")]
    LostQuote(u64),
    #[error("a record is longer than {0} bytes (see the option 'maxrecord')")]
    TooLong(usize),
    #[error("a record is longer than {0} bytes, or a quote is never closed (see 'maxrecord')")]
    TooLongInQuotes(usize),
    #[error("{} and {} fit equally well as the separator: set the option 'sep'", Named(*.0), Named(*.1))]
    TwoSeparators(u8, u8),
    #[error("{} may be the separator, or part of the values of one column: set the option 'sep'", Named(*.0))]
    SeparatorOrColumn(u8),
    #[error(
        "white space stands before a quote: set the option 'trim' (to false, if both are text)"
    )]
    PaddedQuote,
    #[error("a quote seems to be escaped with a backslash: set the option 'escape'")]
    EscapedQuote,
    #[error(
        "a quote stands alone, like a ditto mark: set the option 'quote' (to false, if it is text)"
    )]
    DittoMark,
    #[error("this may be a comment: set the option 'comment' (to false, if it is not)")]
    MaybeComment,
    #[error(
        "the header may be here or on line {0}: set the option 'skip' to the number of lines above it"
    )]
    TwoHeaders(u64),
    #[error(
        "the header may be here or, below comments, on line {0}: set the option 'comment' or 'skip'"
    )]
    HeaderOrComment(u64),
    #[error("the header repeats the name '{0}'")]
    RepeatedName(Excerpt),
    #[error("the header lacks the name '{0}' (see the option 'columns')")]
    MissingName(Excerpt),
    #[error("field {0} has no name in the header")]
    NoName(usize),
    #[error("invalid {} (see the options 'charset' and 'invalid')", if .0.is_utf16() { "UTF-16" } else { .0.name() })]
    Invalid(Charset),
    #[error("the text looks like UTF-16 with no byte-order mark: set the option 'charset' to '{}'", .0.name())]
    UnmarkedUtf16(Charset),
    #[error("the text is UTF-32: save it as UTF-8")]
    Utf32,
    #[error("this is {0}, not text")]
    Binary(&'static str),
}

struct Named(u8);

impl fmt::Display for Named {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            b'\t' => out.write_str("tab"),
            byte => ['\'', byte.into(), '\''].into_iter().try_for_each(|part| out.write_char(part)),
        }
    }
}

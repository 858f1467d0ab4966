//! What is wrong with some delimited text.

use std::fmt::{self, Write};

use thiserror::Error;

use crate::error::Excerpt;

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
    #[error("the header repeats the name '{0}'")]
    RepeatedName(Excerpt),
    #[error("field {0} has no name in the header")]
    NoName(usize),
    #[error("invalid UTF-16")]
    InvalidUtf16,
    #[error("the text looks like UTF-16 with no byte-order mark: save it as UTF-8")]
    UnmarkedUtf16,
    #[error("the text is UTF-32: save it as UTF-8")]
    Utf32,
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

//! What JSON cannot hold, and the messages that say so.

use std::fmt;

use crate::formats::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A value of this type.
    Type(&'static str),
    NaN,
    Infinity,
    /// At this offset of a string.
    InvalidUtf8(usize),
    Cycle,
    TooDeep(u32),
    /// A number key has the text of a string key.
    SameKey,
    /// A marked array has a key that is no positive integer.
    StrayKey,
    Sparse,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Type(name) => write!(out, "a {name}"),
            Self::NaN => out.write_str("NaN"),
            Self::Infinity => out.write_str("an infinity"),
            Self::InvalidUtf8(at) => write!(out, "invalid UTF-8 (byte {})", at + 1),
            Self::Cycle => out.write_str("a cycle"),
            Self::TooDeep(most) => write!(out, "tables nested more than {most} deep"),
            Self::SameKey => out.write_str("a number whose text is also there"),
            Self::StrayKey => out.write_str("an array with a key that is not a positive integer"),
            Self::Sparse => out.write_str("an array that is nearly all holes"),
        }
    }
}

/// The message for a value that cannot be written.
pub struct Report<'p> {
    pub refusal: Refusal,
    /// The fault is in a key of the table at the path.
    pub is_in_key: bool,
    pub path: &'p Path,
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let role = if self.is_in_key { " as a key" } else { "" };
        write!(out, "cannot encode {}{role}{}", self.refusal, self.path)?;
        out.write_str(match self.refusal {
            Refusal::InvalidUtf8(_) => ": set the option 'invalid' to \"replace\"",
            Refusal::TooDeep(_) => ": raise the option 'maxdepth'",
            Refusal::NaN | Refusal::Infinity => ": set the option 'nan'",
            _ => "",
        })
    }
}

/// The same in lua-cjson's words.
pub struct CjsonReport {
    pub refusal: Refusal,
    pub is_in_key: bool,
    pub max_depth: u32,
}

impl fmt::Display for CjsonReport {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Cannot serialise")?;
        match self.refusal {
            Refusal::Type(name) if self.is_in_key => {
                write!(out, " {name}: table key must be a number or string")
            }
            Refusal::Type(name) => write!(out, " {name}: type not supported"),
            Refusal::NaN | Refusal::Infinity => {
                out.write_str(" number: must not be NaN or Infinity")
            }
            Refusal::TooDeep(_) | Refusal::Cycle => {
                write!(out, ", excessive nesting ({})", u64::from(self.max_depth) + 1)
            }
            Refusal::Sparse => out.write_str(" table: excessively sparse array"),
            other => write!(out, " {other}"),
        }
    }
}

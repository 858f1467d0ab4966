//! What JSON cannot hold, and the path to it.

use std::fmt::{self, Write};

use crate::kernel::Sink;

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

impl Refusal {
    /// What ends the message, where an option would help.
    pub fn advice(self) -> &'static str {
        match self {
            Self::InvalidUtf8(_) => ": set the option 'invalid' to \"replace\"",
            Self::TooDeep(_) => ": raise the option 'maxdepth'",
            _ => "",
        }
    }
}

/// In lua-cjson's words.
pub struct CjsonRefusal {
    pub refusal: Refusal,
    pub is_in_key: bool,
    pub max_depth: u32,
}

impl fmt::Display for CjsonRefusal {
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

/// Writes a string key as a step of a path: `.name` or `["any text"]`. A long one is cut short.
pub fn write_step(key: &[u8], out: &mut Sink) -> fmt::Result {
    const LONGEST: usize = 60;
    let is_name = matches!(key, [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..])
        && key.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_name && key.len() <= LONGEST {
        out.push(b'.');
        out.extend(key);
        return Ok(());
    }
    out.write_str("[\"")?;
    for chunk in key[..key.len().min(LONGEST)].utf8_chunks() {
        for byte in chunk.valid().bytes() {
            match byte {
                b'"' | b'\\' => out.extend(&[b'\\', byte]),
                ..b' ' => write!(out, "\\{byte:03}")?,
                _ => out.push(byte),
            }
        }
        chunk.invalid().iter().try_for_each(|byte| write!(out, "\\{byte}"))?;
    }
    out.write_str(if key.len() > LONGEST { "...\"]" } else { "\"]" })
}

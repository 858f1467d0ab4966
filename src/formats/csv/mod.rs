//! Delimited text, as people save it.
//!
//! A [`CsvReader`] is plain data and holds no text. It is given what has arrived so far, and decides
//! nothing that more text could change, so every way of cutting the input gives the same records.

mod fault;
mod guess;
mod prologue;
pub mod read_back;
mod reader;
mod record;
mod scan;
mod settings;
#[cfg(test)]
mod tests;
mod unfinished;
pub mod write;

pub use fault::{Cause, Fault};
pub use guess::separator::count_separators;
pub use reader::CsvReader;
pub use record::Record;
pub use scan::{Quotes, Syntax, count_line_ends};
pub use settings::{CommentPrefix, Header, Settings};

use crate::formats::charset::Charset;

/// Whether a byte can stand between fields.
pub fn can_separate(byte: u8) -> bool {
    !matches!(byte, b'"' | b'\r' | b'\n')
}

/// Each of several files that were joined may start with one.
const MARK: &[u8] = Charset::UTF_8.mark();
/// Ctrl-Z, with which DOS ends a file.
const END_OF_FILE: u8 = 0x1a;

//! Delimited text, as people save it.
//!
//! A [`CsvReader`] is plain data and holds no text. It is given what has arrived so far, and decides
//! nothing that more text could change, so every way of cutting the input gives the same records.

mod encoding;
mod fault;
mod fit;
mod header;
mod quotes;
pub mod read_back;
mod reader;
mod record;
mod sample;
mod scan;
mod separator;
mod settings;
mod unfinished;
pub mod write;

pub use encoding::Transcoder;
pub use fault::{Cause, Fault};
pub use reader::CsvReader;
pub use record::Record;
pub use sample::is_comment;
pub use scan::{Quotes, Syntax, count_line_ends};
pub use separator::count_separators;
pub use settings::{CommentPrefix, Header, Settings};

/// Whether a byte can stand between fields.
pub fn can_separate(byte: u8) -> bool {
    !matches!(byte, b'"' | b'\r' | b'\n')
}

/// The separator that a first line such as `sep=;` names.
fn hint(text: &[u8]) -> Option<u8> {
    let (&[ref name @ .., separator], rest) = text.split_first_chunk::<HINT>()?;
    let is_hint = name.eq_ignore_ascii_case(b"sep=") && can_separate(separator);
    (is_hint && rest.first().is_none_or(|&byte| scan::ends_line(byte))).then_some(separator)
}

/// Whether more text could make a first line that [`hint`] takes.
fn may_become_hint(text: &[u8]) -> bool {
    text.len() <= HINT && text.iter().zip(b"sep=").all(|(a, b)| a.eq_ignore_ascii_case(b))
}

const HINT: usize = "sep=;".len();
/// Ctrl-Z, with which DOS ends a file.
const END_OF_FILE: u8 = 0x1a;

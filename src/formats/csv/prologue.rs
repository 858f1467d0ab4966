//! What may stand at the very start of a file, and is no record.

use super::scan::ends_line;
use super::{Cause, can_separate};
use crate::formats::charset::{Charset, Mark, UTF_32_MARKS};

pub const HINT: usize = "sep=;".len();

/// What files start with that cannot be read.
const SIGNATURES: [(&[u8], Cause); 6] = [
    (UTF_32_MARKS[0], Cause::Utf32),
    (UTF_32_MARKS[1], Cause::Utf32),
    (b"PK\x03\x04", Cause::Binary("a zip archive or a workbook, such as .xlsx or .ods")),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", Cause::Binary("an .xls workbook or another Office file")),
    (b"\x1f\x8b\x08", Cause::Binary("a gzip archive")),
    (b"%PDF-", Cause::Binary("a PDF document")),
];

/// Refuses a file by its first bytes. Tells whether they are enough to rule that out.
pub fn check_signature(start: &[u8], is_whole: bool) -> Result<bool, Cause> {
    match SIGNATURES.iter().find(|(known, _)| known.iter().zip(start).all(|(a, b)| a == b)) {
        Some(&(known, cause)) if start.len() >= known.len() => Err(cause),
        found => Ok(found.is_none() || is_whole),
    }
}

/// Whether the bytes start with a mark or a signature, or could if there were more.
pub fn may_have_signature(start: &[u8]) -> bool {
    Mark::of(start, false, Charset::UTF_8) != Mark::None
        || check_signature(start, false) != Ok(true)
}

/// The separator that a first line such as `sep=;` names.
pub fn hint(text: &[u8]) -> Option<u8> {
    let (&[ref name @ .., separator], rest) = text.split_first_chunk::<HINT>()?;
    let is_hint = name.eq_ignore_ascii_case(b"sep=") && can_separate(separator);
    (is_hint && rest.first().is_none_or(|&byte| ends_line(byte))).then_some(separator)
}

/// Whether more text could make a first line that [`hint`] takes.
pub fn may_become_hint(text: &[u8]) -> bool {
    text.len() <= HINT && text.iter().zip(b"sep=").all(|(a, b)| a.eq_ignore_ascii_case(b))
}

/// Whether the first line is one such as `#TYPE System.String`, which PowerShell writes above its
/// header. None if more text could make it one.
pub fn is_type_line(text: &[u8]) -> Option<bool> {
    const START: &[u8] = b"#TYPE ";
    const LONGEST_WORD: usize = 64;
    let Some(name) = text.strip_prefix(START) else {
        return (!START.starts_with(text)).then_some(false);
    };
    let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    let len = name.iter().take(LONGEST_WORD).take_while(is_in_word).count();
    name.get(len).map(|&next| len > 0 && (next == b'.' || next == b':' || ends_line(next)))
}

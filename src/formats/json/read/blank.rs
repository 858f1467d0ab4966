//! What lies between tokens.

use super::fault::Cause;

pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\t' | b'\r')
}

/// Up to 16 of the spaces at the start of a line.
#[inline(always)]
pub fn indentation(line: &[u8]) -> usize {
    let others = |&bytes| u128::from_le_bytes(bytes) ^ u128::from_le_bytes([b' '; 16]);
    line.first_chunk().map_or(0, |start| others(start).trailing_zeros() as usize / 8)
}

/// Of the comment at the start of the text. Unless that `is_whole`, more of it may follow.
#[cold]
pub fn comment_len(text: &[u8], is_whole: bool) -> Result<usize, Cause> {
    match text {
        [b'/', b'/', ..] => memchr::memchr2(b'\n', b'\r', text)
            .or(is_whole.then_some(text.len()))
            .ok_or(Cause::EarlyEnd),
        [b'/', b'*', rest @ ..] => {
            memchr::memmem::find(rest, b"*/").map(|len| len + 4).ok_or(Cause::OpenComment)
        }
        [b'/'] if !is_whole => Err(Cause::EarlyEnd),
        _ => Err(Cause::Unexpected),
    }
}

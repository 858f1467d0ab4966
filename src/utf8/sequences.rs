//! Text as Lua 5.4's `offset` reads it, with no check: a character starts at the first byte, and at
//! each other that is not a continuation byte.

use super::codec::continues_at;

/// Under this many characters, stepping beats counting.
const FEW: usize = 16;

/// How many of the bytes are not continuation bytes.
pub fn count_leads(bytes: &[u8]) -> usize {
    // A sum that stays in one byte is vectorised.
    let in_chunk =
        |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte & 0xc0 != 0x80)).sum::<u8>();
    bytes.chunks(128).map(|chunk| usize::from(in_chunk(chunk))).sum()
}

/// The start of the character that holds the byte at `at`.
pub fn start_of(text: &[u8], at: usize) -> usize {
    (1..=at).rev().find(|&at| !continues_at(text, at)).unwrap_or(0)
}

/// Moves on by `n` characters. Gives the offset, and how many the text lacked.
pub fn skip(text: &[u8], mut at: usize, mut n: usize) -> (usize, usize) {
    // The last of the `n` starts lies beyond the next `n - 1` bytes.
    while n >= FEW && n < text.len() - at {
        (at, n) = (at + n - 1, n - count_leads(&text[at + 1..at + n]));
    }
    while n > 0 && at < text.len() {
        at += 1;
        n -= usize::from(!continues_at(text, at));
    }
    (at, n)
}

/// Like [`skip`], backwards.
pub fn skip_back(text: &[u8], mut at: usize, mut n: usize) -> (usize, usize) {
    while n >= FEW && n < at {
        (at, n) = (at + 1 - n, n - count_leads(&text[at + 1 - n..at]));
    }
    while n > 0 && at > 0 {
        at -= 1;
        n -= usize::from(at == 0 || !continues_at(text, at));
    }
    (at, n)
}

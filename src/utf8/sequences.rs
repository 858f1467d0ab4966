//! Text as Lua 5.4's `offset` reads it, with no check: a character starts at the first byte, and at
//! each other that is not a continuation byte.

use super::codec::continues_at;

/// Under this many characters, stepping beats counting.
const FEW: usize = 16;

fn is_lead(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

/// How many of the bytes are not continuation bytes.
pub fn count_leads(bytes: &[u8]) -> usize {
    // A sum that stays in one byte is vectorised.
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(is_lead(byte))).sum::<u8>();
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
    if n == 0 || at == text.len() {
        return (at, n);
    }
    for (at, &byte) in (at + 1..).zip(&text[at + 1..]) {
        n -= usize::from(is_lead(byte));
        if n == 0 {
            return (at, 0);
        }
    }
    (text.len(), n - 1)
}

/// Like [`skip`], backwards.
pub fn skip_back(text: &[u8], mut at: usize, mut n: usize) -> (usize, usize) {
    while n >= FEW && n < at {
        (at, n) = (at + 1 - n, n - count_leads(&text[at + 1 - n..at]));
    }
    while n > 0 && at > 0 {
        (at, n) = (start_of(text, at - 1), n - 1);
    }
    (at, n)
}

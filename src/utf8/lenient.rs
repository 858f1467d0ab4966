//! Any bytes as characters: a valid sequence is its code point, and each other byte is a
//! character of its own. Text that is cut at a boundary reads the same on both sides.

use super::codec::{self, continues_at};
use crate::kernel::{Kernel, chars, dispatch};

/// An invalid byte reads as this plus the byte, which is no code point.
pub const INVALID: u32 = 0x11_0000;

/// The character at `at`, which is inside the text, and its length.
#[inline(always)] // Up to 1.1x on scans from lead to lead.
pub fn decode(text: &[u8], at: usize) -> (u32, usize) {
    let lead = u32::from(text[at]);
    if lead < 0x80 {
        return (lead, 1);
    }
    // Under 64 for a continuation byte.
    let tail = |n: usize| text.get(at + n).map_or(0xff, |&byte| u32::from(byte ^ 0x80));
    let second = tail(1);
    if lead < 0xe0 {
        if lead >= 0xc2 && second < 64 {
            return ((lead & 0x1f) << 6 | second, 2);
        }
    } else if lead < 0xf0 {
        let third = tail(2);
        let code = (lead & 0xf) << 12 | second << 6 | third;
        if second | third < 64 && code >= 0x800 && code >> 11 != 0xd800 >> 11 {
            return (code, 3);
        }
    } else {
        let (third, fourth) = (tail(2), tail(3));
        let code = (lead & 0xf) << 18 | second << 12 | third << 6 | fourth;
        if second | third | fourth < 64 && (0x1_0000..INVALID).contains(&code) {
            return (code, 4);
        }
    }
    (INVALID + lead, 1)
}

/// The bytes of a character, and how many of them count.
#[inline]
pub fn encode(character: u32) -> ([u8; 8], usize) {
    if character >= INVALID { ([character as u8; 8], 1) } else { codec::encode(character) }
}

/// The character that ends at `end`, which is a boundary above 0, and its length.
#[inline]
pub fn decode_back(text: &[u8], end: usize) -> (u32, usize) {
    match text[end - 1] {
        byte @ ..0x80 => (byte.into(), 1),
        _ => decode(text, floor_boundary(text, end - 1)),
    }
}

/// Whether a character starts at `at`, or the text ends there.
#[inline]
pub fn is_boundary(text: &[u8], at: usize) -> bool {
    floor_boundary(text, at) == at
}

/// The start of the character that holds the byte at `at`.
#[inline]
pub fn floor_boundary(text: &[u8], at: usize) -> usize {
    if !continues_at(text, at) {
        return at;
    }
    let lead = (at.saturating_sub(3)..at).rev().find(|&lead| !continues_at(text, lead));
    lead.filter(|&lead| lead + decode(text, lead).1 > at).unwrap_or(at)
}

/// The first boundary from `at` on.
#[inline]
pub fn ceil_boundary(text: &[u8], at: usize) -> usize {
    let start = floor_boundary(text, at);
    if start == at { at } else { start + decode(text, start).1 }
}

/// The characters of a text, from either end.
#[derive(Clone)]
pub struct Chars<'a>(pub &'a [u8]);

impl Iterator for Chars<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        self.0.first()?;
        let (character, len) = decode(self.0, 0);
        self.0 = &self.0[len..];
        Some(character)
    }
}

impl DoubleEndedIterator for Chars<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<u32> {
        self.0.last()?;
        let (character, len) = decode_back(self.0, self.0.len());
        self.0 = &self.0[..self.0.len() - len];
        Some(character)
    }
}

/// How many characters there are.
pub fn count(text: &[u8]) -> usize {
    #[inline(always)]
    fn with<K: Kernel>(kernel: K, text: &[u8]) -> usize {
        // By vectors: 7x on a page of Russian.
        if K::VECTOR_SETS && text.len() >= 8 {
            chars::count(kernel, text)
        } else if text.is_ascii() {
            text.len()
        } else {
            Chars(text).count()
        }
    }
    dispatch!(|kernel| with(kernel, text))
}

/// Under this many characters, stepping beats counting.
pub(super) const FEW: usize = 24;

/// Moves on from a boundary by `n` characters. Gives the offset, and how many the text lacked.
#[inline]
pub fn skip(text: &[u8], mut at: usize, mut n: usize) -> (usize, usize) {
    // `n` bytes hold at most `n` characters, and about a quarter of that at least.
    while n >= FEW && at < text.len() {
        let end = floor_boundary(text, at.saturating_add(n).min(text.len()));
        (at, n) = (end, n - count(&text[at..end]));
    }
    step(text, at, n)
}

/// Like [`skip`], backwards.
#[inline]
pub fn skip_back(text: &[u8], mut at: usize, mut n: usize) -> (usize, usize) {
    while n >= FEW && at > 0 {
        let start = floor_boundary(text, at.saturating_sub(n));
        (at, n) = (start, n - count(&text[start..at]));
    }
    step_back(text, at, n)
}

/// [`skip`], a character at a time. It cannot panic.
#[inline(always)]
pub fn step(text: &[u8], mut at: usize, mut n: usize) -> (usize, usize) {
    #[inline(never)]
    fn by_decoding(text: &[u8], at: usize) -> usize {
        decode(text, at).1
    }
    while n > 0 && at < text.len() {
        // Not decoding the usual characters gains 1.4 times on `sub`.
        at += match text[at] {
            ..=0x7f => 1,
            0xc2..=0xdf if continues_at(text, at + 1) => 2,
            0xe1..=0xec if continues_at(text, at + 2) && continues_at(text, at + 1) => 3,
            _ => by_decoding(text, at),
        };
        n -= 1;
    }
    (at, n)
}

/// Like [`step`], backwards from an offset that is at most the length.
#[inline(always)]
pub fn step_back(text: &[u8], mut at: usize, mut n: usize) -> (usize, usize) {
    #[inline(never)]
    fn by_decoding(text: &[u8], at: usize) -> usize {
        decode_back(text, at).1
    }
    while n > 0 && at > 0 {
        at -= match text[..at] {
            [.., ..=0x7f] => 1,
            [.., 0xc2..=0xdf, 0x80..=0xbf] => 2,
            [.., 0xe1..=0xec, 0x80..=0xbf, 0x80..=0xbf] => 3,
            _ => by_decoding(text, at),
        };
        n -= 1;
    }
    (at, n)
}

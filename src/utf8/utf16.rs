//! Positions in UTF-16 units, as language servers count them. An invalid byte is one unit.

use super::lenient::{Chars, FEW, INVALID, ceil_boundary, decode, floor_boundary};
use crate::kernel::{Kernel, chars, dispatch};
use crate::span::Span;

fn units(character: u32) -> usize {
    if (0x1_0000..INVALID).contains(&character) { 2 } else { 1 }
}

pub fn count(text: &[u8]) -> usize {
    #[inline(always)]
    fn with<K: Kernel>(kernel: K, text: &[u8]) -> usize {
        if K::VECTOR_SETS && text.len() >= 8 {
            chars::count_utf16(kernel, text)
        } else {
            Chars(text).map(units).sum()
        }
    }
    if chars::is_ascii(text) { text.len() } else { dispatch!(|kernel| with(kernel, text)) }
}

/// The units of the characters that start inside `span`.
#[inline]
pub fn len(text: &[u8], span: Span) -> usize {
    count(Span::new(ceil_boundary(text, span.start), ceil_boundary(text, span.end)).of(text))
}

/// Where the character starts that holds the unit after the first `n`, or the length if those are
/// all.
pub fn offset(text: &[u8], mut n: usize) -> Option<usize> {
    let mut at = 0;
    // `n` bytes hold at most `n` units, and about a third of that at least.
    while n >= FEW && at < text.len() {
        let end = floor_boundary(text, at.saturating_add(n).min(text.len()));
        (at, n) = (end, n - count(&text[at..end]));
    }
    while at < text.len() {
        let (character, len) = decode(text, at);
        let Some(left) = n.checked_sub(units(character)) else { return Some(at) };
        (at, n) = (at + len, left);
    }
    (n == 0).then_some(at)
}

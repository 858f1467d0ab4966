//! Short strings that need no escape, as most keys and values are, with no loop.
//!
//! Each function writes such a string in quotes, and `suffix` after it. For any other string the
//! sink ends up empty.

use bytemuck::{Pod, cast};

use super::quote::MARGIN;
use super::style::Escape;
use crate::kernel::Sink;

const LONGEST: usize = 64;
pub const SHORT_ROOM: usize = LONGEST + MARGIN;

/// For up to 32 bytes of ASCII.
#[inline(always)]
pub fn write_short_ascii(text: &[u8], escape: Escape, suffix: u8, out: &mut Sink) -> bool {
    out.push(b'"');
    let is_plain = match *text {
        _ if text.len() > 16 => {
            text.len() <= 32 && is_plain::<4>(copy_ends::<16, _>(text, out), escape)
        }
        _ if text.len() > 8 => is_plain::<2>(copy_ends::<8, _>(text, out), escape),
        _ if text.len() >= 4 => is_plain::<1>(copy_ends::<4, _>(text, out), escape),
        [first, ..] => {
            let word = [first, text[text.len() / 2], text[text.len() - 1], b' '];
            out.extend_prefix(&word, text.len());
            is_plain::<1>(cast([word; 2]), escape)
        }
        [] => true,
    };
    if is_plain {
        out.extend_prefix(&[b'"', suffix], 2)
    } else {
        out.clear()
    }
    is_plain
}

/// Copies a text of `N` to `2 * N` bytes as its two ends, which may overlap, and gives those.
#[inline(always)]
fn copy_ends<const N: usize, Words: Pod>(text: &[u8], out: &mut Sink) -> Words {
    let first: &[u8; N] = text.first_chunk().expect("N bytes");
    let last: &[u8; N] = text.last_chunk().expect("N bytes");
    out.extend_prefix(first, text.len() - N);
    out.extend_prefix(last, N);
    cast([*first, *last])
}

/// Whether every byte is ASCII that needs no escape.
#[inline(always)]
fn is_plain<const N: usize>(words: [u64; N], escape: Escape) -> bool {
    let each = |byte: u8| u64::from(byte) * 0x0101_0101_0101_0101;
    // Each term sets the top bit of a byte that it looks for. Only such a byte disturbs the next.
    let any = |term: &dyn Fn(u64) -> u64| {
        words.iter().fold(0, |found, &word| found | term(word)) & each(0x80) != 0
    };
    let equal = |word: u64, byte: u8| (word ^ each(byte)).wrapping_sub(each(1));
    // Flipping one bit puts the quote next to the control characters.
    let is_low = |word: u64| (word ^ each(2)).wrapping_sub(each(b'!'));
    !any(&|word| is_low(word) | equal(word, b'\\') | word | word.wrapping_add(each(1)))
        && match escape {
            Escape::Least | Escape::Ascii | Escape::Cjson => true,
            Escape::CjsonWithSlash => !any(&|word| equal(word, b'/')),
            Escape::Html => false,
        }
}

/// For up to 64 bytes of UTF-8. Gain: 1.5 times on names in other scripts.
#[inline(always)]
pub fn write_short(text: &[u8], escape: Escape, suffix: u8, out: &mut Sink) -> bool {
    if text.len() > LONGEST {
        return false;
    }
    // At this fixed length, each check is vector code.
    let mut padded = [b' '; LONGEST];
    padded[..text.len()].copy_from_slice(text);
    let other = if escape == Escape::CjsonWithSlash { b'/' } else { b'"' };
    let is_escaped =
        |byte| (byte < b' ') | (byte == 0x7f) | (byte == b'"') | (byte == b'\\') | (byte == other);
    let is_plain = !padded.iter().fold(false, |found, &byte| found | is_escaped(byte))
        && match escape {
            Escape::Least => simdutf8::basic::from_utf8(&padded).is_ok(),
            Escape::Ascii => padded.is_ascii(),
            Escape::Html => false,
            Escape::Cjson | Escape::CjsonWithSlash => true,
        };
    if is_plain {
        out.push(b'"');
        out.extend_prefix(&padded, text.len());
        out.extend_prefix(&[b'"', suffix], 2);
    }
    is_plain
}

//! Searches for a literal, in linear time. None reads outside its slice.

use bstr::ByteSlice;
use memchr::arch::all::packedpair::Pair;

use super::scan::window;
use super::{BLOCK, Kernel, dispatch};

/// A search needs no set-up for this many bytes, which suits near hits.
pub(super) const NO_SET_UP: usize = 256;
/// What a far search tests at once.
pub(super) const STRIDE: usize = 4 * BLOCK;

/// The first offset from `from` on where `needle` stands.
#[inline(always)]
pub fn find<K: Kernel>(kernel: K, needle: &[u8], text: &[u8], from: usize) -> Option<usize> {
    /// The bytes that may be compared in vain for the price of a far search's set-up.
    const WASTE: usize = 2048;
    let (Some(&first), Some(&last)) = (needle.first(), needle.last()) else {
        return Some(from);
    };
    if needle.len() == 1 {
        return match window(kernel, first, text, from.min(text.len())) {
            0 => Some(from + BLOCK + text.get(from.checked_add(BLOCK)?..)?.find_byte(first)?),
            mask => Some(from + mask.trailing_zeros() as usize),
        };
    }
    let starts = &text[..(text.len() + 1).checked_sub(needle.len())?];
    let ends = &text[needle.len() - 1..];
    let mut at = from;
    if at >= starts.len() {
        return None;
    }
    let (mut rounds, mut compared) = (0, 0);
    loop {
        let firsts = window(kernel, first, starts, at);
        if firsts == 0 {
            at += BLOCK + starts.get(at + BLOCK..)?.find_byte(first)?;
        } else {
            let mask = firsts & window(kernel, last, ends, at);
            if let Some(found) = first_true(mask, needle, text, at) {
                return Some(found);
            }
            (at, compared) = (at + BLOCK, compared + mask.count_ones() as usize * needle.len());
            if at >= starts.len() {
                return None;
            }
        }
        // While the first byte is rare, nothing is faster than looking for it alone.
        rounds += 1;
        let is_common =
            rounds * BLOCK > NO_SET_UP + (at - from) / 8 && starts.len() - at > NO_SET_UP;
        if is_common || compared > WASTE + 8 * needle.len() + (at - from) {
            return Some(at + find_far(needle, &text[at..])?);
        }
    }
}

#[inline(never)]
fn find_far(needle: &[u8], text: &[u8]) -> Option<usize> {
    dispatch!(move |kernel| find_by_rare_bytes(kernel, needle, text))
}

/// Looks for three bytes of a needle that fits in the text. Where they turn out common, it hands
/// over to bstr, whose costlier search is linear on any text. Gains 1.7 times on bstr in 64 KB of prose.
#[inline(always)]
fn find_by_rare_bytes<K: Kernel>(kernel: K, needle: &[u8], text: &[u8]) -> Option<usize> {
    let places = text.len() + 1 - needle.len();
    let [a, b, c] = telling_bytes(needle).map(|index| (needle[index], &text[index..][..places]));
    // A load that crosses a cache line costs two, so those of the first byte are kept aligned.
    let mut checked_to = places.min(a.1.as_ptr().addr().wrapping_neg() % BLOCK);
    let (mut at, mut compared) = (0, 0);
    loop {
        while at < checked_to {
            let mask = window(kernel, a.0, a.1, at) & window(kernel, b.0, b.1, at);
            if let Some(found) = first_true(mask, needle, text, at) {
                return Some(found);
            }
            (at, compared) = (at + BLOCK, compared + mask.count_ones() as usize * needle.len());
        }
        at = checked_to;
        if at == places {
            return None;
        } else if compared > 4 * at + 16 * needle.len() {
            return Some(at + text[at..].find(needle)?);
        }
        let [of_a, of_b, of_c] = [a.1, b.1, c.1].map(|bytes| bytes[at..].as_chunks().0);
        for ((of_a, of_b), of_c) in of_a.iter().zip(of_b).zip(of_c) {
            kernel.prefetch(of_a, 8 * STRIDE);
            kernel.prefetch(of_a, 8 * STRIDE + STRIDE / 2);
            let (a, b, c) = ((a.0, of_a), (b.0, of_b), (c.0, of_c));
            if has_all([a, b]) && has_all([a, b, c]) {
                break;
            }
            at += STRIDE;
        }
        checked_to = places.min(at + STRIDE);
    }
}

/// The offsets of the two bytes that are likely to be rarest, and of one far from them.
fn telling_bytes(needle: &[u8]) -> [usize; 3] {
    let pair = Pair::new(needle).expect("a needle of two bytes or more");
    let [a, b] = [pair.index1(), pair.index2()].map(usize::from);
    let distance = |index: &usize| index.abs_diff(a).min(index.abs_diff(b));
    [a, b, [0, needle.len() / 2, needle.len() - 1].into_iter().max_by_key(distance).unwrap_or(0)]
}

/// Whether, at some offset, each stride has its byte. The compiler turns this into vector code.
#[inline(always)]
fn has_all<const N: usize>(wanted: [(u8, &[u8; STRIDE]); N]) -> bool {
    let mut any = [0_u8; BLOCK];
    for block in 0..STRIDE / BLOCK {
        for (lane, any) in any.iter_mut().enumerate() {
            let mut all = u8::MAX;
            for (byte, stride) in wanted {
                all &= u8::from(stride[block * BLOCK + lane] == byte).wrapping_neg();
            }
            *any |= all;
        }
    }
    any.iter().fold(0, |all, lane| all | lane) != 0
}

/// The first of the mask's candidates, counted from `at`, where the needle does stand.
#[inline(always)]
fn first_true(mut mask: u32, needle: &[u8], text: &[u8], at: usize) -> Option<usize> {
    while mask != 0 {
        let candidate = at + mask.trailing_zeros() as usize;
        if starts_with(&text[candidate..], needle) {
            return Some(candidate);
        }
        mask &= mask - 1;
    }
    None
}

/// Like the slice method, without its call to `memcmp` for a few bytes.
#[inline(always)]
pub fn starts_with(text: &[u8], prefix: &[u8]) -> bool {
    fn same_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    let Some(head) = text.get(..prefix.len()) else {
        return false;
    };
    match prefix.len() {
        0..=1 => head.first() == prefix.first(),
        2..=3 => same_ends::<2>(head, prefix),
        4..=7 => same_ends::<4>(head, prefix),
        8..=16 => same_ends::<8>(head, prefix),
        _ => head == prefix,
    }
}

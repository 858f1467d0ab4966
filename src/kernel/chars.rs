//! Vector scans of UTF-8.

use super::scan::{Between, Class, Either, window};
use super::{BLOCK, ByteSet, Kernel, dispatch};

pub const NOT_ASCII: ByteSet = ByteSet::range(0x80, 0xff);
pub const CONTINUATION: ByteSet = ByteSet::range(0x80, 0xbf);
/// The bytes that can start a character beyond ASCII.
pub const LEAD: ByteSet = ByteSet::range(0xc2, 0xf4);

#[inline(always)]
pub fn is_ascii(text: &[u8]) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(text: &[u8]) -> bool {
        all_ascii::<N>(text, 0) & all_ascii::<N>(text, text.len() - N)
    }
    match text.len() {
        0 => true,
        len @ 1..4 => (text[0] | text[len / 2] | text[len - 1]).is_ascii(),
        4..8 => ends::<4>(text),
        8..16 => ends::<8>(text),
        16..32 => ends::<16>(text),
        32..64 => ends::<32>(text),
        64..=128 => ends::<64>(text),
        len => {
            dispatch!(|_| ascii_blocks(text) + BLOCK > len && all_ascii::<BLOCK>(text, len - BLOCK))
        }
    }
}

/// Whether there are `N` bytes at `at`, and all are ASCII. `N` is a multiple of 4.
#[inline(always)]
pub fn all_ascii<const N: usize>(text: &[u8], at: usize) -> bool {
    let Some(bytes) = text[at..].first_chunk::<N>() else { return false };
    let (words, rest) = bytes.as_chunks();
    let all = words.iter().fold(0, |all, &word| all | u64::from_ne_bytes(word));
    let all =
        rest.as_chunks().0.iter().fold(all, |all, &half| all | u64::from(u32::from_ne_bytes(half)));
    all & u64::from_ne_bytes([0x80; 8]) == 0
}

/// The length of the whole blocks of ASCII that the text starts with.
#[inline(always)]
pub fn ascii_blocks(text: &[u8]) -> usize {
    let mut at = 0;
    while all_ascii::<{ 4 * BLOCK }>(text, at) {
        at += 4 * BLOCK;
    }
    while all_ascii::<BLOCK>(text, at) {
        at += BLOCK;
    }
    at
}

/// Counts each valid sequence as one character, and each other byte too.
#[inline(always)]
pub fn count<K: Kernel>(kernel: K, text: &[u8]) -> usize {
    count_units::<K, false>(kernel, text)
}

/// The same, but a sequence of four bytes counts as the two units that it has in UTF-16.
#[inline(always)]
pub fn count_utf16<K: Kernel>(kernel: K, text: &[u8]) -> usize {
    count_units::<K, true>(kernel, text)
}

#[inline(always)]
fn count_units<K: Kernel, const UTF16: bool>(kernel: K, text: &[u8]) -> usize {
    let (mut at, mut total) = (ascii_blocks(text), text.len());
    while let Some(reach) = text[at..].first_chunk::<{ BLOCK + 3 }>() {
        total -= tail_bytes::<K, UTF16>(kernel, reach, 0) as usize;
        at += BLOCK;
    }
    while at < text.len() {
        total -= tail_bytes::<K, UTF16>(kernel, text, at) as usize;
        at += BLOCK;
    }
    total
}

/// How many continuation bytes belong to the valid sequences that start in the block at `at`.
/// For `UTF16`, a fourth byte is left out, to stand for the second unit.
#[inline(always)]
fn tail_bytes<K: Kernel, const UTF16: bool>(kernel: K, text: &[u8], at: usize) -> u32 {
    const FOLLOWER: Between<0x80, 0xbf> = Between;
    #[inline(always)]
    fn mask<K: Kernel>(kernel: K, class: impl Class, text: &[u8], at: usize) -> u32 {
        window(kernel, class, text, at.min(text.len()))
    }

    let leads = mask(kernel, Between::<0xc2, 0xf4>, text, at);
    if leads == 0 {
        return 0;
    }
    let mut valid = leads & mask(kernel, FOLLOWER, text, at + 1);
    let long = mask(kernel, Between::<0xe0, 0xf4>, text, at);
    if long == 0 {
        return valid.count_ones();
    }
    valid &= !long | mask(kernel, FOLLOWER, text, at + 2);
    let longest = mask(kernel, Between::<0xf0, 0xf4>, text, at);
    if longest | mask(kernel, Either(0xe0, 0xed), text, at) == 0 {
        return valid.count_ones() + (valid & long).count_ones();
    }
    valid &= !longest | mask(kernel, FOLLOWER, text, at + 3);
    // These leads allow only the upper or the lower second bytes.
    let is_upper = longest & mask(kernel, Between::<0x90, 0xbf>, text, at + 1)
        | !longest & mask(kernel, Between::<0xa0, 0xbf>, text, at + 1);
    valid &= !(mask(kernel, Either(0xe0, 0xf0), text, at) & !is_upper);
    valid &= !(mask(kernel, Either(0xed, 0xf4), text, at) & is_upper);
    let fourths = if UTF16 { 0 } else { (valid & longest).count_ones() };
    valid.count_ones() + (valid & long).count_ones() + fourths
}

/// The offsets of the bytes that are in a set. Work that only some characters need goes from lead
/// to lead with this, and never branches on the ASCII between them.
pub struct Offsets<'a, K> {
    kernel: K,
    set: &'a ByteSet,
    text: &'a [u8],
    /// Those that are still to come from the block that ends at `end`.
    mask: u32,
    end: usize,
}

impl<'a, K: Kernel> Offsets<'a, K> {
    #[inline(always)]
    pub fn new(kernel: K, set: &'a ByteSet, text: &'a [u8], from: usize) -> Self {
        Self { kernel, set, text, mask: 0, end: from }
    }
}

impl<K: Kernel> Iterator for Offsets<'_, K> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.mask == 0 {
            if self.end >= self.text.len() {
                return None;
            }
            self.mask = window(self.kernel, self.set, self.text, self.end);
            self.end += BLOCK;
        }
        let offset = self.end - BLOCK + self.mask.trailing_zeros() as usize;
        self.mask &= self.mask - 1;
        Some(offset)
    }
}

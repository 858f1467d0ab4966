//! Searches for a byte or a set, on any kernel. None reads outside its slice.

use super::{BLOCK, ByteSet, Hits, Kernel};
use crate::span::{Batch, Span};

/// The shortest text that is loaded into a vector.
const WORD: usize = 8;

/// Something that each byte is in or not: one byte, a set, or the opposite of either.
pub trait Class: Copy {
    const IS_SET: bool;

    fn has(self, byte: u8) -> bool;

    fn hits<K: Kernel>(self, kernel: K, block: K::Block) -> K::Hits;

    #[inline(always)]
    fn mask<K: Kernel>(self, kernel: K, block: K::Block) -> u32 {
        self.hits(kernel, block).mask()
    }
}

impl Class for u8 {
    const IS_SET: bool = false;

    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        self == byte
    }

    #[inline(always)]
    fn hits<K: Kernel>(self, kernel: K, block: K::Block) -> K::Hits {
        kernel.equal(block, self)
    }
}

impl Class for &ByteSet {
    const IS_SET: bool = true;

    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        self.contains(byte)
    }

    #[inline(always)]
    fn hits<K: Kernel>(self, kernel: K, block: K::Block) -> K::Hits {
        kernel.members(block, self)
    }
}

/// One of two bytes, which every kernel tests fast.
#[derive(Clone, Copy)]
pub struct Either(pub u8, pub u8);

impl Class for Either {
    const IS_SET: bool = false;

    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        byte == self.0 || byte == self.1
    }

    #[inline(always)]
    fn hits<K: Kernel>(self, kernel: K, block: K::Block) -> K::Hits {
        kernel.equal(block, self.0) | kernel.equal(block, self.1)
    }
}

/// A range of bytes, which some kernels test faster than a set.
#[derive(Clone, Copy)]
pub struct Between<const FIRST: u8, const LAST: u8>;

impl<const FIRST: u8, const LAST: u8> Class for Between<FIRST, LAST> {
    const IS_SET: bool = true;

    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        (FIRST..=LAST).contains(&byte)
    }

    #[inline(always)]
    fn hits<K: Kernel>(self, kernel: K, block: K::Block) -> K::Hits {
        kernel.between::<FIRST, LAST>(block)
    }
}

#[derive(Clone, Copy)]
pub struct Not<C>(pub C);

impl<C: Class> Class for Not<C> {
    const IS_SET: bool = C::IS_SET;

    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        !self.0.has(byte)
    }

    #[inline(always)]
    fn hits<K: Kernel>(self, kernel: K, block: K::Block) -> K::Hits {
        !self.0.hits(kernel, block)
    }
}

/// Bit `i` tells whether `text[at + i]` exists and is in the class. `at` is at most the length.
#[inline(always)]
pub fn window<K: Kernel>(kernel: K, class: impl Class, text: &[u8], at: usize) -> u32 {
    if let Some(block) = text[at..].first_chunk() {
        class.mask(kernel, kernel.load(block))
    } else if let Some(block) = text.last_chunk() {
        let seen = at - (text.len() - BLOCK);
        (u64::from(class.mask(kernel, kernel.load(block))) >> seen) as u32
    } else {
        short_mask(kernel, class, text) >> at
    }
}

/// Bit `i` tells whether byte `i` of two blocks is in the set.
#[inline(always)]
pub fn wide_mask<K: Kernel>(kernel: K, set: &ByteSet, bytes: &[u8; 2 * BLOCK]) -> u64 {
    let blocks = bytes.as_chunks().0;
    u64::from(kernel.set_mask(kernel.load(&blocks[0]), set))
        | u64::from(kernel.set_mask(kernel.load(&blocks[1]), set)) << BLOCK
}

/// The mask of a text shorter than a block, from loads that overlap.
#[inline(always)]
fn short_mask<K: Kernel>(kernel: K, class: impl Class, text: &[u8]) -> u32 {
    let Some(last) = text.len().checked_sub(WORD) else {
        let mut mask = 0;
        for &byte in text.iter().rev() {
            mask = mask << 1 | u32::from(class.has(byte));
        }
        return mask;
    };
    let word = |at: usize| text[at..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
    let (second, third) = (last.min(8), last.min(16));
    let block = kernel.gather([word(0), word(second), word(third), word(last)]);
    let [a, b, c, d] = class.mask(kernel, block).to_le_bytes().map(u32::from);
    a | b << second | c << third | d << last
}

/// The first offset from `at` on whose byte is in the class, or else the length.
#[inline(always)]
pub fn find<K: Kernel, C: Class>(kernel: K, class: C, text: &[u8], mut at: usize) -> usize {
    if C::IS_SET && !K::VECTOR_SETS || text.len() < WORD {
        while at < text.len() && !class.has(text[at]) {
            at += 1;
        }
        return at;
    }
    let Some(last) = text.len().checked_sub(BLOCK) else {
        let mask = short_mask(kernel, class, text) | 1 << text.len();
        return at + (mask >> at).trailing_zeros() as usize;
    };
    while at < last
        && let Some(block) = text[at..].first_chunk()
    {
        if let Some(before) = class.hits(kernel, kernel.load(block)).before_first() {
            return at + before;
        }
        at += BLOCK;
    }
    // The bit above the block stands for the end of the text.
    let mask = u64::from(window(kernel, class, text, last)) | 1 << BLOCK;
    at + (mask >> (at - last)).trailing_zeros() as usize
}

/// The offset just after the last byte of `within` that is in the class, or else its start.
#[inline(always)]
pub fn find_back<K: Kernel, C: Class>(kernel: K, class: C, text: &[u8], within: Span) -> usize {
    let Span { start, mut end } = within;
    if !C::IS_SET || K::VECTOR_SETS {
        while end > start
            && let Some(block) = text[..end].last_chunk()
        {
            if let Some(after) = class.hits(kernel, kernel.load(block)).after_last() {
                return start.max(end - after);
            }
            end -= BLOCK;
        }
    }
    while end > start && !class.has(text[end - 1]) {
        end -= 1;
    }
    end.max(start)
}

#[inline(always)]
pub fn count<K: Kernel>(kernel: K, class: impl Class, text: &[u8]) -> usize {
    let mut total = 0;
    for at in (0..text.len()).step_by(BLOCK) {
        total += window(kernel, class, text, at).count_ones() as usize;
    }
    total
}

#[inline(always)]
pub fn count_runs<K: Kernel>(kernel: K, class: impl Class, text: &[u8]) -> usize {
    let (mut total, mut inside) = (0, 0);
    for at in (0..text.len()).step_by(BLOCK) {
        let mask = window(kernel, class, text, at);
        total += (mask & !(mask << 1 | inside)).count_ones() as usize;
        inside = mask >> (BLOCK - 1);
    }
    total
}

/// How far a batch that has a span looks for more, so that it never scans far in vain.
pub const LOOKAHEAD: usize = 512;

/// Refills the batch with the next bytes that are in the class, and returns where to go on.
/// It stays empty only when none is left.
#[inline(always)]
pub fn batch_bytes<K: Kernel>(
    kernel: K,
    class: impl Class,
    text: &[u8],
    from: usize,
    batch: &mut Batch,
) -> usize {
    batch.clear();
    let mut at = find(kernel, class, text, from);
    let far = text.len().min(at + LOOKAHEAD);
    while at < far {
        let mut mask = window(kernel, class, text, at);
        while mask != 0 {
            let found = at + mask.trailing_zeros() as usize;
            batch.push(Span::new(found, found + 1));
            if batch.is_full() {
                return found + 1;
            }
            mask &= mask - 1;
        }
        at += BLOCK;
    }
    at.min(text.len())
}

/// Like [`batch_bytes`], for whole runs of such bytes.
#[inline(always)]
pub fn batch_runs<K: Kernel>(
    kernel: K,
    class: impl Class,
    text: &[u8],
    from: usize,
    batch: &mut Batch,
) -> usize {
    batch.clear();
    let mut at = find(kernel, class, text, from);
    let far = at + LOOKAHEAD;
    let (mut start, mut inside) = (at, 0);
    // The window at the very end is empty, which closes the last run.
    while at <= text.len() && (at < far || batch.is_empty()) {
        let mask = window(kernel, class, text, at);
        let before = mask << 1 | inside;
        let (mut starts, mut ends) = (mask & !before, !mask & before);
        while ends != 0 {
            if inside == 0 {
                start = at + starts.trailing_zeros() as usize;
                starts &= starts - 1;
            }
            inside = 0;
            let end = at + ends.trailing_zeros() as usize;
            ends &= ends - 1;
            batch.push(Span::new(start, end));
            if batch.is_full() {
                return end;
            }
        }
        if starts != 0 {
            (start, inside) = (at + starts.trailing_zeros() as usize, 1);
        }
        at += BLOCK;
    }
    if inside == 0 { at.min(text.len()) } else { start }
}

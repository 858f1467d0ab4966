//! Moves a search over the places where no match can begin.
//!
//! Every match holds a landmark, which vectors find quickly. A match can begin only so far before
//! one, and only so far as the bytes on the way are ones that it could take.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::program::{Program, UNBOUNDED};
use super::words::Automaton;
use crate::kernel::scan::{self, Class, Either, Not};
use crate::kernel::{BLOCK, Buckets, ByteSet, Kernel};
use crate::pattern::Budget;
use crate::span::Span;
use crate::text;

/// The most bytes in a landmark.
pub const WINDOW: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Landmark(u8);

impl Landmark {
    pub const NONE: Self = Self(0);
    /// The first `len` bytes of `literal`.
    pub const LITERAL: Self = Self(1);
    /// `len` bytes, of which those at `offsets` are in the sets `probes`, rarest first.
    pub const PROBES: Self = Self(2);
    /// The same for sets of one or two bytes, which are in `pairs`. Gains 1.7 times on a word in
    /// any case.
    pub const PAIRS: Self = Self(3);
    /// `len` bytes, of which the first four are in one of the `buckets`. It is for alternatives,
    /// and gains 4 times on a dozen words.
    pub const BUCKETS: Self = Self(4);
    /// A word of the regex's automaton. Gains 10 times on 500 alternatives.
    pub const WORDS: Self = Self(5);
    /// The end of the subject.
    pub const END: Self = Self(6);
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Prefilter {
    /// The bytes that a match may start with.
    pub first: ByteSet,
    pub landmark: Landmark,
    pub offsets: [u8; 3],
    pub len: u32,
    /// The fewest and the most bytes that a match has before the landmark, and what they may be.
    pub nearest: u32,
    pub furthest: u32,
    pub before: ByteSet,
    pub literal: [u8; WINDOW],
    pub probes: [ByteSet; 3],
    pub pairs: [[u8; 2]; 4],
    pub buckets: [Buckets; 4],
}

/// The next stretch of places from `at` on where a match may begin.
#[inline(always)]
pub fn next_starts<K: Kernel>(
    kernel: K,
    program: &Program,
    subject: &[u8],
    at: usize,
    budget: &mut impl Budget,
) -> Option<Range<usize>> {
    let prefilter @ &Prefilter { nearest, furthest, len, .. } = &program.head.prefilter;
    let from = at.saturating_add(nearest as usize);
    let found = match prefilter.landmark {
        Landmark::NONE => return Some(at..subject.len() + 1),
        _ if from.saturating_add(len as usize) > subject.len() => None,
        Landmark::LITERAL => text::find_near(subject, &prefilter.literal[..len as usize], from),
        Landmark::PROBES => {
            by_probes(kernel, prefilter, prefilter.probes.each_ref(), subject, from)
        }
        Landmark::PAIRS => {
            let [a, b, c, _] = prefilter.pairs.map(|[one, other]| Either(one, other));
            by_probes(kernel, prefilter, [a, b, c], subject, from)
        }
        Landmark::BUCKETS => by_buckets(kernel, prefilter, subject, from),
        Landmark::WORDS => by_words(program, subject, from),
        _ => Some(subject.len()),
    };
    budget.scanned::<K>(found.unwrap_or(subject.len()) - at);
    let (found, last) = (found?, found? - nearest as usize);
    if furthest == nearest {
        return Some(last..last + 1);
    }
    let lowest = if furthest == UNBOUNDED { 0 } else { found.saturating_sub(furthest as usize) };
    let start =
        scan::find_back(kernel, Not(&prefilter.before), subject, Span::new(lowest.max(at), found));
    Some(start.min(last + 1)..last + 1)
}

/// The first place from `at` on that passes a test of the bytes at some offsets from it. Where the
/// subject has a block of places, the last one overlaps the one before.
#[inline(always)]
fn first_hit<const N: usize>(
    has_vectors: bool,
    (subject, mut at, len): (&[u8], usize, u32),
    offsets: [usize; N],
    test_block: impl Fn([&[u8; BLOCK]; N]) -> u32,
    test: impl Fn([u8; N]) -> bool,
) -> Option<usize> {
    let places = subject.len() + 1 - len as usize;
    let texts = offsets.map(|offset| &subject[offset..][..places]);
    if !has_vectors || places < BLOCK {
        return (at..places).find(|&at| test(texts.map(|text| text[at])));
    }
    let blocks = texts.map(|text| text[at..].as_chunks().0);
    for index in 0..(places - at) / BLOCK {
        match test_block(blocks.map(|blocks| &blocks[index])) {
            0 => at += BLOCK,
            mask => return Some(at + mask.trailing_zeros() as usize),
        }
    }
    let last = test_block(texts.map(|text| text.last_chunk().unwrap_or(&[0; BLOCK])));
    let mask = u64::from(last) >> (at + BLOCK - places);
    (mask != 0).then(|| at + mask.trailing_zeros() as usize)
}

#[inline(always)]
fn by_probes<K: Kernel, C: Class>(
    kernel: K,
    prefilter: &Prefilter,
    [in_a, in_b, in_c]: [C; 3],
    subject: &[u8],
    at: usize,
) -> Option<usize> {
    first_hit(
        K::VECTOR_SETS || !C::IS_SET,
        (subject, at, prefilter.len),
        prefilter.offsets.map(usize::from),
        #[inline(always)]
        |[a, b, c]| match in_a.mask(kernel, kernel.load(a)) & in_b.mask(kernel, kernel.load(b)) {
            0 => 0,
            mask => mask & in_c.mask(kernel, kernel.load(c)),
        },
        |[a, b, c]| in_a.has(a) && in_b.has(b) && in_c.has(c),
    )
}

#[inline(always)]
fn by_buckets<K: Kernel>(
    kernel: K,
    prefilter: &Prefilter,
    subject: &[u8],
    at: usize,
) -> Option<usize> {
    first_hit(
        K::VECTOR_SETS,
        (subject, at, prefilter.len),
        // Past its length, the buckets have every byte.
        [0, 1, 2, 3].map(|offset: usize| offset.min(prefilter.len as usize - 1)),
        #[inline(always)]
        |blocks| kernel.in_buckets(blocks, &prefilter.buckets),
        |bytes| Buckets::have(&prefilter.buckets, bytes),
    )
}

#[inline(never)]
fn by_words(program: &Program, subject: &[u8], at: usize) -> Option<usize> {
    Some(Automaton::new(program.bytes, program.head.words).find(subject, at).0?.start)
}

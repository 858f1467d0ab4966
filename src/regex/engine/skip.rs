//! Moves a search over the places where its [`Prefilter`] shows that no match can begin.

use std::ops::Range;

use crate::kernel::scan::{self, Class, Either, Not};
use crate::kernel::{BLOCK, Buckets, Kernel};
use crate::pattern::Budget;
use crate::regex::prefilter::{Landmark, Prefilter};
use crate::regex::program::{Program, UNBOUNDED};
use crate::regex::words::Automaton;
use crate::span::Span;
use crate::text;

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

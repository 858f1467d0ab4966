//! Moves a search over the places where no match can begin.
//!
//! Every match holds a landmark, which vectors find quickly. A match can begin only so far before
//! one, and only so far as the bytes on the way are ones that it could take.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::program::UNBOUNDED;
use crate::kernel::scan::{self, Not, window};
use crate::kernel::{BLOCK, ByteSet, Kernel};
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
    /// The end of the subject.
    pub const END: Self = Self(3);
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
}

impl Prefilter {
    /// The next stretch of places from `at` on where a match may begin.
    #[inline(always)]
    pub fn next_starts<K: Kernel>(
        &self,
        kernel: K,
        subject: &[u8],
        at: usize,
        budget: &mut impl Budget,
    ) -> Option<Range<usize>> {
        let from = at.saturating_add(self.nearest as usize);
        let found = match self.landmark {
            Landmark::NONE => return Some(at..subject.len() + 1),
            _ if from > subject.len() => None,
            Landmark::LITERAL => text::find_near(subject, &self.literal[..self.len as usize], from),
            Landmark::PROBES => self.probe(kernel, subject, from),
            _ => Some(subject.len()),
        };
        budget.scanned::<K>(found.unwrap_or(subject.len()) - at);
        let (found, furthest) = (found?, self.furthest);
        let last = found - self.nearest as usize;
        if furthest == self.nearest {
            return Some(last..last + 1);
        }
        let lowest =
            if furthest == UNBOUNDED { 0 } else { found.saturating_sub(furthest as usize) };
        let start =
            scan::find_back(kernel, Not(&self.before), subject, Span::new(lowest.max(at), found));
        Some(start.min(last + 1)..last + 1)
    }

    #[inline(always)]
    fn probe<K: Kernel>(&self, kernel: K, subject: &[u8], mut at: usize) -> Option<usize> {
        let places = (subject.len() + 1).checked_sub(self.len as usize)?;
        let [a, b, c] = self.offsets.map(|offset| &subject[usize::from(offset)..][..places]);
        let [in_a, in_b, in_c] = &self.probes;
        if !K::VECTOR_SETS {
            let is_hit =
                |&at: &usize| in_a.contains(a[at]) && in_b.contains(b[at]) && in_c.contains(c[at]);
            return (at..places).find(is_hit);
        }
        while at < places {
            let mask = window(kernel, in_a, a, at) & window(kernel, in_b, b, at);
            let mask = if mask == 0 { 0 } else { mask & window(kernel, in_c, c, at) };
            if mask != 0 {
                return Some(at + mask.trailing_zeros() as usize);
            }
            at += BLOCK;
        }
        None
    }
}

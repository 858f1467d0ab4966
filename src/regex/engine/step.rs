//! What the operations with no choice in them mean, for the backtracker and for `lockstep`.

use crate::regex::assertion::Assertion;
use crate::regex::program::{Nest, Op, Program, WORD};
use crate::utf8::lenient;

/// A program at work on a subject. Each method gives the position after its operation, or fails.
#[derive(Clone, Copy)]
pub struct Input<'i> {
    pub program: Program<'i>,
    pub subject: &'i [u8],
    /// Where `\G` matches.
    pub origin: usize,
}

impl Input<'_> {
    #[inline(always)]
    pub fn text(&self, op: &Op, at: usize) -> Option<usize> {
        let (subject, end) = (self.subject, at + op.min as usize);
        let found = match subject.get(at..)?.first_chunk() {
            Some(bytes) => u64::from_le_bytes(*bytes),
            None if end > subject.len() => return None,
            None => match subject.last_chunk() {
                Some(bytes) => u64::from_le_bytes(*bytes) >> (8 * (at + WORD - subject.len())),
                None => subject[at..].iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
            },
        };
        let (word, mask) = op.text();
        (found & mask == word).then_some(end)
    }

    #[inline(always)]
    pub fn one(&self, op: &Op, at: usize) -> Option<usize> {
        match *self.subject.get(at)? {
            byte if op.set.contains(byte) => Some(at + 1),
            0x80.. if op.is_wide() => {
                Some(self.take_wide(op, at, 1, at + 1).0).filter(|&end| end > at)
            }
            _ => None,
        }
    }

    /// See [`Class::take_wide`](crate::regex::class::Class::take_wide).
    #[inline(never)]
    pub fn take_wide(&self, op: &Op, at: usize, most: usize, stop: usize) -> (usize, usize) {
        self.program.class(op).take_wide(self.subject, at, most, stop)
    }

    /// Whether a run can be left at `at`, given that it goes at least that far.
    #[inline(always)]
    pub fn can_stop_at(&self, op: &Op, at: usize) -> bool {
        !op.is_wide() || lenient::is_boundary(self.subject, at)
    }

    #[inline(always)]
    pub fn assert(&self, op: &Op, at: usize) -> Option<usize> {
        Assertion(op.variant).holds(self.subject, at, self.origin).then_some(at)
    }

    #[inline(always)]
    pub fn peek(&self, op: &Op, at: usize) -> Option<usize> {
        let nest = Nest(op.variant);
        let is_there = match at.checked_sub(1) {
            _ if !nest.is_behind() => self.one(op, at).is_some(),
            Some(last) if op.is_wide() => {
                self.one(op, lenient::floor_boundary(self.subject, last)) == Some(at)
            }
            last => last.is_some_and(|last| op.set.contains(self.subject[last])),
        };
        (is_there != nest.is_negative()).then_some(at)
    }

    /// Whether what starts with the bytes of a set may match at `at`.
    #[inline(always)]
    pub fn may_start(&self, set: u32, at: usize) -> bool {
        self.subject.get(at).is_none_or(|&byte| self.program.set(set).contains(byte))
    }
}

//! A compiled class of characters.
//!
//! Most are just the bytes that their members start with. A class of wide characters may need its
//! members decoded: see [`Wide`].

use std::marker::PhantomData;

use super::budget::{Budget, Outcome};
use super::machine::Set;
use super::scan::scan_to;
use super::wide::{self, Wide};
use crate::kernel::scan::{self, Not};
use crate::kernel::{ByteSet, Kernel};
use crate::pattern::alphabet::Alphabet;
use crate::pattern::program::{Breadth, SetOp};
use crate::pattern::syntax::class::Class;
use crate::span::Span;

#[derive(Clone, Copy)]
pub struct CompiledSet<'p, A> {
    /// The bytes that a member may start with.
    pub may: &'p ByteSet,
    /// Its other cells, and any that follow.
    more: &'p [ByteSet],
    breadth: Breadth,
    alphabet: PhantomData<A>,
}

/// The cells that a class takes.
pub fn cell_count<A: Alphabet>(class: Class<A>) -> usize {
    1 + if A::IS_WIDE { wide::cell_count(class) } else { 0 }
}

#[inline(always)]
pub fn write<A: Alphabet>(class: Class<A>, cells: &mut [ByteSet]) -> Breadth {
    cells[0] = if A::IS_WIDE { wide::write(class, &mut cells[1..]) } else { class.bytes() };
    match cells {
        [may, sure, ..] if may != sure => Breadth::MIXED,
        [ByteSet::ALL, ..] => Breadth::ALL,
        _ => Breadth::BYTES,
    }
}

impl<'p, A: Alphabet> CompiledSet<'p, A> {
    pub fn new(op: &SetOp, cells: &'p [ByteSet]) -> Self {
        let (may, more) = (&cells[op.set as usize], &cells[op.set as usize + 1..]);
        Self { may, more, breadth: op.breadth, alphabet: PhantomData }
    }

    pub fn is_mixed(self) -> bool {
        A::IS_WIDE && self.breadth == Breadth::MIXED
    }

    /// The bytes that are certain to go on with a run.
    pub fn sure(self) -> &'p ByteSet {
        if self.is_mixed() { &self.more[0] } else { self.may }
    }

    /// The start of the run that ends where `within` does.
    #[inline(always)]
    pub fn run_start<K: Kernel>(
        self,
        kernel: K,
        subject: &[u8],
        within: Span,
        budget: &mut impl Budget,
    ) -> Outcome<usize> {
        let mut start = within.end;
        if self.is_mixed() {
            while start > within.start {
                let before = A::start_of(subject, start - 1);
                if self.take(subject, before, budget).is_none() {
                    break;
                }
                budget.pay(1, start)?;
                start = before;
            }
        } else if start > within.start && self.may.contains(subject[start - 1]) {
            start = scan::find_back(kernel, Not(self.may), subject, within);
            budget.scanned::<K>(within.end - start);
        }
        Ok(start)
    }
}

impl<A: Alphabet> Set for CompiledSet<'_, A> {
    fn take(self, subject: &[u8], at: usize, budget: &mut impl Budget) -> Option<usize> {
        let byte = *subject.get(at).filter(|&&byte| self.may.contains(byte))?;
        if !A::IS_WIDE || byte.is_ascii() {
            return Some(at + 1);
        }
        let wide = self.is_mixed().then(|| Wide::view(self.more));
        budget.spend(wide.map_or(0, Wide::weight));
        wide::take(wide, subject, at)
    }

    #[inline(always)]
    fn run_end<K: Kernel>(
        self,
        kernel: K,
        subject: &[u8],
        mut at: usize,
        budget: &mut impl Budget,
    ) -> Outcome<usize> {
        if self.breadth == Breadth::ALL {
            return Ok(subject.len());
        }
        loop {
            at = scan_to(kernel, Not(self.sure()), subject, at, budget);
            if !self.is_mixed() || subject.get(at).is_none_or(u8::is_ascii) {
                return Ok(at);
            }
            let wide = Wide::view(self.more);
            let end = wide.run_on(subject, at);
            budget.pay((1 + (end - at) / 2) * wide.weight(), end)?;
            if std::mem::replace(&mut at, end) == end {
                return Ok(at);
            }
        }
    }
}

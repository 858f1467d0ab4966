//! The registers of a match, and the captures read from them.

use arrayvec::ArrayVec;
use bytemuck::{Pod, Zeroable};

use crate::error::PatternError;
use crate::span::Span;

pub const MAX_CAPTURES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capture {
    Text(Span),
    /// The offset that `()` stood at.
    Position(usize),
}

/// What the captures are. This is fixed by the pattern, as it has no alternatives.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct CaptureKinds {
    pub count: u32,
    /// A bit for each `()`.
    pub positions: u32,
    /// A bit for each `(` that is never closed.
    pub unfinished: u32,
}

const FEW: usize = 8;

/// Two registers for each capture. They are in two parts, because clearing them all would be much
/// of the cost of a short match.
pub struct Captures {
    pub(super) kinds: CaptureKinds,
    first: [usize; FEW],
    rest: ArrayVec<usize, { 2 * MAX_CAPTURES - FEW }>,
}

impl Default for Captures {
    fn default() -> Self {
        Self { kinds: CaptureKinds::default(), first: [0; FEW], rest: ArrayVec::new() }
    }
}

impl Captures {
    pub(super) fn save(&mut self, register: usize, at: usize) {
        match self.first.get_mut(register) {
            Some(slot) => *slot = at,
            None => self.save_in_rest(register, at),
        }
    }

    #[cold]
    fn save_in_rest(&mut self, register: usize, at: usize) {
        while self.rest.len() <= (register - FEW) | 1 {
            self.rest.push(0);
        }
        self.rest[register - FEW] = at;
    }

    /// The two registers of a capture, by its index from 0.
    pub(super) fn span(&self, index: usize) -> Span {
        let in_rest = || self.rest.as_chunks().0.get(index - FEW / 2);
        let &[start, end] = self.first.as_chunks().0.get(index).or_else(in_rest).unwrap_or(&[0; 2]);
        Span::new(start, end)
    }

    pub fn count(&self) -> usize {
        self.kinds.count as usize
    }

    pub fn has_positions(&self) -> bool {
        self.kinds.positions != 0
    }

    /// The bytes that it takes to copy every capture of a match.
    pub(super) fn copied_len(&self, whole: Span) -> usize {
        let len = |index| match self.get(index, whole) {
            Ok(Capture::Text(span)) => span.len(),
            _ => 0,
        };
        (0..self.count()).map(len).fold(0, usize::saturating_add)
    }

    /// A capture by its index from 0. In a pattern that has none, the first is the whole match.
    #[inline(always)]
    pub fn get(&self, index: usize, whole: Span) -> Result<Capture, PatternError> {
        if index >= self.count() {
            if index == 0 { Ok(Capture::Text(whole)) } else { Err(PatternError::BadCapture) }
        } else if self.kinds.unfinished >> index & 1 != 0 {
            Err(PatternError::UnfinishedCapture)
        } else if self.kinds.positions >> index & 1 != 0 {
            Ok(Capture::Position(self.span(index).start))
        } else {
            Ok(Capture::Text(self.span(index)))
        }
    }
}

//! An iterator's results in a form that LuaJIT's FFI can read.

use crate::span::Span;

/// The results of an iterator's step, as the arguments that `sub` takes to make them.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub(in crate::host) count: i32,
    /// A position is a result too. It has -1 for its end, and `false` has -2.
    pub(in crate::host) ends: [[i32; 2]; Self::CAPACITY],
}

impl Bounds {
    pub const CAPACITY: usize = 3;
    pub const NOTHING: Self = Self { count: 0, ends: [[0; 2]; Self::CAPACITY] };
    pub const NIL: Self = Self { count: -2, ..Self::NOTHING };

    pub fn with_text(self, span: Span) -> Self {
        self.with([span.start as i32 + 1, span.end as i32])
    }

    pub fn with_position(self, offset: usize) -> Self {
        self.with([offset as i32 + 1, -1])
    }

    pub fn with_false(self) -> Self {
        self.with([0, -2])
    }

    fn with(mut self, ends: [i32; 2]) -> Self {
        if let Some(slot) = self.ends.get_mut(self.count as usize) {
            (*slot, self.count) = (ends, self.count + 1);
        }
        self
    }
}

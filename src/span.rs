//! Byte ranges, and Lua's 1-based positions that name them.

use bytemuck::{Pod, Zeroable};

/// The bytes `start..end` of some string.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// What `sub(s, first, last)` selects from a string of `len` bytes.
    pub fn between(first: i64, last: i64, len: usize) -> Self {
        let end = from_end(last, len).min(len);
        Self::new(start_offset(first, len).min(end), end)
    }

    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    pub const fn is_empty(self) -> bool {
        self.end <= self.start
    }

    /// The bytes themselves, or none if the span is not inside `text`.
    #[inline(always)]
    pub fn of(self, text: &[u8]) -> &[u8] {
        text.get(self.start..self.end).unwrap_or(b"")
    }
}

/// A position as a positive one, or 0 if it is before the string. It may be past the end.
pub fn from_end(position: i64, len: usize) -> usize {
    if position >= 0 {
        usize::try_from(position).unwrap_or(usize::MAX)
    } else {
        (len as i64 + position + 1).max(0) as usize
    }
}

/// The offset at which something that starts at `position` begins. It may be past the end.
pub fn start_offset(position: i64, len: usize) -> usize {
    from_end(position, len).saturating_sub(1)
}

/// A few spans found ahead of need, so that one vector scan serves many results.
#[derive(Clone, Copy, Default)]
pub struct Batch {
    spans: [Span; Self::CAPACITY],
    filled: usize,
    taken: usize,
}

impl Batch {
    pub const CAPACITY: usize = 16;

    pub fn clear(&mut self) {
        (self.filled, self.taken) = (0, 0);
    }

    /// Adds a span to a batch that is not full.
    pub fn push(&mut self, span: Span) {
        self.spans[self.filled % Self::CAPACITY] = span;
        self.filled += 1;
    }

    pub fn pop(&mut self) -> Option<Span> {
        (self.taken < self.filled).then(|| {
            self.taken += 1;
            self.spans[(self.taken - 1) % Self::CAPACITY]
        })
    }

    /// How many spans are still to be popped.
    pub fn len(&self) -> usize {
        self.filled - self.taken
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn is_full(&self) -> bool {
        self.filled >= Self::CAPACITY
    }
}

//! The stack of what backtracking goes back to: on the C stack at first, and then in a workspace.

use arrayvec::ArrayVec;
use bytemuck::{Pod, Zeroable};

use super::{Halt, Outcome};

#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Role(u32);

/// Each says what the fields of its [`Frame`] mean.
impl Role {
    /// The other way of a split: go on with `op` at `at`.
    pub const RESUME: Self = Self(0);
    /// The slot `op` held `at`.
    pub const RESTORE: Self = Self(1);
    /// The run `op` was left at `at`, and can give back as far as `bound`.
    pub const GIVE_BACK: Self = Self(2);
    /// The lazy run `op` was left at `at`. `bound` is the furthest that it may go, or if it has no
    /// such limit, where it was first left.
    pub const TAKE_MORE: Self = Self(3);
    /// A look-behind went on with `op` at `at`, and may start as late as `bound`.
    pub const START_LATER: Self = Self(4);
    /// The nested match of `op` began at `at`.
    pub const NESTED: Self = Self(5);
    /// A nested match has passed the split `op` at `at`, which the memo has under the tag `bound`.
    pub const PASSED: Self = Self(6);
    /// The same, and the split's other way is still to be tried.
    pub const PASSED_FIRST_WAY: Self = Self(7);
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Frame {
    pub role: Role,
    pub op: u32,
    pub at: usize,
    pub bound: usize,
}

pub trait Frames {
    /// If not, the code for the memo is left out.
    const MAY_MEMOIZE: bool;

    fn push(&mut self, frame: Frame) -> Outcome<()>;

    fn pop(&mut self) -> Option<Frame>;

    fn all(&mut self) -> &mut [Frame];

    fn truncate(&mut self, len: usize);
}

pub type OnStack = ArrayVec<Frame, 160>;

impl Frames for &mut OnStack {
    const MAY_MEMOIZE: bool = false;

    #[inline(always)]
    fn push(&mut self, frame: Frame) -> Outcome<()> {
        self.try_push(frame).map_err(|_| Halt::Frames)
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Frame> {
        ArrayVec::pop(self)
    }

    #[inline(always)]
    fn all(&mut self) -> &mut [Frame] {
        self
    }

    #[inline(always)]
    fn truncate(&mut self, len: usize) {
        ArrayVec::truncate(self, len);
    }
}

pub struct Lent<'w> {
    pub room: &'w mut [Frame],
    pub len: usize,
}

impl Frames for Lent<'_> {
    const MAY_MEMOIZE: bool = true;

    #[inline(always)]
    fn push(&mut self, frame: Frame) -> Outcome<()> {
        *self.room.get_mut(self.len).ok_or(Halt::Frames)? = frame;
        self.len += 1;
        Ok(())
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Frame> {
        self.len = self.len.checked_sub(1)?;
        Some(self.room[self.len])
    }

    #[inline(always)]
    fn all(&mut self) -> &mut [Frame] {
        &mut self.room[..self.len]
    }

    #[inline(always)]
    fn truncate(&mut self, len: usize) {
        self.len = len;
    }
}

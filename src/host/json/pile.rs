//! A list that starts on the C stack, and moves to a userdata when it outgrows that.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::slice;

use crate::host::lua::sys::{self, State};

/// Growing may raise or run a finalizer. It uses one free slot, which a `Stack` always leaves.
pub struct Pile<T, const FEW: usize> {
    state: State,
    /// Keeps `many` alive.
    slot: c_int,
    len: usize,
    capacity: usize,
    many: Option<NonNull<T>>,
    few: MaybeUninit<[T; FEW]>,
}

impl<T: Copy, const FEW: usize> Pile<T, FEW> {
    /// # Safety
    /// `slot` is an absolute index, and serves nothing else while the pile is in use.
    #[inline(always)]
    pub unsafe fn new(state: State, slot: c_int) -> Self {
        const { assert!(FEW > 0 && align_of::<T>() <= 8, "no room, or more than Lua aligns") };
        Self { state, slot, len: 0, capacity: FEW, many: None, few: MaybeUninit::uninit() }
    }

    #[inline(always)]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.len == self.capacity {
            self.grow();
        }
        let len = self.len;
        // SAFETY: there is room for it.
        unsafe { self.start().add(len).write(item) };
        self.len = len + 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let last = *self.last()?;
        self.len -= 1;
        Some(last)
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Replaces the items by as many copies of this one as there is room for.
    #[inline(always)]
    pub fn fill_up(&mut self, item: T) {
        let start = self.start();
        // SAFETY: each place is inside the room.
        (0..self.capacity).for_each(|index| unsafe { start.add(index).write(item) });
        self.len = self.capacity;
    }

    /// Doubles the room.
    #[cold]
    pub fn grow(&mut self) {
        let size = (self.capacity * size_of::<T>()).saturating_mul(2);
        // SAFETY: the new block is aligned and larger. The old one stays in the slot until it has
        // been copied, and no finalizer can reach either.
        unsafe {
            let larger = sys::new_block(self.state, size).cast::<T>();
            larger.as_ptr().copy_from_nonoverlapping(self.start(), self.len);
            sys::lua_replace(self.state, self.slot);
            (self.many, self.capacity) = (Some(larger), 2 * self.capacity);
        }
    }

    #[inline(always)]
    fn start(&mut self) -> *mut T {
        self.many.map_or(self.few.as_mut_ptr().cast(), NonNull::as_ptr)
    }
}

impl<T: Copy, const FEW: usize> Deref for Pile<T, FEW> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        let start = self.many.map_or(self.few.as_ptr().cast(), |many| many.as_ptr().cast_const());
        // SAFETY: the first `len` items have been written.
        unsafe { slice::from_raw_parts(start, self.len) }
    }
}

impl<T: Copy, const FEW: usize> DerefMut for Pile<T, FEW> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` items have been written, and only `&mut self` reaches them.
        unsafe { slice::from_raw_parts_mut(self.start(), self.len) }
    }
}

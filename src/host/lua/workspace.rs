//! Working memory for algorithms, which ask for it by stopping.

use std::cell::Cell;
use std::ffi::c_int;
use std::marker::PhantomData;
use std::ptr::NonNull;

use super::sys::{self, State};
use super::{Args, Stack, shield};
use crate::error::{Result, Stop};

/// Zeroed when it is made, and kept alive by a slot that only its owner writes to.
pub(in crate::host) type Block = Cell<NonNull<[u8]>>;

pub(in crate::host) fn empty_block() -> Block {
    Cell::new(NonNull::slice_from_raw_parts(NonNull::<u64>::dangling().cast(), 0))
}

/// A block that lasts until the call returns.
pub struct Workspace<'a> {
    state: State,
    slot: c_int,
    block: Block,
    call: PhantomData<&'a ()>,
}

impl<'a> Workspace<'a> {
    pub fn new(args: Args<'a>, stack: &mut Stack<'a>) -> Self {
        stack.push_nil();
        Self {
            state: args.state,
            slot: stack.keep(args.count()),
            block: empty_block(),
            call: PhantomData,
        }
    }

    /// Runs an algorithm in a [`shield`], again and again until it has the memory that it needs.
    #[inline(always)]
    pub fn run<T>(
        &mut self,
        algorithm: impl FnMut(&mut [u8]) -> Result<T, Stop> + Send,
    ) -> Result<T> {
        // SAFETY: the slot is kept for this block alone.
        unsafe { run(self.state, self.slot, &self.block, algorithm) }
    }
}

/// # Safety
/// `slot` is an absolute or upvalue index that keeps `block` alive and serves nothing else.
#[inline(always)]
pub(in crate::host) unsafe fn run<T>(
    state: State,
    slot: c_int,
    block: &Block,
    mut algorithm: impl FnMut(&mut [u8]) -> Result<T, Stop> + Send,
) -> Result<T> {
    loop {
        // SAFETY: the block is alive and initialised, and is only ever borrowed here, for a
        // shield, in which no other call can begin.
        let bytes = unsafe { block.get().as_mut() };
        match shield(
            #[inline(always)]
            || algorithm(bytes),
        )? {
            Ok(value) => return Ok(value),
            Err(Stop::Failed(error)) => return Err(error.into()),
            // SAFETY: the caller's promise.
            Err(Stop::Needs(size)) => unsafe { grow(state, slot, block, size) },
        }
    }
}

#[cold]
unsafe fn grow(state: State, slot: c_int, block: &Block, size: usize) {
    // SAFETY: the new block takes a spare slot, and then moves to the one that keeps it. No
    // finalizer can run between that and the change of `block`.
    unsafe {
        let larger = sys::new_zeroed_block(state, size);
        sys::lua_replace(state, slot);
        block.set(larger);
    }
}

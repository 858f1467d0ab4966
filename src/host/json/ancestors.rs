//! The addresses of the open tables, hashed, so that finding a cycle costs the same at any depth.

use std::ffi::c_int;

use super::nest::SHALLOW;
use super::pile::Pile;
use crate::host::lua::sys::State;

/// So many outer tables are only listed. Most values have no more, and a look at each is quicker.
const UNHASHED: usize = 6;
/// No table has this depth, so it ends a chain.
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Ancestor {
    address: usize,
    /// The depth of the next one in its bucket, which is further out.
    next: u32,
}

/// Tables close in the reverse order of their opening, so each is then the first of its bucket.
pub struct Ancestors {
    /// By depth, from 0.
    tables: Pile<Ancestor, SHALLOW>,
    /// The depth of the first in each. There are none until one is needed, and then a power of two.
    buckets: Pile<u32, { 4 * SHALLOW }>,
}

impl Ancestors {
    /// # Safety
    /// The slots serve nothing else while this is in use.
    #[inline(always)]
    pub unsafe fn new(state: State, [tables, buckets]: [c_int; 2]) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self { tables: Pile::new(state, tables), buckets: Pile::new(state, buckets) } }
    }

    /// Adds a table, unless it is there already.
    #[inline(always)]
    pub fn try_push(&mut self, address: usize) -> bool {
        let (depth, mut next) = (self.tables.len(), END);
        if self.tables.iter().take(UNHASHED).any(|table| table.address == address) {
            return false;
        } else if depth >= UNHASHED {
            if 4 * depth >= self.buckets.len() {
                self.spread();
            }
            if self.is_in_bucket(address) {
                return false;
            }
            next = self.set_first(address, depth as u32);
        }
        self.tables.push(Ancestor { address, next });
        true
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        if let Some(Ancestor { address, next }) = self.tables.pop()
            && self.tables.len() >= UNHASHED
        {
            self.set_first(address, next);
        }
    }

    #[inline(always)]
    fn is_in_bucket(&self, address: usize) -> bool {
        let mut depth = self.buckets.get(self.bucket_of(address)).copied().unwrap_or(END);
        while let Some(table) = self.tables.get(depth as usize) {
            if table.address == address {
                return true;
            }
            depth = table.next;
        }
        false
    }

    /// Makes the first buckets, or twice as many.
    #[cold]
    fn spread(&mut self) {
        if !self.buckets.is_empty() {
            self.buckets.grow();
        }
        self.buckets.fill_up(END);
        for depth in UNHASHED..self.tables.len() {
            let address = self.tables.get(depth).map_or(0, |table| table.address);
            let next = self.set_first(address, depth as u32);
            if let Some(table) = self.tables.get_mut(depth) {
                table.next = next;
            }
        }
    }

    /// Sets the first of the bucket for this address, and gives the one that it had.
    #[inline(always)]
    fn set_first(&mut self, address: usize, depth: u32) -> u32 {
        let bucket = self.bucket_of(address);
        self.buckets.get_mut(bucket).map_or(END, |first| std::mem::replace(first, depth))
    }

    #[inline(always)]
    fn bucket_of(&self, address: usize) -> usize {
        let mixed = (address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        mixed as usize & (self.buckets.len() - 1)
    }
}

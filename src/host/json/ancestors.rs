//! The addresses of the open tables. Many are hashed, so that finding a cycle costs the same at
//! any depth.

use std::ffi::c_int;

use super::nest::SHALLOW;
use super::pile::Pile;
use crate::host::lua::sys::State;

/// Up to this depth, which few values pass, a look at each table is quicker than a hash.
const UNHASHED: usize = 12;
/// The buckets for each table, at least. So few are in use that the CPU rightly expects none.
const SPARSENESS: usize = 8;
/// No table has this depth, so it ends a chain.
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Ancestor {
    address: usize,
    bucket: u32,
    /// The depth of the next one in its bucket, which is further out.
    next: u32,
}

/// Tables close in the reverse order of their opening, so each is then the first of its bucket.
pub struct Ancestors {
    /// By depth, from 0.
    tables: Pile<Ancestor, SHALLOW>,
    /// The depth of the first table in each. There are none at first, and then a power of two.
    buckets: Pile<u32, { SPARSENESS * SHALLOW }>,
}

impl Ancestors {
    /// # Safety
    /// The slots serve nothing else while this is in use.
    #[inline(always)]
    pub unsafe fn new(state: State, [tables, buckets]: [c_int; 2]) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self { tables: Pile::new(state, tables), buckets: Pile::new(state, buckets) } }
    }

    /// Adds a table, and tells whether it was there already.
    #[inline(always)]
    pub fn push(&mut self, address: usize) -> bool {
        let depth = self.tables.len();
        if self.buckets.is_empty() && depth < UNHASHED {
            let is_cycle = self.tables.iter().any(|table| table.address == address);
            self.tables.push(Ancestor { address, bucket: 0, next: END });
            return is_cycle;
        } else if SPARSENESS * depth >= self.buckets.len() {
            self.spread();
        }
        let new = link(&mut self.buckets, address, depth);
        self.tables.push(new);
        let at = |depth: u32| self.tables.get(depth as usize);
        std::iter::successors(at(new.next), |table| at(table.next))
            .any(|table| table.address == address)
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        if let Some(table) = self.tables.pop()
            && let Some(first) = self.buckets.get_mut(table.bucket as usize)
        {
            *first = table.next;
        }
    }

    /// Makes the first buckets, or twice as many.
    #[cold]
    fn spread(&mut self) {
        if !self.buckets.is_empty() {
            self.buckets.grow();
        }
        self.buckets.fill_up(END);
        for (depth, table) in self.tables.iter_mut().enumerate() {
            *table = link(&mut self.buckets, table.address, depth);
        }
    }
}

/// Makes a table the first of its bucket.
#[inline(always)]
fn link(buckets: &mut [u32], address: usize, depth: usize) -> Ancestor {
    let mixed = (address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
    let bucket = mixed as usize & buckets.len().wrapping_sub(1);
    let next = buckets.get_mut(bucket).map_or(END, |first| std::mem::replace(first, depth as u32));
    Ancestor { address, bucket: bucket as u32, next }
}

//! Strings with escapes are copied a stride at a time. All the stops in one are found at once, so
//! that no search has to wait for the escape before it.

use crate::kernel::{BLOCK, ByteSet, Kernel, scan};

pub const STRIDE: usize = 2 * BLOCK;

/// A stride, and what a copy reads that starts after an escape at its end.
type Ahead = [u8; 2 * STRIDE + 16];

pub struct Stride<'t>(&'t Ahead);

/// Where the end of a text is padded with zeros.
pub type Padded = Option<Ahead>;

impl<'t> Stride<'t> {
    #[inline(always)]
    pub fn new(rest: &'t [u8], padded: &'t mut Padded) -> Self {
        Self(rest.first_chunk().unwrap_or_else(|| {
            let padded = padded.insert([0; size_of::<Ahead>()]);
            padded[..rest.len()].copy_from_slice(rest);
            padded
        }))
    }

    /// Bit `i` tells whether byte `i` is in the set.
    #[inline(always)]
    pub fn stops<K: Kernel>(&self, kernel: K, set: &ByteSet) -> u64 {
        scan::wide_mask(kernel, set, self.from(0))
    }

    /// A stride's worth of bytes from an offset on.
    #[inline(always)]
    pub fn from(&self, offset: usize) -> &'t [u8; STRIDE] {
        self.0[offset..].first_chunk().expect("an offset at most one escape past the stride")
    }
}

//! Vector kernels behind a safe interface.
//!
//! A [`Kernel`] classifies 32 bytes at a time, and everything else is written once on top of
//! that. Generic code is `#[inline(always)]`, so that [`dispatch!`] can compile it once per CPU.

#![allow(unsafe_code)]

pub mod base64;
mod buckets;
pub mod bulk;
mod byteset;
pub mod chars;
pub mod literal;
#[cfg(neon)]
mod neon;
mod portable;
mod quotable;
pub mod rewrite;
pub mod scan;
mod sink;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{BitOr, Not};

#[cfg(not(any(target_arch = "x86_64", neon)))]
pub use Portable as Baseline;
pub use buckets::Buckets;
pub use byteset::ByteSet;
#[cfg(neon)]
pub use neon::Neon as Baseline;
pub use portable::Portable;
pub use quotable::is_quotable;
pub use sink::{Room, Sink, copy};
#[cfg(target_arch = "x86_64")]
pub use x86::{Avx2, Sse2 as Baseline};

/// Bytes in a block, and bits in its mask.
pub const BLOCK: usize = 32;

/// One CPU's way to classify a block. Holding a value proves that the CPU can run it.
///
/// Whatever uses one must be inlined into [`dispatch!`]. Elsewhere each of its instructions becomes
/// a call, and `utf8.upper` takes ten times as long.
pub trait Kernel: Copy {
    type Block: Copy;
    type Hits: Hits;

    /// Whether `members` beats testing the bytes one by one.
    const VECTOR_SETS: bool;

    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block;

    /// The block of four little-endian words.
    fn gather(self, words: [u64; 4]) -> Self::Block;

    fn equal(self, block: Self::Block, byte: u8) -> Self::Hits;

    fn members(self, block: Self::Block, set: &ByteSet) -> Self::Hits;

    /// The bytes from `FIRST` to `LAST`, which are not all 256.
    #[inline(always)]
    fn between<const FIRST: u8, const LAST: u8>(self, block: Self::Block) -> Self::Hits {
        self.members(block, &const { ByteSet::range(FIRST, LAST) })
    }

    /// Bit `i` tells whether byte `i` is in `set`.
    #[inline(always)]
    fn set_mask(self, block: Self::Block, set: &ByteSet) -> u32 {
        self.members(block, set).mask()
    }

    /// Bit `i` tells whether some bucket has byte `i` of every block, each by its own table.
    #[inline(always)]
    fn in_buckets<const N: usize>(self, blocks: [&[u8; BLOCK]; N], tables: &[Buckets; N]) -> u32 {
        let is_hit = |at: usize| Buckets::have(tables, blocks.map(|block| block[at]));
        (0..BLOCK).rev().fold(0, |mask, at| mask << 1 | u32::from(is_hit(at)))
    }

    /// Runs `body`, and whatever is inlined into it, in a function of its own. That keeps a rare
    /// path from taking the registers of a loop.
    #[inline(never)]
    fn out_of_line<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    /// Hints that the byte at this offset, which may be outside, will soon be read.
    fn prefetch(self, _bytes: &[u8], _offset: usize) {}
}

/// Which bytes of a block passed a test, in the form that is cheapest on a CPU.
pub trait Hits: Copy + BitOr<Output = Self> + Not<Output = Self> {
    /// Bit `i` tells whether byte `i` is a hit.
    fn mask(self) -> u32;

    /// How many bytes come before the first hit.
    fn before_first(self) -> Option<usize>;

    /// How many bytes come after the last hit.
    fn after_last(self) -> Option<usize>;
}

impl Hits for u32 {
    fn mask(self) -> u32 {
        self
    }

    fn before_first(self) -> Option<usize> {
        (self != 0).then(|| self.trailing_zeros() as usize)
    }

    fn after_last(self) -> Option<usize> {
        (self != 0).then(|| self.leading_zeros() as usize)
    }
}

/// Evaluates the body with the best kernel of this CPU, compiled for its instructions.
macro_rules! dispatch {
    (|$kernel:pat_param| $body:expr) => {
        $crate::kernel::dispatch!([] | $kernel | $body)
    };
    (move |$kernel:pat_param| $body:expr) => {
        $crate::kernel::dispatch!([move] | $kernel | $body)
    };
    ([$($capture:tt)?] |$kernel:pat_param| $body:expr) => {
        match $crate::kernel::best() {
            #[cfg(target_arch = "x86_64")]
            Some(avx2) => avx2.run(
                #[inline(always)]
                $($capture)? |$kernel| $body,
            ),
            _ => $crate::kernel::run_baseline($($capture)? |$kernel| $body),
        }
    };
}
pub(crate) use dispatch;

/// The kernel that is better than the baseline, if this CPU has one.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn best() -> Option<Avx2> {
    Avx2::detect()
}

#[cfg(not(target_arch = "x86_64"))]
pub fn best() -> Option<Baseline> {
    None
}

/// Out of line, to keep the callers of [`dispatch!`] small.
#[inline(never)]
pub fn run_baseline<R>(body: impl FnOnce(Baseline) -> R) -> R {
    body(Baseline)
}

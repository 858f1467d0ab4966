//! The aarch64 kernel.
//!
//! NEON cannot gather one bit from each lane. So a block is loaded as its even and its odd bytes,
//! whose answers then share one vector, and a narrowing shift brings that into a word.

use std::arch::aarch64::*;
use std::ops::{BitOr, Not};

use super::{BLOCK, Buckets, ByteSet, Hits, Kernel};

#[derive(Clone, Copy)]
pub struct Neon;

impl Kernel for Neon {
    /// The even bytes, and the odd ones.
    type Block = uint8x16x2_t;
    type Hits = Pairs;

    const VECTOR_SETS: bool = true;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        // SAFETY: this module is built only with NEON, and the load reads 32 bytes.
        unsafe { vld2q_u8(bytes.as_ptr()) }
    }

    #[inline(always)]
    fn gather(self, [a, b, c, d]: [u64; 4]) -> Self::Block {
        // SAFETY: this module is built only with NEON.
        unsafe {
            vuzpq_u8(
                vcombine_u8(vcreate_u8(a), vcreate_u8(b)),
                vcombine_u8(vcreate_u8(c), vcreate_u8(d)),
            )
        }
    }

    #[inline(always)]
    fn equal(self, block: Self::Block, byte: u8) -> Pairs {
        // SAFETY: this module is built only with NEON.
        Pairs::of(block, |bytes| unsafe { vceqq_u8(bytes, vdupq_n_u8(byte)) })
    }

    #[inline(always)]
    fn members(self, block: Self::Block, set: &ByteSet) -> Pairs {
        // SAFETY: this module is built only with NEON, and the load reads the set's 32 bytes.
        Pairs::of(block, |bytes| unsafe {
            let powers_of_two = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let row = vbslq_u8(vdupq_n_u8(15), bytes, vshrq_n_u8::<3>(bytes));
            let rows = vqtbl2q_u8(
                uint8x16x2_t(vld1q_u8(set.0.as_ptr()), vld1q_u8(set.0[16..].as_ptr())),
                row,
            );
            vtstq_u8(rows, vqtbl1q_u8(powers_of_two, vshrq_n_u8::<4>(bytes)))
        })
    }

    #[inline(always)]
    fn in_buckets<const N: usize>(self, blocks: [&[u8; BLOCK]; N], tables: &[Buckets; N]) -> u32 {
        // SAFETY: this module is built only with NEON, and each load reads a table's 16 bytes.
        unsafe {
            let mut all = uint8x16x2_t(vdupq_n_u8(0xff), vdupq_n_u8(0xff));
            for (block, table) in blocks.into_iter().zip(tables) {
                let buckets_of = |bytes| {
                    let low = vqtbl1q_u8(
                        vld1q_u8(table.by_low.as_ptr()),
                        vandq_u8(bytes, vdupq_n_u8(15)),
                    );
                    vandq_u8(
                        low,
                        vqtbl1q_u8(vld1q_u8(table.by_high.as_ptr()), vshrq_n_u8::<4>(bytes)),
                    )
                };
                let block = self.load(block);
                all = uint8x16x2_t(
                    vandq_u8(all.0, buckets_of(block.0)),
                    vandq_u8(all.1, buckets_of(block.1)),
                );
            }
            (!self.equal(all, 0)).mask()
        }
    }
}

/// A lane for each pair of bytes. Its even bits answer for the first, and its odd bits for the
/// second.
#[derive(Clone, Copy)]
pub struct Pairs(uint8x16_t);

impl Pairs {
    #[inline(always)]
    fn of(block: uint8x16x2_t, test: impl Fn(uint8x16_t) -> uint8x16_t) -> Self {
        // SAFETY: this module is built only with NEON.
        Self(unsafe { vbslq_u8(vdupq_n_u8(0x55), test(block.0), test(block.1)) })
    }

    /// Four bits for each pair: its two answers, twice.
    #[inline(always)]
    fn narrowed(self) -> u64 {
        // SAFETY: this module is built only with NEON.
        unsafe {
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(self.0))))
        }
    }
}

/// The offset of the byte that a bit of [`Pairs::narrowed`] answers for, from the same end. The
/// first bit from either end is never a repeat.
#[inline(always)]
fn offset_of(bit: u32) -> usize {
    bit.div_ceil(2) as usize
}

impl Hits for Pairs {
    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: this module is built only with NEON.
        unsafe {
            let placed = vandq_u8(self.0, vreinterpretq_u8_u32(vdupq_n_u32(0xc030_0c03)));
            let nibbles = vpaddq_u8(placed, placed);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(nibbles, nibbles)))
        }
    }

    #[inline(always)]
    fn before_first(self) -> Option<usize> {
        let bits = self.narrowed();
        (bits != 0).then(|| offset_of(bits.trailing_zeros()))
    }

    #[inline(always)]
    fn after_last(self) -> Option<usize> {
        let bits = self.narrowed();
        (bits != 0).then(|| offset_of(bits.leading_zeros()))
    }
}

impl BitOr for Pairs {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        // SAFETY: this module is built only with NEON.
        Self(unsafe { vorrq_u8(self.0, other.0) })
    }
}

impl Not for Pairs {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        // SAFETY: this module is built only with NEON.
        Self(unsafe { vmvnq_u8(self.0) })
    }
}

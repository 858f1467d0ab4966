//! The x86-64 kernels: AVX2 where the CPU has it, and SSE2, which every one has.

use std::arch::x86_64::*;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use bytemuck::cast;

use super::{BLOCK, Buckets, ByteSet, Kernel, Portable};

/// Proof that the CPU has AVX2, and the bit instructions that came with it.
#[derive(Clone, Copy)]
pub struct Avx2(());

const UNKNOWN: u8 = 0;
const ABSENT: u8 = 1;
const PRESENT: u8 = 2;
static SUPPORT: AtomicU8 = AtomicU8::new(UNKNOWN);

#[cfg(test)]
thread_local!(static HIDDEN: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

/// Runs `body` as on a CPU that has only the baseline.
#[cfg(test)]
pub fn without_avx2(body: impl FnOnce()) {
    HIDDEN.set(true);
    body();
    HIDDEN.set(false);
}

impl Avx2 {
    #[inline(always)]
    pub fn detect() -> Option<Self> {
        #[cfg(test)]
        if HIDDEN.get() {
            return None;
        }
        (SUPPORT.load(Relaxed) == PRESENT || Self::probe()).then_some(Self(()))
    }

    #[cold]
    fn probe() -> bool {
        let present = SUPPORT.load(Relaxed) != ABSENT
            && is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        if SUPPORT.load(Relaxed) == UNKNOWN {
            SUPPORT.store(if present { PRESENT } else { ABSENT }, Relaxed);
        }
        present
    }

    /// Runs `body`, and whatever is inlined into it, compiled for these instructions.
    #[inline(always)]
    pub fn run<R>(self, body: impl FnOnce(Self) -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<R>(kernel: Avx2, body: impl FnOnce(Avx2) -> R) -> R {
            body(kernel)
        }
        // SAFETY: `self` exists only once `probe` has found each of these features.
        unsafe { enabled(self, body) }
    }
}

impl Kernel for Avx2 {
    type Block = __m256i;
    type Hits = u32;

    const VECTOR_SETS: bool = true;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> __m256i {
        cast(*bytes)
    }

    #[inline(always)]
    fn gather(self, [a, b, c, d]: [u64; 4]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_setr_epi64x(a as i64, b as i64, c as i64, d as i64) }
    }

    #[inline(always)]
    fn equal(self, block: __m256i, byte: u8) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(block, _mm256_set1_epi8(byte as i8))) as u32
        }
    }

    #[inline(always)]
    fn between<const FIRST: u8, const LAST: u8>(self, block: __m256i) -> u32 {
        // The only comparison is signed, so the range is moved to the lowest values.
        let shift = 0x80_u8.wrapping_sub(FIRST);
        // SAFETY: `self` proves AVX2.
        unsafe {
            let moved = _mm256_add_epi8(block, _mm256_set1_epi8(shift as i8));
            let end = _mm256_set1_epi8(LAST.wrapping_add(shift) as i8 + 1);
            _mm256_movemask_epi8(_mm256_cmpgt_epi8(end, moved)) as u32
        }
    }

    #[inline(always)]
    fn members(self, block: __m256i, set: &ByteSet) -> u32 {
        let [low_rows, high_rows]: [__m128i; 2] = cast(set.0);
        // SAFETY: `self` proves AVX2.
        unsafe {
            // A shuffle gives 0 where the index has its top bit, so each table sees its own half.
            let flipped = _mm256_xor_si256(block, _mm256_set1_epi8(i8::MIN));
            let rows = _mm256_or_si256(
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(low_rows), block),
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(high_rows), flipped),
            );
            let columns = _mm256_and_si256(_mm256_srli_epi16(block, 4), _mm256_set1_epi8(7));
            let powers_of_two = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            let bits = _mm256_shuffle_epi8(powers_of_two, columns);
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(rows, bits), bits)) as u32
        }
    }

    #[inline(always)]
    fn in_buckets<const N: usize>(self, blocks: [&[u8; BLOCK]; N], tables: &[Buckets; N]) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let (mut all, half) = (_mm256_set1_epi8(-1), _mm256_set1_epi8(15));
            for index in 0..N {
                let (block, table) = (self.load(blocks[index]), &tables[index]);
                let by_low = _mm256_broadcastsi128_si256(cast(table.by_low));
                let by_high = _mm256_broadcastsi128_si256(cast(table.by_high));
                let low = _mm256_shuffle_epi8(by_low, _mm256_and_si256(block, half));
                let high = _mm256_and_si256(_mm256_srli_epi16(block, 4), half);
                all = _mm256_and_si256(
                    all,
                    _mm256_and_si256(low, _mm256_shuffle_epi8(by_high, high)),
                );
            }
            !self.equal(all, 0)
        }
    }

    #[inline(always)]
    fn out_of_line<R>(self, body: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<R>(body: impl FnOnce() -> R) -> R {
            body()
        }
        // SAFETY: as for `run`.
        unsafe { enabled(body) }
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], offset: usize) {
        // SAFETY: SSE is part of x86-64, and a prefetch takes any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(offset).cast()) }
    }
}

#[derive(Clone, Copy)]
pub struct Sse2;

impl Kernel for Sse2 {
    type Block = [__m128i; 2];
    type Hits = u32;

    /// SSE2 has no byte shuffle.
    const VECTOR_SETS: bool = false;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        cast(*bytes)
    }

    #[inline(always)]
    fn gather(self, words: [u64; 4]) -> Self::Block {
        cast(words)
    }

    #[inline(always)]
    fn equal(self, [low, high]: Self::Block, byte: u8) -> u32 {
        // SAFETY: SSE2 is part of x86-64.
        unsafe {
            let wanted = _mm_set1_epi8(byte as i8);
            let low = _mm_movemask_epi8(_mm_cmpeq_epi8(low, wanted)) as u32;
            let high = _mm_movemask_epi8(_mm_cmpeq_epi8(high, wanted)) as u32;
            high << 16 | low
        }
    }

    #[inline(always)]
    fn members(self, block: Self::Block, set: &ByteSet) -> u32 {
        Portable.members(cast(block), set)
    }
}

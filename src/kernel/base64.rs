//! Decoding the whole blocks of base64 on AVX2.

use super::Sink;

/// Takes the digits for 62 and 63, which is where the alphabets differ. Returns the rest of the
/// text: from a block with any other byte, or with no room for a whole vector, or on another CPU.
///
/// Gain over `base64-simd` alone: 1.3 times on 1 KB, and 1.7 on 32 KB.
pub fn decode_blocks<'t>(text: &'t [u8], last_digits: [u8; 2], out: &mut Sink) -> &'t [u8] {
    #[cfg(target_arch = "x86_64")]
    if text.len() >= avx2::WORTHWHILE && super::Avx2::detect().is_some() {
        // SAFETY: the CPU has AVX2.
        return unsafe { avx2::decode(text, last_digits, out) };
    }
    let _ = (last_digits, out);
    text
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use crate::kernel::{ByteSet, Sink};

    pub const WORTHWHILE: usize = 128;

    #[target_feature(enable = "avx2")]
    fn table(entries: [u8; 16]) -> __m256i {
        _mm256_broadcastsi128_si256(cast(entries))
    }

    #[target_feature(enable = "avx2")]
    pub fn decode<'t>(mut text: &'t [u8], [d62, d63]: [u8; 2], out: &mut Sink) -> &'t [u8] {
        let [rows, _]: [[u8; 16]; 2] = cast(ByteSet::ALNUM.with(d62).with(d63));
        let (rows, columns) =
            (table(rows), table([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]));
        // What turns a digit into its value, by its high four bits. 63 has no row of its own.
        let (upper, lower) = (0_u8.wrapping_sub(b'A'), 26_u8.wrapping_sub(b'a'));
        let offsets =
            table([0, 0, 62 - d62, 52 - b'0', upper, upper, lower, lower, 0, 0, 0, 0, 0, 0, 0, 0]);
        let packed = table([2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0]);
        out.in_registers(|out| {
            while let Some((&block, rest)) = text.split_first_chunk::<32>()
                && out.spare() >= 32
            {
                let digits: __m256i = cast(block);
                let high = _mm256_and_si256(_mm256_srli_epi16(digits, 4), _mm256_set1_epi8(15));
                let (row, column) =
                    (_mm256_shuffle_epi8(rows, digits), _mm256_shuffle_epi8(columns, high));
                let others =
                    _mm256_cmpeq_epi8(_mm256_and_si256(row, column), _mm256_setzero_si256());
                if _mm256_movemask_epi8(others) != 0 {
                    break;
                }
                let values = _mm256_add_epi8(digits, _mm256_shuffle_epi8(offsets, high));
                let is_63 = _mm256_cmpeq_epi8(digits, _mm256_set1_epi8(d63 as i8));
                let values = _mm256_and_si256(_mm256_or_si256(values, is_63), _mm256_set1_epi8(63));
                let pairs = _mm256_maddubs_epi16(values, _mm256_set1_epi16(0x0140));
                let words = _mm256_madd_epi16(pairs, _mm256_set1_epi32(0x0001_1000));
                let halves = _mm256_shuffle_epi8(words, packed);
                let bytes =
                    _mm256_permutevar8x32_epi32(halves, _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0));
                out.extend_prefix::<32>(&cast(bytes), 24);
                text = rest;
            }
            text
        })
    }
}

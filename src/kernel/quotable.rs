//! Whether 16 bytes can stand between double quotes as they are. It needs no `dispatch!`, which
//! would cost more than the test.

/// Whether every byte is printable ASCII, and none is `"`, `\` or the byte that `other` repeats.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn is_quotable(bytes: [u8; 16], other: &[u8; 16]) -> bool {
    use std::arch::x86_64::*;
    let [bytes, other]: [__m128i; 2] = bytemuck::cast([bytes, *other]);
    // SAFETY: SSE2 is part of x86-64.
    unsafe {
        // Flipping one bit puts the quote next to the control characters. The comparison is
        // signed, so it finds the bytes past ASCII too.
        let low = _mm_cmplt_epi8(_mm_xor_si128(bytes, _mm_set1_epi8(2)), _mm_set1_epi8(0x21));
        let equal = |byte: u8| _mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte as i8));
        let single = _mm_or_si128(equal(b'\\'), equal(0x7f));
        _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(low, single), _mm_cmpeq_epi8(bytes, other)))
            == 0
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub use by_words as is_quotable;

/// The same for any CPU.
#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
pub fn by_words(bytes: [u8; 16], other: &[u8; 16]) -> bool {
    let each = |byte: u8| u64::from(byte) * 0x0101_0101_0101_0101;
    // Each term sets the top bit of a byte that it looks for. Only such a byte disturbs the next.
    let found = |word: u64| {
        let equal = |byte: u8| (word ^ each(byte)).wrapping_sub(each(1));
        let unprintable = word | word.wrapping_add(each(1)) | word.wrapping_sub(each(b' '));
        unprintable | equal(b'"') | equal(b'\\') | equal(other[0])
    };
    let [first, second]: [u64; 2] = bytemuck::cast(bytes);
    (found(first) | found(second)) & each(0x80) == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_byte_counts_in_each_place() {
        for (other, filler) in [(b'"', b' '), (b'/', b'~'), (b'/', b'#')] {
            for (at, byte) in (0..16).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
                let mut bytes = [filler; 16];
                bytes[at] = byte;
                let expected = matches!(byte, b' '..=b'~') && ![b'"', b'\\', other].contains(&byte);
                assert_eq!(is_quotable(bytes, &[other; 16]), expected, "{byte} at {at}");
                assert_eq!(by_words(bytes, &[other; 16]), expected, "{byte} at {at}");
            }
        }
    }
}

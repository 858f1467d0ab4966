//! UTF-8 as Lua 5.4 reads it: strictly, or lax, with surrogates and codes of up to 31 bits.

pub const MAX_CODE: u32 = 0x7fff_ffff;

/// The lowest code that needs 2, 3, 4, 5 and 6 bytes.
const LOWEST: [u32; 5] = [0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000];

#[inline]
pub fn continues_at(text: &[u8], at: usize) -> bool {
    matches!(text.get(at), Some(0x80..=0xbf))
}

/// The bytes of a code up to [`MAX_CODE`], and how many of them count.
#[inline]
pub fn encode(code: u32) -> ([u8; 8], usize) {
    if code < 0x80 {
        return (u64::from(code).to_le_bytes(), 1);
    }
    let len = 1 + LOWEST.iter().filter(|&&lowest| code >= lowest).count();
    let (mut bytes, mut rest) = (0_u64, code);
    for _ in 1..len {
        bytes = (bytes | u64::from(0x80 | rest & 0x3f)) << 8;
        rest >>= 6;
    }
    ((bytes | u64::from((0xff00 >> len | rest) as u8)).to_le_bytes(), len)
}

/// The code at `at`, and the offset after it.
#[inline]
pub fn decode(text: &[u8], at: usize, lax: bool) -> Option<(u32, usize)> {
    let lead = *text.get(at)?;
    if lead < 0x80 {
        return Some((lead.into(), at + 1));
    }
    let len = lead.leading_ones() as usize;
    let lowest = *LOWEST.get(len.checked_sub(2)?)?;
    let mut code = u32::from(lead) & 0x7f >> len;
    for &byte in text.get(at + 1..at + len)? {
        if byte & 0xc0 != 0x80 {
            return None;
        }
        code = code << 6 | u32::from(byte & 0x3f);
    }
    (code >= lowest && (lax || char::from_u32(code).is_some())).then_some((code, at + len))
}

/// The length of the longest valid prefix.
pub fn valid_len(text: &[u8]) -> usize {
    simdutf8::compat::from_utf8(text).map_or_else(|error| error.valid_up_to(), str::len)
}

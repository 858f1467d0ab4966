//! Transformations of every byte. They are plain loops, which the compiler vectorises once for
//! AVX2 and once for the target's baseline.

use super::Sink;

/// Runs the loop as built for the best kernel, unless it is too short to gain from that.
macro_rules! vectorised {
    ($len:expr, $body:expr) => {
        if $len < 16 { $body } else { super::dispatch!(|_| $body) }
    };
}

#[inline(always)]
pub fn upper(text: &[u8], out: &mut Sink) {
    vectorised!(text.len(), out.extend_with(text.iter().map(|byte| [byte.to_ascii_uppercase()])));
}

#[inline(always)]
pub fn lower(text: &[u8], out: &mut Sink) {
    vectorised!(text.len(), out.extend_with(text.iter().map(|byte| [byte.to_ascii_lowercase()])));
}

#[inline(always)]
pub fn reverse(text: &[u8], out: &mut Sink) {
    vectorised!(text.len(), out.extend_with(text.iter().rev().map(|&byte| [byte])));
}

pub fn encode_hex(text: &[u8], out: &mut Sink) {
    let digit = |value: u8| value + if value < 10 { b'0' } else { b'a' - 10 };
    let pair = |byte: &u8| [digit(byte >> 4), digit(byte & 15)];
    vectorised!(text.len(), out.extend_with(text.iter().map(pair)));
}

/// Decodes text that holds only hex digits.
pub fn decode_hex(digits: &[u8], out: &mut Sink) {
    let value = |digit: u8| (digit & 15) + 9 * (digit >> 6);
    let byte = |&[high, low]: &[u8; 2]| [value(high) << 4 | value(low)];
    vectorised!(digits.len(), out.extend_with(digits.as_chunks().0.iter().map(byte)));
}

/// A hex digit's value. Any other byte has -1, whose sign survives the shifts that join digits.
#[inline(always)]
pub fn hex_value(byte: u8) -> i32 {
    static VALUES: [i8; 256] = {
        let (mut values, mut byte) = ([-1; 256], 0);
        while byte < 256 {
            if let Some(value) = (byte as u8 as char).to_digit(16) {
                values[byte] = value as i8;
            }
            byte += 1;
        }
        values
    };
    VALUES[usize::from(byte)].into()
}

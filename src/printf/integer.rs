//! `%d`, `%i`, `%u`, `%o`, `%x` and `%X`.

use super::{Spec, write_padded};
use crate::kernel::Sink;

/// The eight digits of a number under 10^8, in one register, with the first in the lowest byte.
#[derive(Clone, Copy)]
pub(super) struct Digits(u64);

impl Digits {
    pub const COUNT: usize = 8;

    #[inline(always)]
    pub fn of(value: u64) -> Option<Self> {
        let value = u32::try_from(value).ok().filter(|&value| value < 100_000_000)?;
        // Each step halves every group of digits at once. The products divide by 100 and by 10.
        let fours = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
        let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
        let twos = hundreds | (fours - 100 * hundreds) << 16;
        let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
        Some(Self(tens | (twos - 10 * tens) << 8))
    }

    /// Where the digits begin without their leading zeros, but for the last.
    pub fn start(self) -> usize {
        (self.0 | 1 << 56).trailing_zeros() as usize / 8
    }

    /// Those from `start` on, at the front of the array.
    pub fn text_from(self, start: usize) -> [u8; 8] {
        (self.0 | u64::from_le_bytes([b'0'; 8])).wrapping_shr(8 * start as u32).to_le_bytes()
    }
}

/// The text of an integer from 0 to 10^8, and its length. This cannot panic.
pub fn short_decimal(value: i64) -> Option<([u8; 8], usize)> {
    let digits = Digits::of(value as u64)?;
    Some((digits.text_from(digits.start()), Digits::COUNT - digits.start()))
}

/// Needs room for 20 bytes.
#[inline(always)]
pub fn write_decimal(value: i64, out: &mut Sink) {
    match short_decimal(value) {
        Some((text, len)) => out.extend_prefix(&text, len),
        None => out.extend(itoa::Buffer::new().format(value).as_bytes()),
    }
}

/// With its leading zeros. Needs room for 19 bytes.
pub(super) fn write_nineteen_digits(value: u64, out: &mut Sink) {
    const EIGHT: u64 = 100_000_000;
    for (part, start) in
        [(value / EIGHT / EIGHT, 5), (value / EIGHT % EIGHT, 0), (value % EIGHT, 0)]
    {
        let digits = Digits::of(part).expect("eight digits");
        out.extend_prefix(&digits.text_from(start), Digits::COUNT - start);
    }
}

#[inline]
pub fn write_integer(value: i64, letter: u8, mut spec: Spec, out: &mut Sink) {
    let (mut decimal, mut binary) = (itoa::Buffer::new(), [0; 22]);
    let alternate = spec.has(Spec::ALTERNATE);
    let (prefix, mut digits): (&[u8], &[u8]) = match letter {
        b'd' | b'i' => (spec.sign(value < 0), decimal.format(value.unsigned_abs()).as_bytes()),
        b'u' => (b"", decimal.format(value as u64).as_bytes()),
        b'o' => (b"", power_of_two_digits(value as u64, 3, b'a', &mut binary)),
        b'p' => {
            let prefix = match spec.sign(false) {
                b"+" => &b"+0x"[..],
                b" " => b" 0x",
                _ => b"0x",
            };
            (prefix, power_of_two_digits(value as u64, 4, b'a', &mut binary))
        }
        _ => {
            let (prefix, ten) = if letter == b'x' { (b"0x", b'a') } else { (b"0X", b'A') };
            let prefix: &[u8] = if alternate && value != 0 { prefix } else { b"" };
            (prefix, power_of_two_digits(value as u64, 4, ten, &mut binary))
        }
    };
    let mut zeros = 0;
    if let Some(precision) = spec.precision() {
        spec = spec.without(Spec::ZERO);
        digits = if value == 0 { b"" } else { digits };
        zeros = usize::from(precision).saturating_sub(digits.len());
    }
    if letter == b'o' && alternate && digits != b"0" {
        zeros = zeros.max(1);
    }
    write_padded(prefix, zeros, digits, spec, out);
}

#[inline(always)]
fn power_of_two_digits(mut value: u64, bits: u32, ten: u8, room: &mut [u8; 22]) -> &[u8] {
    let mut start = room.len();
    while start == room.len() || value != 0 {
        let digit = (value & ((1 << bits) - 1)) as u8;
        start -= 1;
        room[start] = digit + if digit < 10 { b'0' } else { ten - 10 };
        value >>= bits;
    }
    &room[start..]
}

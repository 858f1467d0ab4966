//! Powers of five: the small ones exactly, and all that a float needs to 114 bits.

/// The largest power of five in a `u64`.
pub const MAX_FIVES: usize = 27;

pub const POWERS_OF_FIVE: [u64; MAX_FIVES + 1] = {
    let (mut powers, mut index) = ([1; MAX_FIVES + 1], 1);
    while index <= MAX_FIVES {
        powers[index] = powers[index - 1] * 5;
        index += 1;
    }
    powers
};

/// Enough to place any float, and for 32 digits of the smallest.
const LOWEST: i32 = -324;
const HIGHEST: i32 = 356;
/// Each entry's highest bit. It leaves room to multiply by five.
pub const TOP_BIT: i32 = 124;

/// Each comes from its neighbour, cut short, so it is too low by under 2^-123 for each step from 1.
static LEADING_BITS: [u128; (HIGHEST - LOWEST + 1) as usize] = {
    let one = -LOWEST as usize;
    let mut table = [1 << TOP_BIT; (HIGHEST - LOWEST + 1) as usize];
    let mut index = one + 1;
    while index < table.len() {
        table[index] = normalised(table[index - 1] * 5);
        index += 1;
    }
    index = one;
    while index > 0 {
        table[index - 1] = normalised((table[index] << 3) / 5);
        index -= 1;
    }
    table
};

const fn normalised(bits: u128) -> u128 {
    bits >> (bits.ilog2() - TOP_BIT as u32)
}

/// Nearly `5^power`, as bits under 2^125 and a power of two.
pub fn near_power_of_five(power: i32) -> Option<(u128, i32)> {
    let bits = *LEADING_BITS.get(usize::try_from(power - LOWEST).ok()?)?;
    // The factor is log2(5) in 16 bits.
    Some((bits, ((power * 152_170) >> 16) - TOP_BIT))
}

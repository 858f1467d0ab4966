//! The integer that a host with no integers makes of a float, for `%d` or `%x`.
//!
//! C leaves the cast of a float that does not fit to the CPU, so these follow each CPU.

use crate::dialect::{Dialect, FormatStyle, X86, release};

const TWO_TO_63: f64 = 9_223_372_036_854_775_808.0;

/// The integer's bits, or what is wrong with the argument.
pub fn to_integer(value: f64, signed: bool, dialect: &Dialect) -> Result<i64, &'static str> {
    let lowest = if signed { i32::MIN.into() } else { 0.0 };
    match value >= lowest && value <= i32::MAX.into() {
        true => Ok(value as i64),
        false => large_to_integer(value, signed, dialect),
    }
}

#[inline(never)]
fn large_to_integer(value: f64, signed: bool, dialect: &Dialect) -> Result<i64, &'static str> {
    let bits = match (release().casts_to_32_bits, signed) {
        (false, true) => to_i64(value),
        (false, false) => to_u64(value, dialect.wraps_unsigned),
        (true, true) if X86 && (value.is_nan() || value >= -f64::from(i32::MIN)) => i32::MIN.into(),
        (true, true) => (value as i32).into(),
        (true, false) if X86 => (to_i64(value) as u32).into(),
        (true, false) => (value as u32).into(),
    };
    let (converted, problem) = match signed {
        true => (bits as f64, "not a number in proper range"),
        false => (bits as u64 as f64, "not a non-negative number in proper range"),
    };
    let fits = (value - converted).abs() < 1.0;
    if fits || dialect.format != FormatStyle::Lua52 { Ok(bits) } else { Err(problem) }
}

fn to_i64(value: f64) -> i64 {
    if cfg!(target_arch = "arm") {
        // It has no such instruction, and libgcc converts the magnitude as an unsigned number.
        let magnitude = value.abs() as u64 as i64;
        return if value < 0.0 { magnitude.wrapping_neg() } else { magnitude };
    }
    if !X86 || value.abs() < TWO_TO_63 { value as i64 } else { i64::MIN }
}

fn to_u64(value: f64, wraps: bool) -> i64 {
    match value >= TWO_TO_63 {
        true if wraps => to_i64(value - 2.0 * TWO_TO_63),
        _ if !wraps && !X86 => value as u64 as i64,
        true => to_i64(value - TWO_TO_63) ^ i64::MIN,
        false => to_i64(value),
    }
}

//! Numbers as `tostring` and `%q` write them.

use super::{MAX_NUMBER, Spec, before_zero, write_decimal, write_float};
use crate::dialect::{Dialect, FormatStyle, release};
use crate::kernel::{Room, Sink};

/// A Lua number of either subtype.
#[derive(Clone, Copy)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

impl Number {
    /// `%q`.
    pub fn write_literal(self, dialect: &Dialect, out: &mut Sink) {
        match self {
            // It would read back as a float if it were decimal.
            Self::Integer(i64::MIN) => out.extend(b"0x8000000000000000"),
            Self::Integer(value) => write_decimal(value, out),
            Self::Float(value) if value.is_finite() || dialect.format != FormatStyle::Lua54 => {
                write_float(value, b'a', Spec::default(), &release().printer, out);
            }
            Self::Float(f64::INFINITY) => out.extend(b"1e9999"),
            Self::Float(f64::NEG_INFINITY) => out.extend(b"-1e9999"),
            Self::Float(_) => out.extend(b"(0/0)"),
        }
    }
}

/// Writes a float as the host's `tostring` does.
#[inline(always)]
pub fn write_number(value: f64, dialect: &Dialect, out: &mut Sink) {
    let whole = value as i64;
    // Comparing bits leaves -0 to the general path.
    if (whole as f64).to_bits() != value.to_bits() || whole.unsigned_abs() >= 100_000_000_000_000 {
        return write_general(value, dialect, out);
    }
    write_decimal(whole, out);
    if dialect.has_integers {
        out.extend(b".0");
    }
}

fn write_general(value: f64, dialect: &Dialect, out: &mut Sink) {
    if !value.is_finite() {
        let spellings = &release().printer.not_finite[usize::from(value.is_nan())];
        return out.extend(before_zero(&spellings[usize::from(value.is_sign_negative())]));
    }
    let mut room = Room::<MAX_NUMBER>::new();
    let mut text = room.sink();
    let write = |digits, text: &mut Sink| {
        write_float(value, b'g', Spec::default().with_precision(digits), &release().printer, text);
    };
    let reads_back = |text: &[u8]| str::from_utf8(text).is_ok_and(|text| text.parse() == Ok(value));
    write(if dialect.floats_round_trip { 15 } else { 14 }, &mut text);
    if dialect.floats_round_trip && !reads_back(text.written()) {
        text.clear();
        write(17, &mut text);
    }
    out.extend(text.written());
    if dialect.has_integers
        && text.written().iter().all(|&byte| byte == b'-' || byte.is_ascii_digit())
    {
        out.extend(b".0");
    }
}

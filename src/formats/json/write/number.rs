//! Numbers as text.

use super::refusal::Refusal;
use super::style::{Cjson, NotFinite, Style};
use crate::dialect::Printer;
use crate::formats::json::EXACT_IN_FLOAT;
use crate::kernel::Sink;
use crate::printf::{self, Number, Spec};

/// Room for any number, and for the blocks in which it is written.
pub const NUMBER_ROOM: usize = 64;

pub fn write_integer(value: i128, out: &mut Sink) {
    out.extend(itoa::Buffer::new().format(value).as_bytes());
}

/// On a host that `has_integers`, a whole float keeps its `.0`.
#[inline(always)]
pub fn write_number(
    number: Number,
    has_integers: bool,
    style: &Style,
    out: &mut Sink,
) -> Result<(), Refusal> {
    match number {
        Number::Integer(value) => printf::write_decimal(value, out),
        Number::Float(value) if value.is_finite() => {
            write_float(value, has_integers, style.cjson.as_ref(), out)
        }
        Number::Float(value) => write_not_finite(value, style.not_finite, out)?,
    }
    Ok(())
}

#[inline(always)]
fn write_float(value: f64, has_integers: bool, cjson: Option<&Cjson>, out: &mut Sink) {
    let whole = value as i64;
    // Comparing bits leaves out -0.
    let is_whole = (whole as f64).to_bits() == value.to_bits();
    match cjson {
        None if is_whole && !has_integers && whole.unsigned_abs() <= EXACT_IN_FLOAT => {
            printf::write_decimal(whole, out)
        }
        None => write_shortest(value, out),
        Some(cjson) if is_whole && whole.unsigned_abs() < 10_u64.pow(cjson.precision.into()) => {
            printf::write_decimal(whole, out)
        }
        Some(cjson) => {
            let spec = Spec::default().with_precision(cjson.precision);
            printf::write_float(value, b'g', spec, &Printer::C, out)
        }
    }
}

#[cold]
fn write_not_finite(value: f64, choice: NotFinite, out: &mut Sink) -> Result<(), Refusal> {
    out.extend(match choice {
        NotFinite::Refuse if value.is_nan() => return Err(Refusal::NaN),
        NotFinite::Refuse => return Err(Refusal::Infinity),
        NotFinite::Null => b"null",
        NotFinite::Name if value.is_nan() => b"NaN",
        NotFinite::Name if value < 0.0 => b"-Infinity",
        NotFinite::Name => b"Infinity",
    });
    Ok(())
}

/// The fewest digits that read back, laid out as C's `%g` and Python do: an exponent below 1e-4,
/// and in it a sign and at least two digits.
#[inline(always)]
fn write_shortest(value: f64, out: &mut Sink) {
    if value.abs() < 1e-4 {
        write_tiny(value, out)
    } else {
        out.extend_in_place(zmij::Buffer::new(), |buffer| buffer.format_finite(value))
    }
}

fn write_tiny(value: f64, out: &mut Sink) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value).as_bytes();
    let (sign, unsigned) = text.split_at(usize::from(value.is_sign_negative()));
    out.extend(sign);
    if let Some([first, rest @ ..]) = unsigned.strip_prefix(b"0.0000") {
        out.extend(&[*first, b'.'][..if rest.is_empty() { 1 } else { 2 }]);
        out.extend(rest);
        out.extend(b"e-05");
    } else if let [start @ .., b'-', digit] = unsigned {
        out.extend(start);
        out.extend(&[b'-', b'0', *digit]);
    } else {
        out.extend(unsigned);
    }
}

//! `%e`, `%f` and `%g`.

use super::decimal::Magnitude;
use super::integer::Digits;
use super::{MAX_ITEM, Spec, hex_float, start_padded, write_padded};
use crate::dialect::{Case, Printer};
use crate::kernel::{Room, Sink};

/// The usual `%5.2f`, with no flags and few digits, in parts that each fit a register.
pub struct ShortFixed {
    spaces: usize,
    is_negative: bool,
    whole: ([u8; 8], usize),
    /// With the point.
    fraction: ([u8; 8], usize),
}

impl ShortFixed {
    pub const ROOM: usize = 48;
    const SPACES: [u8; 16] = [b' '; 16];

    /// This cannot panic.
    #[inline(always)]
    pub fn of(value: f64, spec: Spec, printer: &Printer) -> Option<Self> {
        let (decimals, width) =
            (usize::from(spec.precision().unwrap_or(6)), usize::from(spec.width));
        let has_flags = spec.has(!(Spec::WIDTH | Spec::PRECISION));
        if has_flags || !(1..Digits::COUNT).contains(&decimals) || width > Self::SPACES.len() {
            return None;
        }
        let digits = Digits::of(Magnitude::of(value).scaled(decimals as i32, printer.ties)?)?;
        let point = Digits::COUNT - decimals;
        let (start, is_negative) = (digits.start().min(point - 1), value.is_sign_negative());
        let fraction = u64::from_le_bytes(digits.text_from(point)) << 8 | u64::from(b'.');
        Some(Self {
            spaces: width.saturating_sub(usize::from(is_negative) + Digits::COUNT - start + 1),
            is_negative,
            whole: (digits.text_from(start), point - start),
            fraction: (fraction.to_le_bytes(), decimals + 1),
        })
    }

    #[inline(always)]
    pub fn write(self, out: &mut Sink) {
        if self.spaces > 0 {
            out.extend_prefix(&Self::SPACES, self.spaces);
        }
        out.extend_prefix(b"-", self.is_negative.into());
        out.extend_prefix(&self.whole.0, self.whole.1);
        out.extend_prefix(&self.fraction.0, self.fraction.1);
    }
}

pub fn float_case(value: f64, letter: u8, spec: Spec) -> Case {
    match letter {
        _ if !value.is_finite() => Case::NotFinite,
        b'a' | b'A' if spec == Spec::default() => Case::Hex,
        b'a' | b'A' => Case::ModifiedHex,
        _ if spec.has(Spec::ALTERNATE) => Case::AlternateDecimal,
        _ => Case::Decimal,
    }
}

pub fn write_float(value: f64, letter: u8, spec: Spec, printer: &Printer, out: &mut Sink) {
    let upper = letter.is_ascii_uppercase();
    if !value.is_finite() {
        return write_special(value, upper, spec, printer, out);
    } else if letter.eq_ignore_ascii_case(&b'a') {
        return hex_float::write(value, upper, spec, printer, out);
    }
    let mut room = Room::<MAX_ITEM>::new();
    let mut digits = room.sink();
    let Shape { len, decimals, power } =
        write_digits(Magnitude::of(value), letter, spec, printer, &mut digits);
    let (whole, fraction) = digits.written()[..len].split_at(len.saturating_sub(decimals));
    let whole = if whole.is_empty() { b"0" } else { whole };
    let has_point = decimals > 0 || spec.has(Spec::ALTERNATE);
    let (exponent, exponent_len) =
        power.map_or(([0; 8], 0), |power| exponent(power, upper, printer));

    let len = whole.len() + usize::from(has_point) + decimals + exponent_len;
    out.in_registers(|out| {
        let after = start_padded(spec.sign(value.is_sign_negative()), 0, len, spec, out);
        out.extend(whole);
        if has_point {
            out.push(b'.');
            out.fill(b'0', decimals - fraction.len());
            out.extend(fraction);
        }
        out.extend_prefix(&exponent, exponent_len);
        out.fill(b' ', after);
    });
}

fn write_special(value: f64, upper: bool, spec: Spec, printer: &Printer, out: &mut Sink) {
    let sign = match value.is_nan() && !printer.signs_nan {
        true => spec.without(Spec::PLUS).sign(false),
        false => spec.sign(value.is_sign_negative()),
    };
    let name = if value.is_nan() { [b"nan", b"NAN"] } else { [b"inf", b"INF"] };
    write_padded(sign, 0, name[usize::from(upper)], spec.without(Spec::ZERO), out);
}

/// How the digits are shown.
struct Shape {
    /// So many of them are used.
    len: usize,
    /// So many places follow the point.
    decimals: usize,
    /// The exponent, if it is shown.
    power: Option<i32>,
}

#[inline(always)]
fn write_digits(
    magnitude: Magnitude,
    letter: u8,
    spec: Spec,
    printer: &Printer,
    digits: &mut Sink,
) -> Shape {
    let precision = usize::from(spec.precision().unwrap_or(6));
    if letter.eq_ignore_ascii_case(&b'f') {
        magnitude.write_scaled(precision as i32, printer.ties, digits);
        return Shape { len: digits.written().len(), decimals: precision, power: None };
    }
    let general = letter.eq_ignore_ascii_case(&b'g');
    let count = if general { precision.max(1) } else { precision + 1 };
    let unrounded = magnitude.power();
    magnitude.write_scaled(count as i32 - 1 - unrounded, printer.ties, digits);
    // Zero has only one digit so far. Rounding 99.9 up gives one too many.
    digits.fill(b'0', count.saturating_sub(digits.written().len()));
    let (digits, carried) = (&digits.written()[..count], digits.written().len() > count);
    let power = unrounded + i32::from(carried);
    let fixed = general && (-4..count as i32).contains(&power);
    let decimals = (count as i32 - 1 - if fixed { power } else { 0 }) as usize;
    let loses_zeros = printer.loses_carried_zeros && carried && power == count as i32;
    let trims = general && (!spec.has(Spec::ALTERNATE) || loses_zeros);
    let dropped = if trims { trailing_zeros(digits).min(decimals) } else { 0 };
    Shape { len: count - dropped, decimals: decimals - dropped, power: (!fixed).then_some(power) }
}

fn trailing_zeros(digits: &[u8]) -> usize {
    let mut rest = digits;
    while let Some(shorter) = rest.strip_suffix(b"00000000") {
        rest = shorter;
    }
    digits.len() - rest.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1)
}

/// The text of an exponent, and its length.
fn exponent(power: i32, upper: bool, printer: &Printer) -> ([u8; 8], usize) {
    let (letter, sign) = (if upper { b'E' } else { b'e' }, if power < 0 { b'-' } else { b'+' });
    let size = power.unsigned_abs();
    let [hundreds, tens, ones] = [size / 100, size / 10 % 10, size % 10].map(|n| b'0' + n as u8);
    match size >= 100 || printer.exponent_digits > 2 {
        true => ([letter, sign, hundreds, tens, ones, 0, 0, 0], 5),
        false => ([letter, sign, tens, ones, 0, 0, 0, 0], 4),
    }
}

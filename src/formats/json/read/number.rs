//! Numbers, by RFC 8259.

use std::fmt::Write;

use super::fault::Cause;
use super::options::{BigIntegers, Options};
use super::tape::Node;
use crate::formats::json::EXACT_IN_FLOAT;
use crate::kernel::Room;

/// Any host holds an integer of so many digits, and a `u64` one of the second.
const SAFE_DIGITS: usize = 15;
const WORD_DIGITS: usize = 19;
/// `fast_float2` cuts an exponent off after 65,536, which only matters beside about as many digits.
const LONGEST_PARSED: usize = 60_000;

static TENS: [u64; WORD_DIGITS + 1] = {
    let (mut tens, mut power) = ([1; WORD_DIGITS + 1], 1);
    while power <= WORD_DIGITS {
        tens[power] = tens[power - 1] * 10;
        power += 1;
    }
    tens
};

/// Reads the number at `start`, and gives its end. Unless the text `is_whole`, a number that
/// reaches the end may go on.
#[inline(always)]
pub fn read(
    text: &[u8],
    start: usize,
    is_whole: bool,
    options: &Options,
) -> Result<(Node, usize), Cause> {
    let is_negative = text[start] == b'-';
    let (size, digits, at) = whole_part(text, start, is_whole)?;
    match text.get(at) {
        Some(b'.') => match plain_decimal(size, digits, text, at + 1) {
            Some((size, end)) if !options.is_exact || end - at - 1 + digits <= SAFE_DIGITS => Ok((
                Node::float(f64::from_bits(size.to_bits() | u64::from(is_negative) << 63)),
                end,
            )),
            _ => read_float(text, start, at, is_whole, options.is_exact),
        },
        Some(b'e' | b'E') => read_float(text, start, at, is_whole, options.is_exact),
        _ if digits > SAFE_DIGITS => Ok((long_integer(text, start, at, options)?, at)),
        _ if size == 0 && is_negative => Ok((Node::float(-0.0), at)),
        _ => Ok((Node::integer(if is_negative { -(size as i64) } else { size as i64 }), at)),
    }
}

/// The same for a number of which only the syntax counts.
#[inline(always)]
pub fn end(text: &[u8], start: usize, is_whole: bool) -> Result<usize, Cause> {
    let (_, _, point) = whole_part(text, start, is_whole)?;
    if !matches!(text.get(point), Some(b'.' | b'e' | b'E')) {
        return Ok(point);
    }
    let (_, end) = append_digits(0, text, point + 1);
    match text[point] == b'.' && is_plain_fraction(text, point + 1, end) {
        true => Ok(end),
        false => float(text, start, point, is_whole).map(|(_, end)| end),
    }
}

/// The size of the part before any point, which may wrap, its digits and its end.
#[inline(always)]
fn whole_part(text: &[u8], start: usize, is_whole: bool) -> Result<(u64, usize, usize), Cause> {
    let first = start + usize::from(text[start] == b'-');
    let (size, end) = append_digits(0, text, first);
    let digits = end - first;
    match text.get(end) {
        _ if digits > 1 && text[first] == b'0' => Err(Cause::BadNumber),
        None if !is_whole => Err(Cause::EarlyEnd),
        _ if digits == 0 => Err(Cause::BadNumber),
        Some(b'x' | b'X') => Err(Cause::BadNumber),
        _ => Ok((size, digits, end)),
    }
}

/// Whether there are digits from `start` to `end`, with which the number surely ends.
#[inline(always)]
fn is_plain_fraction(text: &[u8], start: usize, end: usize) -> bool {
    end > start && !matches!(text.get(end), None | Some(b'e' | b'E'))
}

/// Appends the digits from `at` on to a number, which may wrap, and gives their end.
#[inline(always)]
fn append_digits(mut number: u64, text: &[u8], mut at: usize) -> (u64, usize) {
    const EACH: u64 = 0x0101_0101_0101_0101;
    while let Some(&eight) = text[at..].first_chunk() {
        let values = u64::from_le_bytes(eight) ^ (EACH * b'0' as u64);
        let over_nine = (values | values.wrapping_add(EACH * (0x80 - 10))) & (EACH * 0x80);
        let count = over_nine.trailing_zeros() as usize / 8;
        // With zeros in front there are eight digits. Each product joins neighbouring groups.
        let digits = values.unbounded_shl(8 * (8 - count) as u32);
        let twos = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
        let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
        let value = fours.wrapping_mul(10_000 << 32 | 1) >> 32;
        number = number.wrapping_mul(TENS[count]).wrapping_add(value);
        if count < 8 {
            return (number, at + count);
        }
        at += 8;
    }
    while let Some(digit @ b'0'..=b'9') = text.get(at) {
        number = number.wrapping_mul(10).wrapping_add((digit - b'0').into());
        at += 1;
    }
    (number, at)
}

/// Goes on after the point of a number that has no exponent, and whose digits fit a `u64`. Such a
/// one is a quotient of two integers.
#[inline(always)]
fn plain_decimal(whole: u64, whole_digits: usize, text: &[u8], at: usize) -> Option<(f64, usize)> {
    let (dividend, end) = append_digits(whole, text, at);
    let digits = whole_digits + end - at;
    if digits > WORD_DIGITS || !is_plain_fraction(text, at, end) {
        return None;
    }
    let divisor = TENS[end - at];
    if digits <= SAFE_DIGITS || dividend == 0 {
        // Both are exact as floats, so this rounds once.
        return Some((dividend as i64 as f64 / divisor as i64 as f64, end));
    }
    // The quotient gets 62 or 63 bits, of which the lowest tells whether more follow.
    let (up, down) = (dividend.leading_zeros(), divisor.leading_zeros());
    let (dividend, divisor) = (u128::from(dividend << up) << 62, divisor << down);
    let quotient = (dividend / u128::from(divisor)) as u64;
    let is_inexact = quotient.wrapping_mul(divisor) != dividend as u64;
    let scale = f64::from_bits(u64::from(1023 + down - up - 62) << 52);
    Some(((quotient | u64::from(is_inexact)) as i64 as f64 * scale, end))
}

fn read_float(
    text: &[u8],
    start: usize,
    point: usize,
    is_whole: bool,
    is_exact: bool,
) -> Result<(Node, usize), Cause> {
    match float(text, start, point, is_whole)? {
        (value, end) if is_exact && !is_written_back(value, &text[start..end]) => {
            Ok((Node::raw(start, end), end))
        }
        (value, _) if value.is_infinite() => Err(Cause::HugeNumber),
        (value, end) => Ok((Node::float(value), end)),
    }
}

/// Whether the float nearest to a number would be written with that number's value.
fn is_written_back(value: f64, number: &[u8]) -> bool {
    /// They settle it, since two numbers that round to one float are close.
    fn significant_digits(number: &[u8]) -> impl Iterator<Item = &u8> {
        let mantissa = number.split(|byte| matches!(byte, b'e' | b'E')).next().unwrap_or_default();
        let is_significant = |byte: &u8| matches!(byte, b'1'..=b'9');
        let first = mantissa.iter().position(is_significant).unwrap_or(0);
        let end = mantissa.iter().rposition(is_significant).map_or(0, |last| last + 1);
        mantissa[first..end].iter().filter(|&&byte| byte != b'.')
    }
    value.is_finite()
        && significant_digits(zmij::Buffer::new().format_finite(value).as_bytes())
            .eq(significant_digits(number))
}

/// `point` is where the digits of the whole part end.
fn float(text: &[u8], start: usize, point: usize, is_whole: bool) -> Result<(f64, usize), Cause> {
    let malformed = |at: usize| match at >= text.len() && !is_whole {
        true => Cause::EarlyEnd,
        false => Cause::BadNumber,
    };
    if text[point] == b'.' && !text.get(point + 1).is_some_and(u8::is_ascii_digit) {
        return Err(malformed(point + 1));
    }
    let (value, len): (f64, _) =
        fast_float2::parse_partial(&text[start..]).map_err(|_| Cause::BadNumber)?;
    let end = start + len;
    let value = if len > LONGEST_PARSED { very_long(&text[start..end]) } else { value };
    match text[end..] {
        [] if !is_whole => Err(Cause::EarlyEnd),
        [b'e' | b'E', b'+' | b'-', ..] => Err(malformed(end + 2)),
        [b'e' | b'E', ..] => Err(malformed(end + 1)),
        _ => Ok((value, end)),
    }
}

/// Rewrites a number with fewer digits, and so with an exponent that `fast_float2` reads whole.
#[cold]
fn very_long(number: &[u8]) -> f64 {
    /// Later digits can only break a tie.
    const DECISIVE: usize = 800;
    let mut parts = number.splitn(2, |byte| matches!(byte, b'e' | b'E'));
    let mantissa = parts.next().unwrap_or_default();
    let power = parts.next().map_or(0.0, |power| fast_float2::parse(power).unwrap_or(0.0));
    let digits = || mantissa.iter().filter(|byte| byte.is_ascii_digit());
    let whole = mantissa.iter().take_while(|&&byte| byte != b'.').filter(|it| it.is_ascii_digit());
    let zeros = digits().take_while(|&&digit| digit == b'0').count();
    let mut room = Room::<{ DECISIVE + 32 }>::new();
    let mut short = room.sink();
    short.extend(if number[0] == b'-' { b"-0." } else { b"0." });
    digits().skip(zeros).take(DECISIVE).for_each(|&digit| short.push(digit));
    let has_more = digits().skip(zeros + DECISIVE).any(|&digit| digit != b'0');
    let power = (power + whole.count() as f64 - zeros as f64).clamp(-9999.0, 9999.0);
    write!(short, "{}e{}", u8::from(has_more), power as i32).expect("it fits");
    fast_float2::parse(short.written()).expect("it is a number")
}

fn long_integer(text: &[u8], start: usize, end: usize, options: &Options) -> Result<Node, Cause> {
    let digits = &text[start..end];
    let exact = str::from_utf8(digits).ok().and_then(|digits| digits.parse::<i128>().ok());
    let fits_64_bits = exact.is_some_and(|n| (i64::MIN.into()..=u64::MAX.into()).contains(&n));
    let held = exact.and_then(|exact| i64::try_from(exact).ok());
    match (held, options.big_integers) {
        (Some(value), _) if options.has_integers || value.unsigned_abs() <= EXACT_IN_FLOAT => {
            Ok(Node::integer(value))
        }
        _ if options.is_exact => Ok(Node::raw(start, end)),
        (_, BigIntegers::String) => Ok(Node::string(start, end)),
        (_, BigIntegers::Refuse) if fits_64_bits => Err(Cause::BigInteger),
        _ => match fast_float2::parse::<f64, _>(digits) {
            Ok(value) if value.is_finite() => Ok(Node::float(value)),
            _ => Err(Cause::HugeNumber),
        },
    }
}

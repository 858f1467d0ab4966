//! Numbers beyond those of RFC 8259: Python's names, and what lua-cjson takes from C's `strtod`.

use super::fault::Cause;
use super::options::{Grammar, Options};
use super::tape::Node;

/// The number that starts a text which RFC 8259 refuses for this cause, and its length.
#[cold]
pub fn read(
    text: &[u8],
    cause: Cause,
    is_whole: bool,
    options: Options,
) -> Result<(Node, usize), Cause> {
    if options.is_cjson() {
        return read_as_cjson(text, options.grammar).ok_or(cause);
    }
    for (name, value, refusal) in [
        ("NaN", f64::NAN, Cause::NaN),
        ("Infinity", f64::INFINITY, Cause::Infinity),
        ("-Infinity", f64::NEG_INFINITY, Cause::Infinity),
    ] {
        if text.starts_with(name.as_bytes()) {
            let is_allowed = options.grammar == Grammar::WithNotFinite;
            return is_allowed.then_some((Node::float(value), name.len())).ok_or(refusal);
        } else if !is_whole && name.as_bytes().starts_with(text) {
            return Err(Cause::EarlyEnd);
        }
    }
    Err(cause)
}

/// Whether lua-cjson calls the number at the start of this text invalid.
fn is_invalid(text: &[u8]) -> bool {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let is_named = |name: &[u8]| unsigned.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(name));
    text.starts_with(b"+")
        || matches!(unsigned, [b'0', b'x' | b'X' | b'0'..=b'9', ..])
        || is_named(b"inf")
        || is_named(b"nan")
}

/// The number at the start of the text, and its length.
pub fn read_as_cjson(text: &[u8], grammar: Grammar) -> Option<(Node, usize)> {
    let is_allowed = match is_invalid(text) {
        true => grammar == Grammar::CjsonWithInvalidNumbers,
        false => matches!(text, [b'-' | b'0'..=b'9', ..]),
    };
    if !is_allowed {
        return None;
    }
    let sign = usize::from(matches!(text, [b'+' | b'-', ..]));
    if let [b'0', b'x' | b'X', digits @ ..] = &text[sign..]
        && let Some((size, len)) = hexadecimal(digits)
    {
        return Some((Node::float(if text[0] == b'-' { -size } else { size }), sign + 2 + len));
    }
    let (value, len) = fast_float2::parse_partial(text).ok()?;
    let integer = str::from_utf8(&text[..len]).ok()?.parse().ok();
    Some((integer.map_or(Node::float(value), Node::integer), len))
}

/// What follows `0x`, as in `1.8p3`.
fn hexadecimal(text: &[u8]) -> Option<(f64, usize)> {
    let (mut bits, mut power, mut at, mut has_point) = (0_u64, 0_i64, 0, false);
    while let Some(&byte) = text.get(at) {
        match char::from(byte).to_digit(16) {
            Some(digit) if bits >> 60 == 0 => {
                bits = bits << 4 | u64::from(digit);
                power -= if has_point { 4 } else { 0 };
            }
            // A digit that does not fit can only break a tie.
            Some(digit) => {
                bits |= u64::from(digit != 0);
                power += if has_point { 0 } else { 4 };
            }
            None if byte == b'.' && !has_point => has_point = true,
            None => break,
        }
        at += 1;
    }
    if at == usize::from(has_point) {
        return None;
    }
    if let [b'p' | b'P', exponent @ ..] = &text[at..] {
        let sign = usize::from(matches!(exponent, [b'+' | b'-', ..]));
        let len = sign + exponent[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        if let Ok(exponent) = fast_float2::parse::<f64, _>(&exponent[..len]) {
            power = power.saturating_add(exponent as i64);
            at += 1 + len;
        }
    }
    // Each half of the power is a normal float, even where the whole is not.
    let power = power.clamp(-2000, 2000);
    let two_to = |power: i64| f64::from_bits(((power + 1023) as u64) << 52);
    Some((bits as f64 * two_to(power / 2) * two_to(power - power / 2), at))
}

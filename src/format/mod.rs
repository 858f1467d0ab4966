//! The conversions of `format`, and numbers as `tostring` writes them. Always in the C locale.

mod decimal;
mod directive;
mod float;
mod hex_float;
mod integer;
#[cfg(test)]
mod tests;

pub use directive::{Conversion, Directive, Spec};
pub use float::{write_float, write_float_literal, write_number};
pub use integer::{to_signed, to_unsigned, write_decimal, write_integer, write_integer_literal};

use crate::dialect::Dialect;
use crate::kernel::Sink;

/// The longest that a number gets: `%.99f` of the largest float.
pub const MAX_ITEM: usize = 420;

/// The longest that `tostring` makes a number.
pub const MAX_NUMBER: usize = 32;

/// The length of the text before the next `%`.
#[inline(always)]
pub fn plain_len(format: &[u8]) -> usize {
    find_near(b'%', format)
}

/// What C would see of the text.
#[inline(always)]
pub fn before_zero(text: &[u8]) -> &[u8] {
    &text[..find_near(0, text)]
}

/// The offset of a byte that is usually close, or else the length.
#[inline(always)]
fn find_near(byte: u8, text: &[u8]) -> usize {
    const NEAR: usize = 32;
    let (near, far) = text.split_at(text.len().min(NEAR));
    let mut at = 0;
    while at < near.len() {
        if near[at] == byte {
            return at;
        }
        at += 1;
    }
    if far.is_empty() { at } else { at + memchr::memchr(byte, far).unwrap_or(far.len()) }
}

/// `%p`. LuaJIT takes no modifiers, and shows whole bytes, at least four of them.
pub fn write_pointer(address: usize, spec: Spec, dialect: &Dialect, out: &mut Sink) {
    let bytes = address.checked_ilog2().map_or(0, |top| top / 8 + 1).max(4) as u8;
    let hex =
        |spec: Spec, out| write_integer(address as i64, b'x', spec.with(Spec::ALTERNATE), out);
    match (dialect.is_luajit, address) {
        (true, 0) => out.extend(b"NULL"),
        (true, _) => hex(Spec::default().with_precision(Some(2 * bytes)), out),
        (false, 0) => write_text(b"(null)", spec, out),
        (false, _) => hex(spec, out),
    }
}

/// Writes text cut to the precision and padded to the width.
#[inline]
pub fn write_text(text: &[u8], spec: Spec, out: &mut Sink) {
    let len = spec.precision.map_or(text.len(), |most| text.len().min(most.into()));
    write_padded(b"", 0, &text[..len], spec.without(Spec::ZERO), out);
}

/// Writes the sign or prefix, the zeros and the body, padded to the width.
#[inline(always)]
fn write_padded(prefix: &[u8], zeros: usize, body: &[u8], spec: Spec, out: &mut Sink) {
    let after = start_padded(prefix, zeros, body.len(), spec, out);
    out.extend(body);
    out.fill(b' ', after);
}

/// Writes what comes before a body of `len` bytes, and returns how many spaces follow that.
#[inline(always)]
fn start_padded(prefix: &[u8], zeros: usize, len: usize, spec: Spec, out: &mut Sink) -> usize {
    let padding = usize::from(spec.width).saturating_sub(prefix.len() + zeros + len);
    let (before, zeros, after) = match (spec.has(Spec::LEFT), spec.has(Spec::ZERO)) {
        (true, _) => (0, zeros, padding),
        (false, true) => (0, zeros + padding, 0),
        (false, false) => (padding, zeros, 0),
    };
    out.fill(b' ', before);
    prefix.iter().for_each(|&byte| out.push(byte));
    out.fill(b'0', zeros);
    after
}

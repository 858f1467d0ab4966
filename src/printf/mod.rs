//! The conversions of `format`, and numbers as `tostring` writes them. Always in the C locale.

mod big;
mod cast;
mod decimal;
mod directive;
mod float;
mod hex_float;
mod integer;
mod number;
mod plain;
mod powers;
#[cfg(test)]
mod tests;
mod text;

pub use cast::to_integer;
pub(crate) use directive::for_each_byte;
pub use directive::{Conversion, Directive, Spec};
pub use float::{ShortFixed, float_case, write_float};
pub use integer::{short_decimal, write_decimal, write_integer};
pub use number::{Number, write_number};
pub use plain::{before_zero, plain_len, plain_len_of_word, write_plain};
pub use text::{NEVER_PADDED, null_text, write_char, write_in_c_locale, write_pointer, write_text};

use crate::kernel::Sink;

/// The longest that a number gets, `%.99f` of the largest float, and a register's worth more.
pub const MAX_ITEM: usize = 420;

/// The longest that `tostring` makes a number.
pub const MAX_NUMBER: usize = 32;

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

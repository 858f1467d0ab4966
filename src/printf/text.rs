//! `%s`, `%c` and `%p`.

use super::{Spec, write_integer, write_padded};
use crate::dialect::{Dialect, FormatStyle, Pointers, Printer, release};
use crate::kernel::Sink;

/// No width reaches this length.
pub const NEVER_PADDED: usize = 100;

/// What the GNU C library shows for a null pointer in place of a string.
pub fn null_text(spec: Spec) -> &'static [u8] {
    if matches!(spec.precision(), Some(..6)) { b"" } else { b"(null)" }
}

/// Writes text cut to the precision and padded to the width.
#[inline]
pub fn write_text(text: &[u8], spec: Spec, out: &mut Sink) {
    let len = spec.precision().map_or(text.len(), |most| text.len().min(most.into()));
    let has_zeros = spec.has(Spec::ZERO) && release().printer.pads_text_with_zeros;
    write_padded(
        b"",
        0,
        &text[..len],
        if has_zeros { spec } else { spec.without(Spec::ZERO) },
        out,
    );
}

#[inline(always)]
pub fn write_char(byte: u8, spec: Spec, dialect: &Dialect, out: &mut Sink) {
    let mut spec = spec.without(Spec::PRECISION);
    // Lua 5.1 keeps only what comes before a zero.
    let is_cut = byte == 0 && dialect.format == FormatStyle::Lua51;
    if is_cut {
        spec.width = if spec.has(Spec::LEFT) { 0 } else { spec.width.saturating_sub(1) };
    }
    let text: &[u8] = if is_cut { &[] } else { &[byte] };
    write_text(text, spec, out);
}

pub fn write_pointer(address: usize, spec: Spec, printer: &Printer, out: &mut Sink) {
    let bytes = address.checked_ilog2().map_or(0, |top| top / 8 + 1).max(4) as u8;
    let hex = |spec, out| write_integer(address as i64, b'p', spec, out);
    match (printer.pointers, address) {
        (Pointers::WholeBytes, 0) => out.extend(b"NULL"),
        (Pointers::WholeBytes, _) => hex(Spec::default().with_precision(2 * bytes), out),
        (Pointers::Hex, 0) => write_text(b"(null)", spec, out),
        (Pointers::Hex, _) => hex(spec, out),
    }
}

/// Copies a number that the C library wrote, with a point for its locale's decimal mark.
pub fn write_in_c_locale(number: &[u8], out: &mut Sink) {
    let is_mark = |byte: &u8| !byte.is_ascii_alphanumeric() && !b" +-#()/".contains(byte);
    for run in number.chunk_by(|a, b| is_mark(a) == is_mark(b)) {
        out.extend(if is_mark(&run[0]) { b"." } else { run });
    }
}

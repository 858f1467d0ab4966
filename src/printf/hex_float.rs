//! `%a` of a finite float.

use super::{MAX_ITEM, Spec, write_decimal, write_padded};
use crate::dialect::Printer;
use crate::kernel::{Room, Sink};

/// Hex digits in the 52 bits after the point.
const PLACES: usize = 13;

pub fn write(value: f64, upper: bool, spec: Spec, printer: &Printer, out: &mut Sink) {
    let (mut mantissa, power) = split(value, printer.normalises_subnormals);
    let exact = PLACES - (mantissa.trailing_zeros() as usize / 4).min(PLACES);
    let places = spec.precision().map_or(exact, usize::from);
    if places < PLACES {
        let dropped = 4 * (PLACES - places);
        let rounds_ties_down = !printer.hex_ties_up && mantissa >> dropped & 1 == 0;
        mantissa += (1 << (dropped - 1)) - u64::from(rounds_ties_down);
    }

    let cased = |byte: u8| if upper { byte.to_ascii_uppercase() } else { byte };
    let digit =
        |place: usize| cased(b"0123456789abcdef"[(mantissa >> (52 - 4 * place) & 15) as usize]);
    let (mut prefix_room, mut body_room) = (Room::<3>::new(), Room::<MAX_ITEM>::new());
    let (mut prefix, mut body) = (prefix_room.sink(), body_room.sink());
    prefix.extend(spec.sign(value.is_sign_negative()));
    prefix.extend(&[b'0', cased(b'x')]);
    body.push(digit(0));
    body.fill(b'.', usize::from(places > 0 || spec.has(Spec::ALTERNATE)));
    (1..=places.min(PLACES)).for_each(|place| body.push(digit(place)));
    body.fill(b'0', places.saturating_sub(PLACES));
    body.extend(&[cased(b'p'), if power < 0 { b'-' } else { b'+' }]);
    write_decimal(power.abs(), &mut body);
    write_padded(prefix.written(), 0, body.written(), spec, out);
}

/// The mantissa, whose point comes after bit 52, and the power of two.
fn split(value: f64, normalises: bool) -> (u64, i64) {
    let fraction = value.to_bits() & ((1 << 52) - 1);
    match (value.to_bits() >> 52 & 0x7ff) as i64 {
        0 if fraction == 0 => (0, 0),
        0 => {
            let shift = if normalises { 52 - fraction.ilog2() } else { 0 };
            (fraction << shift, -1022 - i64::from(shift))
        }
        biased => (fraction | 1 << 52, biased - 1023),
    }
}

//! How the host prints numbers. Known habits are copied. Then each case is tried on samples, and
//! one that still comes out differently is left to the host.

use super::witness::{Sample, Witness};
use crate::dialect::{Case, FormatStyle, Pointers, Printer, Ties, spell};
use crate::host::shield;
use crate::kernel::Room;
use crate::printf::{self, Directive, MAX_ITEM};

const INFINITY: f64 = f64::INFINITY;
const NAN: f64 = f64::from_bits(0x7ff8 << 48);
const SMALLEST: f64 = f64::from_bits(1);

const FLOATS: &[(&str, f64)] = &[
    ("%.25e", 0.1),
    ("%f", 1e23),
    ("%.1f", 0.25),
    ("%.0e", 25.0),
    ("%G", 1e-5),
    ("%+08.1f", -0.0),
    ("%#g", 0.0),
    ("%#.0e", 1.0),
    ("%#.2g", 99.9),
    ("%#.3g", 100.0),
    ("%#.0g", 0.5),
    ("%#g", 1e-5),
    ("%a", 1.0),
    ("%a", 0.1),
    ("%A", -0.0),
    ("%a", 3.0 * SMALLEST),
    ("%.0a", 1.5),
    ("%.0a", 2.5),
    ("%.1a", 1.03125),
    ("%.1a", 1.999),
    ("%.1a", 63.0 * SMALLEST),
    ("%#.0a", 1.0),
    ("%+030.15a", 0.1),
    ("%-12a", 1.5),
    ("%010f", INFINITY),
    ("%+.1E", -INFINITY),
    ("%+010G", NAN),
    ("% g", NAN),
    ("%e", -NAN),
    ("%a", -NAN),
];

const POINTERS: &[(&str, usize)] = &[("%p", 0xabc), ("%-20p", 0xabc), ("%8p", 0)];

pub fn ask(host: &Witness, style: FormatStyle) -> Printer {
    let float = |directive, value| host.format(directive, Sample::Number(value));
    let spelling = |value: f64| spell(&host.number_as_text(value));
    let mut printer = Printer {
        ties: match () {
            _ if float("%.0f", 2.5).is(b"3") => Ties::Up,
            _ if float("%.0e", 2.5e10).starts_with(b"3") => Ties::EvenIfSmall,
            _ => Ties::Even,
        },
        hex_ties_up: float("%.1a", 1.03125).ends_with(b"1p+0"),
        normalises_subnormals: float("%a", SMALLEST).ends_with(b"-1074"),
        signs_nan: float("%f", -NAN).starts_with(b"-"),
        loses_carried_zeros: !float("%#.2g", 99.9).windows(2).any(|pair| pair == b"0e"),
        exponent_digits: if float("%e", 1.0).ends_with(b"+000") { 3 } else { 2 },
        pads_text_with_zeros: host.format("%02s", Sample::Text(b"")).is(b"00"),
        pointers: if style == FormatStyle::LuaJit { Pointers::WholeBytes } else { Pointers::Hex },
        not_finite: [INFINITY, NAN].map(|value| [spelling(value), spelling(-value)]),
        foreign_cases: 0,
    };
    find_foreign_cases(host, style, &mut printer);
    printer
}

fn find_foreign_cases(host: &Witness, style: FormatStyle, printer: &mut Printer) {
    let floats = FLOATS.iter().map(|&(text, value)| (text, Sample::Number(value)));
    let pointers = POINTERS.iter().map(|&(text, address)| (text, Sample::Address(address)));
    for (text, sample) in floats.chain(pointers) {
        let after_percent = text.as_bytes().get(1..).unwrap_or_default();
        // Not every version has every conversion.
        let Some(directive) = Directive::usual(after_percent, style) else { continue };
        let theirs = host.format(text, sample);
        if let Ok(Some(case)) = shield(|| disagreement(&directive, sample, &theirs, printer)) {
            printer.set_foreign(case);
        }
    }
}

fn disagreement(
    directive: &Directive,
    sample: Sample,
    answer: &[u8],
    printer: &Printer,
) -> Option<Case> {
    let (mut our_room, mut their_room) = (Room::<MAX_ITEM>::new(), Room::<MAX_ITEM>::new());
    let (mut ours, mut theirs) = (our_room.sink(), their_room.sink());
    let Directive { letter, spec, .. } = *directive;
    printf::write_in_c_locale(answer, &mut theirs);
    let case = match sample {
        Sample::Number(value) => {
            printf::write_float(value, letter, spec, printer, &mut ours);
            printf::float_case(value, letter, spec)
        }
        Sample::Address(address) => {
            printf::write_pointer(address, spec, printer, &mut ours);
            Case::Pointer
        }
        Sample::Text(_) => return None,
    };
    (ours.written() != theirs.written()).then_some(case)
}

//! Digits against Rust's own exact formatting. The specs compare everything else with each host.

use fastrand::Rng;

use super::{
    Directive, MAX_ITEM, MAX_NUMBER, write_decimal, write_float, write_in_c_locale, write_integer,
    write_number,
};
use crate::dialect::{FormatStyle, LUA51, LUA54, LUA55, Printer, Ties};
use crate::testing::written;

fn float(directive: &str, value: f64, printer: &Printer) -> String {
    let Directive { letter, spec, .. } =
        Directive::parse(directive.as_bytes(), FormatStyle::Lua53).unwrap();
    String::from_utf8(written(MAX_ITEM, |out| write_float(value, letter, spec, printer, out)))
        .unwrap()
}

fn scientific(value: f64, places: usize) -> String {
    let text = format!("{value:.places$e}");
    let (digits, power) = text.split_once('e').unwrap();
    format!("{digits}e{:+03}", power.parse::<i32>().unwrap())
}

#[test]
fn digits_are_exact_at_every_magnitude() {
    let mut rng = Rng::with_seed(5);
    let edges = [0.0, f64::MAX, f64::MIN, f64::MIN_POSITIVE, 5e-324];
    let random = (0..20_000).map(|round| match round % 3 {
        0 => f64::from_bits(rng.u64(..)),
        1 => f64::from(rng.i32(..)) / f64::from(1 << rng.u32(..20)),
        _ => 10_f64.powi(rng.i32(-320..308)),
    });
    for (index, value) in
        edges.into_iter().chain(random).filter(|value| value.is_finite()).enumerate()
    {
        let places =
            if index < edges.len() { 99 } else { index % if index % 2 == 0 { 100 } else { 17 } };
        assert_eq!(float(&format!(".{places}f"), value, &Printer::C), format!("{value:.places$}"));
        assert_eq!(float(&format!(".{places}e"), value, &Printer::C), scientific(value, places));
    }
}

#[test]
fn digits_are_exact_around_every_power_of_ten_and_of_two() {
    let tens = (-323..=308).map(|power| format!("1e{power}").parse::<f64>().unwrap());
    let twos = (0..52).map(|bit| 1 << bit).chain((1..0x7ff).map(|exponent| exponent << 52));
    for exact in tens.chain(twos.map(f64::from_bits)) {
        for value in [exact.next_down(), exact, exact.next_up()] {
            for places in [0, 16, 29, 30, 31, 32, 99] {
                assert_eq!(
                    float(&format!(".{places}e"), value, &Printer::C),
                    scientific(value, places)
                );
            }
        }
    }
}

#[test]
fn digits_in_a_register_agree_on_both_sides_of_their_limit() {
    let mut rng = Rng::with_seed(12);
    let powers = (0..12).flat_map(|power| [-1, 0, 1].map(|near| 10_i64.pow(power) + near));
    for value in (-10..110_000).chain(powers).chain((0..50_000).map(|_| rng.i64(0..200_000_000))) {
        let text = written(MAX_NUMBER, |out| write_decimal(value, out));
        assert_eq!(text, value.to_string().as_bytes());
        let (places, width) = (value as usize % 10, value as usize % 13);
        let value = value as f64 / 10_f64.powi(places as i32);
        let expected = format!("{value:0width$.places$}");
        assert_eq!(float(&format!("0{width}.{places}f"), value, &Printer::C), expected);
    }
}

#[test]
fn ties_follow_the_host() {
    for (directive, value, even, up) in [
        (".0f", 2.5, "2", "3"),
        (".2f", 0.125, "0.12", "0.13"),
        (".1g", 25.0, "2e+01", "3e+01"),
        (".1a", 1.03125, "0x1.0p+0", "0x1.1p+0"),
    ] {
        assert_eq!(float(directive, value, &Printer::C), even);
        assert_eq!(
            float(directive, value, &Printer { ties: Ties::Up, hex_ties_up: true, ..Printer::C }),
            up
        );
    }
}

#[test]
fn other_habits_follow_the_printer() {
    let other = Printer {
        normalises_subnormals: true,
        signs_nan: false,
        loses_carried_zeros: true,
        exponent_digits: 3,
        ..Printer::C
    };
    for (directive, value, usual, unusual) in [
        ("a", 5e-324, "0x0.0000000000001p-1022", "0x1p-1074"),
        ("f", -f64::NAN, "-nan", "nan"),
        ("#.2g", 99.9, "1.0e+02", "1.e+002"),
        ("#.2g", 100.0, "1.0e+02", "1.0e+002"),
    ] {
        assert_eq!(float(directive, value, &Printer::C), usual);
        assert_eq!(float(directive, value, &other), unusual);
    }
}

#[test]
fn a_foreign_decimal_mark_becomes_a_point() {
    for (theirs, ours) in [(" -1,5e+03", " -1.5e+03"), ("1\u{66b}5", "1.5"), ("1.#INF", "1.#INF")] {
        let text = written(MAX_NUMBER, |out| write_in_c_locale(theirs.as_bytes(), out));
        assert_eq!(text, ours.as_bytes());
    }
}

#[test]
fn numbers_print_as_tostring_does() {
    let text = |value, dialect| written(MAX_NUMBER, |out| write_number(value, dialect, out));
    assert_eq!(text(-0.0, &LUA51), b"-0");
    assert_eq!(text(3.0, &LUA54), b"3.0");
    assert_eq!(text(1e14, &LUA54), b"1e+14");
    assert_eq!(text(1e14, &LUA55), b"100000000000000.0");
    assert_eq!(text(0.1 + 0.2, &LUA54), b"0.3");
    assert_eq!(text(0.1 + 0.2, &LUA55), b"0.30000000000000004");
    assert_eq!(text(-f64::MIN_POSITIVE, &LUA55), b"-2.2250738585072014e-308");
}

#[test]
fn integers_take_their_flags() {
    for (directive, value, expected) in [
        ("+05d", 42, "+0042"),
        ("-6.3d", -7, "-007  "),
        (".0d", 0, ""),
        ("#o", 8, "010"),
        ("#.0o", 0, "0"),
        ("#06X", 255, "0X00FF"),
        ("o", -1, "1777777777777777777777"),
    ] {
        let Directive { letter, spec, .. } =
            Directive::parse(directive.as_bytes(), FormatStyle::Lua54).unwrap();
        assert_eq!(
            written(MAX_ITEM, |out| write_integer(value, letter, spec, out)),
            expected.as_bytes()
        );
    }
}

//! The forms that are read with no format: ISO 8601's, mail's, HTTP's and the access log's.

use super::calendar::{Day, with_century};
use super::fault::{Flaw, Result};
use super::field::Field;
use super::reading::{Clock, Parsed, calendar_date, iso_week_date, ordinal_date};
use super::scanner::Scanner;

#[inline(always)]
pub fn parse_standard(text: &[u8], default_offset: i32) -> Result<Parsed> {
    let scanner = Scanner::new(text);
    if (0..4).all(|ahead| scanner.sees_digit(ahead)) {
        iso_8601(scanner, default_offset)
    } else if scanner.peek(0) == b'[' || scanner.peek(2) == b'/' {
        access_log(scanner, default_offset)
    } else {
        mail_or_http(scanner, default_offset)
    }
}

/// HTTP's dates are in UTC, also in the form that does not say so.
pub fn parse_http(text: &[u8]) -> Result<Parsed> {
    mail_or_http(Scanner::new(text), 0)
}

#[inline(always)]
fn iso_8601(mut scanner: Scanner, default_offset: i32) -> Result<Parsed> {
    let day = iso_date(&mut scanner)?;
    let (mut clock, mut offset) = (Clock::default(), None);
    if scanner.take(b'T') || scanner.take(b't') || (scanner.take(b' ') && scanner.sees_digit(0)) {
        clock = iso_time(&mut scanner)?;
        offset = optional_zone(&mut scanner)?;
    }
    scanner.expect_end()?;
    clock.on(day, offset, default_offset)
}

/// `2026-03-01`, `2026-060` or `2026-W09-7`, or one of them without its dashes.
#[inline(always)]
fn iso_date(scanner: &mut Scanner) -> Result<Day> {
    let (has_dashes, start) = (scanner.peek(4) == b'-', scanner.at);
    if !has_dashes && scanner.peek(4) != b'W' && !matches!(scanner.count_digits(), 7 | 8) {
        return Err(Flaw::UnknownForm.at(start));
    }
    let dash = |scanner: &mut Scanner| if has_dashes { scanner.expect(b'-') } else { Ok(()) };
    let year = scanner.padded(Field::Year)?.value;
    dash(scanner)?;
    if scanner.take(b'W') {
        let week = scanner.padded(Field::IsoWeek)?;
        dash(scanner)?;
        iso_week_date(year, week, scanner.padded(Field::Weekday)?.value)
    } else if scanner.sees_digit(2) && scanner.count_digits() == 3 {
        ordinal_date(year, scanner.padded(Field::DayOfYear)?)
    } else {
        let month = scanner.padded(Field::Month)?.value;
        dash(scanner)?;
        calendar_date(year, month, scanner.padded(Field::Day)?)
    }
}

/// `08`, `08:05` or `08:05:09.25`, or one of them without its colons.
#[inline(always)]
fn iso_time(scanner: &mut Scanner) -> Result<Clock> {
    let mut clock = Clock { hour: scanner.padded(Field::Hour)?, ..Clock::default() };
    let has_colons = scanner.peek(0) == b':';
    let goes_on =
        |scanner: &mut Scanner| if has_colons { scanner.take(b':') } else { scanner.sees_digit(0) };
    if goes_on(scanner) {
        clock.minute = scanner.padded(Field::Minute)?;
        if goes_on(scanner) {
            seconds(scanner, &mut clock)?;
        }
    }
    Ok(clock)
}

/// `8:05` or `08:05:09.25`.
#[inline(always)]
fn time_with_colons(scanner: &mut Scanner) -> Result<Clock> {
    let mut clock = Clock { hour: scanner.number(Field::Hour, 1)?, ..Clock::default() };
    scanner.expect(b':')?;
    clock.minute = scanner.padded(Field::Minute)?;
    if scanner.take(b':') {
        seconds(scanner, &mut clock)?;
    }
    Ok(clock)
}

#[inline(always)]
fn seconds(scanner: &mut Scanner, clock: &mut Clock) -> Result<()> {
    clock.second = scanner.padded(Field::Second)?;
    if scanner.take(b'.') || scanner.take(b',') {
        clock.nanoseconds = scanner.fraction(usize::MAX)?;
    }
    Ok(())
}

#[inline(always)]
fn optional_zone(scanner: &mut Scanner) -> Result<Option<i32>> {
    scanner.skip_spaces();
    match scanner.zone()? {
        None if scanner.peek(0).is_ascii_alphabetic() => Err(Flaw::UnknownZone.at(scanner.at)),
        offset => Ok(offset),
    }
}

/// `01/Mar/2026:08:05:09 +0100`, perhaps in brackets.
fn access_log(mut scanner: Scanner, default_offset: i32) -> Result<Parsed> {
    let (start, has_brackets) = (scanner.at, scanner.take(b'['));
    if scanner.peek(2) != b'/' || scanner.sees_digit(3) {
        return Err(Flaw::UnknownForm.at(start));
    }
    let day = scanner.padded(Field::Day)?;
    scanner.expect(b'/')?;
    let month = scanner.month_name()?.value;
    scanner.expect(b'/')?;
    let day = calendar_date(scanner.padded(Field::Year)?.value, month, day)?;
    scanner.expect(b':')?;
    let clock = time_with_colons(&mut scanner)?;
    let offset = optional_zone(&mut scanner)?;
    if has_brackets {
        scanner.expect(b']')?;
    }
    scanner.expect_end()?;
    clock.on(day, offset, default_offset)
}

fn mail_or_http(mut scanner: Scanner, default_offset: i32) -> Result<Parsed> {
    let (start, weekday) = (scanner.at, scanner.weekday_name().ok());
    if weekday.is_some() {
        scanner.skip_spaces();
        scanner.take(b',');
        scanner.skip_spaces();
    }
    let (day, clock, offset) = match (scanner.sees_digit(0), weekday) {
        (true, _) => day_first(&mut scanner, start)?,
        (false, Some(_)) => asctime(&mut scanner)?,
        (false, None) => return Err(Flaw::UnknownForm.at(start)),
    };
    scanner.expect_end()?;
    match weekday {
        Some(given) if given.value != day.weekday() => Err(Flaw::Misfit(Field::Weekday).at(start)),
        _ => clock.on(day, offset, default_offset),
    }
}

/// `1 Mar 2026 08:05:09 +0100 (CET)` of RFC 5322, or `01-Mar-26 08:05:09 GMT` of RFC 850.
#[inline(always)]
fn day_first(scanner: &mut Scanner, start: usize) -> Result<(Day, Clock, Option<i32>)> {
    let day = scanner.number(Field::Day, 1)?;
    let has_dashes = scanner.take(b'-');
    scanner.skip_spaces();
    if !scanner.peek(0).is_ascii_alphabetic() {
        return Err(Flaw::UnknownForm.at(start));
    }
    let month = scanner.month_name()?.value;
    if has_dashes { scanner.expect(b'-') } else { scanner.expect_spaces() }?;
    let year_at = scanner.at;
    let year = scanner.digits(2, 4).ok_or_else(|| Flaw::ExpectedDigits(Field::Year).at(year_at))?;
    let year = match (scanner.at - year_at, year as i32) {
        (4, 0) => return Err(Flaw::NoSuch(Field::Year).at(year_at)),
        (4, year) => year,
        (2, year) if has_dashes => with_century(year),
        // Mail has a rule of its own for years of two or three digits.
        (2, year @ ..50) => 2000 + year,
        (_, year) => 1900 + year,
    };
    let day = calendar_date(year, month, day)?;
    scanner.expect_spaces()?;
    let clock = time_with_colons(scanner)?;
    scanner.skip_spaces();
    let offset = match scanner.zone()? {
        None if scanner.peek(0).is_ascii_alphabetic() => Some(american_zone(scanner)?),
        offset => offset,
    };
    scanner.skip_comments()?;
    Ok((day, clock, offset))
}

/// Only mail defines these names. Elsewhere, `CST` may as well be China's.
#[inline(always)]
fn american_zone(scanner: &mut Scanner) -> Result<i32> {
    let (at, name) = (scanner.at, <[u8; 3]>::try_from(scanner.word()).unwrap_or_default());
    let hours = match &name.map(|letter| letter.to_ascii_uppercase()) {
        b"EDT" => -4,
        b"EST" | b"CDT" => -5,
        b"CST" | b"MDT" => -6,
        b"MST" | b"PDT" => -7,
        b"PST" => -8,
        _ => return Err(Flaw::UnknownZone.at(at)),
    };
    Ok(3600 * hours)
}

/// `Mar  1 08:05:09 2026`, as C's `asctime` writes it after the weekday.
#[inline(always)]
fn asctime(scanner: &mut Scanner) -> Result<(Day, Clock, Option<i32>)> {
    let month = scanner.month_name()?.value;
    scanner.expect_spaces()?;
    let day = scanner.number(Field::Day, 1)?;
    scanner.expect_spaces()?;
    let clock = time_with_colons(scanner)?;
    scanner.expect_spaces()?;
    Ok((calendar_date(scanner.padded(Field::Year)?.value, month, day)?, clock, None))
}

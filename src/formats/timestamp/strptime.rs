//! Reading a time by a format.

use super::calendar::{DAY, Day, MONDAY, SUNDAY, with_century};
use super::directives::{Padding, Piece, Pieces, UnknownDirective};
use super::fault::{Flaw, Result};
use super::field::{Field, Given};
use super::instant::Instant;
use super::reading::{Clock, Parsed, calendar_date, in_year, iso_week_date, ordinal_date};
use super::scanner::Scanner;
use super::strftime::LocalTime;

/// The fields that others can make needless.
#[rustfmt::skip]
const SPARE_FIELDS: [Field; 15] = {
    use Field::*;
    [
        Year, Century, YearOfCentury, Month, Day, DayOfYear, IsoYear, IsoYearOfCentury, IsoWeek,
        WeekFromSunday, WeekFromMonday, Weekday, WeekdayFromSunday, HourOf12, Meridiem,
    ]
};

/// An unknown directive is reported whatever the text is.
pub fn parse_by_format<'f>(
    text: &[u8],
    format: &'f [u8],
    default_offset: i32,
    default_year: Option<i32>,
) -> std::result::Result<Result<Parsed>, UnknownDirective<'f>> {
    let (mut scanner, mut pieces) = (Scanner::new(text), Pieces::new(format));
    let mut found = Found::default();
    while let Some(piece) = pieces.next_piece()? {
        if let Err(fault) = found.read(piece, &mut scanner) {
            while pieces.next_piece()?.is_some() {}
            return Ok(Err(fault));
        }
    }
    Ok(scanner.expect_end().and_then(|()| found.resolve(default_offset, default_year)))
}

/// What the directives have read.
#[derive(Default)]
struct Found {
    fields: [Option<Given>; Field::COUNT],
    nanoseconds: i32,
    offset: Option<i32>,
    /// Where a name is that only an offset beside it can explain, as in `+0100 CET`.
    unknown_zone: Option<usize>,
    unix_time: Option<UnixTime>,
}

#[derive(Clone, Copy)]
struct UnixTime {
    is_negative: bool,
    magnitude: i64,
    at: usize,
}

impl Found {
    #[inline(always)]
    fn get(&self, field: Field) -> Option<Given> {
        self.fields[field as usize]
    }

    #[inline(always)]
    fn value(&self, field: Field) -> Option<i32> {
        self.get(field).map(|given| given.value)
    }

    #[inline(always)]
    fn set(&mut self, field: Field, given: Given) -> Result<()> {
        match self.fields[field as usize].replace(given) {
            Some(earlier) if earlier.value != given.value => Err(Flaw::Misfit(field).at(given.at)),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn read(&mut self, piece: Piece, scanner: &mut Scanner) -> Result<()> {
        let at = scanner.at;
        match piece {
            Piece::Literal(byte) if byte.is_ascii_whitespace() => scanner.skip_spaces(),
            Piece::Literal(byte) => scanner.expect(byte)?,
            Piece::Number(field, padding) => self.set(field, number(scanner, field, padding)?)?,
            Piece::ShortName(field, _) | Piece::FullName(field, _) => {
                let given = match field {
                    Field::Month => scanner.month_name(),
                    Field::Weekday => scanner.weekday_name(),
                    _ => scanner.meridiem(),
                };
                self.set(field, given?)?;
            }
            Piece::Fraction(_) => self.nanoseconds = scanner.fraction(usize::MAX)?,
            Piece::FixedFraction(width) => self.nanoseconds = scanner.fraction(width.into())?,
            Piece::UnixTime => {
                let (is_negative, digits) = (scanner.take(b'-'), scanner.digits(1, 18));
                let magnitude = digits.ok_or_else(|| Flaw::Other("expected seconds").at(at))?;
                self.unix_time = Some(UnixTime { is_negative, magnitude, at });
            }
            Piece::Offset | Piece::OffsetWithColon | Piece::Zone => match scanner.zone()? {
                Some(offset) if *self.offset.get_or_insert(offset) == offset => {}
                Some(_) => return Err(Flaw::Other("a second zone that differs").at(at)),
                None if scanner.word().is_empty() => {
                    return Err(Flaw::Other("expected a zone").at(at));
                }
                None => self.unknown_zone = Some(at),
            },
        }
        Ok(())
    }

    fn resolve(&self, default_offset: i32, default_year: Option<i32>) -> Result<Parsed> {
        if let Some(UnixTime { is_negative, magnitude, at }) = self.unix_time {
            // As a number, `-2.5` is a second earlier than the time that `%s.%1N` writes so.
            if is_negative && self.nanoseconds > 0 {
                return Err(Flaw::Other("negative seconds with a fraction").at(at));
            }
            let seconds = if is_negative { -magnitude } else { magnitude };
            let instant = Instant { seconds, nanoseconds: self.nanoseconds };
            return match LocalTime::new(instant, self.offset.unwrap_or(default_offset)) {
                Some(_) => Ok(Parsed { instant, offset: self.offset }),
                None => Err(Flaw::Other("a time outside the years 1 to 9999").at(at)),
            };
        }
        if let (Some(at), None) = (self.unknown_zone, self.offset) {
            return Err(Flaw::UnknownZone.at(at));
        }
        let (day, clock) = (self.day(default_year)?, self.clock()?);
        self.check_spare_fields(day, clock)?;
        clock.on(day, self.offset, default_offset)
    }

    /// A year from its four digits, or else from its last two.
    fn year(&self, whole: Field, of_century: Field) -> Result<Option<i32>> {
        match (self.value(whole), self.get(of_century), self.value(Field::Century)) {
            (None, Some(Given { value: 0, at }), Some(0)) => Err(Flaw::NoSuch(whole).at(at)),
            (None, Some(year), Some(century)) => Ok(Some(100 * century + year.value)),
            (None, Some(year), None) => Ok(Some(with_century(year.value))),
            (year, ..) => Ok(year),
        }
    }

    fn day(&self, default_year: Option<i32>) -> Result<Day> {
        let weekday = self.value(Field::WeekdayFromSunday).map(|weekday| (weekday + 6) % 7 + 1);
        let weekday = self.value(Field::Weekday).or(weekday);
        let year = self.year(Field::Year, Field::YearOfCentury)?;
        let (month, day) = (self.value(Field::Month), self.get(Field::Day));
        if let (Some(year), Some(month), Some(day)) = (year, month, day) {
            return calendar_date(year, month, day);
        }
        let iso_year = self.year(Field::IsoYear, Field::IsoYearOfCentury)?;
        if let (Some(year), Some(week)) = (iso_year, self.get(Field::IsoWeek)) {
            return iso_week_date(year, week, weekday.unwrap_or(MONDAY));
        }
        let year = year.or(default_year).ok_or_else(|| Flaw::NoYear.at(0))?;
        if let (Some(month), Some(day)) = (month, day) {
            return calendar_date(year, month, day);
        }
        if let Some(day) = self.get(Field::DayOfYear) {
            return ordinal_date(year, day);
        }
        for (field, start) in [(Field::WeekFromSunday, SUNDAY), (Field::WeekFromMonday, MONDAY)] {
            let Some(week) = self.get(field) else { continue };
            let day = match weekday {
                Some(weekday) => Day::of_week(year, week.value, weekday, start),
                None if week.value == 0 => Day::of(year, 1, 1),
                None => Day::of_week(year, week.value, start, start),
            };
            return in_year(year, day, field, week);
        }
        match (day, self.get(Field::IsoWeek)) {
            (Some(day), _) => Err(Flaw::Other("a day with no month").at(day.at)),
            (_, Some(week)) => Err(Flaw::Other("a week of %V with no year of %G").at(week.at)),
            _ => Ok(Day::of(year, month.unwrap_or(1), 1)),
        }
    }

    fn clock(&self) -> Result<Clock> {
        let hour = match (self.get(Field::Hour), self.get(Field::HourOf12)) {
            (None, Some(Given { value, at })) => match self.value(Field::Meridiem) {
                Some(meridiem) => Given { value: value % 12 + 12 * meridiem, at },
                None => return Err(Flaw::Other("an hour with no AM or PM").at(at)),
            },
            (hour, _) => hour.unwrap_or_default(),
        };
        let or_zero = |field| self.get(field).unwrap_or_default();
        let (minute, second) = (or_zero(Field::Minute), or_zero(Field::Second));
        Ok(Clock { hour, minute, second, nanoseconds: self.nanoseconds })
    }

    /// Fields that were not needed, such as a weekday beside a date, must agree with the others.
    fn check_spare_fields(&self, day: Day, clock: Clock) -> Result<()> {
        let seconds = i64::from(day.0) * DAY + i64::from(clock.hour.value % 24) * 3600;
        let time = LocalTime::new(Instant { seconds, nanoseconds: 0 }, 0);
        let time = time.ok_or_else(|| Flaw::NoSuch(Field::Year).at(0))?;
        for field in SPARE_FIELDS {
            if let Some(given) = self.get(field).filter(|given| given.value != time.get(field)) {
                return Err(Flaw::Misfit(field).at(given.at));
            }
        }
        Ok(())
    }
}

/// Leading zeros may be missing, but not where that would leave a doubt: in a year, or in a run of
/// digits such as `2026111`.
#[inline(always)]
fn number(scanner: &mut Scanner, field: Field, padding: Padding) -> Result<Given> {
    if padding == Padding::Spaces {
        scanner.skip_spaces();
    }
    let needs_all = padding == Padding::Zeros && (field.is_year() || scanner.follows_digit());
    scanner.number(field, if needs_all { field.width() } else { 1 })
}

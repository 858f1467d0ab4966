//! Writing a time.

use super::calendar::{DAY, Date, Day, MONDAY, MONTHS, SUNDAY, WEEKDAYS};
use super::directives::{Case, Padding, Piece, Pieces, UnknownDirective};
use super::field::Field;
use super::instant::Instant;
use crate::kernel::Sink;

pub const HTTP_FORMAT: &[u8] = b"%a, %d %b %Y %H:%M:%S GMT";
/// Enough for any piece, and for a whole time of RFC 3339.
pub const ROOM: usize = 48;

/// What the calendar and the clock of some zone show at an instant.
pub struct LocalTime {
    instant: Instant,
    offset: i32,
    day: Day,
    date: Date,
    second_of_day: u32,
}

impl LocalTime {
    /// Gives `None` outside the years 1 to 9999.
    #[inline(always)]
    pub fn new(instant: Instant, offset: i32) -> Option<Self> {
        let seconds = instant.seconds + i64::from(offset);
        let day = Day(seconds.div_euclid(DAY).try_into().ok()?);
        let second_of_day = seconds.rem_euclid(DAY) as u32;
        Day::ALL.contains(&day).then(|| Self {
            instant,
            offset,
            day,
            date: day.date(),
            second_of_day,
        })
    }

    #[inline(always)]
    pub(super) fn get(&self, field: Field) -> i32 {
        let hour = (self.second_of_day / 3600) as i32;
        match field {
            Field::Year => self.date.year,
            Field::Century => self.date.year / 100,
            Field::YearOfCentury => self.date.year % 100,
            Field::Month => self.date.month,
            Field::Day => self.date.day,
            Field::DayOfYear => self.day.of_year(),
            Field::IsoYear => self.day.iso_week().0,
            Field::IsoYearOfCentury => self.day.iso_week().0 % 100,
            Field::IsoWeek => self.day.iso_week().1,
            Field::WeekFromSunday => self.day.week(SUNDAY),
            Field::WeekFromMonday => self.day.week(MONDAY),
            Field::Weekday => self.day.weekday(),
            Field::WeekdayFromSunday => self.day.weekday() % 7,
            Field::Hour => hour,
            Field::HourOf12 => (hour + 11) % 12 + 1,
            Field::Meridiem => hour / 12,
            Field::Minute => (self.second_of_day / 60 % 60) as i32,
            Field::Second => (self.second_of_day % 60) as i32,
        }
    }

    pub fn write_rfc_3339(&self, out: &mut Sink) {
        let [century, year, month, day, hour, minute, second] = [
            two_digits(self.get(Field::Century)),
            two_digits(self.get(Field::YearOfCentury)),
            two_digits(self.get(Field::Month)),
            two_digits(self.get(Field::Day)),
            two_digits(self.get(Field::Hour)),
            two_digits(self.get(Field::Minute)),
            two_digits(self.get(Field::Second)),
        ];
        out.extend(&[century[0], century[1], year[0], year[1], b'-', month[0], month[1], b'-']);
        out.extend(&[day[0], day[1], b'T', hour[0], hour[1], b':', minute[0], minute[1], b':']);
        out.extend(&second);
        if self.instant.nanoseconds > 0 {
            let digits = self.fraction();
            let zeros = digits.iter().rev().take_while(|&&digit| digit == b'0').count();
            out.push(b'.');
            out.extend_prefix(&digits, digits.len() - zeros);
        }
        if self.offset == 0 { out.push(b'Z') } else { self.write_offset(b":", out) }
    }

    /// Writes pieces while there is [`ROOM`], and returns whether it has written them all.
    pub fn write<'f>(
        &self,
        pieces: &mut Pieces<'f>,
        out: &mut Sink,
    ) -> Result<bool, UnknownDirective<'f>> {
        while out.spare() >= ROOM {
            match pieces.next_piece()? {
                None => return Ok(true),
                Some(Piece::Literal(byte)) => out.push(byte),
                Some(Piece::Number(field, padding)) => {
                    write_number(self.get(field), field.width(), padding, out)
                }
                Some(Piece::ShortName(field, case)) => self.write_name(field, 3, case, out),
                Some(Piece::FullName(field, case)) => self.write_name(field, usize::MAX, case, out),
                Some(Piece::Fraction(width) | Piece::FixedFraction(width)) => {
                    out.extend_prefix(&self.fraction(), width.into())
                }
                Some(Piece::UnixTime) => {
                    out.extend(itoa::Buffer::new().format(self.instant.seconds).as_bytes())
                }
                Some(Piece::Offset) => self.write_offset(b"", out),
                Some(Piece::Zone) if self.offset == 0 => out.extend(b"UTC"),
                Some(Piece::OffsetWithColon | Piece::Zone) => self.write_offset(b":", out),
            }
        }
        Ok(false)
    }

    fn fraction(&self) -> [u8; 9] {
        let (mut digits, mut rest) = ([0; 9], self.instant.nanoseconds as u32);
        for digit in digits.iter_mut().rev() {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        digits
    }

    fn write_name(&self, field: Field, longest: usize, case: Case, out: &mut Sink) {
        let mut name = match (field, self.get(field) as usize) {
            (Field::Month, month) => MONTHS[month - 1],
            (Field::Weekday, weekday) => WEEKDAYS[weekday - 1],
            (_, 0) => *b"AM       ",
            (_, _) => *b"PM       ",
        };
        match case {
            Case::Usual => {}
            Case::Upper => name.make_ascii_uppercase(),
            Case::Lower => name.make_ascii_lowercase(),
        }
        out.extend_prefix(&name, name[..longest.min(name.len())].trim_ascii_end().len());
    }

    /// Its seconds are written only if it has some.
    fn write_offset(&self, separator: &[u8], out: &mut Sink) {
        let seconds = self.offset.abs();
        out.push(if self.offset < 0 { b'-' } else { b'+' });
        out.extend(&two_digits(seconds / 3600));
        out.extend(separator);
        out.extend(&two_digits(seconds / 60 % 60));
        if seconds % 60 != 0 {
            out.extend(separator);
            out.extend(&two_digits(seconds % 60));
        }
    }
}

#[inline(always)]
fn two_digits(value: i32) -> [u8; 2] {
    [b'0' + value as u8 / 10, b'0' + value as u8 % 10]
}

#[inline(always)]
fn write_number(value: i32, width: usize, padding: Padding, out: &mut Sink) {
    let shown = match padding {
        Padding::Zeros => width,
        Padding::Spaces | Padding::None => value.max(1).ilog10() as usize + 1,
    };
    if padding == Padding::Spaces {
        out.fill(b' ', width - shown);
    }
    let ([a, b], [c, d]) = (two_digits(value / 100), two_digits(value % 100));
    let last_digits = u32::from_le_bytes([a, b, c, d]) >> (8 * (4 - shown));
    out.extend_prefix(&last_digits.to_le_bytes(), shown);
}

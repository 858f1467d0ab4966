//! The Gregorian calendar, also before its time.

use std::ops::RangeInclusive;

/// In seconds.
pub const DAY: i64 = 86_400;
pub const YEARS: RangeInclusive<i32> = 1..=9999;

/// Padded with spaces, since a table of pointers would slow every load.
pub type Name = [u8; 9];

#[rustfmt::skip]
pub const MONTHS: &[Name] = &[
    *b"January  ", *b"February ", *b"March    ", *b"April    ", *b"May      ", *b"June     ",
    *b"July     ", *b"August   ", *b"September", *b"October  ", *b"November ", *b"December ",
];
#[rustfmt::skip]
pub const WEEKDAYS: &[Name] = &[
    *b"Monday   ", *b"Tuesday  ", *b"Wednesday", *b"Thursday ", *b"Friday   ", *b"Saturday ",
    *b"Sunday   ",
];
pub const MONDAY: i32 = 1;
pub const SUNDAY: i32 = 7;

/// A day, counted from 1 January 1970.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub struct Day(pub i32);

#[derive(Clone, Copy)]
pub struct Date {
    pub year: i32,
    pub month: i32,
    pub day: i32,
}

// The arithmetic starts each year in March, which puts the leap day last. From there on, every five
// months have 153 days.
const MARCH_OF_YEAR_0: i32 = -719_468;
const DAYS_IN_400_YEARS: u32 = 146_097;
const DAYS_IN_4_YEARS: u32 = 1461;

impl Day {
    pub const ALL: RangeInclusive<Self> = Self::of(1, 1, 1)..=Self::of(9999, 12, 31);

    /// The year is 1 or later. A day past its month runs on, and month 13 is the next January.
    #[inline(always)]
    pub const fn of(year: i32, month: i32, day: i32) -> Self {
        let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
        let (year, month) = (year as u32, month as u32);
        let days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5;
        Self(MARCH_OF_YEAR_0 + days as i32 + day - 1)
    }

    /// A day of one of ISO 8601's weeks, of which the first holds 4 January.
    pub fn of_iso_week(year: i32, week: i32, weekday: i32) -> Self {
        let fourth = Self::of(year, 1, 4);
        Self(fourth.0 - fourth.weekday() + 7 * (week - 1) + weekday)
    }

    /// A day of a week as `%U` and `%W` count them: week 1 starts on the year's first `start`.
    pub fn of_week(year: i32, week: i32, weekday: i32, start: i32) -> Self {
        let first = Self::of(year, 1, 1);
        let week_1 = first.0 + (start - first.weekday()).rem_euclid(7);
        Self(week_1 + 7 * (week - 1) + (weekday - start).rem_euclid(7))
    }

    /// The day is one of [`Day::ALL`].
    #[inline(always)]
    pub fn date(self) -> Date {
        // Counted in quarter days, all centuries have one length, and so have all years in them.
        let quarters = 4 * (self.0 - MARCH_OF_YEAR_0) as u32 + 3;
        let (century, quarters) =
            (quarters / DAYS_IN_400_YEARS, (quarters % DAYS_IN_400_YEARS) | 3);
        let (year, days) = (quarters / DAYS_IN_4_YEARS, quarters % DAYS_IN_4_YEARS / 4);
        let month = (5 * days + 2) / 153;
        let day = (days - (153 * month + 2) / 5 + 1) as i32;
        let (year, month) = ((100 * century + year) as i32, month as i32);
        match month {
            ..10 => Date { year, month: month + 3, day },
            _ => Date { year: year + 1, month: month - 9, day },
        }
    }

    /// From 1 for Monday to 7 for Sunday.
    pub fn weekday(self) -> i32 {
        (self.0 + 3).rem_euclid(7) + 1
    }

    /// From 1.
    pub fn of_year(self) -> i32 {
        self.0 - Self::of(self.date().year, 1, 1).0 + 1
    }

    /// The reverse of [`Day::of_week`].
    pub fn week(self, start: i32) -> i32 {
        (self.of_year() + 6 - (self.weekday() - start).rem_euclid(7)) / 7
    }

    /// The year and the number of its ISO week, which are those of that week's Thursday.
    pub fn iso_week(self) -> (i32, i32) {
        let thursday = Self(self.0 - self.weekday() + 4);
        (thursday.date().year, (thursday.of_year() + 6) / 7)
    }
}

/// POSIX's reading of a year of two digits: from 1969 to 2068.
pub fn with_century(year: i32) -> i32 {
    year + if year < 69 { 2000 } else { 1900 }
}

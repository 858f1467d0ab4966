//! The numbers that make up a date and a time.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Year,
    Century,
    YearOfCentury,
    Month,
    Day,
    DayOfYear,
    IsoYear,
    IsoYearOfCentury,
    IsoWeek,
    WeekFromSunday,
    WeekFromMonday,
    /// Monday is 1, and Sunday 7.
    Weekday,
    /// Sunday is 0.
    WeekdayFromSunday,
    Hour,
    HourOf12,
    /// 0 for AM, and 1 for PM.
    Meridiem,
    Minute,
    Second,
}

impl Field {
    pub const COUNT: usize = Self::Second as usize + 1;

    /// Its least value, its greatest, and its digits when padded.
    #[inline(always)]
    pub fn limits(self) -> (i32, i32, usize) {
        match self {
            Self::Year | Self::IsoYear => (1, 9999, 4),
            Self::Century | Self::YearOfCentury | Self::IsoYearOfCentury => (0, 99, 2),
            Self::Month | Self::HourOf12 => (1, 12, 2),
            Self::Day => (1, 31, 2),
            Self::DayOfYear => (1, 366, 3),
            Self::IsoWeek => (1, 53, 2),
            Self::WeekFromSunday | Self::WeekFromMonday => (0, 53, 2),
            Self::Weekday => (1, 7, 1),
            Self::WeekdayFromSunday => (0, 6, 1),
            Self::Hour => (0, 24, 2),
            Self::Meridiem => (0, 1, 1),
            Self::Minute => (0, 59, 2),
            Self::Second => (0, 60, 2),
        }
    }

    #[inline(always)]
    pub fn width(self) -> usize {
        self.limits().2
    }

    pub fn is_year(self) -> bool {
        matches!(self, Self::Year | Self::YearOfCentury | Self::IsoYear | Self::IsoYearOfCentury)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Year | Self::YearOfCentury | Self::IsoYear | Self::IsoYearOfCentury => "year",
            Self::Century => "century",
            Self::Month => "month",
            Self::Day => "day",
            Self::DayOfYear => "day of the year",
            Self::IsoWeek | Self::WeekFromSunday | Self::WeekFromMonday => "week",
            Self::Weekday | Self::WeekdayFromSunday => "weekday",
            Self::Hour | Self::HourOf12 => "hour",
            Self::Meridiem => "AM or PM",
            Self::Minute => "minute",
            Self::Second => "second",
        })
    }
}

/// A number of the text, and the index at which it starts.
#[derive(Clone, Copy, Default)]
pub struct Given {
    pub value: i32,
    pub at: usize,
}

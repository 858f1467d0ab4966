//! From the numbers of a text to an instant, if there is one that has them.

use super::calendar::{DAY, Day};
use super::fault::{Flaw, Result};
use super::field::{Field, Given};
use super::instant::Instant;

pub struct Parsed {
    pub instant: Instant,
    /// That of the text, if it has one.
    pub offset: Option<i32>,
}

#[derive(Clone, Copy, Default)]
pub struct Clock {
    pub hour: Given,
    pub minute: Given,
    pub second: Given,
    pub nanoseconds: i32,
}

impl Clock {
    #[inline(always)]
    pub fn on(self, day: Day, offset: Option<i32>, default_offset: i32) -> Result<Parsed> {
        let Self { hour, minute, second, nanoseconds } = self;
        let time = i64::from(3600 * hour.value + 60 * minute.value + second.value);
        if hour.value == 24 && (time > DAY || nanoseconds > 0) {
            return Err(Flaw::NoSuch(Field::Hour).at(hour.at));
        }
        let seconds = i64::from(day.0) * DAY + time - i64::from(offset.unwrap_or(default_offset));
        // A leap second ends a day of UTC. Unix time gives it the number of the second after it.
        if second.value == 60 && seconds % DAY != 0 {
            return Err(Flaw::NoSuch(Field::Second).at(second.at));
        }
        Ok(Parsed { instant: Instant { seconds, nanoseconds }, offset })
    }
}

#[inline(always)]
pub fn calendar_date(year: i32, month: i32, day: Given) -> Result<Day> {
    let found = Day::of(year, month, day.value);
    match found < Day::of(year, month + 1, 1) {
        true => Ok(found),
        false => Err(Flaw::NoSuch(Field::Day).at(day.at)),
    }
}

pub fn ordinal_date(year: i32, day: Given) -> Result<Day> {
    in_year(year, Day::of(year, 1, day.value), Field::DayOfYear, day)
}

pub fn iso_week_date(year: i32, week: Given, weekday: i32) -> Result<Day> {
    let found = Day::of_iso_week(year, week.value, weekday);
    match Day::ALL.contains(&found) && found.iso_week().0 == year {
        true => Ok(found),
        false => Err(Flaw::NoSuch(Field::IsoWeek).at(week.at)),
    }
}

/// Blames the field if it has led out of the year.
pub fn in_year(year: i32, day: Day, field: Field, given: Given) -> Result<Day> {
    match (Day::of(year, 1, 1)..=Day::of(year, 12, 31)).contains(&day) {
        true => Ok(day),
        false => Err(Flaw::NoSuch(field).at(given.at)),
    }
}

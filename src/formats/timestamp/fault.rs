//! Why a text is not a time. These are returned after `nil`, not raised.

use std::fmt;

use super::field::Field;

pub type Result<T> = std::result::Result<T, Fault>;

#[derive(Clone, Copy)]
pub struct Fault {
    flaw: Flaw,
    at: usize,
}

#[derive(Clone, Copy)]
pub enum Flaw {
    UnknownForm,
    UnknownZone,
    NoYear,
    ExpectedByte(u8),
    ExpectedDigits(Field),
    ExpectedName(Field),
    /// No date has this value, or this date does not.
    NoSuch(Field),
    /// The rest of the text gives another value.
    Misfit(Field),
    Other(&'static str),
}

impl Flaw {
    /// `at` is an index from 0.
    #[cold]
    pub fn at(self, at: usize) -> Fault {
        Fault { flaw: self, at }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.flaw {
            Flaw::UnknownForm => out.write_str("unknown form of date"),
            Flaw::UnknownZone => out.write_str("unknown zone"),
            Flaw::NoYear => out.write_str("no year in the date"),
            Flaw::ExpectedByte(byte) => write!(out, "expected '{}'", byte.escape_ascii()),
            Flaw::ExpectedDigits(field) => match field.width() {
                1 => write!(out, "expected a digit for the {field}"),
                width => write!(out, "expected {width} digits for the {field}"),
            },
            Flaw::ExpectedName(Field::Meridiem) => out.write_str("expected AM or PM"),
            Flaw::ExpectedName(field) => write!(out, "expected the name of a {field}"),
            Flaw::NoSuch(field) => write!(out, "no such {field}"),
            Flaw::Misfit(field) => write!(out, "the {field}"),
            Flaw::Other(message) => out.write_str(message),
        }?;
        write!(out, " at position {}", self.at + 1)?;
        out.write_str(match self.flaw {
            Flaw::UnknownForm => " (give its format)",
            Flaw::UnknownZone => " (put its name in a format, and give the option 'offset')",
            Flaw::NoYear => " (give the option 'year')",
            Flaw::Misfit(_) => " does not fit the rest",
            _ => "",
        })
    }
}

//! Taking numbers, names and zones from a text.

use super::calendar::{MONTHS, Name, WEEKDAYS};
use super::fault::{Flaw, Result};
use super::field::{Field, Given};

/// The methods are inlined, so that it stays in registers.
pub struct Scanner<'t> {
    text: &'t [u8],
    pub at: usize,
}

impl<'t> Scanner<'t> {
    /// Starts after any white space.
    #[inline(always)]
    pub fn new(text: &'t [u8]) -> Self {
        let mut scanner = Self { text, at: 0 };
        scanner.skip_spaces();
        scanner
    }

    #[inline(always)]
    fn rest(&self) -> &'t [u8] {
        self.text.get(self.at..).unwrap_or_default()
    }

    /// The byte so far ahead, or 0 past the end.
    #[inline(always)]
    pub fn peek(&self, ahead: usize) -> u8 {
        self.text.get(self.at + ahead).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn sees_digit(&self, ahead: usize) -> bool {
        self.peek(ahead).is_ascii_digit()
    }

    #[inline(always)]
    pub fn follows_digit(&self) -> bool {
        self.text.get(self.at.wrapping_sub(1)).is_some_and(u8::is_ascii_digit)
    }

    #[inline(always)]
    pub fn count_digits(&self) -> usize {
        self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    #[inline(always)]
    pub fn take(&mut self, byte: u8) -> bool {
        let is_next = self.text.get(self.at) == Some(&byte);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8) -> Result<()> {
        if self.take(byte) { Ok(()) } else { Err(Flaw::ExpectedByte(byte).at(self.at)) }
    }

    #[inline(always)]
    pub fn skip_spaces(&mut self) {
        while self.peek(0).is_ascii_whitespace() {
            self.at += 1;
        }
    }

    #[inline(always)]
    pub fn expect_spaces(&mut self) -> Result<()> {
        if !self.peek(0).is_ascii_whitespace() {
            return Err(Flaw::ExpectedByte(b' ').at(self.at));
        }
        self.skip_spaces();
        Ok(())
    }

    #[inline(always)]
    pub fn expect_end(&mut self) -> Result<()> {
        self.skip_spaces();
        match self.at == self.text.len() {
            true => Ok(()),
            false => Err(Flaw::Other("unexpected text").at(self.at)),
        }
    }

    /// Takes from `least` to `most` digits, which are 18 or fewer.
    #[inline(always)]
    pub fn digits(&mut self, least: usize, most: usize) -> Option<i64> {
        let mut value = 0;
        for &byte in self.text.get(self.at..self.at + least)? {
            value = 10 * value + i64::from(char::from(byte).to_digit(10)?);
        }
        self.at += least;
        for _ in least..most {
            let Some(digit) = char::from(self.peek(0)).to_digit(10) else { break };
            (value, self.at) = (10 * value + i64::from(digit), self.at + 1);
        }
        Some(value)
    }

    /// A field with all its digits.
    #[inline(always)]
    pub fn padded(&mut self, field: Field) -> Result<Given> {
        self.number(field, field.width())
    }

    #[inline(always)]
    pub fn number(&mut self, field: Field, least_digits: usize) -> Result<Given> {
        let (at, (least, most, width)) = (self.at, field.limits());
        match self.digits(least_digits, width).map(|value| value as i32) {
            Some(value) if (least..=most).contains(&value) => Ok(Given { value, at }),
            Some(_) => Err(Flaw::NoSuch(field).at(at)),
            None => Err(Flaw::ExpectedDigits(field).at(at)),
        }
    }

    /// Up to `most` digits of a fraction, as nanoseconds. Those past the ninth are dropped.
    #[inline(always)]
    pub fn fraction(&mut self, most: usize) -> Result<i32> {
        const SCALES: [i32; 9] =
            [100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];
        let start = self.at;
        let Some(value) = self.digits(1, most.min(SCALES.len())) else {
            return Err(Flaw::Other("expected the digits of a fraction").at(start));
        };
        let nanoseconds = value as i32 * SCALES[self.at - start - 1];
        while self.at - start < most && self.sees_digit(0) {
            self.at += 1;
        }
        Ok(nanoseconds)
    }

    /// Takes these letters, in any case.
    #[inline(always)]
    fn take_letters(&mut self, letters: &[u8]) -> bool {
        let next = self.rest().get(..letters.len());
        let is_next = next.is_some_and(|next| next.eq_ignore_ascii_case(letters));
        if is_next {
            self.at += letters.len();
        }
        is_next
    }

    /// One of the names or its first three letters, as its number from 1.
    #[inline(always)]
    fn name(&mut self, names: &[Name]) -> Option<Given> {
        let folded = |&[a, b, c]: &[u8; 3]| u32::from_le_bytes([a, b, c, 0]) | 0x20_20_20;
        let (at, start) = (self.at, folded(self.rest().first_chunk()?));
        let index = names.iter().position(|name| name.first_chunk().map(folded) == Some(start))?;
        self.at += 3;
        if self.peek(0).is_ascii_alphabetic() {
            self.take_letters(names[index][3..].trim_ascii_end());
        }
        Some(Given { value: index as i32 + 1, at })
    }

    #[inline(always)]
    pub fn month_name(&mut self) -> Result<Given> {
        self.name(MONTHS).ok_or_else(|| Flaw::ExpectedName(Field::Month).at(self.at))
    }

    #[inline(always)]
    pub fn weekday_name(&mut self) -> Result<Given> {
        self.name(WEEKDAYS).ok_or_else(|| Flaw::ExpectedName(Field::Weekday).at(self.at))
    }

    #[inline(always)]
    pub fn meridiem(&mut self) -> Result<Given> {
        let (at, is_pm) = (self.at, self.take_letters(b"PM"));
        match is_pm || self.take_letters(b"AM") {
            true => Ok(Given { value: is_pm.into(), at }),
            false => Err(Flaw::ExpectedName(Field::Meridiem).at(at)),
        }
    }

    /// An offset in digits or a name for UTC, as seconds. Any other name is left where it is.
    #[inline(always)]
    pub fn zone(&mut self) -> Result<Option<i32>> {
        let at = self.at;
        if let sign @ (b'+' | b'-') = self.peek(0) {
            self.at += 1;
            let offset = self.offset().ok_or_else(|| Flaw::Other("malformed offset").at(at))?;
            return Ok(Some(if sign == b'-' { -offset } else { offset }));
        }
        let is_utc = self.take_letters(b"Z")
            || self.take_letters(b"GMT")
            || self.take_letters(b"UTC")
            || self.take_letters(b"UT");
        if is_utc && !self.peek(0).is_ascii_alphabetic() {
            return Ok(Some(0));
        }
        self.at = at;
        Ok(None)
    }

    /// Hours, then perhaps minutes and seconds, with colons or without.
    #[inline(always)]
    fn offset(&mut self) -> Option<i32> {
        let mut offset = 3600 * self.digits(2, 2).filter(|&hours| hours < 24)?;
        let has_colons = self.peek(0) == b':';
        for unit in [60, 1] {
            if !(self.sees_digit(has_colons.into()) && (!has_colons || self.take(b':'))) {
                break;
            }
            offset += unit * self.digits(2, 2).filter(|&count| count < 60)?;
        }
        Some(offset as i32)
    }

    #[inline(always)]
    pub fn word(&mut self) -> &'t [u8] {
        let rest = self.rest();
        let len = rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        self.at += len;
        &rest[..len]
    }

    /// Passes over mail's comments, which nest and have escapes.
    #[inline(always)]
    pub fn skip_comments(&mut self) -> Result<()> {
        self.skip_spaces();
        while self.take(b'(') {
            let (start, mut depth) = (self.at - 1, 1_usize);
            while depth > 0 {
                match self.text.get(self.at) {
                    Some(b'(') => depth += 1,
                    Some(b')') => depth -= 1,
                    Some(b'\\') => self.at += 1,
                    Some(_) => {}
                    None => return Err(Flaw::Other("unclosed comment").at(start)),
                }
                self.at += 1;
            }
            self.skip_spaces();
        }
        Ok(())
    }
}

//! A format string, read one field at a time.

use std::ffi::{c_int, c_long, c_short};

use super::MAX_SIZE;
use crate::dialect::PackStyle;
use crate::error::{Error, Excerpt, PackError, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    Signed,
    Unsigned,
    Float,
    /// `c`: a string of exactly `size` bytes.
    Fixed,
    /// `s`: a length of `size` bytes, then the string.
    Counted,
    /// `z`: a string, then a zero.
    Terminated,
    /// `size` zero bytes, and no value. Options that only set a mode are none of them.
    Padding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub kind: FieldKind,
    pub size: usize,
    /// The zero bytes before it that align it.
    pub padding: usize,
    pub little_endian: bool,
}

#[derive(Clone)]
pub struct Layout<'a> {
    rest: &'a [u8],
    /// Which argument the format is, for errors.
    argument: usize,
    style: PackStyle,
    little_endian: bool,
    max_alignment: usize,
}

impl<'a> Layout<'a> {
    #[inline(always)]
    pub fn new(format: &'a [u8], argument: usize, style: PackStyle) -> Self {
        Self {
            rest: format,
            argument,
            style,
            little_endian: cfg!(target_endian = "little"),
            max_alignment: 1,
        }
    }

    /// The largest size that a format can name, or add up to.
    #[inline(always)]
    pub fn max_size(&self) -> usize {
        if self.style == PackStyle::Lua55 { isize::MAX as usize } else { i32::MAX as usize }
    }

    /// The next field, which would begin at `offset` but for its alignment.
    #[inline(always)]
    pub fn next(&mut self, offset: usize) -> Result<Option<Field>> {
        let Some(letter) = self.letter() else { return Ok(None) };
        let (kind, size) = self.option(letter)?;
        let mut field = Field { kind, size, padding: 0, little_endian: self.little_endian };
        if self.max_alignment > 1 || letter == b'X' {
            // On a copy, so that the usual path can keep this one in registers.
            let mut copy = self.clone();
            field.padding = copy.padding(letter, field, offset)?;
            *self = copy;
        }
        Ok(Some(field))
    }

    /// A zero ends the format.
    #[inline(always)]
    fn letter(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied().filter(|&letter| letter != 0)
    }

    #[inline(always)]
    fn option(&mut self, letter: u8) -> Result<(FieldKind, usize), PackError> {
        use FieldKind::*;
        let integer = if letter.is_ascii_lowercase() { Signed } else { Unsigned };
        Ok(match letter {
            b'b' | b'B' => (integer, 1),
            b'h' | b'H' => (integer, size_of::<c_short>()),
            b'i' | b'I' => (integer, self.size_or(size_of::<c_int>())?),
            b'l' | b'L' => (integer, size_of::<c_long>()),
            b'j' | b'J' => (integer, size_of::<i64>()),
            b'T' => (Unsigned, size_of::<usize>()),
            b'f' => (Float, size_of::<f32>()),
            b'd' | b'n' => (Float, size_of::<f64>()),
            b's' => (Counted, self.size_or(size_of::<usize>())?),
            b'c' => (Fixed, self.number().ok_or(PackError::MissingSize)?),
            b'z' => (Terminated, 0),
            b'x' => (Padding, 1),
            b'X' | b' ' => (Padding, 0),
            b'<' | b'>' | b'=' => {
                self.little_endian =
                    letter == b'<' || (letter == b'=' && cfg!(target_endian = "little"));
                (Padding, 0)
            }
            b'!' => {
                let native = if self.style == PackStyle::Lua55 { 16 } else { align_of::<f64>() };
                self.max_alignment = self.size_or(native)?;
                (Padding, 0)
            }
            _ if self.style == PackStyle::Lua53 && !letter.is_ascii_graphic() => {
                return Err(PackError::UnprintableOption(letter.into()));
            }
            _ => return Err(PackError::BadOption(Excerpt::new(&[letter]))),
        })
    }

    /// Stops before a digit that could overflow, which then reads as an unknown option.
    #[inline(always)]
    fn number(&mut self) -> Option<usize> {
        let mut number = self.digit()?;
        while self.rest.first().is_some_and(u8::is_ascii_digit)
            && number <= (self.max_size() - 9) / 10
        {
            number = number * 10 + self.digit()?;
        }
        Some(number)
    }

    #[inline(always)]
    fn digit(&mut self) -> Option<usize> {
        let [digit @ b'0'..=b'9', rest @ ..] = self.rest else { return None };
        self.rest = rest;
        Some(usize::from(digit - b'0'))
    }

    #[inline(always)]
    fn size_or(&mut self, default: usize) -> Result<usize, PackError> {
        match self.number().unwrap_or(default) {
            size @ 1..=MAX_SIZE => Ok(size),
            size => Err(PackError::BadSize(size as i32 as isize)),
        }
    }

    #[inline(never)]
    fn padding(&mut self, letter: u8, field: Field, offset: usize) -> Result<usize> {
        let wanted = if letter == b'X' {
            match self.letter().map(|letter| self.option(letter)).transpose()? {
                Some((kind, size @ 1..)) if kind != FieldKind::Fixed => size,
                _ => {
                    return Err(Error::argument(
                        self.argument,
                        "invalid next option for option 'X'",
                    ));
                }
            }
        } else if field.kind == FieldKind::Fixed {
            1
        } else {
            field.size.max(1)
        };
        let alignment = wanted.min(self.max_alignment);
        if !alignment.is_power_of_two() {
            return Err(Error::argument(self.argument, "format asks for alignment not power of 2"));
        }
        Ok(offset.wrapping_neg() & (alignment - 1))
    }
}

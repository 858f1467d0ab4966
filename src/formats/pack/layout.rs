//! A format string, read one field at a time.

use std::ffi::{c_int, c_long, c_short};

use crate::dialect::{PackStyle, release};
use crate::error::{Error, Excerpt, PackError, Result};
use crate::printf::for_each_byte;

/// The widest integer.
pub const MAX_SIZE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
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
#[repr(usize)]
pub enum Endian {
    Little,
    Big,
}

impl Endian {
    const NATIVE: Self = if cfg!(target_endian = "little") { Self::Little } else { Self::Big };
}

/// Its parts are whole words, for the reason that [`crate::error`] gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub kind: FieldKind,
    pub size: usize,
    /// The zero bytes before it that align it.
    pub padding: usize,
    pub endian: Endian,
}

/// What a letter stands for.
#[derive(Clone, Copy)]
enum Meaning {
    Field(FieldKind, u8),
    /// A field whose size may follow.
    Sized(FieldKind, u8),
    Order(Endian),
    /// `c`, `X`, `!`, or no option at all.
    Other,
}

const fn meaning(letter: u8) -> Meaning {
    use FieldKind::*;
    let integer = if letter.is_ascii_lowercase() { Signed } else { Unsigned };
    match letter {
        b'b' | b'B' => Meaning::Field(integer, 1),
        b'h' | b'H' => Meaning::Field(integer, size_of::<c_short>() as u8),
        b'i' | b'I' => Meaning::Sized(integer, size_of::<c_int>() as u8),
        b'l' | b'L' => Meaning::Field(integer, size_of::<c_long>() as u8),
        b'j' | b'J' => Meaning::Field(integer, size_of::<i64>() as u8),
        b'T' => Meaning::Field(Unsigned, size_of::<usize>() as u8),
        b'f' => Meaning::Field(Float, size_of::<f32>() as u8),
        b'd' | b'n' => Meaning::Field(Float, size_of::<f64>() as u8),
        b's' => Meaning::Sized(Counted, size_of::<usize>() as u8),
        b'z' => Meaning::Field(Terminated, 0),
        b'x' => Meaning::Field(Padding, 1),
        b' ' => Meaning::Field(Padding, 0),
        b'<' => Meaning::Order(Endian::Little),
        b'>' => Meaning::Order(Endian::Big),
        b'=' => Meaning::Order(Endian::NATIVE),
        _ => Meaning::Other,
    }
}

#[expect(clippy::indexing_slicing, reason = "it is filled at compile time")]
static MEANINGS: [Meaning; 256] = for_each_byte!(meaning);

#[derive(Clone)]
pub struct Layout<'a> {
    rest: &'a [u8],
    /// Which argument the format is, for errors.
    argument: usize,
    style: PackStyle,
    endian: Endian,
    max_alignment: usize,
}

impl<'a> Layout<'a> {
    pub fn new(format: &'a [u8], argument: usize, style: PackStyle) -> Self {
        // Most formats begin with their byte order, which need not take a turn of the loop.
        let (endian, rest) = match format {
            [b'<', rest @ ..] => (Endian::Little, rest),
            [b'>', rest @ ..] => (Endian::Big, rest),
            _ => (Endian::NATIVE, format),
        };
        Self { rest, argument, style, endian, max_alignment: 1 }
    }

    /// The largest size that a format can name, or add up to.
    pub fn max_size(&self) -> usize {
        if self.style == PackStyle::Lua55 { isize::MAX as usize } else { i32::MAX as usize }
    }

    /// The next field, which would begin at `offset` but for its alignment.
    #[inline(always)]
    pub fn next(&mut self, offset: usize) -> Result<Option<Field>> {
        let Some(letter) = self.letter() else { return Ok(None) };
        let (kind, size) = self.option(letter)?;
        let mut field = Field { kind, size, padding: 0, endian: self.endian };
        if self.max_alignment > 1 || letter == b'X' {
            // On a copy, so that the usual path can keep this one in registers.
            let mut copy = self.clone();
            field.padding = copy.padding(letter, kind, size, offset)?;
            self.rest = copy.rest;
        }
        Ok(Some(field))
    }

    /// A zero ends the format.
    fn letter(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied().filter(|&letter| letter != 0)
    }

    #[inline(always)]
    fn option(&mut self, letter: u8) -> Result<(FieldKind, usize)> {
        const NO_FIELD: (FieldKind, usize) = (FieldKind::Padding, 0);
        Ok(match (MEANINGS.get(usize::from(letter)), letter) {
            (Some(&Meaning::Field(kind, size)), _) => (kind, size.into()),
            (Some(&Meaning::Sized(kind, size)), _) => (kind, self.size_or(size.into())?),
            (Some(&Meaning::Order(endian)), _) => {
                self.endian = endian;
                NO_FIELD
            }
            (_, b'c') => (FieldKind::Fixed, self.number().ok_or(PackError::MissingSize)?),
            (_, b'X') => NO_FIELD,
            (_, b'!') => {
                self.max_alignment = self.size_or(release().native_alignment)?;
                NO_FIELD
            }
            _ if self.style == PackStyle::Lua53 && !letter.is_ascii_graphic() => {
                return Err(PackError::UnprintableOption(letter.into()).into());
            }
            _ => return Err(PackError::BadOption(Excerpt::new(&[letter])).into()),
        })
    }

    /// Stops before a digit that could overflow, which then reads as an unknown option.
    fn number(&mut self) -> Option<usize> {
        let mut number = self.digit()?;
        while self.rest.first().is_some_and(u8::is_ascii_digit)
            && number <= (self.max_size() - 9) / 10
        {
            number = number * 10 + self.digit()?;
        }
        Some(number)
    }

    fn digit(&mut self) -> Option<usize> {
        let [digit @ b'0'..=b'9', rest @ ..] = self.rest else { return None };
        self.rest = rest;
        Some(usize::from(digit - b'0'))
    }

    fn size_or(&mut self, default: usize) -> Result<usize> {
        match self.number().unwrap_or(default) {
            size @ 1..=MAX_SIZE => Ok(size),
            size => Err(PackError::BadSize(size as i32 as isize).into()),
        }
    }

    #[inline(never)]
    fn padding(
        &mut self,
        letter: u8,
        kind: FieldKind,
        size: usize,
        offset: usize,
    ) -> Result<usize> {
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
        } else if kind == FieldKind::Fixed {
            1
        } else {
            size.max(1)
        };
        let alignment = wanted.min(self.max_alignment);
        if !alignment.is_power_of_two() {
            return Err(Error::argument(self.argument, "format asks for alignment not power of 2"));
        }
        Ok(offset.wrapping_neg() & (alignment - 1))
    }
}

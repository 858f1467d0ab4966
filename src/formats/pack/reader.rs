//! Packed data, read one value at a time.

use bstr::ByteSlice;

use super::{Field, FieldKind, Layout};
use crate::dialect::{Dialect, PackStyle};
use crate::error::{Error, PackError, Result};

pub enum Unpacked<'a> {
    Integer(i64),
    Float(f64),
    Text(&'a [u8]),
    /// The field was padding.
    Nothing,
}

pub struct Reader<'a> {
    layout: Layout<'a>,
    data: &'a [u8],
    offset: usize,
    /// Which argument the data is, for errors.
    argument: usize,
    has_integers: bool,
    /// Lua 5.3 lets the end of the data end a `z`, and its check of a length can wrap around.
    is_lax: bool,
}

/// A field, its bytes, and the data after them.
pub struct Found<'a>(Field, &'a [u8], &'a [u8]);

impl<'a> Reader<'a> {
    pub fn new(
        layout: Layout<'a>,
        data: &'a [u8],
        offset: usize,
        argument: usize,
        dialect: &Dialect,
    ) -> Self {
        let (has_integers, is_lax) = (dialect.has_integers, dialect.pack == PackStyle::Lua53);
        Self { layout, data, offset, argument, has_integers, is_lax }
    }

    pub fn strict(self) -> Self {
        Self { is_lax: false, ..self }
    }

    /// Where the next field would begin.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Goes past the next field, but for the string of an `s` or a `z`.
    pub fn next_field(&mut self) -> Result<Option<Found<'a>>> {
        let Some(field) = self.layout.next(self.offset)? else { return Ok(None) };
        self.offset += field.padding;
        let parts = self.data.get(self.offset..).and_then(|rest| rest.split_at_checked(field.size));
        let (bytes, rest) = parts.ok_or_else(|| too_short(self.argument))?;
        self.offset += field.size;
        Ok(Some(Found(field, bytes, rest)))
    }

    #[inline(always)]
    pub fn value(&mut self, Found(field, bytes, rest): Found<'a>) -> Result<Unpacked<'a>> {
        Ok(match field.kind {
            FieldKind::Signed | FieldKind::Unsigned => {
                let value = field.decode_integer(bytes)?;
                if !self.has_integers && field.size > 6 && value as f64 as i128 != value.into() {
                    return Err(PackError::Inexact(value).into());
                }
                Unpacked::Integer(value)
            }
            FieldKind::Float => Unpacked::Float(field.decode_float(bytes)),
            FieldKind::Fixed => Unpacked::Text(bytes),
            FieldKind::Counted => {
                let len = field.decode_integer(bytes)? as usize;
                let Some(text) = rest.get(..len) else {
                    return Err(match self.is_lax && len.checked_add(self.offset).is_none() {
                        true => Error::Memory("memory allocation error: block too big"),
                        false => too_short(self.argument),
                    });
                };
                self.offset += len;
                Unpacked::Text(text)
            }
            FieldKind::Terminated => {
                let len = rest.find_byte(0).or(self.is_lax.then_some(rest.len()));
                let Some(text) = len.and_then(|len| rest.get(..len)) else {
                    return Err(Error::argument(self.argument, "unfinished string for format 'z'"));
                };
                self.offset += text.len() + 1;
                Unpacked::Text(text)
            }
            FieldKind::Padding => Unpacked::Nothing,
        })
    }
}

#[cold]
fn too_short(argument: usize) -> Error {
    Error::argument(argument, "data string too short")
}

//! Reading bytes that nobody vouches for.

use super::{Boxed, FIVE_BYTES, MAX_DEPTH, TWO_BYTES, tag};
use crate::error::{Result, SerialError};

/// One value, or the head of a table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Item<'a> {
    Nil,
    Boolean(bool),
    Address(u64),
    Integer(i32),
    Float(f64),
    Boxed(Boxed),
    String(&'a [u8]),
    /// A string of the dictionary, counted from 0.
    Word(u32),
    Table(TableHead),
}

/// What follows the head of a table: a value for each key in `first..end`, and then the pairs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TableHead {
    pub first: u32,
    pub end: u32,
    pub pairs: u32,
    /// Its place in the dictionary, counted from 0.
    pub metatable: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct ItemReader<'a> {
    rest: &'a [u8],
}

/// The length of the value at the front. Once this has found it, every size in the value is backed
/// by bytes, and its depth is within the limit.
pub fn measure(bytes: &[u8]) -> Result<usize, SerialError> {
    let mut reader = ItemReader::new(bytes);
    let outcome = reader.skip(1, 0);
    let len = bytes.len() - reader.rest.len();
    outcome.map(|()| len).map_err(|error| match error {
        SerialError::BadTag(tag, _) => SerialError::BadTag(tag, len),
        error => error,
    })
}

impl<'a> ItemReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes }
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N], SerialError> {
        let (bytes, rest) = self.rest.split_first_chunk().ok_or(SerialError::Short)?;
        self.rest = rest;
        Ok(*bytes)
    }

    fn size(&mut self) -> Result<u32, SerialError> {
        let [first] = self.take()?.map(u32::from);
        if first < TWO_BYTES {
            return Ok(first);
        }
        let base = TWO_BYTES + ((first - TWO_BYTES) << 8);
        match base {
            FIVE_BYTES => self.take().map(u32::from_le_bytes),
            _ => self.take().map(|[low]| base + u32::from(low)),
        }
    }

    /// After a bad tag, the reader stands just past it.
    #[inline(always)]
    pub fn item(&mut self) -> Result<Item<'a>, SerialError> {
        let tag = self.size()?;
        if let Some(len) = tag.checked_sub(tag::STRING) {
            return self.rest.split_off(..len as usize).map(Item::String).ok_or(SerialError::Short);
        }
        let float = |reader: &mut Self| reader.take().map(f64::from_le_bytes);
        Ok(match tag {
            tag::NIL => Item::Nil,
            tag::FALSE => Item::Boolean(false),
            tag::TRUE => Item::Boolean(true),
            tag::NULL => Item::Address(0),
            tag::ADDRESS_32 => Item::Address(u32::from_le_bytes(self.take()?).into()),
            tag::ADDRESS_64 => Item::Address(u64::from_le_bytes(self.take()?)),
            tag::INTEGER => Item::Integer(i32::from_le_bytes(self.take()?)),
            tag::FLOAT => Item::Float(float(self)?),
            tag::WORD => Item::Word(self.size()?),
            tag::INT64 => Item::Boxed(Boxed::Signed(i64::from_le_bytes(self.take()?))),
            tag::UINT64 => Item::Boxed(Boxed::Unsigned(u64::from_le_bytes(self.take()?))),
            tag::COMPLEX => Item::Boxed(Boxed::Complex(float(self)?, float(self)?)),
            tag::METATABLE => {
                let (index, tag) = (self.size()?, self.size()?);
                Item::Table(self.table_head(tag, Some(index))?)
            }
            _ => Item::Table(self.table_head(tag, None)?),
        })
    }

    fn table_head(&mut self, tag: u32, metatable: Option<u32>) -> Result<TableHead, SerialError> {
        if !(tag::TABLE..tag::METATABLE).contains(&tag) {
            return Err(SerialError::BadTag(tag as usize, 0));
        }
        let mut size_if = |parts| if tag & parts != 0 { self.size() } else { Ok(0) };
        let (end, pairs) = (size_if(tag::ARRAY_FROM_0 | tag::ARRAY_FROM_1)?, size_if(tag::PAIRS)?);
        Ok(TableHead { first: (tag & tag::ARRAY_FROM_0 == 0).into(), end, pairs, metatable })
    }

    /// Passes over `count` values that lie inside `depth` tables.
    fn skip(&mut self, count: u64, depth: usize) -> Result<(), SerialError> {
        // A copy, which stays in registers.
        let mut reader = *self;
        for _ in 0..count {
            match reader.item() {
                Ok(Item::Table(_)) if depth == MAX_DEPTH => return Err(SerialError::TooDeep),
                Ok(Item::Table(TableHead { first, end, pairs, .. })) => {
                    *self = reader;
                    let items = u64::from(end.saturating_sub(first));
                    self.skip(items + 2 * u64::from(pairs), depth + 1)?;
                    reader = *self;
                }
                Ok(_) => {}
                Err(error) => {
                    *self = reader;
                    return Err(error);
                }
            }
        }
        *self = reader;
        Ok(())
    }
}

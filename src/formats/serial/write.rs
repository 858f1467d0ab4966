//! The bytes that values start with. For all but strings and tables, they are the whole value.

use super::{Boxed, FIVE_BYTES, TWO_BYTES, tag};

/// Up to 16 bytes, in a pair of registers. There is none for a size past 32 bits.
#[derive(Clone, Copy)]
pub struct Head {
    bits: u128,
    len: usize,
}

impl Head {
    pub const NIL: Self = Self::size(tag::NIL);
    pub const EMPTY_TABLE: Self = Self::size(tag::TABLE);

    /// A block, and how much of it counts.
    #[inline]
    pub fn bytes(self) -> ([u8; 16], usize) {
        (self.bits.to_le_bytes(), self.len)
    }

    #[inline]
    const fn size(size: u32) -> Self {
        let (bits, len) = match size {
            ..TWO_BYTES => (size as u64, 1),
            TWO_BYTES..FIVE_BYTES => {
                ((((size - TWO_BYTES) as u16).swap_bytes() | TWO_BYTES as u16) as u64, 2)
            }
            _ => (0xff | (size as u64) << 8, 5),
        };
        Self { bits: bits as u128, len }
    }

    #[inline]
    fn then(self, next: Self) -> Self {
        Self { bits: self.bits | next.bits << (8 * self.len), len: self.len + next.len }
    }

    #[inline]
    fn tagged(tag: u32, bits: u64, len: usize) -> Self {
        Self::size(tag).then(Self { bits: bits.into(), len })
    }

    #[inline]
    fn checked_size(size: usize) -> Option<Self> {
        u32::try_from(size).ok().map(Self::size)
    }

    pub fn boolean(value: bool) -> Self {
        Self::size(if value { tag::TRUE } else { tag::FALSE })
    }

    #[inline]
    pub fn integer(value: i64) -> Self {
        match i32::try_from(value) {
            Ok(value) => Self::tagged(tag::INTEGER, value.cast_unsigned().into(), 4),
            Err(_) => Self::tagged(tag::INT64, value.cast_unsigned(), 8),
        }
    }

    #[inline]
    pub fn float(value: f64) -> Self {
        Self::tagged(tag::FLOAT, value.to_bits(), 8)
    }

    pub fn address(address: u64) -> Self {
        match address {
            0 => Self::size(tag::NULL),
            1..=0xffff_ffff => Self::tagged(tag::ADDRESS_32, address, 4),
            _ => Self::tagged(tag::ADDRESS_64, address, 8),
        }
    }

    /// In two parts, as a complex number is too long for one.
    pub fn boxed(value: Boxed) -> [Self; 2] {
        let (tag, bits, more) = match value {
            Boxed::Signed(value) => (tag::INT64, value.cast_unsigned(), None),
            Boxed::Unsigned(value) => (tag::UINT64, value, None),
            Boxed::Complex(re, im) => (tag::COMPLEX, re.to_bits(), Some(im.to_bits())),
        };
        let (more, len) = more.map_or((0, 0), |bits| (bits, 8));
        [Self::tagged(tag, bits, 8), Self { bits: more.into(), len }]
    }

    /// The string's bytes follow.
    #[inline]
    pub fn string(len: usize) -> Option<Self> {
        Self::checked_size(len + tag::STRING as usize)
    }

    /// A string of the dictionary, counted from 0.
    pub fn word(index: u32) -> Self {
        Self::size(tag::WORD).then(Self::size(index))
    }

    /// A metatable of the dictionary, counted from 0. Its table follows.
    pub fn metatable(index: u32) -> Self {
        Self::size(tag::METATABLE).then(Self::size(index))
    }

    /// The values for the keys 1 to `items` follow, and then each other key and its value.
    #[inline]
    pub fn table(items: usize, pairs: usize) -> Option<Self> {
        let with = |parts| Self::size(tag::TABLE + parts);
        let (end, pair_count) = (Self::checked_size(items + 1)?, Self::checked_size(pairs)?);
        Some(match (items, pairs) {
            (0, _) => with(tag::PAIRS).then(pair_count),
            (_, 0) => with(tag::ARRAY_FROM_1).then(end),
            _ => with(tag::ARRAY_FROM_1 + tag::PAIRS).then(end).then(pair_count),
        })
    }
}

//! A set of bytes, laid out for the vector shuffle.

use bytemuck::{Pod, Zeroable};

/// Two tables of 16 rows, for the bytes under 128 and for the rest. A byte's low four bits pick
/// the row, and its next three the bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct ByteSet(pub(super) [u8; 32]);

/// `BELOW[n]` holds the bytes under `n`, which makes any range two lookups.
static BELOW: [ByteSet; 257] = {
    let mut sets = [ByteSet::EMPTY; 257];
    let mut byte = 0;
    while byte < 256 {
        sets[byte + 1] = sets[byte].with(byte as u8);
        byte += 1;
    }
    sets
};

/// The row of each byte and its bit there, which take longer to work out than to look up.
static PLACES: [[u8; 2]; 256] = {
    let (mut places, mut byte) = ([[0; 2]; 256], 0);
    while byte < 256 {
        places[byte] = [row(byte as u8) as u8, 1 << bit(byte as u8)];
        byte += 1;
    }
    places
};

impl ByteSet {
    pub const EMPTY: Self = Self([0; 32]);
    pub const ALL: Self = Self([0xff; 32]);

    pub const SPACE: Self = Self::of(b" \t\n\x0b\x0c\r");
    pub const DIGIT: Self = Self::range(b'0', b'9');
    pub const LOWER: Self = Self::range(b'a', b'z');
    pub const UPPER: Self = Self::range(b'A', b'Z');
    pub const ALPHA: Self = Self::LOWER.union(&Self::UPPER);
    pub const ALNUM: Self = Self::ALPHA.union(&Self::DIGIT);
    pub const GRAPH: Self = Self::range(b'!', b'~');
    pub const PUNCT: Self = Self::GRAPH.intersection(&Self::ALNUM.complement());
    pub const CONTROL: Self = Self::range(0, 31).with(127);
    pub const XDIGIT: Self = Self::of(b"abcdefABCDEF").union(&Self::DIGIT);

    #[inline]
    pub const fn of(bytes: &[u8]) -> Self {
        let mut set = Self::EMPTY;
        let mut index = 0;
        while index < bytes.len() {
            set = set.with(bytes[index]);
            index += 1;
        }
        set
    }

    /// The bytes `first..=last`.
    #[inline(always)]
    pub const fn range(first: u8, last: u8) -> Self {
        BELOW[last as usize + 1].intersection(&BELOW[first as usize].complement())
    }

    #[inline]
    pub const fn single(byte: u8) -> Self {
        Self::range(byte, byte)
    }

    pub const fn with(mut self, byte: u8) -> Self {
        self.0[row(byte)] |= 1 << bit(byte);
        self
    }

    #[inline]
    pub fn insert(&mut self, byte: u8) {
        let [row, mask] = PLACES[byte as usize];
        self.0[row as usize % 32] |= mask;
    }

    pub const fn contains(&self, byte: u8) -> bool {
        let [row, mask] = PLACES[byte as usize];
        self.0[row as usize % 32] & mask != 0
    }

    /// For a constant, where one load is quicker than a test of a bit.
    pub const fn to_table(self) -> [bool; 256] {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = self.contains(byte as u8);
            byte += 1;
        }
        table
    }

    pub const fn union(mut self, other: &Self) -> Self {
        let mut index = 0;
        while index < 32 {
            self.0[index] |= other.0[index];
            index += 1;
        }
        self
    }

    #[inline(always)]
    pub const fn complement(mut self) -> Self {
        let mut index = 0;
        while index < 32 {
            self.0[index] = !self.0[index];
            index += 1;
        }
        self
    }

    #[inline(always)]
    pub const fn intersection(self, other: &Self) -> Self {
        self.complement().union(&other.complement()).complement()
    }

    /// Visits its bytes, in no useful order, until `visit` gives `None`.
    #[inline(always)]
    pub fn try_each_member(&self, mut visit: impl FnMut(u8) -> Option<()>) -> Option<()> {
        for (index, rows) in self.0.as_chunks().0.iter().enumerate() {
            let mut word = u64::from_le_bytes(*rows);
            while word != 0 {
                let place = word.trailing_zeros() as u8;
                let row = 8 * index as u8 + place / 8;
                visit((row & 16) << 3 | (place % 8) << 4 | row & 15)?;
                word &= word - 1;
            }
        }
        Some(())
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other) == Self::EMPTY
    }
}

const fn row(byte: u8) -> usize {
    (byte as usize & 15) | (byte as usize >> 3 & 16)
}

const fn bit(byte: u8) -> u32 {
    byte as u32 >> 4 & 7
}

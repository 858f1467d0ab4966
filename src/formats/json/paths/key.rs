//! A key, and the numbers by which a trie tells it from others.

/// What leads from an object or an array to one of its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key<'k> {
    Name(&'k [u8]),
    /// From 1.
    Index(u64),
}

impl Key<'_> {
    /// The length of a name, or an index.
    #[inline(always)]
    pub(super) fn number(self) -> u64 {
        match self {
            Self::Name(name) => name.len() as u64,
            Self::Index(index) => index,
        }
    }

    #[inline(always)]
    pub(super) fn bit(self) -> u64 {
        1 << (self.number() % 64)
    }

    /// Two names of one length, up to [`WORD`] bytes, are the same if this is.
    #[inline(always)]
    pub(super) fn digest(self) -> u64 {
        let Self::Name(name) = self else { return u64::MAX };
        if let Some(&last) = name.last_chunk::<WORD>() {
            let words =
                name[..name.len() - 1].as_chunks().0.iter().map(|&it| u64::from_le_bytes(it));
            words.fold(u64::from_le_bytes(last), |digest, word| mix(digest) ^ word)
        } else if let (Some(&first), Some(&last)) = (name.first_chunk(), name.last_chunk()) {
            u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last))
        } else if let [first, .., last] | [first @ last] = *name {
            u32::from_le_bytes([first, name[name.len() / 2], last, 0]).into()
        } else {
            0
        }
    }
}

pub const WORD: usize = 8;

#[inline(always)]
pub fn mix(word: u64) -> u64 {
    word.wrapping_mul(0x2d35_8dcc_aa6c_78a5).rotate_left(32)
}

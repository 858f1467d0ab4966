//! Unicode's data, as the build script lays it out in `generate`.

mod layout;

pub use layout::*;

use crate::kernel::ByteSet;

/// The version of Unicode that every table follows.
pub const VERSION: &str = "18.0.0";

macro_rules! generated {
    ($($name:expr),+) => { include_bytes!(concat!(env!("OUT_DIR"), "/", $($name),+)) };
}

macro_rules! trie {
    ($name:literal) => {
        Trie {
            index: generated!($name, ".index").as_chunks().0,
            blocks: generated!($name, ".blocks").as_chunks().0.as_chunks().0,
        }
    };
}

/// Sixteen bits for each code point.
pub struct Trie {
    index: &'static [[u8; 2]],
    blocks: &'static [[[u8; 2]; TRIE_BLOCK]],
}

impl Trie {
    /// Anything that is not a code point has 0.
    #[inline]
    pub const fn get(&self, code: u32) -> u16 {
        let (block, inside) = (code as usize / TRIE_BLOCK, code as usize % TRIE_BLOCK);
        if block >= self.index.len() {
            return 0;
        }
        u16::from_le_bytes(self.blocks[u16::from_le_bytes(self.index[block]) as usize][inside])
    }
}

/// From characters to the texts that replace them.
pub struct Mapping(Trie);

impl Mapping {
    /// `None` where the character stays.
    #[inline]
    pub const fn get(&self, code: u32) -> Option<&'static [u8]> {
        let offset = self.0.get(code) as usize;
        if offset == 0 {
            return None;
        }
        Some(TEXTS.split_at(offset + 1).1.split_at(TEXTS[offset] as usize).0)
    }
}

static TEXTS: &[u8] = generated!("texts");

pub static CLASSES: Trie = trie!("classes");
pub static CLUSTERS: Trie = trie!("clusters");
pub static WIDTHS: Trie = trie!("widths");
pub static LUAUTF8_WIDTHS: Trie = trie!("luautf8_widths");
pub static NORMAL: Trie = trie!("normal");
pub static ACCENTS: Trie = trie!("accents");

pub static BREAK_SYMBOLS: Trie = trie!("break_symbols");
/// The symbol for the end of the text.
pub const BREAK_END: u8 = generated!("break_end")[0];
pub static BREAK_TRANSITIONS: &[[u8; breaking::SYMBOLS]] =
    generated!("break_transitions").as_chunks().0;
pub static BREAK_ACTIONS: &[u8] = generated!("break_actions");

pub static UPPER: Mapping = Mapping(trie!("upper"));
pub static LOWER: Mapping = Mapping(trie!("lower"));
pub static FOLD: Mapping = Mapping(trie!("fold"));
pub static TITLE: Mapping = Mapping(trie!("title"));
pub static CANONICAL: Mapping = Mapping(trie!("canonical"));
pub static COMPATIBLE: Mapping = Mapping(trie!("compatible"));

/// The bytes that start the characters beyond ASCII which a conversion may change, or which do not
/// have some width.
pub mod leads {
    use super::ByteSet;

    pub const UPPER: ByteSet = ByteSet::of(generated!("upper.leads"));
    pub const LOWER: ByteSet = ByteSet::of(generated!("lower.leads"));
    pub const FOLD: ByteSet = ByteSet::of(generated!("fold.leads"));
    pub const TITLE: ByteSet = ByteSet::of(generated!("title.leads"));
    pub const NOT_NARROW: ByteSet = ByteSet::of(generated!("not_narrow.leads"));
    pub const NOT_WIDE: ByteSet = ByteSet::of(generated!("not_wide.leads"));
    pub const NFC: ByteSet = ByteSet::of(generated!("nfc.leads"));
    pub const NFD: ByteSet = ByteSet::of(generated!("nfd.leads"));
    pub const NFKC: ByteSet = ByteSet::of(generated!("nfkc.leads"));
    pub const NFKD: ByteSet = ByteSet::of(generated!("nfkd.leads"));
}

/// The [`class`] bits of a character. An invalid byte has none.
#[inline]
pub fn classes(character: u32) -> u16 {
    CLASSES.get(character)
}

/// The character that two compose to, but for Hangul.
pub fn composite(first: u32, second: u32) -> Option<u32> {
    static ENTRIES: &[[u8; 8]] = generated!("compositions").as_chunks().0;
    let pair = u64::from(first) << 21 | u64::from(second);
    let index =
        ENTRIES.binary_search_by_key(&pair, |&entry| u64::from_le_bytes(entry) >> 21).ok()?;
    Some(u64::from_le_bytes(ENTRIES[index]) as u32 & 0x1f_ffff)
}

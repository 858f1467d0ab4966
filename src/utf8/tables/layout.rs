//! What the values in the tables mean. The build script writes by this, and the library reads.

/// A trie's values come in blocks of this many code points, and equal blocks are stored once.
pub const TRIE_BLOCK: usize = 64;

/// The classes of patterns, and what case mapping asks about a character's neighbours.
pub mod class {
    pub const ALPHA: u16 = 1;
    pub const LOWER: u16 = 1 << 1;
    pub const UPPER: u16 = 1 << 2;
    pub const DIGIT: u16 = 1 << 3;
    pub const ALNUM: u16 = 1 << 4;
    pub const SPACE: u16 = 1 << 5;
    pub const CONTROL: u16 = 1 << 6;
    pub const PUNCT: u16 = 1 << 7;
    pub const GRAPH: u16 = 1 << 8;
    pub const XDIGIT: u16 = 1 << 9;
    pub const CASED: u16 = 1 << 10;
    pub const CASE_IGNORABLE: u16 = 1 << 11;
    pub const NUMBER: u16 = 1 << 12;
    /// Neither starts a word nor ends one: marks, format characters and apostrophes.
    pub const INSIDE_WORD: u16 = 1 << 13;
    /// Grapheme_Extend: the combining marks of luautf8.
    pub const EXTEND: u16 = 1 << 14;
    /// What a regex's `\w` takes.
    pub const WORD: u16 = 1 << 15;
}

/// The properties that the rules for grapheme clusters name (UAX #29).
pub mod cluster {
    /// With CR and LF.
    pub const CONTROL: u16 = 1;
    /// With ZWJ.
    pub const EXTEND: u16 = 1 << 1;
    pub const SPACING_MARK: u16 = 1 << 2;
    pub const PREPEND: u16 = 1 << 3;
    pub const REGIONAL: u16 = 1 << 4;
    pub const L: u16 = 1 << 5;
    pub const V: u16 = 1 << 6;
    pub const T: u16 = 1 << 7;
    pub const LV: u16 = 1 << 8;
    pub const LVT: u16 = 1 << 9;
    pub const PICTOGRAPHIC: u16 = 1 << 10;
    pub const CONSONANT: u16 = 1 << 11;
    pub const LINKER: u16 = 1 << 12;
    pub const CONJUNCT_EXTEND: u16 = 1 << 13;
    pub const EMOJI: u16 = 1 << 14;
}

pub mod columns {
    /// The bits that hold one of the next three, or 0 for one column.
    pub const KIND: u16 = 3;
    pub const WIDE: u16 = 1;
    pub const AMBIGUOUS: u16 = 2;
    pub const ZERO: u16 = 3;
    /// May make an emoji sequence with the character before it.
    pub const JOINS_EMOJI: u16 = 1 << 2;
}

/// The low byte is the combining class. A form's bit says that it may change the character, or
/// merge it with an earlier one.
pub mod normal {
    pub const NFC: u16 = 1 << 8;
    pub const NFD: u16 = 1 << 9;
    pub const NFKC: u16 = 1 << 10;
    pub const NFKD: u16 = 1 << 11;
    /// The second of some pair that composes.
    pub const COMPOSES: u16 = 1 << 12;
}

/// What decides which marks `unaccent` drops.
pub mod accent {
    pub const MARK: u16 = 1;
    /// A mark of Hebrew or Arabic that makes no other letter.
    pub const POINT: u16 = 1 << 1;
    pub const LATIN_OR_GREEK: u16 = 1 << 2;
    /// The Cyrillic letter that `ё` is made of.
    pub const YE: u16 = 1 << 3;
    pub const CYRILLIC_VOWEL: u16 = 1 << 4;
}

/// The automaton for line breaks. It starts at a break, reads a symbol for each character until it
/// is dead, and gives the last place that it accepted.
pub mod breaking {
    pub const START: u8 = 0;
    pub const DEAD: u8 = u8::MAX;
    /// The length of a state's row of transitions.
    pub const SYMBOLS: usize = 128;
    pub const LETTER: u8 = 0;

    // The actions of a state.
    pub const ACCEPT: u8 = 1;
    /// Whether this place is a break depends on what follows.
    pub const PROPOSE: u8 = 1 << 1;
    /// The place that was last proposed is the break.
    pub const CONFIRM: u8 = 1 << 2;
}

/// Hangul syllables decompose and compose by arithmetic, and are in no table of mappings.
pub const SYLLABLES: std::ops::RangeInclusive<u32> = 0xac00..=0xd7a3;

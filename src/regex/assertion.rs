//! Anchors and word boundaries: what holds between two bytes.

use bytemuck::{Pod, Zeroable};

use crate::kernel::ByteSet;
use crate::utf8::{class, classes, lenient};

pub const WORD: ByteSet = ByteSet::ALNUM.with(b'_');

#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Assertion(pub u8);

impl Assertion {
    pub const START: Self = Self(0);
    pub const END: Self = Self(1);
    /// `\Z`
    pub const END_OR_LAST_NEWLINE: Self = Self(2);
    /// `\G`
    pub const ORIGIN: Self = Self(3);
    pub const LINE_START: Self = Self(4);
    pub const LINE_END: Self = Self(5);
    /// With `(?R)`, a line may also end in `\r\n` or `\r`.
    pub const CRLF_START: Self = Self(6);
    pub const CRLF_END: Self = Self(7);

    /// The rest are about words. Bit `2 * before + after` tells whether one holds when there is a
    /// word character before it, and after it.
    const ABOUT_WORDS: u8 = 1 << 4;
    const BY_CHARACTER: u8 = 1 << 5;
    pub const BOUNDARY: Self = Self(Self::ABOUT_WORDS | 0b0110);
    pub const NOT_BOUNDARY: Self = Self(Self::ABOUT_WORDS | 0b1001);
    pub const WORD_START: Self = Self(Self::ABOUT_WORDS | 0b0010);
    pub const WORD_END: Self = Self(Self::ABOUT_WORDS | 0b0100);
    pub const NO_WORD_BEFORE: Self = Self(Self::ABOUT_WORDS | 0b0011);
    pub const NO_WORD_AFTER: Self = Self(Self::ABOUT_WORDS | 0b0101);

    /// The same assertion about words, with Unicode's word characters.
    pub fn by_character(self) -> Self {
        Self(self.0 | Self::BY_CHARACTER)
    }

    pub fn is_by_character(self) -> bool {
        self.0 & Self::BY_CHARACTER != 0
    }

    /// The bytes that can come next where it holds.
    pub fn next_bytes(self) -> ByteSet {
        match self {
            Self::END => ByteSet::EMPTY,
            Self::END_OR_LAST_NEWLINE | Self::LINE_END => ByteSet::single(b'\n'),
            Self::CRLF_END => const { ByteSet::of(b"\r\n") },
            _ => ByteSet::ALL,
        }
    }

    /// `origin` is where the search began.
    #[inline(always)]
    pub fn holds(self, subject: &[u8], at: usize, origin: usize) -> bool {
        let (before, after) = (subject.get(at.wrapping_sub(1)), subject.get(at));
        if self.0 >= Self::ABOUT_WORDS {
            let sides = [before, after].map(|byte| byte.copied().unwrap_or(b' '));
            return match self.is_by_character() && !sides.is_ascii() {
                true => self.holds_between_characters(subject, at),
                false => self.holds_between(sides.map(|byte| WORD.contains(byte))),
            };
        }
        let splits_crlf = || (before, after) == (Some(&b'\r'), Some(&b'\n'));
        match self {
            Self::START => at == 0,
            Self::END => at == subject.len(),
            Self::END_OR_LAST_NEWLINE => matches!(subject[at..], [] | [b'\n']),
            Self::ORIGIN => at == origin,
            Self::LINE_START => matches!(before, None | Some(b'\n')),
            Self::LINE_END => matches!(after, None | Some(b'\n')),
            Self::CRLF_START => matches!(before, None | Some(b'\n' | b'\r')) && !splits_crlf(),
            _ => matches!(after, None | Some(b'\n' | b'\r')) && !splits_crlf(),
        }
    }

    #[inline(always)]
    fn holds_between(self, [before, after]: [bool; 2]) -> bool {
        self.0 >> (2 * u8::from(before) + u8::from(after)) & 1 != 0
    }

    /// An invalid byte is no word character. But an assertion that asks for none on one side needs
    /// a valid character there, so that none holds inside a character.
    #[inline(never)]
    fn holds_between_characters(self, subject: &[u8], at: usize) -> bool {
        if !lenient::is_boundary(subject, at) {
            return false;
        }
        let before = if at > 0 { lenient::decode_back(subject, at).0 } else { 0 };
        let after = if at < subject.len() { lenient::decode(subject, at).0 } else { 0 };
        let is_valid = match Self(self.0 & !Self::BY_CHARACTER) {
            Self::NOT_BOUNDARY => before.max(after) < lenient::INVALID,
            Self::NO_WORD_BEFORE => before < lenient::INVALID,
            Self::NO_WORD_AFTER => after < lenient::INVALID,
            _ => true,
        };
        is_valid && self.holds_between([before, after].map(|it| classes(it) & class::WORD != 0))
    }
}

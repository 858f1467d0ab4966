//! The charsets, their labels and their byte-order marks.

use bytemuck::{Pod, Zeroable};
use encoding_rs::*;

use super::ascii_len;
use super::code_page::{self, CodePage};
use crate::utf8;

/// Plain data, so that a reader can hold one: an index into [`STANDARD`], or past that into the code
/// pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Charset(u8);

#[rustfmt::skip]
static STANDARD: [&Encoding; 40] = [
    UTF_8, UTF_16LE, UTF_16BE, ISO_2022_JP, REPLACEMENT, BIG5, EUC_JP, EUC_KR, GBK, IBM866,
    ISO_8859_10, ISO_8859_13, ISO_8859_14, ISO_8859_15, ISO_8859_16, ISO_8859_2, ISO_8859_3,
    ISO_8859_4, ISO_8859_5, ISO_8859_6, ISO_8859_7, ISO_8859_8, ISO_8859_8_I, KOI8_R, KOI8_U,
    SHIFT_JIS, GB18030, MACINTOSH, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
    WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257, WINDOWS_1258, WINDOWS_874,
    X_MAC_CYRILLIC, X_USER_DEFINED,
];

impl Charset {
    pub const UTF_8: Self = Self(0);
    pub const UTF_16LE: Self = Self(1);
    pub const UTF_16BE: Self = Self(2);
    pub const ISO_2022_JP: Self = Self(3);
    /// What the standard makes of the labels of charsets that it declines to read.
    pub const REPLACEMENT: Self = Self(4);

    pub fn for_label(label: &[u8]) -> Option<Self> {
        let is = |name: &str| label.trim_ascii().eq_ignore_ascii_case(name.as_bytes());
        let is_page = |name: &&str| match label.trim_ascii().split_at_checked(3) {
            Some((ibm, number)) if ibm.eq_ignore_ascii_case(b"ibm") => {
                number == &name.as_bytes()[2..]
            }
            _ => is(name),
        };
        Some(Self::of(match Encoding::for_label(label) {
            Some(encoding) => encoding,
            None if is("cp932") => SHIFT_JIS,
            None if is("cp936") => GBK,
            None if is("cp949") => EUC_KR,
            None if is("cp950") => BIG5,
            None => {
                let index = code_page::NAMES.iter().position(is_page)?;
                return Some(Self((STANDARD.len() + index) as u8));
            }
        }))
    }

    pub(super) fn of(encoding: &'static Encoding) -> Self {
        let index = STANDARD.iter().position(|&known| known == encoding);
        index.map_or(Self::REPLACEMENT, |index| Self(index as u8))
    }

    /// `None` for a code page that the standard lacks.
    pub(super) fn standard(self) -> Option<&'static Encoding> {
        STANDARD.get(usize::from(self.0)).copied()
    }

    pub(super) fn code_page(self) -> Option<CodePage> {
        self.standard().is_none().then(|| CodePage::named(self.name()))?
    }

    pub fn name(self) -> &'static str {
        let page = || code_page::NAMES.get(usize::from(self.0) - STANDARD.len()).unwrap_or(&"?");
        self.standard().map_or_else(|| *page(), Encoding::name)
    }

    pub fn is_utf16(self) -> bool {
        self == Self::UTF_16LE || self == Self::UTF_16BE
    }

    /// The length of the start of a text that is the same in this charset and in UTF-8.
    pub fn same_len(self, text: &[u8]) -> usize {
        match self.standard() {
            _ if self == Self::UTF_8 => utf8::valid_len(text),
            Some(encoding) if !encoding.is_ascii_compatible() => 0,
            _ => ascii_len(text),
        }
    }

    /// Its byte-order mark, which is empty if it has none.
    pub const fn mark(self) -> &'static [u8] {
        match self {
            Self::UTF_8 => b"\xef\xbb\xbf",
            Self::UTF_16LE => b"\xff\xfe",
            Self::UTF_16BE => b"\xfe\xff",
            _ => b"",
        }
    }
}

pub const UTF_32_MARKS: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];

/// What the first bytes of a text tell of its charset.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// They are the start of a mark, and more may follow.
    Unfinished,
    None,
    Of(Charset),
    Utf32,
}

impl Mark {
    /// A mark outranks the charset that is `named`. But the marks of UTF-8 and UTF-32 are also
    /// text in UTF-16, so they do not outrank that.
    pub fn of(start: &[u8], is_whole: bool, named: Charset) -> Self {
        let unicode = |charset: Charset| (charset.mark(), Self::Of(charset));
        let marks = [
            (UTF_32_MARKS[0], Self::Utf32),
            (UTF_32_MARKS[1], Self::Utf32),
            unicode(Charset::UTF_8),
            unicode(Charset::UTF_16LE),
            unicode(Charset::UTF_16BE),
        ];
        for &(bytes, mark) in &marks[if named.is_utf16() { 3 } else { 0 }..] {
            if start.starts_with(bytes) {
                return mark;
            } else if !is_whole && bytes.starts_with(start) {
                return Self::Unfinished;
            }
        }
        Self::None
    }
}

//! The charsets, their labels and their byte-order marks.

use bytemuck::{Pod, Zeroable};
use encoding_rs::*;

/// Plain data, so that a reader can hold one: an index into [`STANDARD`], or else code page 437.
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
    const CP437: Self = Self(u8::MAX);

    pub fn for_label(label: &[u8]) -> Option<Self> {
        let is = |name: &str| label.trim_ascii().eq_ignore_ascii_case(name.as_bytes());
        Some(Self::of(match Encoding::for_label(label) {
            Some(encoding) => encoding,
            None if is("cp437") || is("ibm437") => return Some(Self::CP437),
            None if is("cp932") => SHIFT_JIS,
            None if is("cp936") => GBK,
            None if is("cp949") => EUC_KR,
            None if is("cp950") => BIG5,
            None => return None,
        }))
    }

    pub(super) fn of(encoding: &'static Encoding) -> Self {
        let index = STANDARD.iter().position(|&known| known == encoding);
        index.map_or(Self::REPLACEMENT, |index| Self(index as u8))
    }

    /// `None` for code page 437, which the standard lacks.
    pub(super) fn standard(self) -> Option<&'static Encoding> {
        STANDARD.get(usize::from(self.0)).copied()
    }

    pub fn name(self) -> &'static str {
        self.standard().map_or("cp437", Encoding::name)
    }

    pub fn is_utf16(self) -> bool {
        self == Self::UTF_16LE || self == Self::UTF_16BE
    }

    /// Whether ASCII text is the same bytes in it.
    pub fn keeps_ascii(self) -> bool {
        self.standard().is_none_or(Encoding::is_ascii_compatible)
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

    /// The charset whose mark the bytes start with. A mark of UTF-16 is text in other charsets, so
    /// it counts only if none is named, or UTF-16.
    pub fn marked(bytes: &[u8], named: Option<Self>) -> Option<Self> {
        [Self::UTF_8, Self::UTF_16LE, Self::UTF_16BE].into_iter().find(|charset| {
            bytes.starts_with(charset.mark())
                && named.is_none_or(|named| named.is_utf16() == charset.is_utf16())
        })
    }
}

pub const UTF_32_MARKS: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];

//! The options of a reader, as plain data.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::scan::{Syntax, ends_line};

const DEFAULT_MAX_RECORD: u64 = 64 << 20;

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Settings {
    pub max_record: u64,
    pub syntax: Syntax,
    pub comment: CommentPrefix,
    pub header: Header,
    pub knows_separator: bool,
    /// Each of these is true until an option settles the matter.
    pub guesses_titles: bool,
    pub guesses_comments: bool,
    pub doubts_quotes: bool,
    pub doubts_blanks: bool,
    pub(super) padding: [u8; 7],
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            max_record: DEFAULT_MAX_RECORD,
            syntax: Syntax::RFC_4180,
            comment: CommentPrefix::default(),
            header: Header::None,
            knows_separator: false,
            guesses_titles: true,
            guesses_comments: true,
            doubts_quotes: true,
            doubts_blanks: true,
            padding: [0; 7],
        }
    }
}

impl Settings {
    pub fn set_separator(&mut self, separator: u8) {
        (self.syntax.separator, self.knows_separator) = (separator, true);
    }

    #[inline(always)]
    pub(super) fn max_record(&self) -> usize {
        self.max_record.try_into().unwrap_or(usize::MAX)
    }
}

/// Where the names of the columns are.
#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
pub enum Header {
    None,
    InText,
    Given,
}

/// What a comment starts with. It is empty if there are none.
#[derive(Clone, Copy, Default, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct CommentPrefix {
    bytes: [u8; 22],
    len: u8,
}

impl CommentPrefix {
    pub fn new(text: &[u8]) -> Option<Self> {
        let mut prefix = Self { len: text.len() as u8, ..Self::default() };
        prefix.bytes.get_mut(..text.len())?.copy_from_slice(text);
        (!text.is_empty() && !text.iter().any(|&byte| ends_line(byte))).then_some(prefix)
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.len.into()).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn may_start_with(&self, byte: u8) -> bool {
        byte == self.bytes[0] && self.len > 0
    }

    pub(super) fn starts(&self, line: &[u8]) -> bool {
        self.len > 0 && line.starts_with(self.bytes())
    }
}

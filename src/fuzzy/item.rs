//! An item, as one byte for each letter, so that vectors can search it. ASCII is that already.
//! Other text is read into a list of letters, for which the bytes are only hints.

use bytemuck::{Pod, Zeroable};

use super::fold::byte_of;
use super::query::{Rules, Wanted};
use crate::kernel::scan;
use crate::kernel::{Kernel, Sink};
use crate::span::Span;
use crate::utf8::lenient::INVALID;
use crate::utf8::{Output, class, classes};

/// What a letter means for the starts of words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Slash,
    Separator,
    Capital,
    /// Any other part of a word.
    Small,
}

static ASCII_KINDS: [Kind; 0x80] = {
    let (mut kinds, mut byte) = ([Kind::Separator; 0x80], 0);
    while byte < 0x80 {
        kinds[byte as usize] = match byte {
            b'/' | b'\\' => Kind::Slash,
            b'A'..=b'Z' => Kind::Capital,
            b'a'..=b'z' | b'0'..=b'9' => Kind::Small,
            _ => Kind::Separator,
        };
        byte += 1u8;
    }
    kinds
};

/// A letter of an item that is not ASCII.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Record {
    offset: usize,
    letter: u32,
    was_capital: u8,
}

const RECORD: usize = size_of::<Record>();

/// Writes the records of a text that is not ASCII.
pub fn write_records(text: &[u8], rules: Rules, out: &mut Output) {
    rules.folding.each(text, |offset, letter, was_capital| {
        let record = Record { offset, letter, was_capital: was_capital.into() };
        out.put_prefix::<RECORD>(bytemuck::cast_ref(&record), RECORD);
    });
}

/// How many letters these records hold.
pub fn count(records: &[u8]) -> usize {
    records.len() / RECORD
}

/// Writes a byte for each record.
pub fn write_bytes(records: &[u8], out: &mut Sink) {
    let records: &[Record] = bytemuck::cast_slice(records);
    out.extend_with(records.iter().map(|record| [byte_of(record.letter, record.was_capital != 0)]));
}

/// Its places count letters, from 0.
#[derive(Clone, Copy)]
pub struct Item<'i> {
    pub(super) bytes: &'i [u8],
    records: &'i [Record],
}

impl<'i> Item<'i> {
    /// Takes an ASCII text and no records, or what the functions above wrote.
    pub fn new(bytes: &'i [u8], records: &'i [u8]) -> Self {
        Self { bytes, records: bytemuck::try_cast_slice(records).unwrap_or_default() }
    }

    /// Where the character of this letter starts in the text.
    pub(super) fn offset(&self, place: usize) -> usize {
        self.records.get(place).map_or(place, |record| record.offset)
    }

    #[inline(always)]
    pub(super) fn kind(&self, place: usize) -> Kind {
        if let Some(&kind) = ASCII_KINDS.get(usize::from(self.bytes[place])) {
            return kind;
        }
        let Record { letter, was_capital, .. } = self.records[place];
        if was_capital != 0 {
            Kind::Capital
        } else if letter >= INVALID || classes(letter) & class::WORD != 0 {
            Kind::Small
        } else {
            Kind::Separator
        }
    }

    /// Whether the letter is at a place that has one of its bytes.
    #[inline(always)]
    fn confirms(&self, wanted: &Wanted, place: usize) -> bool {
        wanted.letter < 0x80 || self.records[place].letter == wanted.letter
    }

    /// The first place of a letter, from `from` on.
    #[inline(always)]
    pub(super) fn find(
        &self,
        kernel: impl Kernel,
        wanted: &Wanted,
        mut from: usize,
    ) -> Option<usize> {
        loop {
            let place = scan::find(kernel, wanted.bytes(), self.bytes, from);
            if place == self.bytes.len() {
                return None;
            } else if self.confirms(wanted, place) {
                return Some(place);
            }
            from = place + 1;
        }
    }

    /// The last place of a letter before `end`.
    #[inline(always)]
    pub(super) fn find_back(
        &self,
        kernel: impl Kernel,
        wanted: &Wanted,
        mut end: usize,
    ) -> Option<usize> {
        loop {
            end = scan::find_back(kernel, wanted.bytes(), self.bytes, Span::new(0, end))
                .checked_sub(1)?;
            if self.confirms(wanted, end) {
                return Some(end);
            }
        }
    }
}

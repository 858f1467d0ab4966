//! Making sure that no guess of the reader's goes wrong on what was written.
//!
//! Fields are first written with the fewest quotes. Only a text that would not read back gets more.

use super::guess::sample::SAMPLE;
use super::guess::separator::CANDIDATES;
use super::guess::wide::UTF_16_SAMPLE;
use super::scan::{Form, NO_SEPARATOR, Syntax, ends_line};
use super::{CsvReader, Record, Settings};
use crate::formats::charset::{Ending, Transcoder};
use crate::kernel::{Sink, dispatch};

/// What the writer has seen of its records.
#[derive(Clone, Copy, Default)]
pub struct Written {
    widest: usize,
    is_ragged: bool,
    pub may_have_dittos: bool,
}

/// What may be done to a text that would not read back, from the mildest on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    /// Quote the fields that hold another separator.
    QuoteSeparators,
    QuoteAll,
    /// Do that, below a `sep=` line.
    NameSeparator,
}

pub const REMEDIES: [Remedy; 3] =
    [Remedy::QuoteSeparators, Remedy::QuoteAll, Remedy::NameSeparator];

impl Written {
    #[inline(always)]
    pub fn add_record(&mut self, width: usize) {
        self.is_ragged |= width != self.widest && width > 0 && self.widest > 0;
        self.widest = self.widest.max(width);
    }

    /// Whether the text reads back: with no option, if its separator is one that the reader tries.
    pub fn reads_back(self, text: &[u8], separator: u8) -> bool {
        if !self.may_mislead(text, separator) {
            return true;
        }
        let mut settings = Settings { max_record: u64::MAX, ..Settings::default() };
        if !CANDIDATES.contains(&separator) {
            settings.set_separator(separator);
        }
        let mut reader = CsvReader::new(settings, Transcoder::BYTES, 0);
        reader.transcoder.ending = Ending::Nothing;
        if reader.settle_separator(text).is_err() {
            return false;
        }
        let chosen = reader.settings.syntax.separator;
        let is_right = chosen == separator || chosen == NO_SEPARATOR && self.widest <= 1;
        if !is_right || !self.may_have_dittos {
            return is_right;
        }
        let mut record = Record::default();
        loop {
            match reader.next(text, &mut record) {
                Ok(true) => {}
                last => return last.is_ok(),
            }
        }
    }

    /// Most short texts are plainly fine, and are spared the reading.
    fn may_mislead(self, text: &[u8], separator: u8) -> bool {
        let has_rival = |&other: &u8| other != separator && memchr::memchr(other, text).is_some();
        self.is_ragged
            || self.may_have_dittos
            || text.len() > SAMPLE
            || matches!(text.first(), Some(b'#' | b'/' | ..b' '))
            || memchr::memchr(0, &text[..text.len().min(UTF_16_SAMPLE)]).is_some()
            || CANDIDATES.iter().any(has_rival)
    }
}

impl Remedy {
    /// The most that [`Remedy::apply`] writes.
    pub fn room_for(text: &[u8], separator: u8) -> usize {
        let ends = text.iter().filter(|&&byte| byte == separator || ends_line(byte)).count();
        text.len() + 2 * ends + "sep=;\r\n".len()
    }

    /// Writes the text again.
    pub fn apply(self, text: &[u8], separator: u8, newline: &[u8], out: &mut Sink) {
        if self == Self::NameSeparator {
            [b"sep=", &[separator][..], newline].iter().for_each(|part| out.extend(part));
        }
        let (syntax, mut at) = (Syntax { separator, ..Syntax::RFC_4180 }, 0);
        while let Some(&byte) = text.get(at) {
            if ends_line(byte) {
                out.push(byte);
                at += 1;
                continue;
            }
            let end = dispatch!(|kernel| syntax.fields(kernel, text, at, |field, whole| {
                let value = whole.of(text);
                let is_chosen = self != Self::QuoteSeparators
                    || value.iter().any(|byte| CANDIDATES.contains(byte));
                let quotes = usize::from(is_chosen && field.form == Form::Bare);
                out.fill(separator, usize::from(whole.start > at));
                out.fill(b'"', quotes);
                out.extend(value);
                out.fill(b'"', quotes);
                true
            }));
            at = end.expect("the writer closes its quotes");
        }
    }
}

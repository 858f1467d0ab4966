//! Reading records in turn: the lines before the table, the limits, and the end of the text.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::encoding::looks_like_utf16;
use super::scan::{Syntax, count_line_ends, skip_line_ends};
use super::sniff::{self, SAMPLE, Sample};
use super::{Cause, Encoding, Fault, HINT, Record, hint, may_become_hint};
use crate::kernel::dispatch;

const DEFAULT_MAX_RECORD: usize = 64 << 20;
/// Past this length, an unfinished record is scanned again only once it may have doubled.
const LONG_RECORD: usize = 1024;

/// What comes next. Each is passed over where the options have no use for it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, CheckedBitPattern, NoUninit)]
#[repr(u8)]
enum Stage {
    Hint,
    Separator,
    Titles,
    Header,
    Body,
}

/// What follows the text that has arrived.
#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
enum Sequel {
    More,
    Nothing,
    /// Bytes that are not of the encoding.
    Invalid,
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Reader {
    /// The line ends in the text that has been dropped.
    lines: u64,
    /// How much of the text has been read. It never parts a `\r` from its `\n`.
    at: usize,
    pub max_record: usize,
    separator: u8,
    knows_separator: bool,
    pub trims: bool,
    pub has_header: bool,
    pub encoding: Encoding,
    stage: Stage,
    sequel: Sequel,
    /// Whether the header has several names, so that a line of white space is no record.
    is_wide: bool,
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            lines: 0,
            at: 0,
            max_record: DEFAULT_MAX_RECORD,
            separator: b',',
            knows_separator: false,
            trims: false,
            has_header: false,
            encoding: Encoding::Unknown,
            stage: Stage::Hint,
            sequel: Sequel::More,
            is_wide: false,
        }
    }
}

impl Reader {
    pub fn set_separator(&mut self, separator: u8) {
        (self.separator, self.knows_separator) = (separator, true);
    }

    /// Learns the encoding from the first bytes, and returns them without their mark.
    pub fn take_mark<'b>(&mut self, bytes: &'b [u8], is_last: bool) -> &'b [u8] {
        if self.encoding != Encoding::Unknown {
            return bytes;
        }
        let (encoding, mark) = Encoding::of(bytes, is_last);
        self.encoding = encoding;
        &bytes[mark..]
    }

    /// Notes that text has arrived, and the bytes after it that did not convert.
    pub fn arrive(&mut self, unconverted: usize, is_last: bool) {
        const LONGEST_CHARACTER: usize = 4;
        self.sequel = match (unconverted, is_last) {
            _ if self.encoding == Encoding::Utf32 => Sequel::Invalid,
            (0, true) => Sequel::Nothing,
            (..LONGEST_CHARACTER, false) => Sequel::More,
            _ => Sequel::Invalid,
        };
    }

    /// Returns the part of the text that is still needed, with which the next text must start.
    pub fn drop_read<'t>(&mut self, text: &'t [u8]) -> &'t [u8] {
        let (read, unread) = text.split_at(std::mem::take(&mut self.at));
        self.lines += count_line_ends(read);
        unread
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    /// Once [`Reader::next`] has no record: the bytes worth waiting for, or `None` at the end.
    pub fn wanted(&self, text: &[u8]) -> Option<usize> {
        let unread = text.len().saturating_sub(self.at);
        (self.sequel == Sequel::More).then_some(if unread > LONG_RECORD { unread } else { 1 })
    }

    pub fn awaits_header(&self) -> bool {
        self.has_header && self.stage < Stage::Body
    }

    /// Scans the next record, and tells whether there was a whole one. The header comes first.
    #[inline(always)]
    pub fn next(&mut self, text: &[u8], record: &mut Record) -> Result<bool, Fault> {
        let found = match self.stage {
            Stage::Body => self.scan(text, record)?,
            _ => self.start(text, record)?,
        };
        if found {
            self.at = record.span.end;
        } else if self.sequel == Sequel::Invalid {
            let is_utf32 = self.encoding == Encoding::Utf32;
            let cause = if is_utf32 { Cause::Utf32 } else { Cause::InvalidUtf16 };
            return Err(self.fault(text, text.len(), cause));
        }
        Ok(found)
    }

    /// Goes back to the record that was just read, which is bad data.
    #[cold]
    pub fn reject(&mut self, text: &[u8], record: &Record, cause: Cause) -> Fault {
        self.at = record.span.start;
        self.fault(text, self.at, cause)
    }

    #[cold]
    fn fault(&self, text: &[u8], at: usize, cause: Cause) -> Fault {
        Fault { line: self.line_of(text, at), cause }
    }

    fn line_of(&self, text: &[u8], at: usize) -> u64 {
        self.lines + count_line_ends(&text[..at]) + 1
    }

    #[inline(always)]
    fn syntax(&self) -> Syntax {
        Syntax { separator: self.separator, trims: self.trims }
    }

    /// Moves to the start of a line that is not empty, and tells whether there is one.
    #[inline(always)]
    fn reach_line(&mut self, text: &[u8]) -> bool {
        let start = skip_line_ends(text, self.at);
        let may_be_half = start == text.len() && start > self.at && text[start - 1] == b'\r';
        self.at = start - usize::from(may_be_half);
        start < text.len()
    }

    /// Moves to the start of the next record that counts, and scans it.
    #[inline]
    fn scan(&mut self, text: &[u8], record: &mut Record) -> Result<bool, Fault> {
        dispatch!(|kernel| {
            while self.reach_line(text) {
                // One byte past the limit is enough to refuse the record.
                let reach = self.at.saturating_add(self.max_record).saturating_add(1);
                record.scan(kernel, self.syntax(), text.get(..reach).unwrap_or(text), self.at);
                let is_cut = record.span.end == text.len() && self.sequel != Sequel::Nothing;
                if record.span.len() > self.max_record {
                    return Err(self.too_long(text, record));
                } else if is_cut {
                    break;
                } else if record.lost_quote.is_some() || record.open_quote.is_some() {
                    return Err(self.bad_quote(text, record));
                }
                let is_blank = (self.trims || self.is_wide) && record.is_blank(text);
                if !(is_blank || self.has_header && record.filled == 0) {
                    return Ok(true);
                }
                self.at = record.span.end;
            }
            Ok(false)
        })
    }

    #[cold]
    fn too_long(&self, text: &[u8], record: &Record) -> Fault {
        let cause =
            if record.open_quote.is_some() { Cause::TooLongInQuotes } else { Cause::TooLong };
        self.fault(text, self.at, cause(self.max_record))
    }

    #[cold]
    fn bad_quote(&self, text: &[u8], record: &Record) -> Fault {
        match record.lost_quote {
            Some(lost) => {
                self.fault(text, lost.start, Cause::LostQuote(self.line_of(text, lost.end)))
            }
            None => self.fault(text, record.open_quote.unwrap_or(self.at), Cause::OpenQuote),
        }
    }

    /// The text from here on that a choice may rest on, once it has all arrived.
    fn sample<'t>(&self, text: &'t [u8]) -> Option<Sample<'t>> {
        let rest = &text[self.at..];
        let sample = Sample { text: rest, is_whole: self.sequel == Sequel::Nothing };
        (rest.len() > SAMPLE || self.sequel != Sequel::More).then(|| sample.first(SAMPLE))
    }

    /// Goes through what comes before the first record, and scans that.
    #[inline(never)]
    fn start(&mut self, text: &[u8], record: &mut Record) -> Result<bool, Fault> {
        if self.stage == Stage::Hint {
            if may_become_hint(text) && self.sequel == Sequel::More {
                return Ok(false);
            } else if let Some(separator) = hint(text) {
                self.set_separator(if self.knows_separator { self.separator } else { separator });
                self.at = HINT;
            }
            self.stage = Stage::Separator;
        }
        if self.stage == Stage::Separator {
            if !self.knows_separator {
                let has_line = self.reach_line(text);
                let Some(sample) = self.sample(text).filter(|_| has_line) else { return Ok(false) };
                if looks_like_utf16(sample.text) {
                    return Err(self.fault(text, self.at, Cause::UnmarkedUtf16));
                }
                let separator = sniff::separator(sample, self.trims);
                self.set_separator(separator.map_err(|cause| self.fault(text, self.at, cause))?);
            }
            self.stage = if self.has_header { Stage::Titles } else { Stage::Body };
        }
        if self.stage == Stage::Titles {
            if !self.scan(text, record)? {
                return Ok(false);
            } else if record.filled == 1 {
                let Some(sample) = self.sample(text) else { return Ok(false) };
                self.at += sniff::header_offset(sample, self.syntax(), record);
            }
            self.stage = Stage::Header;
        }
        let found = self.scan(text, record)?;
        if found && self.stage == Stage::Header {
            (self.stage, self.is_wide) = (Stage::Body, record.filled > 1);
        }
        Ok(found)
    }
}

//! Reading records in turn. `start` goes through what comes before the table, and `arrival` takes
//! a text that comes in pieces.

mod arrival;
mod start;

use bytemuck::{CheckedBitPattern, NoUninit};

use super::guess::header::HeaderTraits;
use super::guess::quotes::{has_ditto_marks, has_padded_quote, lost_quote, seems_escaped};
use super::guess::sample::{Role, Sample};
use super::scan::{count_line_ends, ends_line, skip_line_ends};
use super::unfinished::Place;
use super::{Cause, END_OF_FILE, Fault, Header, MARK, Quotes, Record, Settings};
use crate::formats::charset::{Ending, Transcoder};
use crate::kernel::dispatch;

/// What comes next. Each is passed over where the options have no use for it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, CheckedBitPattern, NoUninit)]
#[repr(u8)]
enum Stage {
    Hint,
    Separator,
    Titles,
    Header,
    /// The first records after the header, one of which may be the true one.
    Opening,
    Body,
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct CsvReader {
    pub settings: Settings,
    /// The line ends in the text that has been dropped.
    lines: u64,
    lines_to_skip: u64,
    /// Where the header starts and, in the opening, where the last record ends.
    header_line: u64,
    last_line: u64,
    /// Where the quote opens in a record that is followed, if nothing else is wrong with that.
    open_quote_line: u64,
    /// How much of the text has been read. It never parts a `\r` from its `\n`.
    at: usize,
    /// The bytes of text that a guess still waits for.
    awaited: usize,
    /// The length so far of the record that is followed.
    followed: usize,
    /// The fields of the last record, if several were filled and none was odd.
    usual_width: usize,
    header: HeaderTraits,
    pub transcoder: Transcoder,
    stage: Stage,
    place: Place,
    /// Whether the header has several names, so that a line of white space is no record.
    is_wide: bool,
    /// Whether comments stood above the header.
    has_comments: bool,
    /// Whether the first column has no name, and no value so far.
    pub hides_first_column: bool,
    padding: [u8; 5],
}

impl CsvReader {
    pub fn new(settings: Settings, transcoder: Transcoder, lines_to_skip: u64) -> Self {
        Self {
            settings,
            lines: 0,
            lines_to_skip,
            header_line: 0,
            last_line: 0,
            open_quote_line: 0,
            at: 0,
            awaited: 0,
            followed: 0,
            usual_width: 0,
            header: HeaderTraits::default(),
            transcoder,
            stage: Stage::Hint,
            place: Place::Outside,
            is_wide: false,
            has_comments: false,
            hides_first_column: false,
            padding: [0; 5],
        }
    }

    /// Notes how many names the option `header` gives.
    pub fn set_width(&mut self, width: usize) {
        self.is_wide = width > 1;
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn awaits_header(&self) -> bool {
        self.settings.header == Header::InText && self.stage < Stage::Opening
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
            self.usual_width = if record.filled > 1 && !record.is_odd { record.count } else { 0 };
        } else if self.transcoder.ending == Ending::Invalid {
            return Err(self.fault(text, text.len(), Cause::Invalid(self.transcoder.charset)));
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

    /// The text from here on, as far as it has arrived.
    fn ahead<'t>(&'t self, text: &'t [u8]) -> Sample<'t> {
        let (syntax, comment) = (self.settings.syntax, &self.settings.comment);
        let is_whole = self.transcoder.ending == Ending::Nothing;
        Sample { text: &text[self.at..], is_whole, syntax, comment }
    }

    /// Moves to the start of a line that is not to be passed over, and tells whether there is one.
    #[inline(always)]
    fn reach_line(&mut self, text: &[u8]) -> bool {
        while self.lines_to_skip == 0 || self.skip_lines(text) {
            let start = skip_line_ends(text, self.at);
            let may_be_half = start == text.len() && start > self.at && text[start - 1] == b'\r';
            self.at = start - usize::from(may_be_half);
            let Some(&first) = text.get(start) else { break };
            if first != END_OF_FILE
                && first != MARK[0]
                && !self.settings.comment.may_start_with(first)
            {
                return true;
            } else if self.settings.syntax.starts_with_mark(&text[start..]) {
                self.at += MARK.len();
                continue;
            }
            match self.is_passed_over(&text[start..]) {
                Some(true) => self.lines_to_skip = 1,
                answer => return answer.is_some(),
            }
        }
        false
    }

    /// Whether a line is a comment or only Ctrl-Z, unless too little has arrived to tell.
    #[cold]
    fn is_passed_over(&self, line: &[u8]) -> Option<bool> {
        /// CP/M filled a file's last block of this size with Ctrl-Z.
        const MOST_MARKS: usize = 128;
        let (comment, is_open) = (&self.settings.comment, self.transcoder.ending == Ending::More);
        let marks = line.iter().take(MOST_MARKS).take_while(|&&byte| byte == END_OF_FILE).count();
        if comment.starts(line) {
            return Some(true);
        } else if is_open
            && (marks == line.len() || comment.bytes().starts_with(line) || MARK.starts_with(line))
        {
            return None;
        }
        let is_mark = marks > 0 && self.settings.syntax.separator != END_OF_FILE;
        Some(is_mark && line.get(marks).is_none_or(|&byte| ends_line(byte)))
    }

    /// Passes over what has arrived of the lines to skip, and tells whether that was all.
    #[cold]
    fn skip_lines(&mut self, text: &[u8]) -> bool {
        while self.lines_to_skip > 0 {
            let rest = &text[self.at..];
            self.at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            self.at += match text[self.at..] {
                [] | [b'\r'] => return false,
                [b'\r', b'\n', ..] => 2,
                _ => 1,
            };
            self.lines_to_skip -= 1;
        }
        true
    }

    /// Moves to the start of the next record that counts, and scans it.
    #[inline]
    fn scan(&mut self, text: &[u8], record: &mut Record) -> Result<bool, Fault> {
        let (syntax, max_record) = (self.settings.syntax, self.settings.max_record());
        dispatch!(|kernel| {
            while self.reach_line(text) {
                // One byte past the limit is enough to refuse the record.
                let reach = self.at.saturating_add(max_record).saturating_add(1);
                record.scan(kernel, syntax, text.get(..reach).unwrap_or(text), self.at);
                if record.span.len() > max_record {
                    return Err(self.fault(
                        text,
                        self.at,
                        self.too_long(record.open_quote.is_some()),
                    ));
                } else if record.span.end == text.len() && !self.ends_with(text, record) {
                    break;
                } else if record.is_odd || record.open_quote.is_some() {
                    self.check_quotes(text, record)?;
                }
                let is_blank = (syntax.trims || self.is_wide) && record.is_blank(text);
                if !(is_blank || self.settings.header != Header::None && record.filled == 0) {
                    if self.is_wide && text[self.at] == b'#' {
                        self.check_comment(text, record)?;
                    }
                    return Ok(true);
                }
                self.at = record.span.end;
            }
            Ok(false)
        })
    }

    /// Tells whether a record that reaches the end of the text is whole, and takes Ctrl-Z off it.
    #[inline(never)]
    fn ends_with(&mut self, text: &[u8], record: &mut Record) -> bool {
        if self.transcoder.ending != Ending::Nothing {
            self.follow(text, record);
            return false;
        }
        let syntax = self.settings.syntax;
        if let [before @ .., END_OF_FILE] = text
            && syntax.separator != END_OF_FILE
        {
            dispatch!(|kernel| record.scan(kernel, syntax, before, self.at));
        }
        true
    }

    #[cold]
    fn too_long(&self, is_in_quotes: bool) -> Cause {
        let cause = if is_in_quotes { Cause::TooLongInQuotes } else { Cause::TooLong };
        cause(self.settings.max_record())
    }

    #[cold]
    fn check_quotes(&self, text: &[u8], record: &Record) -> Result<(), Fault> {
        let (doubts, text) = (self.settings.doubts_quotes, &text[..record.span.end]);
        // A title is not read as fields.
        let doubts_blanks = self.settings.doubts_blanks
            && record.syntax.quotes == Quotes::All
            && self.stage != Stage::Titles;
        let (at, cause) = if doubts_blanks && has_padded_quote(text, record) {
            (self.at, Cause::PaddedQuote)
        } else if doubts && seems_escaped(text, record) {
            (self.at, Cause::EscapedQuote)
        } else if let Some(lost) = lost_quote(record.syntax, text, self.at) {
            (lost.start, Cause::LostQuote(self.line_of(text, lost.end)))
        } else if let Some(quote) = record.open_quote {
            (quote, Cause::OpenQuote)
        } else if doubts && has_ditto_marks(text, record, self.usual_width) {
            (self.at, Cause::DittoMark)
        } else {
            return Ok(());
        };
        Err(self.fault(text, at, cause))
    }

    /// Refuses a record that starts with `#` if it is more like a comment than like the others.
    #[cold]
    fn check_comment(&self, text: &[u8], record: &Record) -> Result<(), Fault> {
        let Settings { guesses_comments, guesses_titles, header, .. } = self.settings;
        if !(guesses_comments && guesses_titles && header == Header::InText) {
            return Ok(());
        }
        let sample = self.ahead(&text[..record.span.end]);
        let line = sample.line_at(0);
        let is_unlike = record.count != self.header.width as usize
            || line.role == Role::InProse && !self.header.is_prose();
        if record.count == 1 || sample.is_comment(line) && (is_unlike || self.has_comments) {
            return Err(self.fault(text, self.at, Cause::MaybeComment));
        }
        Ok(())
    }
}

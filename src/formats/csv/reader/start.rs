//! What comes before the table, and the guesses that are made there.

use super::{CsvReader, Stage};
use crate::formats::charset::Ending;
use crate::formats::csv::guess::header::{self, Doubt, HeaderTraits};
use crate::formats::csv::guess::sample::{Row, SAMPLE, Sample};
use crate::formats::csv::guess::separator;
use crate::formats::csv::guess::wide::{UTF_16_SAMPLE, may_be_wide, unmarked_wide};
use crate::formats::csv::prologue::{HINT, hint, is_type_line, may_become_hint};
use crate::formats::csv::{Cause, Fault, Header, Record};

/// A better header is looked for within so many lines of the first.
const OPENING_LINES: u64 = 32;
/// It is judged by so many rows below it, within so many bytes.
const ROWS_BELOW: usize = 3;
const LOOK_AHEAD: usize = 8 << 10;

impl CsvReader {
    /// Goes through the stages up to the next record, and scans that.
    #[inline(never)]
    pub(super) fn start(&mut self, text: &[u8], record: &mut Record) -> Result<bool, Fault> {
        if self.stage < Stage::Titles && !self.settle_separator(text)?
            || self.stage == Stage::Titles && !self.pass_titles(text, record)?
            || !self.scan(text, record)?
        {
            return Ok(false);
        }
        match self.stage {
            Stage::Header => self.note_header(text, record),
            Stage::Opening => return self.check_opening(text, record),
            _ => {}
        }
        Ok(true)
    }

    /// Tells whether so many bytes from here on have arrived, or all that will.
    fn has_arrived(&mut self, text: &[u8], len: usize) -> bool {
        let missing = (len + 1).saturating_sub(text.len() - self.at);
        self.awaited = if self.transcoder.ending == Ending::More { missing } else { 0 };
        self.awaited == 0
    }

    /// Tells whether enough of the text has arrived for that.
    pub(in crate::formats::csv) fn settle_separator(&mut self, text: &[u8]) -> Result<bool, Fault> {
        let has_header = self.settings.header == Header::InText;
        let guesses_titles = has_header && self.settings.guesses_titles;
        if self.stage == Stage::Hint {
            let has_type = if guesses_titles { is_type_line(text) } else { Some(false) };
            if (has_type.is_none() || may_become_hint(text))
                && self.transcoder.ending == Ending::More
            {
                return Ok(false);
            } else if let Some(separator) = hint(text) {
                if !self.settings.knows_separator {
                    self.settings.set_separator(separator);
                }
                self.at = HINT;
            } else if !self.check_width(text)? {
                return Ok(false);
            }
            self.lines_to_skip += u64::from(has_type == Some(true));
            self.stage = Stage::Separator;
        }
        if !self.reach_line(text) {
            return Ok(false);
        }
        if !self.settings.knows_separator {
            if !self.has_arrived(text, SAMPLE) {
                return Ok(false);
            }
            let sample = self.ahead(text).first(SAMPLE);
            let chosen = separator::choose(sample, has_header && !guesses_titles);
            self.settings.set_separator(chosen.map_err(|cause| self.fault(text, self.at, cause))?);
        }
        self.stage = match has_header {
            true if guesses_titles => Stage::Titles,
            true => Stage::Header,
            false => Stage::Body,
        };
        Ok(true)
    }

    /// Refuses UTF-16 with no mark. Tells whether enough has arrived to rule that out.
    fn check_width(&mut self, text: &[u8]) -> Result<bool, Fault> {
        let separator = self.settings.syntax.separator;
        if self.settings.knows_separator {
            if separator == 0 {
                return Ok(true);
            }
            // A slow source is not kept waiting, unless its first line is strange.
            let head = self.ahead(text).first(UTF_16_SAMPLE).text;
            let is_cut = head.len() < UTF_16_SAMPLE && self.transcoder.ending == Ending::More;
            match may_be_wide(head, separator) {
                Some(true) => {}
                answer => return Ok(answer.is_some() || !is_cut),
            }
        }
        if !self.has_arrived(text, UTF_16_SAMPLE) {
            return Ok(false);
        }
        unmarked_wide(&text[self.at..])
            .map_or(Ok(true), |cause| Err(self.fault(text, self.at, cause)))
    }

    /// Tells whether enough of the text has arrived for that.
    fn pass_titles(&mut self, text: &[u8], record: &mut Record) -> Result<bool, Fault> {
        if !self.scan(text, record)? {
            return Ok(false);
        }
        let first = self.ahead(&text[..record.span.end]);
        let is_comment = self.settings.guesses_comments && first.is_comment(first.line_at(0));
        let lacks_first = matches!(record.batch(), [first, _] if !first.is_filled());
        if is_comment || record.filled == 1 && !lacks_first {
            if !self.has_arrived(text, SAMPLE) {
                return Ok(false);
            }
            let found =
                header::find(self.ahead(text).first(SAMPLE), self.settings.guesses_comments);
            let offset = found.map_err(|Doubt { first, second }| {
                let (first, second) = (self.at + first, self.line_of(text, self.at + second));
                self.fault(text, first, two_headers(text[first] == b'#', second))
            })?;
            self.has_comments = is_comment && offset > 0;
            self.at += offset;
        }
        self.stage = Stage::Header;
        Ok(true)
    }

    fn note_header(&mut self, text: &[u8], record: &Record) {
        let lacks_first = matches!(record.batch(), [first, ..] if !first.is_filled());
        self.is_wide = record.filled + usize::from(lacks_first) > 1;
        self.stage = Stage::Body;
        if self.settings.guesses_titles {
            self.header = HeaderTraits::of(self.ahead(&text[..record.span.end]));
            self.header_line = self.line_of(text, self.at);
            self.last_line = self.line_of(text, record.span.end);
            self.stage = Stage::Opening;
        }
    }

    /// Refuses a record that is as good a header. Tells whether enough has arrived to know.
    fn check_opening(&mut self, text: &[u8], record: &Record) -> Result<bool, Fault> {
        let line = self.line_of(text, self.at);
        if line > self.header_line + OPENING_LINES || record.span.len() >= LOOK_AHEAD {
            self.stage = Stage::Body;
            return Ok(true);
        } else if line <= self.last_line {
            // It has passed, and is being read again.
            return Ok(true);
        }
        let whole = self.ahead(text);
        let sample = whole.first(LOOK_AHEAD);
        let gap = line - self.last_line - 1;
        let own = Sample { text: record.span.of(text), ..sample };
        let row = Row { gap, ..own.row(own.line_at(0)) };
        if self.header.is_challenged_by(&row, self.last_line == self.header_line) {
            let below = sample.rows(record.span.len()).take(ROWS_BELOW);
            let may_grow = self.transcoder.ending == Ending::More && whole.text.len() <= LOOK_AHEAD;
            if may_grow && below.clone().count() < ROWS_BELOW {
                return Ok(false);
            } else if self.header.yields_to(&row, below, self.settings.syntax.trims) {
                let cause = two_headers(self.header.starts_with_hash, line);
                return Err(Fault { line: self.header_line, cause });
            }
        }
        self.last_line = self.line_of(text, record.span.end);
        Ok(true)
    }
}

fn two_headers(first_may_be_comment: bool, second: u64) -> Cause {
    if first_may_be_comment { Cause::HeaderOrComment(second) } else { Cause::TwoHeaders(second) }
}

//! Taking a text that comes in pieces, and telling when it is worth reading.

use super::CsvReader;
use crate::formats::charset::Ending;
use crate::formats::csv::guess::quotes::has_backslash_quote;
use crate::formats::csv::prologue::check_signature;
use crate::formats::csv::scan::count_line_ends;
use crate::formats::csv::unfinished::Place;
use crate::formats::csv::{Cause, Fault, Record};

/// An unfinished record up to this length is scanned again with each piece. A longer one is followed.
const LONG_RECORD: usize = 1024;

impl CsvReader {
    /// Refuses a file that is no text. Tells whether enough bytes have arrived to be converted.
    #[inline]
    pub fn admits(&self, bytes: &[u8], is_last: bool) -> Result<bool, Fault> {
        if self.transcoder.has_started() {
            return Ok(true);
        }
        check_signature(bytes, is_last).map_err(|cause| Fault { line: 1, cause })
    }

    /// Looks at the text that has just arrived, after which so many bytes wait to be converted.
    /// Gives how many more bytes to gather before reading is worth a try.
    pub fn take(&mut self, piece: &[u8], waiting: usize) -> Result<usize, Fault> {
        self.awaited = self.awaited.saturating_sub(piece.len());
        if self.place != Place::Outside {
            self.follow_through(piece)?;
        }
        if self.transcoder.ending != Ending::More {
            (self.place, self.awaited) = (Place::Outside, 0);
            return Ok(0);
        }
        let for_text = self.awaited.max(usize::from(self.place != Place::Outside));
        Ok(for_text.max(if piece.is_empty() { self.transcoder.wanted(waiting) } else { 0 }))
    }

    /// Returns the part of the text that is still needed, with which the next text must start.
    pub fn drop_read<'t>(&mut self, text: &'t [u8]) -> &'t [u8] {
        let (read, unread) = text.split_at(std::mem::take(&mut self.at));
        if self.transcoder.ending != Ending::Nothing {
            self.lines += count_line_ends(read);
        }
        unread
    }

    /// Starts to follow a record that is cut short, if it is long.
    pub(super) fn follow(&mut self, text: &[u8], record: &Record) {
        let so_far = record.span.of(text);
        if so_far.len() <= LONG_RECORD {
            return;
        }
        (self.place, self.followed) = (Place::FieldStart, so_far.len());
        self.place.advance(self.settings.syntax, so_far);
        let quote = record.open_quote.filter(|_| !record.is_odd && !may_hold_escape(so_far));
        self.open_quote_line = quote.map_or(0, |quote| self.line_of(text, quote));
    }

    /// Finds the faults that need not see the record whole, so that it is never copied for them.
    fn follow_through(&mut self, piece: &[u8]) -> Result<(), Fault> {
        let max_record = self.settings.max_record();
        let room = max_record.saturating_add(1).saturating_sub(self.followed);
        let piece = &piece[..piece.len().min(room)];
        self.followed += piece.len();
        if self.place.advance(self.settings.syntax, piece) || piece.ends_with(b"\\") {
            self.open_quote_line = 0;
        }
        let is_in_quotes = self.place.is_in_quotes();
        if self.place != Place::Outside && self.followed > max_record {
            Err(Fault { line: self.lines + 1, cause: self.too_long(is_in_quotes) })
        } else if self.transcoder.ending == Ending::Nothing
            && is_in_quotes
            && self.open_quote_line > 0
        {
            Err(Fault { line: self.open_quote_line, cause: Cause::OpenQuote })
        } else {
            Ok(())
        }
    }
}

fn may_hold_escape(piece: &[u8]) -> bool {
    piece.ends_with(b"\\") || has_backslash_quote(piece)
}

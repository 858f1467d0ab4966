//! Fills a batch a line at a time, so that reading can go on after a bad one.

use super::batch::{Batch, Halt};
use crate::formats::charset::Ending;
use crate::formats::json::read::{Cause, Expected, Fault, Place, Position, Report};
use crate::utf8;

pub struct Lines<'t> {
    text: &'t [u8],
    /// The one that the batch is reading, if the tape ended inside it.
    line: Option<Line<'t>>,
}

#[derive(Clone, Copy)]
struct Line<'t> {
    /// Without its end.
    text: &'t [u8],
    start: usize,
    /// Where the next starts, unless the text ends first.
    next: Option<usize>,
    /// The batch's records and nodes before it.
    count: usize,
    used: usize,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Self { text, line: None }
    }

    /// None asks to be called again with a longer tape.
    pub fn fill(&mut self, batch: &mut Batch<'t, '_>, tape: &mut [u8]) -> Option<Halt<'t>> {
        loop {
            let line = match self.line.take().map_or_else(|| self.begin(batch), Ok) {
                Ok(line) => line,
                Err(halt) => return Some(halt),
            };
            match batch.fill(tape) {
                Some(Halt::Bad(fault)) => return Some(self.refuse(batch, line, fault)),
                Some(_) => self.pass(batch, line),
                None => {
                    self.line = Some(line);
                    return None;
                }
            }
        }
    }

    /// Narrows the batch to the next line.
    fn begin(&self, batch: &mut Batch<'t, '_>) -> Result<Line<'t>, Halt<'t>> {
        let mut line = self.line_at(batch);
        if batch.stream.is_in_long_line {
            self.pass(batch, line);
            line = self.line_at(batch);
        }
        let (source, most) = (batch.stream.source, batch.stream.max_record);
        if batch.is_full() {
            return Err(Halt::Enough);
        } else if line.text.len() as u64 > most {
            let line = Line { text: &line.text[..most as usize], ..line };
            return Err(self.refuse(batch, line, Fault::long_record(line.start)));
        }
        let fault =
            Fault { at: self.text.len(), cause: Cause::EarlyEnd, expected: Expected::Value };
        match source.ending {
            _ if line.next.is_some() => {}
            Ending::Nothing if !line.text.is_empty() => {}
            Ending::Nothing | Ending::More => return Err(Halt::TextUsed),
            Ending::Invalid | Ending::Utf32 => {
                return Err(Halt::Bad(fault.blaming(&source, self.text.len())));
            }
        }
        // Nothing has checked the UTF-8 yet, as a fault in it would have ended the whole stream.
        let valid = utf8::valid_len(line.text);
        batch.text = &self.text[..line.start + valid];
        batch.source.ending =
            if valid < line.text.len() { Ending::Invalid } else { Ending::Nothing };
        Ok(line)
    }

    fn line_at(&self, batch: &Batch) -> Line<'t> {
        let start = batch.stream.offset as usize;
        let end = memchr::memchr(b'\n', &self.text[start..]).map(|len| start + len);
        let text = &self.text[start..end.unwrap_or(self.text.len())];
        let text = text.strip_suffix(b"\r").unwrap_or(text);
        Line { text, start, next: end.map(|end| end + 1), count: batch.count, used: batch.used }
    }

    fn pass(&self, batch: &mut Batch, line: Line) {
        batch.stream.offset = line.next.unwrap_or(self.text.len()) as u64;
        batch.stream.lines_read += u64::from(line.next.is_some());
        batch.stream.is_in_long_line = line.next.is_none();
    }

    /// Takes back the line's records. Those before it must be given first, so then the next batch
    /// meets the fault again.
    fn refuse(&self, batch: &mut Batch, line: Line<'t>, fault: Fault) -> Halt<'t> {
        (batch.count, batch.used) = (line.count, line.used);
        (batch.stream.offset, batch.stream.position) = (line.start as u64, Position::START);
        if batch.count > 0 {
            return Halt::Enough;
        }
        let origin = Place::after_lines(batch.stream.lines_read);
        self.pass(batch, line);
        let cause = if fault.cause == Cause::EarlyEnd { Cause::CutLine } else { fault.cause };
        let fault = Fault { at: fault.at - line.start, cause, ..fault };
        Halt::BadLine(Report { fault, text: line.text, origin }, line.text)
    }
}

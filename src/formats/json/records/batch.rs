//! Some records in a row, on one tape.

use super::stream::Stream;
use crate::formats::charset::{Charset, Ending, Transcoder};
use crate::formats::json::paths::Paths;
use crate::formats::json::read::{
    Cause, Cursor, Event, Expected, Fault, NODE, Position, Reader, Report, Stop, Walker,
    comment_len, is_space,
};
use crate::kernel::dispatch;

/// Each of several files that were joined may start with one.
const MARK: &[u8] = Charset::UTF_8.mark();

/// A batch ends after so many values or bytes of tape, while they are still in the cache. Its
/// array then takes under 1 KB, past which glibc's allocator costs short records a tenth more.
const MOST_VALUES: usize = 60;
const MOST_TAPE: usize = 16 << 10;
/// Past this much tape, a value is first checked to its end. An endless one then takes no more.
const UNCHECKED_TAPE: usize = 1 << 20;

/// Why a batch has no more values.
pub enum Halt<'t> {
    Enough,
    /// The text has no more whole values.
    TextUsed,
    Bad(Fault),
    /// The stream has gone past this line.
    BadLine(Report<'t>, &'t [u8]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    First,
    Checking,
    AfterCheck,
}

pub struct Batch<'t, 'p> {
    pub stream: Stream,
    /// The whole records on the tape, and their nodes.
    pub count: usize,
    pub used: usize,
    /// What is to be read, and how that ends. `Lines` narrows them to a line.
    pub(super) text: &'t [u8],
    pub(super) source: Transcoder,
    at: Option<Paths<'p>>,
    only: Option<Paths<'p>>,
    /// Of the next record, if the tape ended inside it.
    reader: Option<Reader<'t>>,
    pass: Pass,
}

impl<'t, 'p> Batch<'t, 'p> {
    /// None if the stream is not of this text.
    pub fn new(
        stream: Stream,
        text: &'t [u8],
        at: Option<Paths<'p>>,
        only: Option<Paths<'p>>,
    ) -> Option<Self> {
        let (source, reader, pass) = (stream.source, None, Pass::First);
        let batch = Self { stream, count: 0, used: 0, text, source, at, only, reader, pass };
        (stream.offset <= text.len() as u64).then_some(batch)
    }

    /// What the walk to the next record keeps on the tape. The next batch's must start with it.
    pub fn walk_state<'s>(&self, tape: &'s [u8]) -> &'s [u8] {
        let len = (self.stream.position.passing as usize).next_multiple_of(NODE);
        tape.get(self.used * NODE..).and_then(|room| room.get(..len)).unwrap_or_default()
    }

    pub(super) fn is_full(&self) -> bool {
        self.count >= MOST_VALUES || self.used * NODE >= MOST_TAPE
    }

    /// None asks to be called again with a longer tape.
    pub fn fill(&mut self, tape: &mut [u8]) -> Option<Halt<'t>> {
        // A line is taken whole or not at all.
        while self.stream.is_by_line || !self.is_full() {
            match self.add_record(tape) {
                Ok(true) => {}
                Ok(false) => return Some(Halt::TextUsed),
                Err(Stop::Bad(fault)) => {
                    (self.reader, self.pass) = (None, Pass::First);
                    return Some(self.judge(fault));
                }
                Err(Stop::Full) => return None,
            }
        }
        Some(Halt::Enough)
    }

    /// False if the text has ended before one.
    #[inline(always)]
    fn add_record(&mut self, tape: &mut [u8]) -> Result<bool, Stop> {
        if self.reader.is_none() && !self.reach_record(tape)? {
            return Ok(false);
        }
        let start = self.cursor().inside(self.stream.position.depth);
        loop {
            let reader = self.reader.get_or_insert_with(|| Reader::new(start, self.used));
            match reader.value(self.only.as_mut(), tape) {
                Ok(end) => {
                    let used = reader.used();
                    self.reader = None;
                    self.check_end(end, self.stream.position)?;
                    if self.pass == Pass::Checking {
                        self.pass = Pass::AfterCheck;
                        continue;
                    }
                    (self.count, self.used, self.pass) = (self.count + 1, used, Pass::First);
                    self.stream.offset = end as u64;
                    self.stream.position.end_value();
                    return Ok(true);
                }
                Err(Stop::Full)
                    if tape.len() >= UNCHECKED_TAPE && self.pass != Pass::AfterCheck =>
                {
                    let before = reader.used();
                    self.pass = Pass::Checking;
                    reader.forget_items();
                    if (before - reader.used()) * NODE < MOST_TAPE {
                        return Err(Stop::Full);
                    }
                }
                Err(stop) => return Err(stop),
            }
        }
    }

    /// Moves the offset to the next record. False if the text has ended before one.
    #[inline(always)]
    fn reach_record(&mut self, tape: &mut [u8]) -> Result<bool, Stop> {
        if self.at.is_none() {
            return Ok(self.pass_blanks()?);
        }
        self.stream.is_passing = true;
        while self.stream.is_passing {
            let Position { depth, passing, .. } = self.stream.position;
            if depth + passing == 0 && !self.pass_blanks()? {
                return Ok(false);
            }
            self.walk(&mut tape[self.used * NODE..])?;
        }
        Ok(true)
    }

    /// Walks on to the next value at the path, or past the end of the value that it is a path in.
    fn walk(&mut self, room: &mut [u8]) -> Result<(), Stop> {
        let mut walker = Walker::new(self.cursor(), self.stream.position);
        let Some(path) = &mut self.at else { return Ok(()) };
        let outcome = dispatch!(|kernel| loop {
            match walker.next(kernel, path, room)? {
                Event::Container { is_object } => walker.enter(is_object, path)?,
                Event::Scalar => walker.pass(Event::Scalar),
                Event::Passed | Event::Left { .. } => {}
                last @ (Event::Wanted | Event::End) => break Ok(last),
            }
        });
        match outcome {
            Ok(Event::End) => {
                self.check_end(walker.cursor.at, walker.position)?;
                walker.position = Position::START;
            }
            Ok(_) => self.stream.is_passing = false,
            Err(_) => {}
        }
        (self.stream.offset, self.stream.position) = (walker.cursor.at as u64, walker.position);
        outcome.map(drop)
    }

    /// At the offset. Its text is what a record or a comment may take up, with one more byte to
    /// show its end.
    fn cursor(&self) -> Cursor<'t> {
        let (window, is_whole) = self.window();
        Cursor::new(window, is_whole, self.stream.options).moved_to(self.start())
    }

    fn window(&self) -> (&'t [u8], bool) {
        let end = self.stream.offset.saturating_add(self.stream.limit()).saturating_add(1);
        match usize::try_from(end).ok().and_then(|end| self.text.get(..end)) {
            Some(window) => (window, false),
            None => (self.text, self.source.ending == Ending::Nothing),
        }
    }

    fn is_too_long(&self, end: usize) -> bool {
        end as u64 - self.stream.offset > self.stream.limit()
    }

    /// Passes over white space, comments and byte-order marks. False if nothing follows them.
    fn pass_blanks(&mut self) -> Result<bool, Fault> {
        loop {
            let mut at = self.start();
            at += self.text[at..].iter().take_while(|&&byte| is_space(byte)).count();
            self.stream.offset = at as u64;
            let (window, is_whole) = self.window();
            match window.get(at) {
                None if is_whole => return Ok(false),
                _ if self.text[at..].starts_with(MARK) => self.stream.offset += MARK.len() as u64,
                Some(b'/') if self.stream.options.allows_comments => {
                    let fault = |cause| Fault { at, cause, expected: Expected::Value };
                    self.stream.offset +=
                        comment_len(&window[at..], is_whole).map_err(fault)? as u64;
                }
                _ => return Ok(true),
            }
        }
    }

    /// A number or a word must not run into the next one, and no number may have been cut short.
    fn check_end(&self, end: usize, position: Position) -> Result<(), Fault> {
        let (window, is_whole) = self.window();
        let fault = |cause, expected| Err(Fault { at: end, cause, expected });
        match (window[end - 1], window.get(end)) {
            _ if self.is_too_long(end) => Err(Fault::long_record(self.start())),
            (b'0'..=b'9', None) if position.depth > 0 => {
                fault(Cause::EarlyEnd, Expected::after_item(position.is_in_object))
            }
            _ if position.depth > 0 => Ok(()),
            _ if self.stream.is_by_line => self.cursor().moved_to(end).end(Expected::LineEnd),
            (b']' | b'}' | b'"', _) | (_, Some(b'[' | b'{' | b'"' | b'/')) => Ok(()),
            (_, Some(&byte)) if is_space(byte) || self.text[end..].starts_with(MARK) => Ok(()),
            (_, Some(_)) => fault(Cause::Unexpected, Expected::Space),
            (_, None) if is_whole => Ok(()),
            (_, None) => fault(Cause::EarlyEnd, Expected::Space),
        }
    }

    fn start(&self) -> usize {
        self.stream.offset as usize
    }

    fn judge(&self, fault: Fault) -> Halt<'t> {
        match self.source.ending {
            _ if !fault.cause.wants_more_text() => Halt::Bad(fault),
            _ if self.is_too_long(self.text.len()) => Halt::Bad(Fault::long_record(self.start())),
            Ending::More => Halt::TextUsed,
            _ => Halt::Bad(fault.blaming(&self.source, self.text.len())),
        }
    }
}

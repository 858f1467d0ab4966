//! Some values in a row, on one tape. Nothing is decided that more text could change.

use super::blank::{comment_len, is_space};
use super::fault::{Cause, Expected, Fault};
use super::parser::{Parser, Stop};
use super::stream::Stream;
use super::tape::Tokens;
use crate::formats::charset::{Charset, Ending};

/// Each of several files that were joined may start with one.
const MARK: &[u8] = Charset::UTF_8.mark();

/// A batch ends after so many values or bytes of tape, while they are still in the cache.
const MOST_VALUES: usize = 64;
const MOST_TAPE: usize = 16 << 10;
/// Past this much tape, a value is first checked to its end. An endless one then takes no more.
const UNCHECKED_TAPE: usize = 1 << 20;

/// Why a batch has no more values.
pub enum Halt {
    Enough,
    /// The text has no more whole values.
    TextUsed,
    Bad(Fault),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    First,
    Checking,
    AfterCheck,
}

pub struct Batch<'t> {
    pub stream: Stream,
    pub count: usize,
    text: &'t [u8],
    /// As it was after the last whole value.
    settled: Parser<'t>,
    /// As it was when the tape ended.
    paused: Option<Parser<'t>>,
    pass: Pass,
}

impl<'t> Batch<'t> {
    /// None if the stream is not of this text.
    pub fn new(stream: Stream, text: &'t [u8]) -> Option<Self> {
        let settled = Parser::new(text, false, stream.options);
        let batch = Self { stream, count: 0, text, settled, paused: None, pass: Pass::First };
        (stream.offset <= text.len() as u64).then_some(batch)
    }

    pub fn tokens<'s>(&'s self, tape: &'s [u8]) -> Tokens<'s> {
        self.settled.tokens(tape)
    }

    /// None asks to be called again with a longer tape.
    pub fn fill(&mut self, tape: &mut [u8]) -> Option<Halt> {
        while self.count < MOST_VALUES && self.settled.tape_len() < MOST_TAPE {
            let mut parser = match self.paused.take().map_or_else(|| self.begin(), Ok) {
                Ok(parser) => parser,
                Err(halt) => return Some(halt),
            };
            match parser.value(tape).and_then(|()| self.check_end(parser.offset())) {
                Ok(()) if self.pass == Pass::Checking => self.pass = Pass::AfterCheck,
                Ok(()) => {
                    (self.settled, self.pass) = (parser, Pass::First);
                    self.stream.offset = parser.offset() as u64;
                    self.count += 1;
                }
                Err(Stop::Bad(fault)) => return Some(self.judge(fault)),
                Err(Stop::Full) => {
                    let before = parser.tape_len();
                    if tape.len() >= UNCHECKED_TAPE && self.pass != Pass::AfterCheck {
                        self.pass = Pass::Checking;
                        parser.forget_items();
                    }
                    self.paused = Some(parser);
                    if before - parser.tape_len() < MOST_TAPE {
                        return None;
                    }
                }
            }
        }
        Some(Halt::Enough)
    }

    /// What the record or comment at the offset may take up, with one more byte to show its end.
    fn window(&self) -> (&'t [u8], bool) {
        let end = self.stream.offset.saturating_add(self.stream.max_record).saturating_add(1);
        match usize::try_from(end).ok().and_then(|end| self.text.get(..end)) {
            Some(window) => (window, false),
            None => (self.text, self.stream.source.ending == Ending::Nothing),
        }
    }

    fn is_too_long(&self, end: usize) -> bool {
        end as u64 - self.stream.offset > self.stream.max_record
    }

    /// Passes over white space, comments and byte-order marks, to the next value.
    fn begin(&mut self) -> Result<Parser<'t>, Halt> {
        loop {
            let mut at = self.stream.offset as usize;
            at += self.text[at..].iter().take_while(|&&byte| is_space(byte)).count();
            self.stream.offset = at as u64;
            let (window, is_whole) = self.window();
            match window.get(at) {
                None if is_whole => return Err(Halt::TextUsed),
                _ if self.text[at..].starts_with(MARK) => self.stream.offset += MARK.len() as u64,
                Some(b'/') if self.stream.options.allows_comments => {
                    let len = comment_len(&window[at..], is_whole).map_err(|cause| {
                        self.judge(Fault { at, cause, expected: Expected::Value })
                    })?;
                    self.stream.offset += len as u64;
                }
                _ => return Ok(self.settled.moved_to(window, at, is_whole)),
            }
        }
    }

    /// A number or a word must not run into the next one.
    fn check_end(&self, end: usize) -> Result<(), Stop> {
        let (window, is_whole) = self.window();
        let cause = match (window[end - 1], window.get(end)) {
            _ if self.is_too_long(end) => return Err(Fault::long_record(self.start()).into()),
            (b']' | b'}' | b'"', _) | (_, Some(b'[' | b'{' | b'"' | b'/')) => return Ok(()),
            (_, Some(&byte)) if is_space(byte) || self.text[end..].starts_with(MARK) => {
                return Ok(());
            }
            (_, Some(_)) => Cause::Unexpected,
            (_, None) if is_whole => return Ok(()),
            (_, None) => Cause::EarlyEnd,
        };
        Err(Fault { at: end, cause, expected: Expected::Space }.into())
    }

    fn start(&self) -> usize {
        self.stream.offset as usize
    }

    fn judge(&self, fault: Fault) -> Halt {
        match self.stream.source.ending {
            _ if !fault.cause.wants_more_text() => Halt::Bad(fault),
            _ if self.is_too_long(self.text.len()) => Halt::Bad(Fault::long_record(self.start())),
            Ending::More => Halt::TextUsed,
            _ => Halt::Bad(fault.blaming(&self.stream.source, self.text.len())),
        }
    }
}

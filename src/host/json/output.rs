//! The text that a walk writes. Every value is followed by a comma, and the last is taken back.

use std::ffi::c_int;

use crate::error::Error;
use crate::formats::json::write::{self, NUMBER_ROOM, Progress, Quoter, Refusal, Style};
use crate::host::lua::sys;
use crate::host::{Builder, dialect};
use crate::kernel::Sink;
use crate::printf::Number;

pub enum Problem {
    Refusal(Refusal),
    /// Of the innermost table, or of one of its keys.
    InTable(Refusal),
    InKey(Refusal),
    Other(Error),
}

pub struct Output<'o, 'b> {
    text: &'o mut Builder<'b>,
    pub style: &'o Style<'o>,
    /// Why a method gave `None`. Returning that instead would go through memory at every value.
    pub problem: Option<Problem>,
}

impl<'o, 'b> Output<'o, 'b> {
    #[inline(always)]
    pub fn new(text: &'o mut Builder<'b>, style: &'o Style<'o>) -> Self {
        Self { text, style, problem: None }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.text.bytes().len()
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.text.truncate(len);
    }

    /// Whether values of this type are left out, as lua-cjson can be told to.
    #[inline(always)]
    pub fn skips(&self, tag: c_int) -> bool {
        tag > sys::LUA_TTABLE && self.style.cjson.is_some_and(|cjson| cjson.skips_unsupported)
    }

    #[cold]
    pub fn fail<T>(&mut self, problem: Problem) -> Option<T> {
        self.problem = Some(problem);
        None
    }

    #[cold]
    pub fn refuse<T>(&mut self, refusal: Refusal) -> Option<T> {
        self.fail(Problem::Refusal(refusal))
    }

    #[inline(always)]
    pub fn check<T>(&mut self, outcome: Result<T, Error>) -> Option<T> {
        match outcome {
            Ok(value) => Some(value),
            Err(error) => self.fail(Problem::Other(error)),
        }
    }

    #[inline(always)]
    fn write<R>(
        &mut self,
        room: usize,
        algorithm: impl FnOnce(&mut Sink) -> R + Send,
    ) -> Option<R> {
        let written = self.text.write(room, algorithm);
        self.check(written)
    }

    #[inline(always)]
    pub fn put<const N: usize>(&mut self, bytes: &[u8; N]) -> Option<()> {
        self.put_parts([(*bytes, N)])
    }

    #[inline(always)]
    fn put_parts<const N: usize, const PARTS: usize>(
        &mut self,
        parts: [([u8; N], usize); PARTS],
    ) -> Option<()> {
        let written = self.text.extend_prefixes(parts);
        self.check(written)
    }

    #[inline(always)]
    pub fn string(&mut self, text: &[u8], suffix: u8) -> Option<()> {
        match text.len() {
            17.. => self.string_by_ends::<16>(text, suffix),
            9.. => self.string_by_ends::<8>(text, suffix),
            4.. => self.string_by_ends::<4>(text, suffix),
            2.. => self.string_by_ends::<2>(text, suffix),
            1 => self.string_by_ends::<1>(text, suffix),
            0 => self.put(&[b'"', b'"', suffix]),
        }
    }

    #[inline(always)]
    fn string_by_ends<const N: usize>(&mut self, text: &[u8], suffix: u8) -> Option<()> {
        match write::quoted_ascii::<N>(text, self.style.escape, suffix) {
            Some(parts) => self.put_parts(parts),
            None => self.any_string(text, suffix),
        }
    }

    // Each shield is only inlined where it has one caller.
    #[inline(never)]
    fn any_string(&mut self, text: &[u8], suffix: u8) -> Option<()> {
        let escape = self.style.escape;
        if self.write(write::SHORT_ROOM, |out| write::write_short(text, escape, suffix, out))? {
            return Some(());
        }
        let mut quoter = Quoter::new(text, self.style, suffix);
        let mut progress = self.write(text.len() + write::MARGIN, |out| quoter.start(out))?;
        loop {
            progress = match progress {
                Progress::Done => return Some(()),
                Progress::Invalid(at) => return self.refuse(Refusal::InvalidUtf8(at)),
                Progress::More => {
                    let resumed = self.text.write_at_will(Quoter::ROOM, |out| quoter.resume(out));
                    self.check(resumed)?
                }
            };
        }
    }

    #[inline(never)]
    pub fn number(&mut self, number: Number) -> Option<()> {
        let style = self.style;
        let outcome = self.write(NUMBER_ROOM, |out| {
            write::write_number(number, dialect().has_integers, style, out).map(|()| out.push(b','))
        })?;
        outcome.map_or_else(|refusal| self.refuse(refusal), Some)
    }

    pub fn raw(&mut self, text: &[u8]) -> Option<()> {
        let written = self.text.extend(text);
        self.check(written)?;
        self.put(b",")
    }

    pub fn boxed_integer(&mut self, value: i128) -> Option<()> {
        self.write(NUMBER_ROOM, |out| write::write_integer(value, out))?;
        self.put(b",")
    }

    /// Comes before an item at this depth.
    #[inline(always)]
    pub fn new_line(&mut self, depth: usize) -> Option<()> {
        match self.style.indent {
            Some(indent) => self.indent(indent, depth),
            None => Some(()),
        }
    }

    #[inline(never)]
    fn indent(&mut self, indent: &[u8], depth: usize) -> Option<()> {
        self.write(indent.len().saturating_mul(depth).saturating_add(1), |out| {
            out.push(b'\n');
            (0..if indent.is_empty() { 0 } else { depth }).for_each(|_| out.extend(indent));
        })
    }

    /// Starts a member at this depth.
    #[inline(always)]
    pub fn key(&mut self, name: &[u8], depth: usize) -> Option<()> {
        self.new_line(depth)?;
        if self.string(name, b':').is_none() {
            if let Some(Problem::Refusal(refusal)) = self.problem {
                self.problem = Some(Problem::InKey(refusal));
            }
            return None;
        }
        if self.style.indent.is_some() { self.put(b" ") } else { Some(()) }
    }

    /// Ends the table whose items were at this depth.
    #[inline(always)]
    pub fn close(&mut self, bracket: u8, depth: usize) -> Option<()> {
        let Some(indent) = self.style.indent else {
            // The same as below, but the length stays in a register.
            let text = &mut *self.text;
            drop_comma(text);
            let written = text.extend_prefixes([([bracket, b','], 2)]);
            return self.check(written);
        };
        if drop_comma(self.text) {
            self.indent(indent, depth - 1)?;
        }
        self.put(&[bracket, b','])
    }

    /// Ends the whole text.
    #[inline(always)]
    pub fn finish(&mut self) {
        drop_comma(self.text);
    }
}

/// Tells whether there was one.
#[inline(always)]
fn drop_comma(text: &mut Builder) -> bool {
    let Some((b',', before)) = text.bytes().split_last() else { return false };
    text.truncate(before.len());
    true
}

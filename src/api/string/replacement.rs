//! What `gsub` puts in the place of one match.

use super::search::Found;
use crate::error::{Error, PatternError, Result};
use crate::host::{Anchored, Args, Builder, Kind, Stack, Table, Value, dialect};
use crate::pattern::template::{self, Piece};
use crate::pattern::{Alphabet, Capture, Limit, Program};
use crate::span::Span;
use crate::{printf, text};

const REPLACEMENT: usize = 3;

#[derive(Clone, Copy)]
pub enum Replacement<'a> {
    /// A string with no `%` in it.
    Text(&'a [u8]),
    Template(&'a [u8]),
    Table(Table<'a>),
    Function(Value<'a>),
}

impl<'a> Replacement<'a> {
    #[inline(always)]
    pub fn kind(args: Args) -> Result<Kind> {
        match args.get(REPLACEMENT).kind() {
            kind @ (Kind::String | Kind::Number | Kind::Table | Kind::Function) => Ok(kind),
            _ if dialect().names_bad_replacement => {
                Err(Error::Type(REPLACEMENT, "string/function/table"))
            }
            _ => Err(Error::argument(REPLACEMENT, "string/function/table expected")),
        }
    }

    #[inline(always)]
    pub fn read(args: Args<'a>, kind: Kind) -> Result<Self> {
        if let Kind::String | Kind::Number = kind {
            let text = args.string(REPLACEMENT)?;
            let is_plain = printf::plain_len(text) == text.len();
            return Ok(if is_plain { Self::Text(text) } else { Self::Template(text) });
        }
        args.guard_callbacks()?;
        match kind {
            Kind::Table => args.table(REPLACEMENT).map(Self::Table),
            _ => Ok(Self::Function(args.get(REPLACEMENT))),
        }
    }

    /// Whether it takes every match, and only the span of each, so that they can be found ahead.
    #[inline(always)]
    pub fn takes_spans(self, compiled: &[u8]) -> bool {
        match self {
            Self::Text(_) => true,
            Self::Template(template) => {
                Program::closed_captures(compiled) == Some(0)
                    || !template::may_name_captures(template)
            }
            // Either may raise.
            Self::Table(_) | Self::Function(_) => false,
        }
    }

    /// What a match is charged under a cap, before it is replaced.
    #[cold]
    pub fn steps(self, whole: Span) -> usize {
        const CALLBACK: usize = 16;
        match self {
            Self::Text(text) => 2 + text.len() / Limit::BYTES_PER_STEP,
            Self::Template(template) => {
                let copies = template.iter().filter(|&&byte| byte == b'%').count();
                copies
                    .saturating_mul(whole.len() / Limit::BYTES_PER_STEP)
                    .saturating_add(template.len())
            }
            _ => CALLBACK + whole.len() / Limit::BYTES_PER_STEP,
        }
    }

    /// Replaces one match. Gives the length of what a table or a function put there.
    #[inline(always)]
    pub fn apply(
        self,
        found: Found<impl Alphabet>,
        splice: &mut Splice,
        stack: &mut Stack<'a>,
    ) -> Result<usize> {
        match self {
            Self::Text([]) => return splice.cut(found.whole).map(|_| 0),
            Self::Text(&[byte]) => {
                return splice.cut(found.whole)?.extend_prefix(&[byte], 1).map(|()| 0);
            }
            Self::Text(text) => return splice.cut(found.whole)?.extend(text).map(|()| 0),
            Self::Template(template) => {
                return expand(template, found, splice.cut(found.whole)?).map(|()| 0);
            }
            Self::Table(table) => {
                found.push_capture(0, stack)?;
                stack.look_up(table)?;
            }
            Self::Function(function) => {
                stack.push_value(function);
                let count = found.push_captures(stack)?;
                stack.call(count)?;
            }
        }
        let len = match stack.top().string() {
            Some(text) => splice.cut(found.whole)?.extend(text).map(|()| text.len())?,
            None if !stack.top().is_true() => 0,
            None => return Err(Error::BadReplacementValue(stack.top().type_name())),
        };
        stack.pop();
        Ok(len)
    }
}

#[inline(always)]
fn expand(mut template: &[u8], found: Found<impl Alphabet>, out: &mut Builder) -> Result<()> {
    let Found { subject, whole, captures, .. } = found;
    while let Some(piece) = template::next_piece(&mut template, dialect()) {
        match piece? {
            Piece::Byte(byte) => out.extend_prefix(&[byte], 1)?,
            Piece::Word(word, len) => out.extend_prefix(word, len)?,
            Piece::Capture(number) => match captures.numbered(number, whole) {
                Ok(Capture::Text(span)) => out.extend_from(subject, span)?,
                Ok(Capture::Position(at)) => {
                    let position = found.position(at)? as i64;
                    out.write(printf::MAX_NUMBER, |out| printf::write_decimal(position, out))?;
                }
                Err(PatternError::BadCapture) => {
                    Err(PatternError::bad_capture(number, dialect().numbers_bad_replacement))?;
                }
                Err(error) => Err(error)?,
            },
        }
    }
    Ok(())
}

/// A subject with parts of it replaced. Nothing is copied until something changes.
pub struct Splice<'a, 'o, 'b> {
    subject: Anchored<'a>,
    /// The builder has what the subject has become up to here.
    done: usize,
    out: &'o mut Builder<'b>,
}

impl<'a, 'o, 'b> Splice<'a, 'o, 'b> {
    #[inline(always)]
    pub fn new(subject: Anchored<'a>, out: &'o mut Builder<'b>) -> Self {
        out.guess(text::likely_len(subject.bytes()));
        Self::from(subject, 0, out)
    }

    #[inline(always)]
    pub fn from(subject: Anchored<'a>, done: usize, out: &'o mut Builder<'b>) -> Self {
        Self { subject, done, out }
    }

    #[inline(always)]
    pub fn copy_to(&mut self, end: usize) -> Result<()> {
        let part = Span::new(std::mem::replace(&mut self.done, end), end);
        self.out.extend_from(self.subject.bytes(), part)
    }

    /// Leaves a part out, and gives the builder for what takes its place.
    #[inline(always)]
    pub fn cut(&mut self, part: Span) -> Result<&mut Builder<'b>> {
        self.copy_to(part.start)?;
        self.done = part.end;
        Ok(self.out)
    }

    pub fn left_to_copy(&self) -> usize {
        let is_unchanged = self.done == 0 && self.out.bytes().is_empty();
        if is_unchanged { 0 } else { self.subject.bytes().len() - self.done }
    }

    /// Pushes the result.
    #[inline(always)]
    pub fn finish(self, stack: &mut Stack<'a>) -> Result<()> {
        let rest = self.subject.bytes().get(self.done..).unwrap_or_default();
        if self.out.bytes().is_empty() {
            stack.push_part(self.subject, rest);
            return Ok(());
        }
        self.out.extend(rest)?;
        self.out.push_to(stack)
    }
}

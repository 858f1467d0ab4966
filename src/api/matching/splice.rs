//! The result of a replacing function, while it is built.

use crate::error::Result;
use crate::host::{Anchored, Builder, Stack};
use crate::span::Span;
use crate::text;

/// A subject with parts of it replaced. Nothing is copied until something changes.
pub struct Splice<'a, 'o, 'b> {
    subject: Anchored<'a>,
    /// The builder has what the subject has become up to here.
    done: usize,
    out: &'o mut Builder<'b>,
}

impl<'a, 'o, 'b> Splice<'a, 'o, 'b> {
    pub fn new(subject: Anchored<'a>, out: &'o mut Builder<'b>) -> Self {
        out.guess(text::likely_len(subject.bytes()));
        Self::from(subject, 0, out)
    }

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

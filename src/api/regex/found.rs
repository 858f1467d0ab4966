//! One match of a regex, and the results that are made of it.

use crate::api::matching::{Group, Match};
use crate::dialect::{Dialect, LUA54};
use crate::error::{Error, Excerpt, PatternError, Problem, Result};
use crate::host::{Args, Stack};
use crate::pattern::Limit;
use crate::regex::{Regex, UNSET};
use crate::span::Span;

#[derive(Clone, Copy)]
pub struct Found<'m> {
    regex: Regex<'m>,
    subject: &'m [u8],
    whole: Span,
    groups: &'m [Span],
}

impl<'m> Found<'m> {
    /// `spans` are those that the search has filled.
    #[inline(always)]
    pub fn new(regex: Regex<'m>, subject: &'m [u8], whole: Span, spans: &'m [Span]) -> Self {
        Self { regex, subject, whole, groups: spans.get(regex.spans(false)..).unwrap_or_default() }
    }

    /// What making strings of the match and its groups costs under a cap.
    pub fn copying_steps(self) -> usize {
        let steps = |span: &Span| 1 + span.len() / Limit::BYTES_PER_STEP;
        self.groups.iter().map(steps).fold(steps(&self.whole), usize::saturating_add)
    }

    /// Pushes what `positions` gives.
    pub fn push_positions(self, stack: &mut Stack) -> Result<usize> {
        let count = 2 * (1 + self.groups.len());
        stack.reserve(count, "too many captures")?;
        for &span in [self.whole].iter().chain(self.groups) {
            if span == UNSET {
                stack.push_boolean(false);
                stack.push_boolean(false);
            } else {
                stack.push_size(span.start + 1);
                stack.push_size(span.end);
            }
        }
        Ok(count)
    }

    #[inline(always)]
    fn push_span(self, span: Span, stack: &mut Stack) {
        match self.subject.get(span.start..span.end) {
            Some(text) => stack.push_string(text),
            None => stack.push_boolean(false),
        }
    }

    /// The names of its groups that have one, and their indexes, from the last group to the first.
    fn each_name(self) -> impl Iterator<Item = (&'m [u8], usize)> {
        let names = self.regex.names().rsplit(|&byte| byte == b',').skip(1);
        names.zip((0..self.groups.len()).rev()).filter(|(name, _)| !name.is_empty())
    }

    /// Pushes what `groups` gives.
    pub fn push_table<'a>(self, args: Args<'a>, stack: &mut Stack<'a>) -> Result<()> {
        let table = args.new_sized_table(stack, self.count(), 1 + self.each_name().count());
        for (index, &span) in [self.whole].iter().chain(self.groups).enumerate() {
            self.push_span(span, stack);
            table.set_raw(stack, index)?;
        }
        // Of the groups that share a name, the first that took part is stored last.
        let took_part = |&(_, index): &(_, usize)| self.groups.get(index) != Some(&UNSET);
        let unset = self.each_name().filter(|it| !took_part(it));
        unset.chain(self.each_name().filter(took_part)).try_for_each(|(name, index)| {
            stack.push_string(name);
            table.push_raw(stack, index + 1);
            table.set_raw_pair(stack)
        })
    }

    #[inline]
    fn span(self, index: usize) -> Result<Span> {
        match self.groups.get(index) {
            Some(&span) => Ok(span),
            None if index == 0 => Ok(self.whole),
            None => Err(PatternError::BadCapture.into()),
        }
    }
}

impl Match for Found<'_> {
    const HAS_NAMES: bool = true;

    fn subject(&self) -> &[u8] {
        self.subject
    }

    fn whole(self) -> Span {
        self.whole
    }

    fn count(self) -> usize {
        self.groups.len()
    }

    #[inline]
    fn group(self, index: usize) -> Result<Group> {
        self.span(index).map(Group::Text)
    }

    fn named(self, wanted: &[u8]) -> Result<Span> {
        let indexes = self.each_name().filter(|&(name, _)| name == wanted).map(|(_, index)| index);
        match indexes.min_by_key(|&index| (self.groups.get(index) == Some(&UNSET), index)) {
            Some(index) => self.span(index),
            None => Err(Error::Argument(3, Problem::UnknownGroup(Excerpt::new(wanted)))),
        }
    }

    fn dialect() -> &'static Dialect {
        &LUA54
    }

    #[inline]
    fn push_capture(self, index: usize, stack: &mut Stack) -> Result<()> {
        self.span(index).map(|span| self.push_span(span, stack))
    }

    #[inline(always)]
    fn push_captures(self, stack: &mut Stack) -> Result<usize> {
        let spans = if self.groups.is_empty() { &[self.whole] } else { self.groups };
        stack.reserve(spans.len(), "too many captures")?;
        spans.iter().for_each(|&span| self.push_span(span, stack));
        Ok(spans.len())
    }
}

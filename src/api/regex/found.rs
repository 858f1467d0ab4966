//! One match of a regex, and the results that are made of it.

use crate::api::matching::{Group, Match};
use crate::dialect::{Dialect, LUA54};
use crate::error::{Error, Excerpt, PatternError, Problem, Result};
use crate::host::regex::Compiled;
use crate::host::{Args, Stack, with_room};
use crate::regex::UNSET;
use crate::span::Span;

/// Lends room for the spans of a match and its groups.
#[inline(always)]
pub fn with_spans<'a, R>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    regex: Compiled,
    body: impl FnOnce(&mut [Span], &mut Stack<'a>) -> Result<R>,
) -> Result<R> {
    with_room::<24, _, _>(args, stack, (1 + regex.shape().groups, UNSET), body)
}

/// Lends a copy of the names of the groups, as `Regex::names` has them.
#[inline]
pub fn with_names<'a, R>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    regex: Compiled,
    body: impl FnOnce(&[u8], &mut Stack<'a>) -> Result<R>,
) -> Result<R> {
    with_room::<256, _, _>(args, stack, (regex.shape().names_len, 0), |names, stack| {
        if !names.is_empty() {
            regex.with_regex(stack, &mut None, |regex, _| {
                names.copy_from_slice(regex.names());
                Ok(())
            })?;
        }
        body(names, stack)
    })
}

#[derive(Clone, Copy)]
pub struct Found<'m> {
    subject: &'m [u8],
    whole: Span,
    groups: &'m [Span],
    /// As `Regex::names` has them.
    names: &'m [u8],
}

impl<'m> Found<'m> {
    /// The whole match comes first among the spans.
    #[inline]
    pub fn new(subject: &'m [u8], spans: &'m [Span]) -> Self {
        let (&whole, groups) = spans.split_first().unwrap_or((&UNSET, &[]));
        Self { subject, whole, groups, names: &[] }
    }

    #[inline]
    pub fn with_names(self, names: &'m [u8]) -> Self {
        Self { names, ..self }
    }

    fn each_name(self) -> impl Iterator<Item = (&'m [u8], usize)> {
        self.names.split(|&byte| byte == b',').zip(0..).filter(|(name, _)| !name.is_empty())
    }

    /// Pushes what `groups` gives.
    pub fn push_table<'a>(self, args: Args<'a>, stack: &mut Stack<'a>) -> Result<()> {
        let table = args.new_sized_table(stack, self.count(), 1 + self.each_name().count());
        stack.push_string(self.whole.of(self.subject));
        table.set_raw(stack, 0)?;
        for index in 0..self.count() {
            self.push_capture(index, stack)?;
            table.set_raw(stack, index + 1)?;
        }
        self.each_name().try_for_each(|(name, index)| {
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
        match self.each_name().find(|&(name, _)| name == wanted) {
            Some((_, index)) => self.span(index),
            None => Err(Error::Argument(3, Problem::UnknownGroup(Excerpt::new(wanted)))),
        }
    }

    fn dialect() -> &'static Dialect {
        &LUA54
    }

    #[inline]
    fn push_capture(self, index: usize, stack: &mut Stack) -> Result<()> {
        match self.span(index)? {
            UNSET => stack.push_boolean(false),
            span => stack.push_string(span.of(self.subject)),
        }
        Ok(())
    }
}

//! `find`, `match`, `groups` and `test`, and what every function with a regex shares.

use super::REGEX;
use super::found::{Found, with_names, with_spans};
use super::matches::{RegexMatches, charge};
use crate::api::matching::{Match, Matches};
use crate::error::{Error, Result};
use crate::host::regex::{self, Compiled, Progress, Steps};
use crate::host::{Anchored, Args, Stack};
use crate::regex::Cursor;
use crate::span::{Span, start_offset};

/// Of the first two arguments.
#[derive(Clone, Copy)]
pub enum Order {
    SubjectFirst,
    RegexFirst,
}

/// The offset that the third argument names. It may be past the end.
#[inline]
pub fn start(args: Args, subject: &[u8]) -> Result<usize> {
    Ok(args.optional(3, Args::position)?.map_or(0, |init| start_offset(init, subject.len())))
}

/// A regex at work on a subject.
pub struct Search<'a> {
    pub regex: Compiled<'a>,
    pub subject: Anchored<'a>,
    pub steps: Steps,
}

impl<'a> Search<'a> {
    #[inline(always)]
    pub fn read(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<Self> {
        let (regex, subject) = match order {
            Order::RegexFirst => {
                let regex = Compiled::argument(args, stack, 1, &REGEX);
                (regex.ok_or(Error::Type(1, "regex"))?, args.anchored(2)?)
            }
            Order::SubjectFirst => {
                let subject = args.anchored(1)?;
                match Compiled::argument(args, stack, 2, &REGEX) {
                    Some(regex) => (regex, subject),
                    None => return Self::with_string(args, stack, subject),
                }
            }
        };
        Ok(Self { regex, subject, steps: regex.cap() })
    }

    #[inline(always)]
    fn with_string(args: Args<'a>, stack: &mut Stack<'a>, subject: Anchored<'a>) -> Result<Self> {
        let source = args.anchored(2).map_err(|_| Error::Type(2, "string or regex"))?;
        let regex = regex::from_string(args, stack, &REGEX, source)?
            .map_err(|refusal| stack.error(refusal))?;
        let mut steps = regex.cap();
        // Whether it was cached or not, as for a pattern.
        charge(&mut steps, regex.shape().steps)?;
        Ok(Self { regex, subject, steps })
    }

    /// The start of a loop at an offset.
    #[inline]
    pub fn from(&self, at: usize) -> Progress {
        Progress { cursor: Cursor::at(at), steps: self.steps }
    }

    #[inline]
    pub fn matches<'m>(&self, at: usize, spans: &'m mut [Span]) -> RegexMatches<'a, 'm> {
        let (regex, subject) = (self.regex, self.subject.bytes());
        RegexMatches { regex, subject, progress: self.from(at), spans, names: &[] }
    }
}

/// Pushes what `push` makes of the first match, or else `nil`.
#[inline(always)]
fn first<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    order: Order,
    push: impl FnOnce(Found, Compiled<'a>, &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    let search = Search::read(args, stack, order)?;
    let from = start(args, search.subject.bytes())?;
    with_spans(args, stack, search.regex, |spans, stack| {
        let mut matches = search.matches(from, spans);
        if let Some(whole) = matches.advance(stack)? {
            return push(matches.found(whole)?, search.regex, stack);
        }
        stack.push_nil();
        Ok(1)
    })
}

pub fn find<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    first(args, stack, order, |found, _, stack| {
        stack.push_size(found.whole().start + 1);
        stack.push_size(found.whole().end);
        Ok(2 + if found.count() == 0 { 0 } else { found.push_captures(stack)? })
    })
}

pub fn r#match<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    first(args, stack, order, |found, _, stack| found.push_captures(stack))
}

pub fn groups<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    first(args, stack, order, |found, regex, stack| {
        with_names(args, stack, regex, |names, stack| {
            found.with_names(names).push_table(args, stack).map(|()| 1)
        })
    })
}

pub fn test<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    let Search { regex, subject, mut steps } = Search::read(args, stack, order)?;
    let subject = subject.bytes();
    let from = start(args, subject)?;
    let is_found =
        regex.with_regex(stack, &mut steps, |regex, budget| regex.test(subject, from, budget))?;
    stack.push_boolean(is_found);
    Ok(1)
}

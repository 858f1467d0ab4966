//! `find`, `match`, `groups`, `positions` and `test`, and what every function with a regex shares.

use super::REGEX;
use super::found::Found;
use super::matches::{RegexMatches, with_spans};
use crate::api::matching::{Match, Matches};
use crate::error::{Error, Result};
use crate::host::{Anchored, Args, Stack, regex};
use crate::regex::strategy::Settings;
use crate::regex::{Regex, Search};
use crate::span::{Span, start_offset};

pub const NOT_COMPILED: Error = Error::Internal("not a compiled regex");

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

/// The regex and the subject of a call.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    args: Args<'a>,
    pub compiled: Anchored<'a>,
    pub regex: Regex<'a>,
    pub subject: Anchored<'a>,
    pub settings: Settings,
}

impl<'a> Call<'a> {
    #[inline(always)]
    pub fn read(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<Self> {
        let (compiled, subject, is_string) = match order {
            Order::RegexFirst => {
                let compiled = regex::argument(args, stack, 1, &REGEX);
                (compiled.ok_or(Error::Type(1, "regex"))?, args.anchored(2)?, false)
            }
            Order::SubjectFirst => match (args.anchored(1)?, args.anchored(2)) {
                (subject, Ok(source)) => (regex::from_string(args, stack, source)?, subject, true),
                (subject, Err(_)) => {
                    let compiled = regex::argument(args, stack, 2, &REGEX);
                    (compiled.ok_or(Error::Type(2, "string or regex"))?, subject, false)
                }
            },
        };
        let regex = Regex::at(compiled.bytes(), 0).ok_or(NOT_COMPILED)?;
        let mut settings = args.regex_settings();
        if is_string {
            // Whether it was cached or not, as for a pattern.
            settings.limit = settings.limit.after(regex.steps())?;
        }
        Ok(Self { args, compiled, regex, subject, settings })
    }

    #[inline(always)]
    pub fn search(&self, from: usize) -> Search {
        Search::new(self.regex, self.subject.bytes(), from, self.settings)
    }

    #[inline(always)]
    pub fn matches<'m>(&self, from: usize, spans: &'m mut [Span]) -> RegexMatches<'a, 'm> {
        let (Self { args, regex, .. }, subject) = (*self, self.subject.bytes());
        RegexMatches { args, regex, subject, search: self.search(from), spans, workspace: None }
    }
}

/// Pushes what `push` makes of the first match, or else `nil`.
#[inline(always)]
fn first<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    order: Order,
    push: impl FnOnce(Found, &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    let call = Call::read(args, stack, order)?;
    let from = start(args, call.subject.bytes())?;
    with_spans(stack, call.regex, true, |spans, stack| {
        let mut matches = call.matches(from, spans);
        if let Some(whole) = matches.advance(stack)? {
            return push(matches.found(whole)?, stack);
        }
        stack.push_nil();
        Ok(1)
    })
}

pub fn find<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    first(args, stack, order, |found, stack| {
        stack.push_size(found.whole().start + 1);
        stack.push_size(found.whole().end);
        Ok(2 + if found.count() == 0 { 0 } else { found.push_captures(stack)? })
    })
}

pub fn r#match<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    first(args, stack, order, |found, stack| found.push_captures(stack))
}

pub fn groups<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    first(args, stack, order, |found, stack| found.push_table(args, stack).map(|()| 1))
}

pub fn positions<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    first(args, stack, order, |found, stack| found.push_positions(stack))
}

pub fn test<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    let call = Call::read(args, stack, order)?;
    let from = start(args, call.subject.bytes())?;
    let found = with_spans(stack, call.regex, false, |spans, stack| {
        call.matches(from, spans).locate(stack)
    })?;
    stack.push_boolean(found.is_some());
    Ok(1)
}

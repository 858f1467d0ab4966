//! `find`, `match`, `groups`, `positions` and `test`, and what every function with a regex shares.

use super::REGEX;
use super::found::Found;
use super::matches::{RegexMatches, with_spans};
use crate::api::matching::Match;
use crate::error::{Error, Result};
use crate::host::regex::Compiled;
use crate::host::{Anchored, Args, Stack, regex, shield};
use crate::regex::strategy::Settings;
use crate::regex::{Options, Regex, Search, first_match};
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
                (subject, Ok(source)) => {
                    (regex::from_string(args, stack, source, Options::default())?, subject, true)
                }
                (subject, Err(_)) => {
                    let compiled = regex::argument(args, stack, 2, &REGEX);
                    (compiled.ok_or(Error::Type(2, "string or regex"))?, subject, false)
                }
            },
        };
        Self::new(args, compiled, subject, is_string)
    }

    #[inline(always)]
    pub fn new(
        args: Args<'a>,
        (compiled, mut settings): Compiled<'a>,
        subject: Anchored<'a>,
        is_string: bool,
    ) -> Result<Self> {
        let regex = Regex::at(compiled.bytes(), 0).ok_or(NOT_COMPILED)?;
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
    pub fn matches<'m>(&self, from: usize, spans: &'m mut [Span]) -> RegexMatches<'a, 'm>
    where
        'a: 'm,
    {
        RegexMatches::new(self.args, self.regex, self.subject.bytes(), self.search(from), spans)
    }

    #[inline(always)]
    pub fn push_whether_found(self, stack: &mut Stack<'a>, from: usize) -> Result<usize> {
        with_first(self, stack, from, false, |found, stack| {
            stack.push_boolean(found.is_some());
            Ok(1)
        })
    }
}

/// Gives `push` the first match, if there is one.
#[inline(always)]
fn with_first<'a>(
    Call { args, regex, subject, settings, .. }: Call<'a>,
    stack: &mut Stack<'a>,
    from: usize,
    wants_groups: bool,
    push: impl FnOnce(Option<Found>, &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    let subject = subject.bytes();
    with_spans(
        stack,
        regex,
        wants_groups,
        #[inline(always)]
        move |spans, stack| {
            let (whole, limit) =
                match shield(|| first_match(regex, subject, from, settings, spans))? {
                    Some(whole) => (whole, settings.limit),
                    None => {
                        let spans = &mut *spans;
                        stack.out_of_line(move |stack| {
                            let search = Search::new(regex, subject, from, settings);
                            RegexMatches::new(args, regex, subject, search, spans)
                                .locate_once(stack, settings.limit)
                        })?
                    }
                };
            let found = whole.map(|whole| Found::new(regex, subject, whole, spans));
            if let Some(found) = found.filter(|_| wants_groups && limit.is_cap) {
                limit.after(found.copying_steps())?;
            }
            push(found, stack)
        },
    )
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
    with_first(
        call,
        stack,
        start(args, call.subject.bytes())?,
        true,
        #[inline(always)]
        |found, stack| match found {
            Some(found) => push(found, stack),
            None => {
                stack.push_nil();
                Ok(1)
            }
        },
    )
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
    call.push_whether_found(stack, start(args, call.subject.bytes())?)
}

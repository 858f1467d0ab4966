//! The methods of a set.

use super::SET;
use super::candidates::{Candidates, with_candidates};
use super::found::Found;
use super::search::start;
use crate::api::matching::Match;
use crate::error::{Error, Result};
use crate::host::{Args, Stack, regex};

#[inline(always)]
fn with_call<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    body: impl FnOnce(&mut Candidates<'a, '_>, &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    let compiled = regex::argument(args, stack, 1, &SET).ok_or(Error::Type(1, "regex set"))?;
    let subject = args.string(2)?;
    with_candidates(args, stack, compiled, (subject, start(args, subject)?), body)
}

pub fn which<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    with_call(args, stack, |candidates, stack| {
        let (indexes, mut len) = (args.new_table(stack), 0);
        while let Some((index, regex)) = candidates.next() {
            if candidates.locate(stack, regex, false, usize::MAX)?.is_some() {
                len += 1;
                stack.push_size(index + 1);
                indexes.set_raw(stack, len)?;
            }
        }
        // A workspace may lie above it.
        stack.push_value(indexes.value());
        Ok(1)
    })
}

pub fn r#match<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    with_call(args, stack, |candidates, stack| {
        let (mut best, mut starts_end, mut has_groups) = (None, usize::MAX, false);
        while starts_end > candidates.from
            && let Some((index, regex)) = candidates.next()
        {
            let whole = candidates.locate(stack, regex, true, starts_end)?;
            has_groups = whole.is_some();
            if let Some(whole) = whole {
                (best, starts_end) = (Some((index, regex, whole)), whole.start);
            }
        }
        let Some(best) = best else {
            stack.push_nil();
            return Ok(1);
        };
        // A later regex has used the spans.
        if !has_groups {
            candidates.locate(stack, best.1, true, starts_end + 1)?;
        }
        candidates.push_match(stack, best, |found, stack| found.push_captures(stack))
    })
}

/// Pushes the index of the first regex that matches and what `push` makes of its match, or `nil`.
#[inline(always)]
fn first_in_order<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    push: impl FnOnce(Found, &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    with_call(args, stack, |candidates, stack| {
        while let Some((index, regex)) = candidates.next() {
            if let Some(whole) = candidates.locate(stack, regex, true, usize::MAX)? {
                return candidates.push_match(stack, (index, regex, whole), push);
            }
        }
        stack.push_nil();
        Ok(1)
    })
}

pub fn first<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    first_in_order(args, stack, |found, stack| found.push_captures(stack))
}

pub fn groups<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    first_in_order(args, stack, |found, stack| found.push_table(args, stack).map(|()| 1))
}

//! `gmatch`, `gsub` and `split`.

use std::cell::Cell;

use super::found::{with_names, with_spans};
use super::matches::RegexMatches;
use super::search::{Order, Search, start};
use crate::api::matching::{Match, Matches, Replacement, replace_each};
use crate::api::text::split::Cuts;
use crate::error::Result;
use crate::host::regex::{Compiled, Loop, Progress, push_loop};
use crate::host::{Args, Stack};
use crate::regex::UNSET;
use crate::span::Span;
use crate::text::split::Cutter;

pub fn gmatch<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    let search = Search::read(args, stack, order)?;
    let progress = search.from(start(args, search.subject.bytes())?);
    push_loop::<EachMatch>(stack, search.regex, search.subject, progress);
    Ok(1)
}

struct EachMatch;

impl Loop for EachMatch {
    fn step<'a>(
        args: Args<'a>,
        stack: &mut Stack<'a>,
        (regex, subject): (Compiled<'a>, &'a [u8]),
        stored: &Cell<Progress>,
    ) -> Result<usize> {
        with_spans(args, stack, regex, |spans, stack| {
            let progress = stored.get();
            let mut matches = RegexMatches { regex, subject, progress, spans, names: &[] };
            let whole = matches.advance(stack)?;
            stored.set(matches.progress);
            whole.map_or(Ok(0), |whole| matches.found(whole)?.push_captures(stack))
        })
    }
}

pub fn gsub<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    let search = Search::read(args, stack, order)?;
    let limit = args.optional(4, Args::integer)?.unwrap_or(i64::MAX);
    let limit = limit.max(0).try_into().unwrap_or(usize::MAX);
    let replacement = Replacement::read(args)?;
    let replace = |spans: &mut [Span], names: &[u8], stack: &mut Stack<'a>| {
        let matches = &mut RegexMatches { names, ..search.matches(0, spans) };
        replace_each(args, stack, search.subject, matches, replacement, limit)
    };
    let count = match replacement {
        Replacement::Text(_) => replace(&mut [UNSET], &[], stack)?,
        _ => with_spans(args, stack, search.regex, |spans, stack| {
            with_names(args, stack, search.regex, |names, stack| replace(spans, names, stack))
        })?,
    };
    stack.push_size(count);
    Ok(2)
}

pub fn split<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    let search = Search::read(args, stack, order)?;
    let cuts = Cuts::read(args, stack, |setting| Err(setting.unknown()))?;
    let (text, pieces, whole) = (search.subject.bytes(), args.new_table(stack), &mut [UNSET]);
    let (mut cutter, mut matches) =
        (Cutter::new(cuts.max, cuts.trim_empty), search.matches(0, whole));
    let mut count = 0;
    while let Some(piece) = cutter.next(text.len(), || next_separator(&mut matches, stack))? {
        count += 1;
        stack.push_string(piece.of(text));
        pieces.set_raw(stack, count)?;
    }
    Ok(1)
}

fn next_separator<'a>(
    matches: &mut RegexMatches<'a, '_>,
    stack: &mut Stack<'a>,
) -> Result<Option<Span>> {
    loop {
        match matches.advance(stack)? {
            Some(found) if found.is_empty() => {}
            other => return Ok(other),
        }
    }
}

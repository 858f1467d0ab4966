//! `gsub` and `split`.

use super::matches::{RegexMatches, with_spans};
use super::search::{Call, Order};
use crate::api::matching::{Matches, Replacement, replace_each};
use crate::api::string::rewrite::rewrite;
use crate::api::text::split::Cuts;
use crate::error::Result;
use crate::host::{Args, Stack, shield};
use crate::regex::strategy;
use crate::span::Span;
use crate::text::split::Cutter;

pub fn gsub<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    let call = Call::read(args, stack, order)?;
    let Call { regex, subject, settings, .. } = call;
    let limit = args.optional(4, Args::integer)?.unwrap_or(i64::MAX);
    let limit = limit.max(0).try_into().unwrap_or(usize::MAX);
    let replacement = Replacement::read(args)?;
    let class = match replacement.describe(stack, subject.bytes(), limit) {
        Some(replacing) => shield(|| strategy::rewrites(regex, settings, replacing))?,
        None => None,
    };
    let wants_groups = !matches!(replacement, Replacement::Text(_));
    let count = match class {
        Some(class) => rewrite(args, stack, subject, class, replacement)?,
        None => with_spans(stack, regex, wants_groups, |spans, stack| {
            replace_each(args, stack, subject, &mut call.matches(0, spans), replacement, limit)
        })?,
    };
    stack.push_size(count);
    Ok(2)
}

pub fn split<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    let call = Call::read(args, stack, order)?;
    let cuts = Cuts::read(args, stack, |setting| Err(setting.unknown()))?;
    with_spans(stack, call.regex, false, |spans, stack| {
        let (text, pieces) = (call.subject.bytes(), args.new_table(stack));
        let (mut cutter, mut matches) =
            (Cutter::new(cuts.max, cuts.trim_empty), call.matches(0, spans));
        let mut count = 0;
        while let Some(piece) = cutter.next(text.len(), || next_separator(&mut matches, stack))? {
            count += 1;
            stack.push_string(piece.of(text));
            pieces.set_raw(stack, count)?;
        }
        // A workspace may lie above it.
        stack.push_value(pieces.value());
        Ok(1)
    })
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

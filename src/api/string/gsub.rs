//! `gsub`.

use super::matches::{Matches, PatternMatches};
use super::replacement::Replacement;
use super::rewrite;
use super::splice::Splice;
use crate::dialect::Dialect;
use crate::error::Result;
use crate::host::{Anchored, Args, Pattern, Stack, dialect_of};
use crate::pattern::strategy::Route;
use crate::pattern::{Alphabet, Limit};

#[inline]
pub fn gsub<'a, A: Alphabet>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (subject, pattern) = (args.anchored(1)?, Pattern::<A>::new(args, args.anchored(2)?, true));
    let (text, limit) = (subject.bytes(), limit(args, dialect_of::<A>())?);
    let replacement = Replacement::read(args)?;
    let route = match replacement.describe(stack, text, limit) {
        Some(replacing) => pattern.gsub_route(text, replacing)?,
        None => None,
    };
    let count = match (route, replacement) {
        (Some(Route::Interleave), Replacement::Text(new)) => {
            rewrite::interleave::<A>(args, stack, subject, new)?
        }
        (Some(Route::Rewrite), _) => {
            rewrite::rewrite(args, stack, subject, pattern.byte_class()?, replacement)?
        }
        _ => {
            let matches = &mut PatternMatches::new(args, pattern, text);
            replace_each(args, stack, subject, matches, replacement, limit)?
        }
    };
    stack.push_size(count);
    Ok(2)
}

/// Pushes the subject with up to `limit` matches replaced, and counts those.
#[inline(always)]
pub fn replace_each<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    subject: Anchored<'a>,
    matches: &mut impl Matches<'a>,
    replacement: Replacement<'a>,
    limit: usize,
) -> Result<usize> {
    let mut next = if limit > 0 { matches.advance(stack)? } else { None };
    // Most calls in real programs end here.
    if next.is_none() {
        stack.push_part(subject, subject.bytes());
        return Ok(0);
    }
    stack.out_of_line(|stack| {
        args.with_builder(stack, |out, stack| {
            let (mut splice, mut count) = (Splice::new(subject, out), 0);
            while let Some(whole) = next {
                if matches.is_capped() {
                    matches.charge(replacement.steps(whole))?;
                }
                let added = replacement.apply(matches.found(whole)?, &mut splice, stack)?;
                matches.charge(added / Limit::BYTES_PER_STEP)?;
                count += 1;
                next = if count < limit { matches.advance(stack)? } else { None };
            }
            matches.charge(splice.left_to_copy() / Limit::BYTES_PER_STEP)?;
            splice.finish(stack)?;
            Ok(count)
        })
    })
}

fn limit(args: Args, dialect: &Dialect) -> Result<usize> {
    Ok(match args.optional(4, Args::integer)?.map(|limit| dialect.gsub_limit.apply(limit)) {
        Some(..0) if !dialect.negative_gsub_limit_is_none => 0,
        Some(limit) => limit.try_into().unwrap_or(usize::MAX),
        None => usize::MAX,
    })
}

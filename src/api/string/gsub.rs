//! `gsub`.

use super::matches::PatternMatches;
use super::rewrite;
use crate::api::matching::{Replacement, replace_each};
use crate::dialect::Dialect;
use crate::error::Result;
use crate::host::{Args, Pattern, Stack, dialect_of};
use crate::pattern::Alphabet;
use crate::pattern::strategy::Route;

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

fn limit(args: Args, dialect: &Dialect) -> Result<usize> {
    Ok(match args.optional(4, Args::integer)?.map(|limit| dialect.gsub_limit.apply(limit)) {
        Some(..0) if !dialect.negative_gsub_limit_is_none => 0,
        Some(limit) => limit.try_into().unwrap_or(usize::MAX),
        None => usize::MAX,
    })
}

//! `setlimit`, and the functions with which tests watch and steer the strategy.

use crate::error::{Error, Excerpt, Problem, Result};
use crate::host::{self, Args, Kind, Stack};
use crate::pattern::Limit;
use crate::regex::strategy::Forced;

const NO_LIMIT: u64 = u64::MAX;

pub fn setlimit<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let steps = match args.get(1).kind() {
        Kind::Boolean if !args.get(1).is_true() => NO_LIMIT,
        _ => match args.whole_number(1)? {
            steps @ 1.. => steps as u64,
            _ => return Err(Error::argument(1, "limit must be positive")),
        },
    };
    let is_cap = match args.optional(2, Args::string)? {
        None => false,
        Some(b"all") => steps != NO_LIMIT,
        Some(other) => return Err(Error::Argument(2, Problem::UnknownOption(Excerpt::new(other)))),
    };
    host::end_handovers(args, stack)?;
    let old = args.limit();
    args.set_limit(Limit { steps, is_cap });
    match old.steps {
        NO_LIMIT => stack.push_boolean(false),
        steps => stack.push_integer(steps as i64),
    }
    if old.is_cap {
        stack.push_string(b"all");
    }
    Ok(1 + usize::from(old.is_cap))
}

/// The name of the route that the last pattern took.
pub fn last_route<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    stack.push_string(host::last_route(args).name().as_bytes());
    Ok(1)
}

/// With `true`, every pattern runs the plain way, and every regex with its memo.
pub fn set_plain<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    host::end_handovers(args, stack)?;
    let is_plain = args.get(1).is_true();
    host::set_plain(args, stack, is_plain);
    args.force_for_regexes(if is_plain { Forced::Memo } else { Forced::Nothing });
    Ok(0)
}

/// Makes every regex run one way, or with `nil` leaves that to the strategy again.
pub fn force_regexes<'a>(args: Args<'a>, _: &mut Stack<'a>) -> Result<usize> {
    args.force_for_regexes(match args.optional(1, Args::string)? {
        None => Forced::Nothing,
        Some(b"no memo") => Forced::NoMemo,
        Some(b"memo") => Forced::Memo,
        Some(b"dfa") => Forced::Dfa,
        Some(b"lockstep") => Forced::Lockstep,
        Some(other) => return Err(Error::Argument(1, Problem::UnknownOption(Excerpt::new(other)))),
    });
    Ok(0)
}

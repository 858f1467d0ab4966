//! `setlimit`.

use crate::error::{Error, Excerpt, Problem, Result};
use crate::host::{Args, Kind, Stack};
use crate::pattern::Limit;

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
    args.end_handovers(stack)?;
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

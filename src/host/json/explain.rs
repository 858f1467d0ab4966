//! The error for what a walk could not write, with the path to it.

use super::members;
use super::nest::{Form, Level, Nest};
use super::output::{Output, Problem};
use crate::error::{Error, Result};
use crate::formats::json::write::{CjsonReport, Report};
use crate::formats::path::{LONGEST_KEY, Path};
use crate::host::lua::sys::{self, State};
use crate::host::{Stack, Value, shield};

/// Drops everything that the walk has pushed, and gives its error.
///
/// # Safety
/// `level` is the innermost of the nest, and has a present value unless its own table is at fault.
#[cold]
#[inline(never)]
pub unsafe fn explain(stack: &mut Stack, nest: &mut Nest, level: Level, out: Output) -> Error {
    let state = stack.state;
    let (refusal, is_in_key, is_in_value) = match out.problem {
        Some(Problem::Refusal(refusal)) => (Ok(refusal), false, true),
        Some(Problem::InTable(refusal)) => (Ok(refusal), false, false),
        Some(Problem::InKey(refusal)) => (Ok(refusal), true, false),
        Some(Problem::Other(error)) => (Err(error), false, false),
        None => (Err(Error::Internal("a walk stopped")), false, false),
    };
    let mut path = Path::new(nest.depth.saturating_sub(usize::from(!is_in_value)), LONGEST_KEY);
    // SAFETY: the caller's promise. Everything from the top level on is the walk's own.
    let refusal = unsafe {
        let traced = refusal.and_then(|_| climb(state, nest, level, is_in_value, &mut path));
        sys::lua_settop(state, nest.top().table - 1);
        traced.and(refusal)
    };
    match refusal {
        Ok(refusal) if out.style.cjson.is_some() => {
            stack.error(CjsonReport { refusal, is_in_key, max_depth: out.style.max_depth })
        }
        Ok(refusal) => stack.error(Report { refusal, is_in_key, path: &path }),
        Err(error) => error,
    }
}

/// Leaves each level, and notes the key of its present value.
unsafe fn climb(
    state: State,
    nest: &mut Nest,
    mut level: Level,
    mut has_value: bool,
    path: &mut Path,
) -> Result<()> {
    // SAFETY: the caller has the level's slots and a free one, where the key stays while it is in
    // use. Every level further out has a present value.
    unsafe {
        while level.form != Form::Top {
            if has_value {
                match level.form {
                    Form::Object => sys::lua_pushvalue(state, level.table + 1),
                    Form::Sorted => {
                        members::push_member(state, level.table, level.count - 1, false)
                    }
                    _ => sys::push_integer(state, level.count as i64),
                }
                let step = Value::new(state, -1).as_step();
                shield(|| path.prepend(step))?;
            }
            sys::lua_settop(state, level.table);
            (level, has_value) = (nest.ascend(level.table), true);
        }
    }
    Ok(())
}

//! The error for what a walk could not write, with the path to it.

use crate::error::{Error, Result};
use crate::formats::json::write::{CjsonReport, NUMBER_ROOM, Report, Style};
use crate::formats::path::{Path, Step, Through};
use crate::host::json::members::{self, Members};
use crate::host::json::nest::{Form, Level, Nest};
use crate::host::json::output::{Output, Problem};
use crate::host::lua::sys::{self, State};
use crate::host::{Kind, Stack, Value, shield};
use crate::kernel::Room;

/// For a value that is in no table.
#[cold]
#[inline(never)]
pub fn without_path(stack: &mut Stack, out: &Output) -> Error {
    report(stack, out, &Path::new(0, Through::Json))
}

/// Drops everything that the walk has pushed, and gives its error.
///
/// # Safety
/// `level` is the innermost of the nest, and has a present value unless its own table is at fault.
#[cold]
#[inline(never)]
pub unsafe fn with_path(
    stack: &mut Stack,
    mut level: Level,
    nest: &mut Nest,
    members: &mut Members,
    out: &Output,
) -> Error {
    let (state, mut has_value) = (stack.state, matches!(out.problem, Some(Problem::Refusal(_))));
    let mut path = Path::new(nest.depth().saturating_sub(usize::from(!has_value)), Through::Json);
    let mut traced = Ok(());
    // SAFETY: the caller's promise. Every level further out has a present value, and everything
    // from the top level on is the walk's own.
    unsafe {
        while level.form != Form::Top {
            if has_value {
                traced =
                    traced.and_then(|()| prepend(state, &level, members, out.style, &mut path));
            }
            if level.form == Form::Sorted {
                members.remove(&level);
            }
            sys::lua_settop(state, level.table);
            (level, has_value) = (nest.ascend(level.table), true);
        }
        sys::lua_settop(state, level.table - 1);
    }
    traced.err().unwrap_or_else(|| report(stack, out, &path))
}

/// Adds the step to the level's present value, as the text has it: an object's keys are strings.
unsafe fn prepend(
    state: State,
    level: &Level,
    members: &Members,
    style: &Style,
    path: &mut Path,
) -> Result<()> {
    let mut room = Room::<NUMBER_ROOM>::new();
    let mut name = room.sink();
    let step = match level.form {
        Form::Object => {
            // SAFETY: the caller has the level's slots, and nothing converts the key.
            let key = unsafe { Value::new(state, level.table + 1) };
            if key.kind() == Kind::Number
                && members::write_number_name(key, style, &mut name).is_ok()
            {
                Step::Name(name.written())
            } else {
                key.as_step()
            }
        }
        Form::Sorted => Step::Name(members.present(level).map_or(&[], |member| member.name)),
        _ => Step::Index(level.count as i64),
    };
    shield(|| path.prepend(step))
}

fn report(stack: &mut Stack, out: &Output, path: &Path) -> Error {
    let (refusal, is_in_key) = match out.problem {
        Some(Problem::Refusal(refusal) | Problem::InTable(refusal)) => (refusal, false),
        Some(Problem::InKey(refusal)) => (refusal, true),
        Some(Problem::Other(error)) => return error,
        None => return Error::Internal("a walk stopped"),
    };
    match out.style.cjson {
        Some(_) => stack.error(CjsonReport { refusal, is_in_key, max_depth: out.style.max_depth }),
        None => stack.error(Report { refusal, is_in_key, path }),
    }
}

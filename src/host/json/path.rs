//! The path to what a walk could not write, such as `player.items[3].onuse`.

use super::members;
use super::nest::{Form, Level, Nest};
use super::output::{Number, Output, Problem};
use crate::error::{Error, Result};
use crate::formats::json::write::{self, Refusal};
use crate::host::lua::sys::{self, State};
use crate::host::{Builder, Kind, Value};

/// Of a longer path, so many steps are shown at each end.
const SHOWN: usize = 12;
const STEP_ROOM: usize = 256;

/// Why a value cannot be written. The builder then holds the path to what is at fault.
pub struct Refused {
    pub refusal: Refusal,
    /// The fault is in a key of the table at that path.
    pub is_in_key: bool,
}

/// Replaces the text by the path, and drops everything that the walk has pushed.
///
/// # Safety
/// `level` is the innermost of the nest, and has a present value unless its own table is at fault.
#[cold]
pub unsafe fn explain(
    state: State,
    nest: &mut Nest,
    mut level: Level,
    out: Output,
) -> Result<Refused> {
    let (refusal, is_in_key, mut has_step) = match out.problem {
        Some(Problem::Refusal(refusal)) => (Ok(refusal), false, true),
        Some(Problem::InTable(refusal)) => (Ok(refusal), false, false),
        Some(Problem::InKey(refusal)) => (Ok(refusal), true, false),
        Some(Problem::Other(error)) => (Err(error), false, false),
        None => (Err(Error::Internal("a walk stopped")), false, false),
    };
    let (path, innermost) = (out.text, nest.depth);
    path.clear();
    // SAFETY: the caller's promise. Every level further out has a present value.
    let mut climb = || unsafe {
        let refusal = refusal?;
        // The steps come innermost first, so each is written backwards, and then the whole.
        while level.form != Form::Top {
            let start = path.bytes().len();
            if nest.depth <= SHOWN || innermost - nest.depth < SHOWN {
                has_step.then(|| write_step(state, level, path)).transpose()?;
            } else if nest.depth == SHOWN + 1 {
                path.extend(b" ... ")?;
            }
            path.bytes_mut().get_mut(start..).unwrap_or_default().reverse();
            sys::lua_settop(state, level.table);
            (level, has_step) = (nest.ascend(level.table), true);
        }
        path.bytes_mut().reverse();
        Ok(Refused { refusal, is_in_key })
    };
    let outcome = climb();
    // SAFETY: everything from the top level on is the walk's own.
    unsafe { sys::lua_settop(state, nest.top().table - 1) };
    outcome
}

unsafe fn write_step(state: State, level: Level, path: &mut Builder) -> Result<()> {
    // SAFETY: the caller has the level's slots and a free one. The key stays on top while in use.
    let key = unsafe {
        match level.form {
            Form::Object => sys::lua_pushvalue(state, level.table + 1),
            Form::Sorted => members::push_member(state, level.table, level.count - 1, false),
            _ => sys::push_integer(state, level.count as i64),
        }
        Value::new(state, sys::lua_gettop(state))
    };
    // Any step fits, and one that did not would only be cut short.
    if key.kind() == Kind::String {
        let name = key.string().unwrap_or_default();
        return path.write(STEP_ROOM, |out| write::write_step(name, out)).map(drop);
    }
    let number = Number::of(key);
    path.write(STEP_ROOM, |out| {
        out.push(b'[');
        let _ = number.write(None, out);
        out.push(b']');
    })
}

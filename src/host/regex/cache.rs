//! The regexes that were given as strings. A full cache is left to the collector for a new one.

use super::{Class, Compiled, Form};
use crate::error::Result;
use crate::host::lua::sys;
use crate::host::state::context::Context;
use crate::host::{Anchored, Args, Kept, Kind, Stack, Value};
use crate::regex::{Options, Refusal};

const MAX_ENTRIES: usize = 4096;
/// For their sources and engines, with the states that those have learnt since.
const MAX_BYTES: usize = 40 << 20;

/// Pushes the regex that a string compiles to, and keeps it.
#[inline(always)]
pub fn from_string<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    class: &Class,
    source: Anchored<'a>,
) -> Result<Result<Compiled<'a>, Refusal>> {
    let (entries, bytes) = args.context().cached_regexes.get();
    if entries == 0 || entries > MAX_ENTRIES || bytes > MAX_BYTES {
        start_afresh(args, stack);
    }
    args.push_kept(stack, Kept::Regexes);
    let table = stack.keep(args.count());
    stack.push_value(source.slot);
    // SAFETY: the key on top of the table becomes its value, which is nil or one of our userdata.
    // Both slots are kept.
    unsafe {
        sys::lua_rawget(args.state, table);
        let slot = Value::new(args.state, stack.keep(args.count()));
        if slot.kind() != Kind::Nil {
            return Ok(Ok(Compiled::in_slot(slot)));
        }
    }
    let recipe = (Form::Regex, source.bytes, Options::default());
    let compiled = Compiled::push_new(args, stack, class, recipe)?;
    if let Ok(compiled) = compiled {
        stack.push_value(source.slot);
        stack.push_value(compiled.slot);
        stack.consume(2)?;
        // SAFETY: the key and the value are ours, and the table's slot is kept.
        unsafe { sys::lua_rawset(args.state, table) };
        compiled.head.is_cached.set(true);
        let size = 2 * source.bytes.len() + compiled.head.key.take_growth();
        count(args.context(), 1, size);
    }
    Ok(compiled)
}

#[inline(always)]
pub(super) fn count(context: &Context, entries: usize, bytes: usize) {
    context.cached_regexes.update(|old| (old.0 + entries, old.1.saturating_add(bytes)));
}

#[cold]
fn start_afresh<'a>(args: Args<'a>, stack: &mut Stack<'a>) {
    stack.push_table(0);
    args.keep_top(stack, Kept::Regexes);
    stack.pop();
    args.context().cached_regexes.set((0, 0));
}

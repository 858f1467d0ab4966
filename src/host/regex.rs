//! Compiled regexes, globs and sets of them as Lua values.
//!
//! Each is a [`Block`] of plain bytes, as a compiled pattern is, so it needs no finalizer. One that a
//! program holds has a metatable, and one that was given as a string is in the patterns' cache.

use std::cell::Cell;
use std::ffi::CStr;
use std::ptr::NonNull;

use super::lua::{stack_room, sys};
use super::state::cache::{Block, Key, MAX_BYTES};
use super::state::context::Context;
use super::state::programs::Programs;
use super::{Anchored, Args, Function, Kept, Kind, Stack, Value, shield};
use crate::error::{Error, PatternError, Result};
use crate::regex::strategy::Settings;
use crate::regex::{Compiler, Fault, Form, Options, Recipe, Refusal, Syntax};

/// Tells a string's regex and its two globs from each other in the cache, and from its patterns.
/// Of the options, a regex that is given as a string has none, and a glob only `ignore_case`.
#[inline(always)]
fn key(source: &[u8], options: Options) -> Key {
    let is_regex = options.syntax == Syntax::Regex;
    Key::new(source, if is_regex { 6 } else { 7 + usize::from(options.ignore_case) })
}

/// The bytes of a regex or a set, and the state's settings for running it.
pub type Compiled<'a> = (Anchored<'a>, Settings);

/// A type of userdata.
pub struct Class {
    pub name: &'static CStr,
    pub metatable: Kept,
    pub methods: &'static [Function],
}

impl Class {
    /// Of its metatable, or 0 until there is one.
    #[inline(always)]
    fn address<'a>(&self, context: &'a Context) -> &'a Cell<usize> {
        let [of_regexes, of_sets, of_globs, of_rules] = &context.regex_metatables;
        match self.metatable {
            Kept::RegexMetatable => of_regexes,
            Kept::RegexSetMetatable => of_sets,
            Kept::GlobMetatable => of_globs,
            _ => of_rules,
        }
    }
}

/// An argument, if it is of that class. It may leave a value on the stack.
#[inline(always)]
pub fn argument<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    index: usize,
    class: &Class,
) -> Option<Compiled<'a>> {
    let (slot, context) = (args.get(index), args.context());
    if slot.is_missing() {
        return None;
    }
    stack.need(1);
    // SAFETY: there is a free slot. Only our blocks have that metatable, which is kept for good
    // once its address is noted. An argument stays in its slot.
    unsafe {
        let block = NonNull::new(sys::lua_touserdata(args.state, slot.index))?;
        if sys::lua_getmetatable(args.state, slot.index) == 0 {
            return None;
        }
        // Popping it would take longer than leaving it there.
        let metatable = stack.push_with(1, |state| sys::lua_topointer(state, -1));
        let is_ours = metatable.addr() == class.address(context).get();
        is_ours.then(|| {
            (Anchored { bytes: Block::program(block.cast()), slot }, context.regex_settings())
        })
    }
}

/// Pushes a new value of a class, unless its source is refused.
pub fn push_object<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    class: &Class,
    recipe: Recipe,
) -> Result<Result<(), Refusal>> {
    if let Err(refusal) = push_compiled(args, stack, recipe)? {
        return Ok(Err(refusal));
    }
    push_metatable(args, stack, class);
    stack.consume(1)?;
    // SAFETY: the metatable is on top, and the block is under it.
    unsafe { sys::lua_setmetatable(args.state, -2) };
    Ok(Ok(()))
}

/// The regex or the glob that a string compiles to. It is kept for the rest of the call.
#[inline(always)]
pub fn from_string<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    source: Anchored<'a>,
    options: Options,
) -> Result<Compiled<'a>> {
    let programs = Programs { args, context: args.context() };
    let block = match programs.push_cached(stack, key(source.bytes, options)) {
        Some(block) => block,
        None => stack.out_of_line(|stack| push_uncached(programs, stack, source, options))?,
    };
    // SAFETY: the block is on top of the stack.
    Ok((unsafe { programs.keep_top(stack, block) }, programs.context.regex_settings()))
}

/// A regex is never run from its text, so it enters the cache at once if there is room.
fn push_uncached<'a>(
    programs: Programs<'a>,
    stack: &mut Stack<'a>,
    source: Anchored<'a>,
    options: Options,
) -> Result<NonNull<Block>> {
    let Programs { args, context } = programs;
    let source = first_copy(args, stack, source);
    if let Some(block) = programs.push_cached(stack, key(source.bytes, options)) {
        return Ok(block);
    }
    let recipe = Recipe { form: Form::Regex, source: source.bytes, options };
    let block = push_compiled(args, stack, recipe)?.map_err(|refusal| stack.error(refusal))?;
    // SAFETY: it is on top of the stack.
    let bytes = source.bytes.len() + unsafe { Block::program(block) }.len();
    // Turning a large one away costs as much as turning away many small ones.
    let is_crowded = bytes <= MAX_BYTES && !context.cache.has_room(bytes);
    if is_crowded && (0..=bytes / 1024).any(|_| context.admission.refuse()) {
        programs.clear(stack);
    }
    if context.cache.has_room(bytes) {
        remember_copy(args, stack, source)?;
        programs.admit(stack, source, block);
    }
    Ok(block)
}

/// Whether Lua keeps one copy of this string, so that its address stands for its content.
fn is_interned(string: &[u8]) -> bool {
    cfg!(feature = "lua51") || string.len() <= 40
}

/// A long string that is built anew for each call has a new address. This gives the equal one that
/// the cache knows, if there is one.
fn first_copy<'a>(args: Args<'a>, stack: &mut Stack<'a>, source: Anchored<'a>) -> Anchored<'a> {
    if is_interned(source.bytes) {
        return source;
    }
    push_sources(args, stack);
    stack.push_value(source.slot);
    // SAFETY: the key on top of the table becomes its value, which is nil or a string, and is kept.
    let slot = unsafe {
        sys::lua_rawget(args.state, -2);
        Value::new(args.state, stack.keep(args.count()))
    };
    slot.string().map_or(source, |bytes| Anchored { bytes, slot })
}

fn remember_copy<'a>(args: Args<'a>, stack: &mut Stack<'a>, source: Anchored<'a>) -> Result<()> {
    if !is_interned(source.bytes) {
        push_sources(args, stack);
        stack.push_value(source.slot);
        stack.push_value(source.slot);
        stack.consume(2)?;
        // SAFETY: the key and the value are ours, and lie on the table.
        unsafe { sys::lua_rawset(args.state, -3) };
        stack.pop();
    }
    Ok(())
}

/// Pushes the table of those strings, which goes whenever the cache is emptied.
fn push_sources<'a>(args: Args<'a>, stack: &mut Stack<'a>) {
    args.push_kept(stack, Kept::RegexSources);
    if stack.top().kind() != Kind::Table {
        stack.pop();
        stack.push_table(0);
        args.keep_top(stack, Kept::RegexSources);
    }
}

/// Compiles in the state's scratch block, and pushes a block of just the size of the result.
fn push_compiled<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    recipe: Recipe,
) -> Result<Result<NonNull<Block>, Refusal>> {
    let limit = args.limit();
    let cap = if limit.is_cap { limit.steps } else { u64::MAX };
    let mut compiler = shield(|| Compiler::new(recipe, cap, stack_room))?;
    args.with_builder(stack, |scratch, stack| {
        let place = loop {
            let size = compiler.workspace_size();
            scratch.clear();
            scratch.write(size, |room| room.fill(0, size))?;
            let workspace = scratch.bytes_mut();
            match shield(|| compiler.run(workspace))? {
                Ok(Some(place)) => break place,
                Ok(None) | Err(Fault::Full(..)) => {}
                Err(Fault::Refused(refusal)) => return Ok(Err(refusal)),
                Err(Fault::WorkLimit) => return Err(PatternError::WorkLimit.into()),
                Err(Fault::Stack) => return Err(Error::Message("C stack overflow")),
            }
        };
        let bytes = scratch.bytes().get(place).unwrap_or_default();
        let head =
            Block { key: key(recipe.source, recipe.options), len: bytes.len() as u32, anchor: 0 };
        // SAFETY: there is a free slot. The block has room for both parts, and no finalizer can
        // reach the scratch block while the builder has it.
        Ok(Ok(stack.push_with(1, |state| unsafe {
            let block = sys::new_block(state, size_of::<Block>() + bytes.len()).cast::<Block>();
            block.write(head);
            block
                .add(1)
                .as_ptr()
                .cast::<u8>()
                .copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            block
        })))
    })
}

/// Pushes a class's metatable, which is made at its first use.
fn push_metatable<'a>(args: Args<'a>, stack: &mut Stack<'a>, class: &Class) {
    args.push_kept(stack, class.metatable);
    if stack.top().kind() == Kind::Table {
        return;
    }
    stack.pop();
    stack.push_table(0);
    stack.push_table(0);
    for method in class.methods {
        args.push_closure(stack, method.entry);
        stack.set_field(method.name);
    }
    stack.set_field(c"__index");
    stack.name_metatable(class.name.to_bytes());
    // A finalizer may have made one meanwhile, which some userdata already has.
    args.push_kept(stack, class.metatable);
    if stack.top().kind() != Kind::Table {
        stack.pop();
        args.keep_top(stack, class.metatable);
        class.address(args.context()).set(stack.top().address());
    } else if stack.consume(1).is_ok() {
        // SAFETY: both tables are ours.
        unsafe { sys::lua_replace(stack.state, -2) };
    }
}

//! A pattern's iterator that begins with no userdata: its whole state is one word in an upvalue.
//!
//! Most loops over matches are short, and an allocation would be much of their cost. One that
//! turns out long or hard becomes an ordinary [`Iteration`] in the same closure.

use std::ffi::c_int;
use std::ptr::{self, NonNull};

use super::cache::Block;
use super::iterator::{Iterate, Iteration, OTHER, SHARED, SUBJECT};
use super::programs::Pattern;
use crate::error::Result;
use crate::host::lua::boundary::leave;
use crate::host::lua::sys::{self, State, by_version};
use crate::host::{Anchored, Args, Kept, Stack, Value, shield};
use crate::pattern::{Alphabet, Captures, Cursor, Limit, Verdict};
use crate::span::Span;

/// An offset into a longer subject would not fit the word.
const LONGEST: usize = 1 << 28;

/// A longer pattern may pass the memory limit. On LuaJIT a step would blame our own line for that.
const SURE_TO_COMPILE: usize = 1 << 20;

/// With a compiled pattern, a loop grows once it is this far from both ends. From Lua 5.3 on, the
/// host's own steps are cheaper than light ones.
pub const LIGHT_REACH: usize = by_version!("lua51" | "lua52" => { 16 } else { 4 });

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Text(&'a [u8]),
    Compiled(&'a [u8]),
}

/// Its pattern's `^` is text.
pub trait IterateLightly: Iterate {
    type Alphabet: Alphabet;

    /// The next match. A verdict that leaves it open asks for a full iteration from the cursor on.
    fn look(form: Form, subject: &[u8], cursor: &mut Cursor, captures: &mut Captures) -> Verdict;

    /// Pushes the results of a step and counts them.
    fn push(subject: &[u8], whole: Span, captures: &Captures, stack: &mut Stack) -> Result<usize>;

    fn grown(compiled: &[u8], subject: &[u8], cursor: Cursor) -> Self;
}

/// Pushes it as an odd address, which no userdata has.
///
/// # Safety
/// There is a free slot.
#[inline(always)]
unsafe fn push_word(state: State, cursor: Cursor) {
    let word = cursor.at.min(LONGEST) << 2 | usize::from(cursor.is_after_match) << 1 | 1;
    // SAFETY: the caller's promise.
    unsafe { sys::lua_pushlightuserdata(state, ptr::without_provenance_mut(word)) };
}

#[inline(always)]
fn from_word(word: usize) -> Option<Cursor> {
    (word & 1 != 0).then_some(Cursor { at: word >> 2, is_after_match: word & 2 != 0 })
}

impl<'a> Args<'a> {
    /// Pushes one, unless only a full iteration will do.
    #[inline(always)]
    pub fn push_light_iterator<I: IterateLightly>(
        self,
        stack: &mut Stack<'a>,
        (subject, from): (Anchored<'a>, usize),
        pattern: Pattern<'a, I::Alphabet>,
    ) -> Result<bool> {
        let context = self.context();
        // It has nowhere to keep a limit.
        if context.limit() != Limit::DEFAULT || subject.bytes.len() >= LONGEST {
            return Ok(false);
        } else if self.push_maker(stack, Kept::LightIterator) {
            if I::Alphabet::IS_WIDE || pattern.source.bytes.len() > SURE_TO_COMPILE {
                stack.pop();
                return Ok(false);
            }
            stack.push_value(subject.slot);
            stack.push_value(pattern.source.slot);
            return stack.call(2).map(|()| true);
        }
        // SAFETY: there are slots for the upvalues, of which the first three follow.
        stack.push_with(
            4,
            #[inline(always)]
            |state| unsafe {
                push_word(state, Cursor::at(from));
                sys::lua_pushnil(state);
                sys::lua_pushvalue(state, subject.slot.index);
            },
        );
        stack.depth += 2;
        let is_cached = self.push_cached(stack, context, pattern.key()).is_some();
        if !is_cached {
            stack.push_value(pattern.source.slot);
        }
        stack.depth -= 3;
        // SAFETY: the four values on top are ours, and become one.
        unsafe { sys::lua_pushcclosure(self.state, entry::<I>, 4) };
        if !is_cached {
            // The steps have no way to the cache, so this guesses what they will spend.
            let steps = 8 + 2 * subject.bytes.len().min(256);
            context.admission.credit(pattern.key().hash(), pattern.source.bytes, steps);
            self.offer_turn(stack, context, pattern)?;
        }
        Ok(true)
    }
}

/// `None` if it takes a full iteration.
///
/// # Safety
/// `entry` has just found this cursor in its first upvalue, and `subject` is its subject.
#[inline(always)]
unsafe fn step<I: IterateLightly>(
    stack: &mut Stack,
    subject: &[u8],
    mut cursor: Cursor,
) -> Result<Option<usize>> {
    let (state, before, mut captures) = (stack.state, cursor, Captures::default());
    // SAFETY: the upvalue is a block or a string, and no call can replace it during the shield.
    let form = unsafe {
        match NonNull::new(sys::lua_touserdata(state, OTHER)) {
            Some(block) => Form::Compiled(Block::program(block.cast())),
            None => Form::Text(Value::new(state, OTHER).string().unwrap_or_default()),
        }
    };
    let verdict = shield(
        #[inline(always)]
        || I::look(form, subject, &mut cursor, &mut captures),
    )?;
    if cursor != before {
        // SAFETY: a spare slot is used. Nothing has allocated since the word was read, so no
        // finalizer has replaced it.
        unsafe {
            push_word(state, cursor);
            sys::lua_replace(state, SHARED);
        }
    }
    match verdict {
        Verdict::Match(whole) => I::push(subject, whole, &captures, stack).map(Some),
        Verdict::NoMatch => Ok(Some(0)),
        _ => Ok(None),
    }
}

unsafe extern "C-unwind" fn entry<I: IterateLightly>(state: State) -> c_int {
    // SAFETY: Lua has just called the closure that `push_light_iterator` made for this same type.
    // Its first upvalue is a word, or what `grow` put there. The subject's is never replaced.
    unsafe {
        let mut stack = Stack::new(state);
        let mut shared = sys::lua_touserdata(state, SHARED);
        if let Some(cursor) = from_word(shared.addr()) {
            let subject = Value::new(state, SUBJECT).string().unwrap_or_default();
            if let Some(outcome) = step::<I>(&mut stack, subject, cursor).transpose() {
                return leave(stack, outcome, None);
            } else if let Err(error) = stack.out_of_line(|stack| grow::<I>(stack, subject)) {
                return leave(stack, Err(error), None);
            }
            shared = sys::lua_touserdata(state, SHARED);
        }
        let outcome = I::step(&*shared.cast(), &mut stack);
        leave(stack, outcome, None)
    }
}

/// Leaves an iteration in the first upvalue.
///
/// # Safety
/// `entry` is running, and `subject` is its subject.
unsafe fn grow<I: IterateLightly>(stack: &mut Stack, subject: &[u8]) -> Result<()> {
    let state = stack.state;
    // SAFETY: the copy of the pattern stays on the stack, whatever a finalizer does to the
    // upvalue. The word is read after the last allocation, as one may have stepped or grown it.
    unsafe {
        stack.push_with(1, |state| sys::lua_pushvalue(state, OTHER));
        let slot = Value::new(state, sys::lua_gettop(state));
        let block = match slot.string() {
            Some(bytes) => {
                Pattern::<I::Alphabet>::new(Anchored { bytes, slot }, false).compile(stack)?
            }
            None => NonNull::new_unchecked(sys::lua_touserdata(state, -1)).cast(),
        };
        let room = stack.push_with(1, |state| Iteration::<I>::push_room(state));
        if let Some(cursor) = from_word(sys::lua_touserdata(state, SHARED).addr()) {
            let compiled = Block::program(block);
            let grown = shield(|| I::grown(compiled, subject, cursor))?;
            room.write(Iteration::new(grown, subject, Some(compiled)));
            stack.consume(2)?;
            sys::lua_replace(state, SHARED);
            sys::lua_replace(state, OTHER);
        }
    }
    Ok(())
}

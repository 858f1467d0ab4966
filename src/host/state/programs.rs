//! Getting from a pattern string to a match: through the cache, by reading it, or by compiling it.

use std::marker::PhantomData;
use std::ptr::NonNull;

use super::cache::{Block, Key, MAX_ENTRY_BYTES, SLOTS_ANCHOR};
use super::context::Context;
use crate::error::Result;
use crate::host::lua::sys;
use crate::host::lua::upvalues::ANCHORS;
use crate::host::{Anchored, Args, Stack, Value, dialect, shield};
use crate::pattern::{self, Alphabet, Bytes, Captures, Program, Reader, Size, Verdict};
use crate::span::Span;

/// A pattern argument, and how it is to be understood.
#[derive(Clone, Copy)]
pub struct Pattern<'a, A> {
    pub source: Anchored<'a>,
    /// See [`pattern::compile`].
    pub anchors: bool,
    alphabet: PhantomData<A>,
}

impl<'a, A: Alphabet> Pattern<'a, A> {
    #[inline(always)]
    pub fn new(source: Anchored<'a>, anchors: bool) -> Self {
        Self { source, anchors, alphabet: PhantomData }
    }

    #[inline(always)]
    pub(super) fn key(self) -> Key {
        key::<A>(self.source.bytes, self.anchors)
    }

    fn size(self) -> Result<Size> {
        let (text, anchors) = (self.source.bytes, self.anchors);
        Ok(shield(|| Size::of::<A>(text, anchors, dialect()))??)
    }

    /// Pushes a new block, whatever the cache holds.
    pub(super) fn compile(self, stack: &mut Stack) -> Result<NonNull<Block>> {
        self.compile_to(stack, self.size()?)
    }

    fn compile_to(self, stack: &mut Stack, size: Size) -> Result<NonNull<Block>> {
        let (text, anchors, len) = (self.source.bytes, self.anchors, size.bytes());
        // SAFETY: there is a free slot, which keeps the block alive. It has room for both parts.
        let (block, bytes) = stack.push_with(1, |state| unsafe {
            let block = sys::new_zeroed_block(state, size_of::<Block>() + len).cast::<Block>();
            block.write(Block { key: self.key(), len: len as u32, anchor: 0 });
            (block, std::slice::from_raw_parts_mut(block.add(1).as_ptr().cast(), len))
        });
        shield(|| pattern::compile::<A>(text, anchors, dialect(), size, bytes))??;
        Ok(block)
    }
}

#[inline(always)]
fn key<A: Alphabet>(text: &[u8], anchors: bool) -> Key {
    let caret_is_text = !anchors && text.starts_with(b"^");
    Key::new(text, 2 * usize::from(A::IS_WIDE) + usize::from(caret_is_text))
}

impl Context {
    /// Reads a pattern that is not in the cache, and counts that towards a place there.
    #[inline(always)]
    fn read<A: Alphabet>(
        &self,
        pattern @ (text, anchors): (&[u8], bool),
        subject: &[u8],
        from: usize,
        fuel: &mut isize,
        captures: &mut Captures,
    ) -> Result<Verdict> {
        let before = ((*fuel).max(0) as u64).min(self.work_limit.get()) as isize;
        let (mut left, mut verdict) = (before, Verdict::NoMatch);
        if let Some(reader) = Reader::<A>::start(pattern, dialect(), subject, from, &mut left) {
            *fuel = left;
            verdict = shield(|| reader.read_on(subject, fuel, captures))?;
            left = *fuel;
        }
        // One that is left open is about to be compiled anyway.
        if !matches!(verdict, Verdict::Open(_)) {
            self.admission.credit(key::<A>(text, anchors).hash(), text, (before - left) as usize);
        }
        Ok(verdict)
    }

    /// The first match, for a caller that must not call Lua. `None` leaves it to the ordinary call,
    /// early if the match would have too many captures. `text` is all of a Lua string, and `from`
    /// is at most the length.
    #[inline(always)]
    pub fn try_find(
        &self,
        (text, anchors): (&[u8], bool),
        subject: &[u8],
        from: usize,
        most_captures: usize,
        captures: &mut Captures,
    ) -> Option<Option<Span>> {
        let (key, steps) =
            (key::<Bytes>(text, anchors), self.work_limit.get().min(pattern::PATIENCE));
        let verdict = match self.cache.find(key) {
            _ if self.is_cap.get() => return None,
            Some(block) => {
                // SAFETY: the block is anchored, and nothing can evict it during the shield.
                let compiled = unsafe { Block::program(block) };
                shield(|| match pattern::at_once::<Bytes>(compiled, subject, from) {
                    Some(verdict) => verdict,
                    None if Program::closed_captures(compiled) > Some(most_captures) => {
                        Verdict::Open(from)
                    }
                    None => pattern::look_closer::<Bytes>(compiled, subject, from, steps, captures),
                })
            }
            // Only the ordinary call can compile it.
            None if self.admission.is_due(key.hash(), text) => return None,
            None => {
                let openers = text.iter().take(64).filter(|&&byte| byte == b'(').count();
                // With no fuel it still fails at a first letter.
                let mut fuel =
                    if openers > most_captures { 0 } else { pattern::reading_allowance(text) };
                self.read::<Bytes>((text, anchors), subject, from, &mut fuel, captures)
            }
        };
        match verdict.ok()? {
            Verdict::Match(whole) => Some(Some(whole)),
            Verdict::NoMatch => Some(None),
            _ => None,
        }
    }
}

impl<'a> Args<'a> {
    /// Looks for the first match from `from` on, which is at most the length, as far as that takes
    /// no memory. For a cached program, `closer` does that with the work limit, unless the caller
    /// `accepts` what the first byte settles. Any other pattern is read while the `fuel` lasts.
    #[inline(always)]
    pub fn look<A: Alphabet>(
        self,
        stack: &mut Stack<'a>,
        pattern: Pattern<'a, A>,
        (subject, from): (&[u8], usize),
        (fuel, captures): (&mut isize, &mut Captures),
        accepts: impl FnOnce(&Verdict) -> bool,
        closer: impl FnOnce(&[u8], u64, &mut Captures) -> Verdict + Send,
    ) -> Result<Verdict> {
        let (context, key) = (self.context(), pattern.key());
        let steps = context.work_limit.get();
        if context.is_cap.get() {
            return Ok(Verdict::Open(from));
        } else if let Some(block) = context.cache.find(key) {
            // SAFETY: the block is anchored, and nothing can evict it during the shield.
            let compiled = unsafe { Block::program(block) };
            if let Some(verdict) = pattern::at_once::<A>(compiled, subject, from).filter(accepts) {
                return Ok(verdict);
            }
            return shield(
                #[inline(always)]
                move || closer(compiled, steps, captures),
            );
        }
        let text = (pattern.source.bytes, pattern.anchors);
        let verdict = context.read::<A>(text, subject, from, fuel, captures)?;
        self.offer_turn(stack, context, pattern)?;
        Ok(verdict)
    }

    /// Gets a pattern into the cache, if reading it has cost enough.
    #[inline(always)]
    pub(super) fn offer_turn<A: Alphabet>(
        self,
        stack: &mut Stack<'a>,
        context: &Context,
        pattern: Pattern<'a, A>,
    ) -> Result<()> {
        if context.admission.is_due(pattern.key().hash(), pattern.source.bytes) {
            stack.out_of_line(move |stack| self.take_turn(stack, pattern))?;
        }
        Ok(())
    }

    #[cold]
    fn take_turn<A: Alphabet>(self, stack: &mut Stack<'a>, pattern: Pattern<'a, A>) -> Result<()> {
        self.context().admission.settle(pattern.key().hash());
        if self.is_familiar(pattern)
            && let Ok(size) = pattern.size()
            && self.make_room(stack, pattern.source, size)
        {
            let block = pattern.compile_to(stack, size)?;
            self.admit(stack, pattern.source, block);
            stack.pop();
        }
        Ok(())
    }

    /// The program, kept on the stack so that it outlives any eviction.
    #[inline(always)]
    pub fn compiled<A: Alphabet>(
        self,
        stack: &mut Stack<'a>,
        pattern: Pattern<'a, A>,
    ) -> Result<Anchored<'a>> {
        let block = match self.push_cached(stack, self.context(), pattern.key()) {
            Some(block) => block,
            None => stack.out_of_line(move |stack| self.push_new(stack, pattern))?,
        };
        // SAFETY: the block is on top of the stack, and is kept there.
        Ok(unsafe {
            let slot = Value::new(self.state, stack.keep(self.count()));
            Anchored { bytes: Block::program(block), slot }
        })
    }

    #[inline(always)]
    pub(super) fn push_cached(
        self,
        stack: &mut Stack<'a>,
        context: &Context,
        key: Key,
    ) -> Option<NonNull<Block>> {
        // Growing the stack could run a finalizer, so that comes first.
        stack.need(1);
        let block = context.cache.find(key)?;
        // SAFETY: there is a free slot, and `Args` proves that we have the upvalue.
        stack.push_with(1, |state| unsafe {
            sys::raw_get(state, ANCHORS, block.as_ref().anchor as usize);
        });
        Some(block)
    }

    fn push_new<A: Alphabet>(
        self,
        stack: &mut Stack<'a>,
        pattern: Pattern<'a, A>,
    ) -> Result<NonNull<Block>> {
        let size = pattern.size()?;
        let block = pattern.compile_to(stack, size)?;
        if self.is_familiar(pattern) && self.make_room(stack, pattern.source, size) {
            self.admit(stack, pattern.source, block);
        }
        Ok(block)
    }

    fn is_familiar<A: Alphabet>(self, pattern: Pattern<A>) -> bool {
        self.context().admission.is_familiar(pattern.key().hash(), pattern.source.bytes)
    }

    /// Whether the cache can take this entry, if need be after it is emptied.
    fn make_room(self, stack: &mut Stack<'a>, source: Anchored, size: Size) -> bool {
        let (context, bytes) = (self.context(), source.bytes.len() + size.bytes());
        if bytes > MAX_ENTRY_BYTES {
            return false;
        } else if context.cache.has_room(bytes) {
            return true;
        } else if !context.admission.refuse() {
            return false;
        }
        stack.need(1);
        let anchors = SLOTS_ANCHOR..context.cache.next_anchor();
        context.cache.clear();
        for anchor in anchors {
            // SAFETY: there is a free slot. The place exists, so nothing is allocated.
            unsafe {
                sys::lua_pushnil(self.state);
                sys::raw_set(self.state, ANCHORS, anchor);
            }
        }
        true
    }

    /// Enters the block on top of the stack, unless a finalizer has changed the cache against that.
    fn admit(self, stack: &mut Stack<'a>, source: Anchored<'a>, mut block: NonNull<Block>) {
        let (cache, state) = (&self.context().cache, self.state);
        stack.need(1);
        // SAFETY: there is a free slot. Making the slots is the last thing that can run a
        // finalizer, and all is checked again after it. If anchoring raises, the cache is unchanged.
        unsafe {
            if let Some(size) = cache.wanted_slots() {
                let room = sys::new_zeroed_block(state, size);
                if cache.wanted_slots() != Some(size) {
                    return sys::lua_pop(state, 1);
                }
                sys::raw_set(state, ANCHORS, SLOTS_ANCHOR);
                cache.move_to(room);
            }
            let bytes = source.bytes.len() + block.as_ref().len as usize;
            if cache.has_room(bytes) && cache.find(block.as_ref().key).is_none() {
                let anchor = cache.next_anchor();
                for (index, anchor) in [(source.slot.index, anchor), (-1, anchor + 1)] {
                    sys::lua_pushvalue(state, index);
                    sys::raw_set(state, ANCHORS, anchor);
                }
                block.as_mut().anchor = anchor as u32 + 1;
                cache.insert(block, bytes);
            }
        }
    }
}

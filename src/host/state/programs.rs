//! Compiling patterns into Lua's memory, and keeping those that earn it in the cache, where regexes
//! are kept too.

use std::marker::PhantomData;
use std::ptr::NonNull;

use super::cache::{Block, Key, MAX_ENTRY_BYTES, SLOTS_ANCHOR};
use super::context::Context;
use crate::dialect::Dialect;
use crate::error::Result;
use crate::host::lua::upvalues::ANCHORS;
use crate::host::lua::{Anchored, Args, Kept, Stack, Value, dialect, shield, sys};
use crate::pattern::{self, Alphabet, Size};

/// The dialect of an alphabet's patterns.
#[inline]
pub fn dialect_of<A: Alphabet>() -> &'static Dialect {
    A::DIALECT.unwrap_or(dialect())
}

/// A pattern's text, and how it is to be understood.
#[derive(Clone, Copy)]
pub struct Source<'a, A> {
    pub text: Anchored<'a>,
    pub anchors: bool,
    pub alphabet: PhantomData<A>,
}

impl<A: Alphabet> Source<'_, A> {
    pub fn key(self) -> Key {
        let caret_is_text = !self.anchors && self.text.bytes.starts_with(b"^");
        let alphabet = usize::from(A::IS_WIDE) + usize::from(A::DIALECT.is_some());
        Key::new(self.text.bytes, 2 * alphabet + usize::from(caret_is_text))
    }

    fn size(self) -> Result<Size> {
        let (text, anchors) = (self.text.bytes, self.anchors);
        Ok(shield(|| Size::of::<A>(text, anchors, dialect_of::<A>()))??)
    }
}

/// The programs of one Lua state.
#[derive(Clone, Copy)]
pub struct Programs<'a> {
    pub args: Args<'a>,
    pub context: &'a Context,
}

impl<'a> Programs<'a> {
    /// The program, kept on the stack so that it outlives any eviction.
    #[inline]
    pub fn keep<A: Alphabet>(
        self,
        stack: &mut Stack<'a>,
        source: Source<'a, A>,
    ) -> Result<Anchored<'a>> {
        let block = match self.push_cached(stack, source.key()) {
            Some(block) => block,
            None => stack.out_of_line(move |stack| self.push_new(stack, source))?,
        };
        // SAFETY: the block is on top of the stack.
        Ok(unsafe { self.keep_top(stack, block) })
    }

    /// Pushes the block that the cache has under a key, if it has one.
    #[inline(always)]
    pub fn push_cached(self, stack: &mut Stack<'a>, key: Key) -> Option<NonNull<Block>> {
        // Growing the stack could run a finalizer, so that comes first.
        stack.need(1);
        let block = self.context.cache.find(key)?;
        // SAFETY: there is a free slot, and `Args` proves that we have the upvalue.
        stack.push_with(1, |state| unsafe {
            sys::raw_get(state, ANCHORS, block.as_ref().anchor as usize);
        });
        Some(block)
    }

    /// # Safety
    /// The block is on top of the stack.
    #[inline(always)]
    pub unsafe fn keep_top(self, stack: &mut Stack<'a>, block: NonNull<Block>) -> Anchored<'a> {
        // SAFETY: its slot is kept from here on.
        unsafe {
            let slot = Value::new(self.args.state, stack.keep(self.args.count()));
            Anchored { bytes: Block::program(block), slot }
        }
    }

    /// Gets a pattern that is due into the cache, if it has been due before.
    #[cold]
    pub fn offer<A: Alphabet>(self, stack: &mut Stack<'a>, source: Source<'a, A>) -> Result<()> {
        self.context.admission.settle(source.key().hash());
        if self.is_familiar(source)
            && let Ok(size) = source.size()
            && self.make_room(stack, source.text, size)
        {
            let block = self.compile(stack, source, size)?;
            self.admit(stack, source.text, block);
            stack.pop();
        }
        Ok(())
    }

    fn push_new<A: Alphabet>(
        self,
        stack: &mut Stack<'a>,
        source: Source<'a, A>,
    ) -> Result<NonNull<Block>> {
        let size = source.size()?;
        let block = self.compile(stack, source, size)?;
        if self.is_familiar(source) && self.make_room(stack, source.text, size) {
            self.admit(stack, source.text, block);
        }
        Ok(block)
    }

    /// Pushes a new block.
    fn compile<A: Alphabet>(
        self,
        stack: &mut Stack,
        source: Source<A>,
        size: Size,
    ) -> Result<NonNull<Block>> {
        let (text, anchors, len) = (source.text.bytes, source.anchors, size.bytes());
        // SAFETY: there is a free slot, which keeps the block alive. It has room for both parts.
        let (block, bytes) = stack.push_with(1, |state| unsafe {
            let block = sys::new_zeroed_block(state, size_of::<Block>() + len).cast::<Block>();
            block.write(Block { key: source.key(), len: len as u32, anchor: 0 });
            (block, std::slice::from_raw_parts_mut(block.add(1).as_ptr().cast(), len))
        });
        let is_plain = self.context.is_plain.get();
        shield(|| pattern::compile::<A>(text, anchors, dialect_of::<A>(), is_plain, size, bytes))??;
        Ok(block)
    }

    fn is_familiar<A: Alphabet>(self, source: Source<A>) -> bool {
        self.context.admission.is_familiar(source.key().hash(), source.text.bytes)
    }

    /// Whether the cache can take this entry, if need be after it is emptied.
    fn make_room(self, stack: &mut Stack<'a>, source: Anchored, size: Size) -> bool {
        let (context, bytes) = (self.context, source.bytes.len() + size.bytes());
        if bytes > MAX_ENTRY_BYTES {
            return false;
        } else if context.cache.has_room(bytes) {
            return true;
        } else if !context.admission.refuse() {
            return false;
        }
        self.clear(stack);
        true
    }

    pub fn clear(self, stack: &mut Stack<'a>) {
        stack.need(1);
        let anchors = SLOTS_ANCHOR..self.context.cache.next_anchor();
        self.context.cache.clear();
        for anchor in anchors.chain([Kept::RegexSources as usize]) {
            // SAFETY: there is a free slot. The place exists, so nothing is allocated.
            unsafe {
                sys::lua_pushnil(self.args.state);
                sys::raw_set(self.args.state, ANCHORS, anchor);
            }
        }
    }

    /// Enters the block on top of the stack, unless a finalizer has changed the cache against that.
    pub fn admit(self, stack: &mut Stack<'a>, source: Anchored<'a>, mut block: NonNull<Block>) {
        let (cache, state) = (&self.context.cache, self.args.state);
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

//! Compiled regexes and sets as Lua values. The userdata holds the source, from which the
//! [`Heap`] builds the engines whenever it lacks them.

mod cache;
mod iterator;

use std::any::Any;
use std::cell::Cell;
use std::ffi::CStr;
use std::slice;

pub use cache::from_string;
pub use iterator::{Loop, Progress, push_loop};

use super::heap::{Heap, Key};
use super::lua::{stack_room, sys};
use super::state::context::Context;
use super::{Args, Function, Kept, Kind, Stack, Value, function};
use crate::error::{Error, PatternError, Result};
use crate::regex::{Budget, Fault, Options, Refusal, Regex, Set, Shape};

/// A type of userdata.
pub struct Class {
    pub name: &'static CStr,
    pub metatable: Kept,
    pub methods: &'static [Function],
}

/// What the source is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Regex,
    Words,
    Set,
}

/// The start of the userdata. The source follows.
struct Head {
    /// Its finalizer's upvalues keep these two alive.
    context: *const Context,
    heap: *const Heap,
    key: Key,
    form: Form,
    options: Options,
    source_len: usize,
    shape: Cell<Shape>,
    is_cached: Cell<bool>,
}

/// A regex or a set that stays alive for the rest of the call.
#[derive(Clone, Copy)]
pub struct Compiled<'a> {
    head: &'a Head,
    source: &'a [u8],
    slot: Value<'a>,
}

/// What is left of a cap, if there is one.
pub type Steps = Option<u64>;

#[inline(always)]
fn cap_of(context: &Context) -> Steps {
    let limit = context.settings().limit;
    limit.is_cap.then_some(limit.steps)
}

impl From<Fault> for Error {
    #[cold]
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::WorkLimit => PatternError::WorkLimit.into(),
            Fault::Memory => Self::OUT_OF_MEMORY,
            Fault::Stack => Self::Message("C stack overflow"),
            Fault::Refused(_) => Self::Message("regex too large for its engine"),
        }
    }
}

impl<'a> Compiled<'a> {
    /// Pushes a new one, which is kept, and compiles it.
    pub fn push_new(
        args: Args<'a>,
        stack: &mut Stack<'a>,
        class: &Class,
        (form, source, options): (Form, &[u8], Options),
    ) -> Result<Result<Self, Refusal>> {
        const { assert!(align_of::<Head>() <= 8, "more than a userdata promises") };
        let (context, heap) = (args.context(), Heap::of(args));
        let (key, shape, is_cached) = Default::default();
        let source_len = source.len();
        let head = Head { context, heap, key, form, options, source_len, shape, is_cached };
        // SAFETY: there is a free slot. The userdata has room for both parts, and is then kept.
        let slot = unsafe {
            stack.push_with(1, |state| {
                let room = sys::new_block(state, size_of::<Head>() + source.len()).cast::<Head>();
                room.write(head);
                room.add(1).as_ptr().cast::<u8>().copy_from(source.as_ptr(), source.len());
            });
            Value::new(args.state, stack.keep(args.count()))
        };
        push_metatable(args, stack, class);
        stack.consume(1)?;
        // SAFETY: the metatable is on top, and the slot holds the userdata that it is for.
        let compiled = unsafe {
            sys::lua_setmetatable(args.state, slot.index);
            Self::in_slot(slot)
        };
        Ok(compiled.compile(stack)?.map_or(Ok(compiled), Err))
    }

    /// The argument, if it is of that class.
    #[inline(always)]
    pub fn argument(
        args: Args<'a>,
        stack: &mut Stack<'a>,
        index: usize,
        class: &Class,
    ) -> Option<Self> {
        let value = args.get(index);
        stack.need(2);
        // SAFETY: there are two slots, which are left free again. Only our userdata have that
        // metatable, and an argument stays in its slot.
        unsafe {
            if value.tag() != sys::LUA_TUSERDATA
                || sys::lua_getmetatable(args.state, value.index) == 0
            {
                return None;
            }
            sys::raw_get(args.state, super::lua::upvalues::ANCHORS, class.metatable as usize);
            let is_ours = sys::lua_rawequal(args.state, -1, -2) != 0;
            sys::lua_pop(args.state, 2);
            is_ours.then(|| Self::in_slot(value))
        }
    }

    /// # Safety
    /// The slot holds a userdata that [`Compiled::push_new`] made.
    #[inline(always)]
    unsafe fn in_slot(slot: Value<'a>) -> Self {
        // SAFETY: the slot keeps it alive for `'a`, and only cells in it change.
        let (head, source) = unsafe {
            let head = sys::lua_touserdata(slot.state, slot.index).cast::<Head>();
            (&*head, slice::from_raw_parts(head.add(1).cast(), (*head).source_len))
        };
        Self { head, source, slot }
    }

    #[inline(always)]
    fn context(self) -> &'a Context {
        // SAFETY: it outlives the userdata, and only cells in it change.
        unsafe { &*self.head.context }
    }

    #[inline(always)]
    fn heap(self) -> &'a Heap {
        // SAFETY: as for the context.
        unsafe { &*self.head.heap }
    }

    /// The state's cap.
    #[inline(always)]
    pub fn cap(self) -> Steps {
        cap_of(self.context())
    }

    #[inline(always)]
    pub fn shape(self) -> Shape {
        self.head.shape.get()
    }

    fn compile(self, stack: &mut Stack<'a>) -> Result<Option<Refusal>> {
        let mut refusal = None;
        let first = Some((self.cap(), &mut refusal));
        let shape = match self.head.form {
            Form::Set => self.with(stack, Set::new, first, &mut None, |set, _| Ok(set.shape())),
            _ => self.with(stack, self.builder(), first, &mut None, |regex, _| Ok(regex.shape())),
        };
        match shape {
            Ok(shape) => self.head.shape.set(shape),
            Err(error) if refusal.is_none() => return Err(error),
            Err(_) => {}
        }
        Ok(refusal)
    }

    /// Works with a regex. `work` may be run again, so must change nothing that it reads.
    #[inline(always)]
    pub fn with_regex<R: Copy + Send>(
        self,
        stack: &mut Stack,
        steps: &mut Steps,
        work: impl FnMut(&mut Regex, &mut Budget) -> Result<R, Fault> + Send,
    ) -> Result<R> {
        self.with(stack, self.builder(), None, steps, work)
    }

    /// The same for a set.
    #[inline(always)]
    pub fn with_set<R: Copy + Send>(
        self,
        stack: &mut Stack,
        steps: &mut Steps,
        work: impl FnMut(&mut Set, &mut Budget) -> Result<R, Fault> + Send,
    ) -> Result<R> {
        self.with(stack, Set::new, None, steps, work)
    }

    #[inline(always)]
    fn builder(self) -> Build<Regex> {
        if self.head.form == Form::Words { Regex::words } else { Regex::new }
    }

    /// Only the `first` build is under a cap, and can be refused.
    #[inline(always)]
    fn with<T: Any + Send, R: Copy + Send>(
        self,
        stack: &mut Stack,
        build: Build<T>,
        mut first: Option<(Steps, &mut Option<Refusal>)>,
        steps: &mut Steps,
        mut work: impl FnMut(&mut T, &mut Budget) -> Result<R, Fault> + Send,
    ) -> Result<R> {
        let (source, options, allowed) = (self.source, self.head.options, *steps);
        let outcome = self.heap().with(
            stack,
            &self.head.key,
            |reserve| {
                let mut budget =
                    Budget::new(reserve, stack_room, first.as_ref().and_then(|first| first.0));
                let built = build(source, options, &mut budget);
                if let (Err(Fault::Refused(refusal)), Some((_, place))) = (&built, &mut first) {
                    **place = Some(*refusal);
                }
                Ok(built?)
            },
            |value, reserve| {
                let mut budget = Budget::new(reserve, stack_room, allowed);
                Ok((work(value, &mut budget)?, budget.steps))
            },
        );
        if self.head.is_cached.get() {
            let growth = self.head.key.take_growth();
            cache::count(self.context(), 0, growth);
        }
        let result;
        (result, *steps) = outcome?;
        Ok(result)
    }
}

type Build<T> = fn(&[u8], Options, &mut Budget) -> Result<T, Fault>;

/// Pushes a class's metatable, which is made at its first use.
fn push_metatable<'a>(args: Args<'a>, stack: &mut Stack<'a>, class: &Class) {
    args.push_kept(stack, class.metatable);
    if stack.top().kind() == Kind::Table {
        return;
    }
    stack.pop();
    let set_field = |stack: &mut Stack, name: &CStr| {
        if stack.consume(1).is_ok() {
            // SAFETY: the value is ours, and lies on one of the two tables.
            unsafe { sys::lua_setfield(stack.state, -2, name.as_ptr()) };
        }
    };
    stack.push_table(0);
    stack.push_table(0);
    for method in class.methods {
        args.push_closure(stack, method.entry);
        set_field(stack, method.name);
    }
    set_field(stack, c"__index");
    args.push_closure(stack, function!(c"__gc", finalize).entry);
    set_field(stack, c"__gc");
    for field in [c"__name", c"__metatable"] {
        stack.push_string(class.name.to_bytes());
        set_field(stack, field);
    }
    // A finalizer may have made one meanwhile, which some userdata already has.
    args.push_kept(stack, class.metatable);
    if stack.top().kind() != Kind::Table {
        stack.pop();
        args.keep_top(stack, class.metatable);
    } else if stack.consume(1).is_ok() {
        // SAFETY: both tables are ours.
        unsafe { sys::lua_replace(stack.state, -2) };
    }
}

fn finalize<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    // SAFETY: only the collector can reach this function, and passes it one of our userdata.
    let compiled = unsafe { Compiled::in_slot(args.get(1)) };
    compiled.heap().finalize(stack, &compiled.head.key);
    Ok(0)
}

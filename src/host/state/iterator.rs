//! Iterators: closures whose state lives in a userdata, beside the strings that it refers to.

use std::cell::{Cell, UnsafeCell};
use std::ffi::c_int;
use std::ptr::NonNull;

use super::bounds::Bounds;
use crate::error::{Result, Stop};
use crate::host::lua::boundary::leave;
use crate::host::lua::sys::{self, State, lua_upvalueindex};
use crate::host::lua::workspace::{self, Block};
use crate::host::lua::{Anchored, Args, Kept, Kind, Stack, Value, dialect, shield};

const SHARED: c_int = lua_upvalueindex(1);
/// This and the strings after it are only kept alive for the iteration.
const WORKSPACE: c_int = lua_upvalueindex(2);

/// The state of an iterator. `Copy` shows that it needs no finalizer.
pub trait Iterate: Copy + Send + 'static {
    /// Pushes the next results and counts them.
    fn step<'a>(iteration: &'a Iteration<Self>, stack: &mut Stack<'a>) -> Result<usize>;

    /// The same step for LuaJIT's compiled code. `None` leaves it to [`Iterate::step`].
    fn step_to_bounds(
        &mut self,
        subject: &[u8],
        other: Option<&[u8]>,
        workspace: &mut [u8],
    ) -> Option<Bounds>;
}

/// The part of an iteration that LuaJIT's FFI can use, whatever its type.
#[repr(C)]
pub struct Head {
    step: unsafe fn(*const Head) -> Option<i32>,
    /// The starts and ends of the last step's results. Each has a cell, so is read by itself.
    pub(in crate::host) ends: [Cell<i32>; 2 * Bounds::CAPACITY],
}

#[repr(C)]
pub struct Iteration<I> {
    head: Head,
    subject: NonNull<[u8]>,
    other: Option<NonNull<[u8]>>,
    workspace: Block,
    state: UnsafeCell<I>,
}

impl<'a> Args<'a> {
    #[inline(always)]
    pub fn push_iterator<I: Iterate>(
        self,
        stack: &mut Stack<'a>,
        state: I,
        subject: Anchored<'a>,
        other: Option<Anchored<'a>>,
    ) -> Result<()> {
        let is_wrapped = dialect().compiles_traces && self.push_wrapper(stack);
        // SAFETY: there is a slot. The userdata has the size and alignment of its content, whose
        // pointers are to what the closure's other upvalues will keep alive.
        stack.push_with(1, |lua| unsafe {
            Iteration::push_room(lua).write(Iteration::new(
                state,
                subject.bytes,
                other.map(Anchored::bytes),
            ));
        });
        // SAFETY: there are slots for the upvalues, of which the first is on top.
        stack.push_with(4, |lua| unsafe {
            sys::lua_pushvalue(lua, -1);
            sys::lua_pushnil(lua);
            sys::lua_pushvalue(lua, subject.slot.index);
            if let Some(other) = other {
                sys::lua_pushvalue(lua, other.slot.index);
            }
            sys::lua_pushcclosure(lua, entry::<I>, 3 + c_int::from(other.is_some()));
        });
        if is_wrapped {
            stack.push_value(subject.slot);
            stack.call(3)?;
        }
        Ok(())
    }

    /// LuaJIT compiles a call for one C closure only, so each new iterator would leave its trace.
    /// `wrapper` makes a Lua function of an iteration, its closure and its subject. It calls
    /// nothing, so needs no [`Args::guard_callbacks`].
    pub fn set_iterator_wrapper(self, stack: &mut Stack<'a>, wrapper: Value<'a>) {
        stack.push_value(wrapper);
        self.keep_top(stack, Kept::IteratorWrapper);
    }

    /// Pushes that wrapper, if there is one.
    fn push_wrapper(self, stack: &mut Stack<'a>) -> bool {
        self.push_kept(stack, Kept::IteratorWrapper);
        let is_set = stack.top().kind() == Kind::Function;
        if !is_set {
            stack.pop();
        }
        is_set
    }
}

impl Head {
    /// Fills `ends`, and gives the count of the results.
    ///
    /// # Safety
    /// `head` is the whole userdata of an iteration, whose closure is alive.
    pub(in crate::host) unsafe fn step(head: *const Self) -> Option<i32> {
        // SAFETY: the caller's promise, and `push_iterator` stored the function for this type.
        unsafe { ((*head).step)(head) }
    }
}

unsafe fn step_to_bounds<I: Iterate>(head: *const Head) -> Option<i32> {
    // SAFETY: the head is the first field of an iteration of this type, and the closure keeps its
    // workspace alive. That and the state are only borrowed in a shield, so not by a caller.
    let (iteration, state, workspace) = unsafe {
        let iteration = &*head.cast::<Iteration<I>>();
        (iteration, &mut *iteration.state.get(), iteration.workspace.get().as_mut())
    };
    let (subject, other) = (iteration.subject(), iteration.other());
    let bounds = shield(
        #[inline(always)]
        || state.step_to_bounds(subject, other, workspace),
    )
    .ok()??;
    let cells = iteration.head.ends.iter();
    cells.zip(bounds.ends.as_flattened()).for_each(|(cell, &end)| cell.set(end));
    Some(bounds.count)
}

impl<I: Iterate> Iteration<I> {
    /// # Safety
    /// Before it is used, it is in the first upvalue of a closure whose others keep the bytes.
    unsafe fn new(state: I, subject: &[u8], other: Option<&[u8]>) -> Self {
        Self {
            head: Head { step: step_to_bounds::<I>, ends: Default::default() },
            subject: subject.into(),
            other: other.map(NonNull::from),
            workspace: workspace::empty_block(),
            state: UnsafeCell::new(state),
        }
    }

    /// Pushes a userdata for one.
    ///
    /// # Safety
    /// There is a free slot.
    unsafe fn push_room(state: State) -> NonNull<Self> {
        const { assert!(align_of::<Self>() <= 8, "more than a userdata promises") };
        // SAFETY: the caller's promise.
        unsafe { sys::new_block(state, size_of::<Self>()).cast() }
    }

    pub fn subject(&self) -> &[u8] {
        // SAFETY: an upvalue of the running closure keeps the bytes alive and unchanged.
        unsafe { self.subject.as_ref() }
    }

    pub fn other(&self) -> Option<&[u8]> {
        // SAFETY: as for the subject.
        self.other.map(|other| unsafe { other.as_ref() })
    }

    /// Changes the state, like [`Workspace::run`](super::Workspace::run). Only here can it be
    /// borrowed, so a finalizer that calls the same iterator always finds it whole.
    #[inline(always)]
    pub fn advance<T>(
        &self,
        stack: &mut Stack,
        mut algorithm: impl FnMut(&mut I, &mut [u8]) -> Result<T, Stop> + Send,
    ) -> Result<T> {
        struct Shielded<I>(*mut I);
        // SAFETY: it stays on this thread. `Send` only lets it into the shield.
        unsafe impl<I: Send> Send for Shielded<I> {}
        let state = Shielded(self.state.get());
        // SAFETY: `self` belongs to the running closure, whose upvalue keeps this workspace. The
        // state is borrowed only inside the shield, where no other call can begin.
        unsafe {
            workspace::run(
                stack.state,
                WORKSPACE,
                &self.workspace,
                #[inline(always)]
                move |workspace| {
                    let whole = &state;
                    algorithm(&mut *whole.0, workspace)
                },
            )
        }
    }
}

unsafe extern "C-unwind" fn entry<I: Iterate>(state: State) -> c_int {
    // SAFETY: Lua has just called the closure that `push_iterator` made for this same type.
    unsafe {
        let mut stack = Stack::new(state);
        let outcome = I::step(&*sys::lua_touserdata(state, SHARED).cast(), &mut stack);
        leave(stack, outcome, None)
    }
}

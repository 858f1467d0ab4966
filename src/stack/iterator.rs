//! Iterators: closures whose state lives in a userdata, beside the strings that it refers to.

use std::cell::UnsafeCell;
use std::ffi::c_int;
use std::ptr::NonNull;

use super::boundary::leave;
use super::sys::{self, State, lua_upvalueindex};
use super::workspace::{self, Block};
use super::{Anchored, Stack};
use crate::error::{Result, Stop};

const SHARED: c_int = lua_upvalueindex(1);
/// The first of the values that are kept alive for the iterator. The strings follow.
const WORKSPACE: c_int = lua_upvalueindex(2);

/// The state of an iterator. `Copy` shows that it needs no finalizer.
pub trait Iterate: Copy + Send + 'static {
    /// Pushes the next results and counts them.
    fn step<'a>(iteration: &'a Iteration<Self>, stack: &mut Stack<'a>) -> Result<usize>;
}

pub struct Iteration<I> {
    subject: NonNull<[u8]>,
    other: Option<NonNull<[u8]>>,
    workspace: Block,
    state: UnsafeCell<I>,
}

impl<'a> Stack<'a> {
    #[inline(always)]
    pub fn push_iterator<I: Iterate>(
        &mut self,
        state: I,
        subject: Anchored<'a>,
        other: Option<Anchored<'a>>,
    ) {
        const { assert!(align_of::<Iteration<I>>() <= 8, "more than a userdata promises") };
        let iteration = Iteration {
            subject: subject.bytes.into(),
            other: other.map(|other| other.bytes.into()),
            workspace: workspace::empty_block(),
            state: UnsafeCell::new(state),
        };
        // SAFETY: there are four slots. The userdata has the size and alignment of its content,
        // whose pointers are to what the other upvalues keep alive.
        self.push_with(4, |state| unsafe {
            sys::new_block(state, size_of::<Iteration<I>>()).cast().write(iteration);
            sys::lua_pushnil(state);
            sys::lua_pushvalue(state, subject.slot.index);
            if let Some(other) = other {
                sys::lua_pushvalue(state, other.slot.index);
            }
            sys::lua_pushcclosure(state, entry::<I>, 3 + c_int::from(other.is_some()));
        });
    }
}

impl<I: Iterate> Iteration<I> {
    #[inline(always)]
    pub fn subject(&self) -> &[u8] {
        // SAFETY: an upvalue of the running closure keeps the bytes alive and unchanged.
        unsafe { self.subject.as_ref() }
    }

    #[inline(always)]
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

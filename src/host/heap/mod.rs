//! Rust's heap, for crates that allocate. The host's memory cap sees the memory, a refused
//! allocation is a Lua error, and a Lua error leaks nothing.
//!
//! **Where memory comes from.** Inside [`Heap::with`], and nowhere else, the global allocator calls
//! the allocator of the running Lua state. That is a [`shield`], so no Lua code runs meanwhile, and
//! the thread-local that says so is clear again before any does. So states on several threads, or
//! one state that moves among them, need nothing more.
//!
//! **Refusals.** A crate cannot survive a failed allocation. So before each step its caller names
//! the most that the step can take, and that much is reserved from the host, or the call fails
//! there. If the host later refuses a block, it gets the reserve back and is asked again. Should it
//! still refuse, the system lends what the step needs to end; then every value is dropped, and the
//! call fails. Only if the system refuses as well does the process abort. Debug builds fail any
//! step that takes more than it named.
//!
//! **Who owns it.** No frame does: the state's [`Heap`] owns every value, and a userdata has only a
//! [`Key`]. A value is a cache, which its user can build again at any time. So values are simply
//! dropped after a panic, when memory is short, by their key's finalizer, and by the heap's own when
//! the state closes, which also covers keys whose finalizer never ran. A key that is used after
//! either finalizer still works: its value is built for that one use.
//!
//! **The rule for callers.** Nothing that is allocated inside may be kept anywhere but in the value.
//! Results are `Copy` for that reason, and a crate must have no lazy static or thread-local that
//! allocates. What a panic allocates comes from the system. The library pins itself, so its code
//! outlives every finalizer.

mod allocator;
#[cfg(test)]
mod tests;
mod values;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ffi::c_int;

use allocator::Account;
pub use values::Key;
use values::Values;

use crate::error::{Error, Result};
use crate::host::lua::sys::{self, State};
use crate::host::{Args, Stack, shield};

/// Makes sure that memory can grow by so many bytes, until the next call, or says that it cannot.
pub type Reserve<'r> = &'r dyn Fn(usize) -> bool;

/// A larger reserve is given back whenever a value is built or dropped.
const MODEST_RESERVE: usize = 4 << 20;
/// The collector is told of growth in amounts of at least this.
const NOTABLE_GROWTH: usize = 64 << 10;
/// Values make way for the program when the host has less than this left.
const ELBOW_ROOM: usize = 256 << 10;

/// The content of a userdata that lives until its state closes.
pub struct Heap {
    account: Account,
    values: RefCell<Values>,
    /// What was in use when the collector was last told, or the least since.
    reported: Cell<usize>,
    is_closed: Cell<bool>,
}

impl Heap {
    #[inline(always)]
    pub fn of(args: Args<'_>) -> &Self {
        // SAFETY: it is set as the library loads. The anchors keep it alive, and only cells in it
        // change.
        unsafe { &*args.context().heap.get().cast() }
    }

    /// # Safety
    /// As for [`Account::new`].
    unsafe fn new(state: State) -> Self {
        Self {
            // SAFETY: the caller's promise.
            account: unsafe { Account::new(state) },
            values: RefCell::default(),
            reported: Cell::new(0),
            is_closed: Cell::new(false),
        }
    }

    /// Pushes a state's heap. That cannot wait for its first use, which may come while the state
    /// closes, when a new object gets no finalizer.
    ///
    /// # Safety
    /// `state` is running a C function, and has three free slots.
    pub unsafe fn push_new(state: State) -> *const Self {
        const { assert!(align_of::<Self>() <= 8, "more than a userdata promises") };
        // SAFETY: the caller's promise. It is whole before it has a finalizer, and owns nothing yet.
        unsafe {
            let heap = sys::new_block(state, size_of::<Self>()).cast::<Self>();
            heap.write(Self::new(state));
            sys::lua_createtable(state, 0, 1);
            sys::lua_pushcfunction(state, close);
            sys::lua_setfield(state, -2, c"__gc".as_ptr());
            sys::lua_setmetatable(state, -2);
            heap.as_ptr()
        }
    }

    /// The bytes that all values take.
    fn used(&self) -> usize {
        self.account.used()
    }

    /// Runs `work` on a key's value, after `build` if there is none. Either may fail with
    /// [`Error::OUT_OF_MEMORY`], after which both are run once more. May run finalizers.
    #[inline(always)]
    pub fn with<T: Any + Send, R: Copy + Send>(
        &self,
        stack: &mut Stack,
        key: &Key,
        mut build: impl FnMut(Reserve) -> Result<T> + Send,
        mut work: impl FnMut(&mut T, Reserve) -> Result<R> + Send,
    ) -> Result<R> {
        let mut is_last_try = false;
        loop {
            let before = self.used();
            let outcome = self.run(stack.state, |values| {
                let reserve: Reserve = &|bytes| self.account.reserve(bytes);
                let mut build = || {
                    let value = build(reserve);
                    self.account.release_over(MODEST_RESERVE);
                    value
                };
                if key.is_finalized() || self.is_closed.get() {
                    let result = build().and_then(|mut value| work(&mut value, reserve));
                    self.account.release_over(0);
                    return result;
                }
                work(values.get_or_build(key, reserve, build)?, reserve)
            });
            key.growth.update(|growth| growth.saturating_add(self.used().saturating_sub(before)));
            match outcome {
                Err(Error::Memory(_)) if !is_last_try => collect(stack.state),
                _ if self.used() >= self.reported.get() + NOTABLE_GROWTH => {
                    self.report_growth(stack);
                    return outcome;
                }
                _ => return outcome,
            }
            is_last_try = true;
        }
    }

    /// For the finalizer of the userdata that holds the key.
    pub fn finalize(&self, stack: &mut Stack, key: &Key) {
        let _ = self.run(stack.state, |values| {
            values.remove(key);
            self.account.release_over(MODEST_RESERVE);
            Ok(())
        });
        self.reported.update(|reported| reported.min(self.used()));
    }

    fn close(&self, state: State) {
        self.is_closed.set(true);
        let _ = self.run(state, |values| {
            *values = Values::default();
            self.account.release_over(0);
            Ok(())
        });
    }

    /// Runs `body` in a shield, with the account open. After a panic or a refusal no value is left.
    #[inline(always)]
    fn run<R>(&self, state: State, body: impl FnOnce(&mut Values) -> Result<R>) -> Result<R> {
        let account = &self.account;
        let run_or_clear = || {
            let outcome = match local_shield(|| body(&mut self.values.borrow_mut())) {
                Ok(_) if account.is_overdrawn.get() => Err(Error::OUT_OF_MEMORY),
                Ok(Ok(_)) if cfg!(debug_assertions) && account.is_past_reserve.get() => {
                    Err(Error::Internal("more memory was taken than reserved"))
                }
                outcome => outcome.and_then(|outcome| outcome),
            };
            if let Err(Error::Memory(_) | Error::Internal(_)) = outcome {
                let _ = local_shield(|| self.values.borrow_mut().clear());
                account.release_over(0);
                self.reported.set(self.used());
            }
            outcome
        };
        // SAFETY: `state` is running. Panics are caught, and no caller's body calls Lua: those from
        // outside this module are `Send`, which no handle to Lua is.
        unsafe { account.open(state, run_or_clear) }
    }

    /// The collector does not count our memory, so would let dead values pile up. Garbage of the
    /// same size sets its pace in every mode and version, and leaves a stopped one stopped.
    #[cold]
    fn report_growth(&self, stack: &mut Stack) {
        let growth = self.used() - self.reported.replace(self.used());
        let has_room =
            self.run(stack.state, |_| match self.account.has_spare(growth + ELBOW_ROOM) {
                true => Ok(()),
                false => Err(Error::OUT_OF_MEMORY),
            });
        if has_room.is_ok() {
            // SAFETY: there is a free slot.
            stack.push_with(1, |state| unsafe { sys::new_block(state, growth) });
            stack.pop();
        } else {
            collect(stack.state);
        }
    }
}

/// A shield for code that uses the heap's own cells.
#[inline(always)]
fn local_shield<R>(body: impl FnOnce() -> R) -> Result<R> {
    struct Local<F>(F);
    // SAFETY: it stays on this thread. `Send` only lets it into the shield.
    unsafe impl<F> Send for Local<F> {}
    let body = Local(body);
    shield(move || {
        let whole = body;
        whole.0()
    })
}

/// Lua collects garbage before it gives up on an allocation, and so do we, unless the collector is
/// stopped. Lua 5.1 cannot tell, and answers -1: our own garbage must go there too.
#[cold]
fn collect(state: State) {
    let question = sys::by_version!("lua51" => { 9 } else { sys::LUA_GCISRUNNING });
    // SAFETY: `state` is running a C function, and no frame owns anything.
    unsafe {
        if sys::lua_gc(state, question, 0) != 0 {
            sys::lua_gc(state, sys::LUA_GCCOLLECT, 0);
        }
    }
}

/// The finalizer of the heap itself.
unsafe extern "C-unwind" fn close(state: State) -> c_int {
    // SAFETY: only the collector can reach this function, and passes it the heap.
    unsafe { &*sys::lua_touserdata(state, 1).cast::<Heap>() }.close(state);
    0
}

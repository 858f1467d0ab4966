//! The module's global allocator, and the account that sends it to a Lua state.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;

use crate::host::lua::sys::{self, State};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

thread_local! {
    /// The account that is open on this thread. It needs no setting up and no destructor.
    static OPEN: Cell<*const Account> = const { Cell::new(ptr::null()) };
}

/// One Lua state's dealings with its allocator.
pub struct Account {
    host: Cell<(sys::lua_Alloc, *mut c_void)>,
    /// A block that is never touched. It goes back to the host when that refuses another.
    reserve: Cell<(*mut c_void, usize)>,
    /// The bytes in use, and the most that the last reservation allows for.
    used: Cell<usize>,
    ceiling: Cell<usize>,
    /// Since it was opened, the host has refused a block even with the reserve given back,
    pub is_overdrawn: Cell<bool>,
    /// or more has been taken than was reserved.
    pub is_past_reserve: Cell<bool>,
}

impl Account {
    /// # Safety
    /// `state` is a live Lua thread, and the account is only used while its state runs.
    pub unsafe fn new(state: State) -> Self {
        Self {
            // SAFETY: the caller's promise.
            host: Cell::new(unsafe { allocator_of(state) }),
            reserve: Cell::new((ptr::null_mut(), 0)),
            used: Cell::new(0),
            ceiling: Cell::new(0),
            is_overdrawn: Cell::new(false),
            is_past_reserve: Cell::new(false),
        }
    }

    /// Sends this thread's allocations to the state while `body` runs.
    ///
    /// # Safety
    /// `state` is the running thread of this account's state. `body` does not unwind or call Lua.
    #[inline(always)]
    pub unsafe fn open<R>(&self, state: State, body: impl FnOnce() -> R) -> R {
        // SAFETY: the caller's promise. Like Lua, this frees with the allocator of the moment.
        self.host.set(unsafe { allocator_of(state) });
        self.is_overdrawn.set(false);
        self.is_past_reserve.set(false);
        self.ceiling.set(self.used.get());
        OPEN.set(self);
        let result = body();
        OPEN.set(ptr::null());
        result
    }

    pub fn used(&self) -> usize {
        self.used.get()
    }

    /// Makes sure that the host can give so many more bytes. Only for an open account.
    #[inline(always)]
    pub fn reserve(&self, bytes: usize) -> bool {
        if bytes > self.reserve.get().1 {
            self.release_over(0);
            let block = self.ask_host(ptr::null_mut(), 0, bytes);
            if block.is_null() {
                return false;
            }
            self.reserve.set((block, bytes));
        }
        self.ceiling.set(self.used.get().saturating_add(bytes));
        !self.is_overdrawn.get()
    }

    /// Whether the host has so many bytes beside the reserve. Only for an open account.
    pub fn has_spare(&self, bytes: usize) -> bool {
        let block = self.ask_host(ptr::null_mut(), 0, bytes);
        !block.is_null() && self.ask_host(block, bytes, 0).is_null()
    }

    /// Gives the reserve back if it is larger than this. Only for an open account.
    pub fn release_over(&self, bytes: usize) {
        if self.reserve.get().1 > bytes {
            let (block, size) = self.reserve.replace((ptr::null_mut(), 0));
            self.ask_host(block, size, 0);
        }
    }

    /// Allocates if `block` is null, and else frees it.
    fn ask_host(&self, block: *mut c_void, old_size: usize, size: usize) -> *mut c_void {
        let (allocate, data) = self.host.get();
        OPEN.with(|open| {
            // A host that is linked with this crate may allocate through it.
            let account = open.replace(ptr::null());
            // SAFETY: the account is open, so its state runs on this thread. Each caller passes a
            // block of that allocator with its size, or null.
            let block = unsafe { allocate(data, block, old_size, size) };
            open.set(account);
            block
        })
    }

    fn take(&self, size: usize) -> *mut u8 {
        let mut block = self.ask_host(ptr::null_mut(), 0, size);
        if block.is_null() {
            self.release_over(0);
            block = self.ask_host(ptr::null_mut(), 0, size);
        }
        if block.is_null() {
            self.is_overdrawn.set(true);
        } else {
            self.used.set(self.used.get() + size);
            self.is_past_reserve.update(|was| was || self.used.get() > self.ceiling.get());
        }
        block.cast()
    }
}

/// # Safety
/// `state` is a live Lua thread.
#[inline(always)]
unsafe fn allocator_of(state: State) -> (sys::lua_Alloc, *mut c_void) {
    let mut data = ptr::null_mut();
    // SAFETY: the caller's promise.
    (unsafe { sys::lua_getallocf(state, &mut data) }, data)
}

/// Comes just before the bytes of each allocation.
#[derive(Clone, Copy)]
struct Header {
    /// Null for a block from the system.
    account: *const Account,
    block: *mut u8,
}

/// The block for an allocation. Lua promises no alignment, so it has room to make its own.
fn block_layout(layout: Layout) -> Option<Layout> {
    let size = layout.size().checked_add(size_of::<Header>() + layout.align() - 1)?;
    Layout::from_size_align(size, 1).ok()
}

struct Allocator;

// SAFETY: each allocation lies, aligned and after its header, inside a block of its own, which is
// freed once, by the allocator that gave it. Nothing here unwinds.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(whole) = block_layout(layout) else { return ptr::null_mut() };
        // What a panic allocates may stay in the statics of `std`.
        let account = if std::thread::panicking() { ptr::null() } else { OPEN.get() };
        // SAFETY: an open account is alive. The block has room for the header, the padding and the
        // bytes, so is never empty.
        unsafe {
            let header = match account.as_ref().map(|account| account.take(whole.size())) {
                Some(block) if !block.is_null() => Header { account, block },
                _ => Header { account: ptr::null(), block: System.alloc(whole) },
            };
            if header.block.is_null() {
                return ptr::null_mut();
            }
            let bytes = header.block.add(size_of::<Header>());
            let bytes = bytes.add(bytes.addr().wrapping_neg() & (layout.align() - 1));
            bytes.cast::<Header>().sub(1).write_unaligned(header);
            bytes
        }
    }

    unsafe fn dealloc(&self, bytes: *mut u8, layout: Layout) {
        let Some(whole) = block_layout(layout) else { return };
        // SAFETY: `alloc` made this for the same layout. An open account is alive.
        unsafe {
            let Header { account, block } = bytes.cast::<Header>().sub(1).read_unaligned();
            if account.is_null() {
                System.dealloc(block, whole);
            } else if account == OPEN.get() {
                (*account).used.update(|used| used - whole.size());
                (*account).ask_host(block.cast(), whole.size(), 0);
            }
        }
    }
}

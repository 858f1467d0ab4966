//! Keeps callbacks from overflowing the C stack. LuaJIT does not count nested C calls. Lua stops at
//! 200, but that many of our frames can be more than a small thread has.
//!
//! An error skips whatever would count back down, so this measures the stack instead.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::host::lua::Args;
use crate::host::lua::upvalues::Marks;

/// Callbacks may go this deep with no question to the system, and most never go deeper.
const SHALLOW: usize = 32 << 10;
/// What stays free for the last callback, the compiler and the unwinding of an error.
const MARGIN: usize = 48 << 10;
/// A recursion's next round may be as long as its last, if that was shorter than this.
const LONGEST_ROUND: usize = 256 << 10;
/// What callbacks may use of a stack whose end is unknown, such as a fiber's.
const BUDGET: usize = 1 << 20;
/// What they may use of one that has no limit.
const MOST: usize = 256 << 20;

impl Args<'_> {
    /// To be called before a callback.
    #[inline(always)]
    pub fn guard_callbacks(self) -> Result<()> {
        let marker = 0_u8;
        let (here, marks) = ((&raw const marker).addr(), &self.nesting().callback_marks);
        let (last, outermost) = (marks.innermost.replace(here), marks.outermost.get().max(here));
        marks.outermost.set(outermost);
        if outermost - here < SHALLOW || has_room(marks, here, last) {
            Ok(())
        } else {
            Err(Error::Message("C stack overflow"))
        }
    }
}

#[cold]
fn has_room(marks: &Marks, here: usize, last: usize) -> bool {
    let stack = thread_stack();
    if stack.contains(&here) {
        let round = last.checked_sub(here).filter(|&round| round < LONGEST_ROUND);
        let round = round.filter(|_| stack.contains(&last)).unwrap_or(0);
        return here - stack.start > MARGIN.min(stack.len() / 3) + round && stack.end - here < MOST;
    }
    // A call that is far from the last is taken to be on another stack.
    if last.abs_diff(here) >= SHALLOW {
        marks.outermost.set(here);
    }
    marks.outermost.get() - here <= BUDGET
}

/// The bytes that are left of the stack. One whose end is unknown is trusted.
pub fn stack_room() -> usize {
    let marker = 0_u8;
    let (here, stack) = ((&raw const marker).addr(), thread_stack());
    if stack.contains(&here) { here - stack.start } else { usize::MAX }
}

/// Empty if the system does not tell. Asking can mean reading a file, so each thread keeps the
/// answer. It does so under two keys, since glibc aborts if it has no memory for a thread-local.
#[cfg(unix)]
fn thread_stack() -> Range<usize> {
    static KEYS: std::sync::OnceLock<Option<[libc::pthread_key_t; 2]>> = std::sync::OnceLock::new();
    // SAFETY: each key is used only once it has been created, and its value is only a number.
    unsafe {
        let create = || {
            let mut key = 0;
            (libc::pthread_key_create(&mut key, None) == 0).then_some(key)
        };
        let keys = *KEYS.get_or_init(|| Some([create()?, create()?]));
        let [start, end] =
            keys.map_or([0; 2], |it| it.map(|key| libc::pthread_getspecific(key).addr()));
        if start != 0 && end != 0 {
            return start..end;
        }
        // A key that was never set has 0.
        let (start, end) = ask_the_system().unwrap_or((1, 1));
        for (key, address) in keys.into_iter().flatten().zip([start, end]) {
            libc::pthread_setspecific(key, std::ptr::without_provenance(address));
        }
        start..end
    }
}

#[cfg(not(unix))]
fn thread_stack() -> Range<usize> {
    ask_the_system().map_or(0..0, |(start, end)| start..end)
}

#[cfg(target_os = "linux")]
fn ask_the_system() -> Option<(usize, usize)> {
    // SAFETY: each call only fills what it is given, and the attributes are used once they are set.
    unsafe {
        let (mut attributes, mut start, mut len) = (std::mem::zeroed(), std::ptr::null_mut(), 0);
        if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) != 0 {
            return None;
        }
        libc::pthread_attr_getstack(&attributes, &mut start, &mut len);
        libc::pthread_attr_destroy(&mut attributes);
        let end = start.addr() + len;
        // For the main thread, musl tells only what has been used so far.
        if cfg!(target_env = "musl") && libc::syscall(libc::SYS_gettid) as i32 == libc::getpid() {
            let mut limit: libc::rlimit = std::mem::zeroed();
            libc::getrlimit(libc::RLIMIT_STACK, &mut limit);
            // The environment lies beyond the end, and counts towards the limit.
            len = usize::try_from(limit.rlim_cur).map_or(MOST, |len| len.min(MOST)) / 16 * 15;
        }
        Some((end.saturating_sub(len), end))
    }
}

#[cfg(target_vendor = "apple")]
fn ask_the_system() -> Option<(usize, usize)> {
    // SAFETY: these only read what the system knows of this thread.
    unsafe {
        let end = libc::pthread_get_stackaddr_np(libc::pthread_self()).addr();
        Some((end.checked_sub(libc::pthread_get_stacksize_np(libc::pthread_self()))?, end))
    }
}

#[cfg(windows)]
fn ask_the_system() -> Option<(usize, usize)> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetCurrentThreadStackLimits(start: &mut usize, end: &mut usize);
    }
    let (mut start, mut end) = (0, 0);
    // SAFETY: it only fills the two.
    unsafe { GetCurrentThreadStackLimits(&mut start, &mut end) };
    Some((start, end))
}

#[cfg(not(any(target_os = "linux", target_vendor = "apple", windows)))]
fn ask_the_system() -> Option<(usize, usize)> {
    None
}

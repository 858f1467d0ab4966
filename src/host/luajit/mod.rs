//! The second boundary: functions that LuaJIT's compiled code calls through its FFI.
//!
//! They must not call Lua or unwind, so they give up wherever they would have to, and
//! the caller then makes the ordinary call. `lua/quickstring/jit/calls.lua` declares them.

pub mod handover;
mod substring;

use std::cell::Cell;
use std::slice;

use crate::host::dialect;
use crate::host::state::buffer::Header;
use crate::host::state::iterator::Head;
use crate::kernel::Sink;
use crate::printf;
pub use handover::end_handovers;
use substring::find_text;

const GAVE_UP: i32 = -1;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Calls {
    append: unsafe extern "C" fn(&Header, *const u8, u32, u32, u32) -> i32,
    append_number: extern "C" fn(&Header, f64, u32, u32) -> i32,
    reset: extern "C" fn(&Header),
    len: extern "C" fn(&Header) -> i32,
    find_text: unsafe extern "C" fn(*const u8, u32, *const u8, u32, u32) -> i32,
    step: unsafe extern "C" fn(*const Head) -> i32,
    bound: extern "C" fn(&Head, u32) -> i32,
}

pub const CALLS: Calls = Calls { append, append_number, reset, len, find_text, step, bound };

/// Ends the step for one value of a `put`, and returns the bytes of all its values so far.
///
/// A finalizer or a hook may use the buffer between two values. So the bytes are only staged while
/// values `remain`: it sees none of them, and if it writes, the next step gives up.
#[inline]
fn end_put_step(buffer: &Header, staged: Option<usize>, remain: u32) -> i32 {
    let Some(total) = staged else { return GAVE_UP };
    if remain == 0 {
        buffer.commit();
    }
    total as i32
}

unsafe extern "C" fn append(
    buffer: &Header,
    bytes: *const u8,
    len: u32,
    so_far: u32,
    remain: u32,
) -> i32 {
    // SAFETY: the caller passes a Lua string and its length.
    let bytes = unsafe { slice::from_raw_parts(bytes, len as usize) };
    end_put_step(buffer, buffer.try_stage(so_far as usize, bytes), remain)
}

extern "C" fn append_number(buffer: &Header, value: f64, so_far: u32, remain: u32) -> i32 {
    let write = |out: &mut Sink| printf::write_number(value, dialect(), out);
    let staged = buffer.try_stage_written(so_far as usize, printf::MAX_NUMBER, write);
    end_put_step(buffer, staged, remain)
}

extern "C" fn reset(buffer: &Header) {
    buffer.skip(usize::MAX);
}

extern "C" fn len(buffer: &Header) -> i32 {
    buffer.len() as i32
}

/// Moves an iterator on. Returns the number of its results, or -2 for `nil`.
unsafe extern "C" fn step(iteration: *const Head) -> i32 {
    // SAFETY: the caller passes what the iterator's wrapper was given, and holds its closure.
    unsafe { Head::step(iteration) }.unwrap_or(GAVE_UP)
}

/// The starts and ends of the last step's results, in turn.
extern "C" fn bound(iteration: &Head, index: u32) -> i32 {
    iteration.ends.get(index as usize).map_or(0, Cell::get)
}

//! Lua 5.5's external strings, which let a result be written where it will stay.

use std::{ptr, slice};

use super::{Stack, shield, sys};
use crate::error::{Error, Result};
use crate::kernel::Sink;

/// Pushes what the algorithm writes, which must be all `len` bytes. If the allocator refuses,
/// this hands the algorithm back for the usual way, on which Lua collects garbage and tries again.
pub fn push<A: FnOnce(&mut Sink) + Send>(
    stack: &mut Stack,
    len: usize,
    algorithm: A,
) -> Result<Result<(), A>> {
    if len > super::dialect().max_string {
        return Err(Error::OUT_OF_MEMORY);
    }
    stack.need(1);
    let mut data = ptr::null_mut();
    // SAFETY: nothing can raise while we own the block: it is either freed here, or given to Lua,
    // which frees it even if it then runs out of memory. By then it is all initialised.
    unsafe {
        let allocate = sys::lua_getallocf(stack.state, &mut data);
        let block = allocate(data, ptr::null_mut(), 0, len + 1).cast::<u8>();
        if block.is_null() {
            return Ok(Err(algorithm));
        }
        let room = slice::from_raw_parts_mut(block.cast(), len);
        let outcome = shield(|| Sink::lend(room, algorithm));
        if outcome != Ok(((), len)) {
            allocate(data, block.cast(), len + 1, 0);
            return outcome.and(Err(Error::Internal("short result")));
        }
        block.add(len).write(0);
        stack.push_with(1, |state| {
            sys::lua_pushexternalstring(state, block.cast(), len, Some(allocate), data)
        });
        // The collector does not count these bytes by itself.
        if sys::lua_gc(stack.state, sys::LUA_GCISRUNNING) == 1 {
            sys::lua_gc(stack.state, sys::LUA_GCSTEP, len);
        }
    }
    Ok(Ok(()))
}

//! Room for a number of values that is known only at run time.

use std::mem::ManuallyDrop;

use arrayvec::ArrayVec;

use super::Stack;
use super::lua::sys;
use crate::error::{Error, Result};

/// Lends `count` copies of a value: on the C stack if they are `FEW`, else in a kept userdata.
#[inline(always)]
pub fn with_room<'a, const FEW: usize, T: Copy, R>(
    stack: &mut Stack<'a>,
    (count, value): (usize, T),
    body: impl FnOnce(&mut [T], &mut Stack<'a>) -> Result<R>,
) -> Result<R> {
    const { assert!(align_of::<T>() <= 8, "more than a userdata promises") };
    // A Lua error may jump over this frame.
    let mut few = ManuallyDrop::new(ArrayVec::<T, FEW>::new());
    let room = if count <= FEW {
        few.extend(std::iter::repeat_n(value, count));
        few.as_mut_slice()
    } else {
        let size = count.checked_mul(size_of::<T>()).ok_or(Error::OUT_OF_MEMORY)?;
        // SAFETY: there is a free slot, which is then kept. Each value is written before the slice
        // is made, and nothing else can reach the userdata.
        unsafe {
            let first = stack.push_with(1, |state| sys::new_block(state, size)).cast::<T>();
            stack.keep(0);
            (0..count).for_each(|index| first.add(index).write(value));
            std::slice::from_raw_parts_mut(first.as_ptr(), count)
        }
    };
    body(room, stack)
}

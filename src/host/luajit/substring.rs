//! A literal search of a long subject, for compiled code.

use std::slice;

use bstr::ByteSlice;

use crate::host::lua::shield;
use crate::kernel::literal::starts_with;
use crate::text;

/// Returns the position of a needle that is not empty, or 0; or -1 if it gives up.
pub unsafe extern "C" fn find_text(
    text: *const u8,
    len: u32,
    needle: *const u8,
    needle_len: u32,
    from: u32,
) -> i32 {
    // SAFETY: the caller passes two Lua strings and their lengths.
    let (text, needle) = unsafe {
        (
            slice::from_raw_parts(text, len as usize),
            slice::from_raw_parts(needle, needle_len as usize),
        )
    };
    shield(|| find_eagerly(text, needle, from as usize))
        .map_or(-1, |found| found.map_or(0, |at| at as i32 + 1))
}

/// A compiled built-in takes 10 ns when the needle's first byte is rare, which is less than it takes
/// to choose a better search. So the first few places are tried in its way.
#[inline(always)]
fn find_eagerly(text: &[u8], needle: &[u8], mut from: usize) -> Option<usize> {
    /// A place takes one of these, or a quarter of them if it is near the last.
    const TRIES: usize = 32;
    const CLOSE: usize = 32;
    let starts = text.get(..(text.len() + 1).checked_sub(needle.len())?)?;
    let mut tries = 0;
    while tries < TRIES {
        let (rest, &first) = (starts.get(from..)?, needle.first()?);
        let before = from;
        from += rest.find_byte(first)?;
        if starts_with(text.get(from..)?, needle) {
            return Some(from);
        }
        tries += if from - before < CLOSE { TRIES / 4 } else { 1 };
        from += 1;
    }
    find_far(text, needle, from)
}

#[inline(never)]
fn find_far(text: &[u8], needle: &[u8], from: usize) -> Option<usize> {
    text::find(text, needle, from)
}

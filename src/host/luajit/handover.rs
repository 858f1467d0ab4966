//! Which calls LuaJIT's own matcher may have. It starts sooner than ours, but has no bound.

use crate::error::Result;
use crate::host::lua::{Args, Kept, Kind, Stack, dialect, shield};
use crate::host::state::context::Context;
use crate::pattern::strategy::Route;

const LONGEST_PATTERN: usize = 32;

/// The longest subject, by the number of repeats and of optional items. The ways to place a match's
/// start and the ends of its items then stay under 13,000, so the worst loop takes about a millisecond.
#[expect(clippy::indexing_slicing, reason = "it runs at compile time")]
const LONGEST_SUBJECT: [[i8; 8]; 8] = {
    let (mut table, mut cell) = ([[0; 8]; 8], 0);
    while cell < 64 {
        let (repeats, options) = (cell / 8, cell % 8);
        let (mut len, mut ways) = (0, 1 << options);
        while len < i8::MAX as usize {
            ways = ways * (len + repeats + 2) / (len + 1);
            if ways >= 13_000 {
                break;
            }
            len += 1;
        }
        table[repeats][options] = len as i8;
        cell += 1;
    }
    table
};

/// How many items may be repeats, and how many optional. `None` if the pattern is long, or has a
/// back-reference, which the work limit is for.
fn choices(pattern: &[u8]) -> Option<(usize, usize)> {
    let mut bytes = (pattern.len() <= LONGEST_PATTERN).then_some(pattern)?.iter();
    let (mut repeats, mut options) = (0, 0);
    while let Some(byte) = bytes.next() {
        match byte {
            b'%' => match bytes.next() {
                Some(b'0'..=b'9') => return None,
                // Its two bytes have no escapes, so one that is a `%` would put this out of step.
                Some(b'b') if bytes.as_slice().iter().take(2).any(|&byte| byte == b'%') => {
                    return None;
                }
                Some(b'b') => repeats += 1,
                _ => {}
            },
            // Nothing can fail after the last item, so it never goes back.
            b'*' | b'+' | b'-' if bytes.clone().all(|&next| next == b')') => {}
            b'*' | b'+' | b'-' => repeats += 1,
            b'?' => options += 1,
            _ => {}
        }
    }
    Some((repeats, options))
}

/// The longest subject that the built-in is sure to go through quickly, or -1. It counts no steps,
/// so under a hard cap it gets none.
fn longest_subject(context: &Context, pattern: &[u8]) -> i32 {
    choices(pattern)
        .filter(|_| context.settings().allows_shortcuts())
        .and_then(|(repeats, options)| LONGEST_SUBJECT.get(repeats)?.get(options))
        .map_or(-1, |&len| len.into())
}

/// Returns a pattern's [`longest_subject`], and its length if it is literal text, or else -1.
pub fn classify<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, context) = (args.string(1)?, args.context());
    let is_literal = shield(|| Route::of_find(text, dialect()))?.is_some();
    stack.push_integer(longest_subject(context, text).into());
    stack.push_integer(match is_literal && context.settings().allows_shortcuts() {
        true => text.len() as i64,
        false => -1,
    });
    Ok(2)
}

/// Keeps the function that forgets what [`classify`] has said.
pub fn set_forgetter<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    stack.push_value(args.get(1));
    args.keep_top(stack, Kept::ForgetHandovers);
    Ok(0)
}

/// To be called before the settings change, as the answers of [`classify`] depend on them.
pub fn end_handovers<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<()> {
    args.push_kept(stack, Kept::ForgetHandovers);
    if stack.top().kind() == Kind::Function {
        stack.call(0)?;
    }
    stack.pop();
    Ok(())
}

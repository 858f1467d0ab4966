//! Which calls LuaJIT's own matcher may have. It starts sooner than ours, but has no bound.

use crate::error::Result;
use crate::host::state::context::Context;
use crate::host::{Args, Bounds, Kept, Kind, Stack, dialect, shield};
use crate::pattern;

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
        .filter(|_| !context.is_cap.get())
        .and_then(|(repeats, options)| LONGEST_SUBJECT.get(repeats)?.get(options))
        .map_or(-1, |&len| len.into())
}

/// [`longest_subject`], for compiled code.
pub unsafe extern "C" fn tame_length(context: &Context, pattern: *const u8, len: u32) -> i32 {
    // SAFETY: the caller passes a Lua string and its length.
    longest_subject(context, unsafe { std::slice::from_raw_parts(pattern, len as usize) })
}

/// Returns a pattern's [`longest_subject`], and the kind of search that `find` makes with it.
pub fn classify<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let is_text = shield(|| pattern::is_plain(text, dialect()))?;
    let captures = text.iter().filter(|&&byte| byte == b'(').count();
    stack.push_integer(longest_subject(args.context(), text).into());
    stack.push_string(match (is_text, text.len()) {
        _ if args.limit().is_cap => b"native",
        (true, 1) => b"byte",
        (true, _) => b"text",
        _ if captures < Bounds::CAPACITY => b"pattern",
        _ if captures == Bounds::CAPACITY => b"match",
        _ => b"native",
    });
    Ok(2)
}

/// Keeps the function that forgets what [`classify`] has said.
pub fn set_forgetter<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    stack.push_value(args.get(1));
    args.keep_top(stack, Kept::ForgetHandovers);
    Ok(0)
}

impl<'a> Args<'a> {
    /// To be called before the limit changes, as the answers of [`classify`] depend on that.
    pub fn end_handovers(self, stack: &mut Stack<'a>) -> Result<()> {
        self.push_kept(stack, Kept::ForgetHandovers);
        if stack.top().kind() == Kind::Function {
            stack.call(0)?;
        }
        stack.pop();
        Ok(())
    }
}

//! `find`, `match` and the first steps of `gmatch`, for compiled code.

use std::cell::Cell;
use std::slice;

use super::{Bounds, GAVE_UP};
use crate::host::state::context::Context;
use crate::host::{dialect, shield};
use crate::kernel::literal::{find_byte, starts_with};
use crate::pattern::{self, Capture, Captures};
use crate::span::Span;
use crate::text;

/// A lone span is returned as `first * SPAN_BASE + last`, which a double holds exactly.
const SPAN_BASE: i64 = 1 << 26;

/// Every so many calls give up with this answer, so that Lua asks whether the JIT is still on.
const TIME_TO_LOOK: i32 = -2;
const CALLS_PER_LOOK: u32 = 8192;

/// What a search is for.
const FIND: u8 = 0;
const MATCH: u8 = 1;
const STEP: u8 = 2;

/// A loop that is this far from the start, and has four times as far to go, needs a full iteration.
/// That is faster by the step, and stays linear.
const STEP_REACH: usize = 64;

/// The last match that was more than a lone span. Lua reads it as an array of integers.
#[repr(C)]
pub struct Cells {
    /// Counts down from [`TIME_TO_LOOK`], so that a reader can tell whether this is still its own.
    ticket: Cell<i32>,
    /// What `find` or `match` returns.
    bounds: Cell<Bounds>,
    calls: Cell<u32>,
    context: *const Context,
}

impl Cells {
    pub fn new(context: *const Context) -> Self {
        let (ticket, bounds) = (Cell::new(TIME_TO_LOOK), Cell::new(Bounds::NOTHING));
        Self { ticket, bounds, calls: Cell::new(0), context }
    }

    #[inline(always)]
    fn answer(&self, bounds: Bounds) -> f64 {
        let [first, last] = bounds.ends[0].map(i64::from);
        if bounds.count == 1 && (0..SPAN_BASE).contains(&last) {
            return (first * SPAN_BASE + last) as f64;
        }
        self.bounds.set(bounds);
        self.ticket.set(self.ticket.get().checked_sub(1).unwrap_or(TIME_TO_LOOK - 1));
        self.ticket.get().into()
    }
}

/// Returns a lone span, the ticket of any other match, or 0 if there is none.
///
/// LuaJIT records the caller anew for each trace, at about a thousand instructions a bytecode. So
/// whatever can be done here is.
pub unsafe extern "C" fn find_pattern(
    cells: &Cells,
    subject: *const u8,
    len: u32,
    pattern: *const u8,
    pattern_len: u32,
    init: f64,
    purpose: u8,
) -> f64 {
    // SAFETY: the caller passes two Lua strings and their lengths, and keeps the context alive.
    let (context, subject, text) = unsafe {
        (
            &*cells.context,
            slice::from_raw_parts(subject, len as usize),
            slice::from_raw_parts(pattern, pattern_len as usize),
        )
    };
    cells.calls.set(cells.calls.get().wrapping_add(1));
    if cells.calls.get().is_multiple_of(CALLS_PER_LOOK) {
        return TIME_TO_LOOK.into();
    }
    let (from, mut captures) = ((init as i32 as usize).wrapping_sub(1), Captures::default());
    let most_captures = Bounds::CAPACITY - usize::from(purpose != MATCH);
    let found = match shield(|| purpose == FIND && pattern::is_plain(text, dialect())) {
        _ if from > subject.len() || init >= f64::from(i32::MAX) => {
            (purpose == STEP).then_some(None)
        }
        _ if purpose == STEP && from >= STEP_REACH && subject.len() - from >= 4 * STEP_REACH => {
            None
        }
        Ok(false) => {
            context.try_find((text, purpose != STEP), subject, from, most_captures, &mut captures)
        }
        Ok(true) if !text.is_empty() && !context.is_cap.get() => shield(|| {
            find_eagerly(subject, text, from).map(|start| Span::new(start, start + text.len()))
        })
        .ok(),
        _ => None,
    };
    let whole = match found {
        Some(Some(whole)) if captures.count() <= most_captures => whole,
        Some(None) => return 0.0,
        _ => return GAVE_UP.into(),
    };
    let mut bounds = Bounds::NOTHING;
    if purpose != MATCH || captures.count() == 0 {
        bounds = bounds.with_text(whole);
    }
    for index in 0..captures.count() {
        bounds = match captures.get(index, whole) {
            Ok(Capture::Text(span)) => bounds.with_text(span),
            Ok(Capture::Position(at)) => bounds.with_position(at),
            Err(_) => return GAVE_UP.into(),
        };
    }
    cells.answer(bounds)
}

/// Returns the position of a needle that is not empty, or 0.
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
        .map_or(GAVE_UP, |found| found.map_or(0, |at| at as i32 + 1))
}

/// A compiled built-in takes 10 ns when the needle's first byte is rare, which is less than it takes
/// to choose a better search. So the first few places are tried in its way.
#[inline(always)]
fn find_eagerly(text: &[u8], needle: &[u8], mut from: usize) -> Option<usize> {
    /// A place takes one of these, or a quarter of them if it is near the last.
    const TRIES: usize = 32;
    const NEAR: usize = 32;
    let starts = text.get(..(text.len() + 1).checked_sub(needle.len())?)?;
    let mut tries = 0;
    while tries < TRIES {
        let (rest, &first) = (starts.get(from..)?, needle.first()?);
        let before = from;
        from += find_byte(first, rest)?;
        if starts_with(text.get(from..)?, needle) {
            return Some(from);
        }
        tries += if from - before < NEAR { TRIES / 4 } else { 1 };
        from += 1;
    }
    find_far(text, needle, from)
}

#[inline(never)]
fn find_far(text: &[u8], needle: &[u8], from: usize) -> Option<usize> {
    text::find(text, needle, from)
}

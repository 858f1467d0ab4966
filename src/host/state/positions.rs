//! Remembered places in UTF-8 strings, by character and by byte.
//!
//! A place names its string by address. The strings are in one table, which is only held weakly:
//! while that table is there, no address has been reused, and a collection takes it with them.

use std::cell::Cell;
use std::ffi::c_int;

use crate::error::Result;
use crate::host::lua::sys;
use crate::host::lua::upvalues::SCRATCH;
use crate::host::{Anchored, Args, Stack, shield};
use crate::utf8::{lenient, sequences};

const PLACES: usize = 8;
/// Counting this far is as quick as remembering.
const NEAR: usize = 64;
/// Where the weak table has the table of strings.
const HOLDER: usize = 2;

/// How characters are counted: from which end, and by which reading of invalid text.
#[derive(Clone, Copy)]
struct Counting {
    from_back: bool,
    /// By [`sequences`], in place of [`lenient`].
    by_sequences: bool,
}

impl Counting {
    const FORWARDS: Self = Self { from_back: false, by_sequences: false };
    const BACKWARDS: Self = Self { from_back: true, by_sequences: false };
}

/// So many characters, and so many bytes, from one end.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Place {
    characters: usize,
    bytes: usize,
}

#[derive(Clone, Copy)]
enum Goal {
    Characters(usize),
    /// Only with [`Counting::FORWARDS`].
    Bytes(usize),
}

/// A string's address, and its length with two bits for the counting.
type Key = (usize, usize);

struct Entry {
    key: Cell<Key>,
    place: Cell<Place>,
    last_use: Cell<u64>,
}

/// Zeroed bytes remember nothing.
pub struct Positions {
    entries: [Entry; PLACES],
    clock: Cell<u64>,
}

impl Place {
    /// Whether every character up to here is one byte, which makes all earlier places known too.
    fn is_plain(self) -> bool {
        self.characters == self.bytes
    }
}

impl Goal {
    fn distance(self, place: Place) -> usize {
        match self {
            Self::Characters(n) | Self::Bytes(n) if place.is_plain() && n <= place.bytes => 0,
            Self::Characters(n) => n.abs_diff(place.characters),
            Self::Bytes(n) => n.abs_diff(place.bytes),
        }
    }

    /// Goes there from a known place, or as far as the text does.
    #[inline(always)]
    fn walk(self, text: &[u8], counting: Counting, from: Place) -> Place {
        let between = |start, end| lenient::count(text.get(start..end).unwrap_or(b""));
        let flip = |at: usize| if counting.from_back { text.len() - at } else { at };
        match self {
            Self::Characters(n) | Self::Bytes(n) if from.is_plain() && n <= from.bytes => {
                Place { characters: n, bytes: n }
            }
            Self::Bytes(bytes) if bytes >= from.bytes => {
                Place { characters: from.characters + between(from.bytes, bytes), bytes }
            }
            Self::Bytes(bytes) => {
                Place { characters: from.characters - between(bytes, from.bytes), bytes }
            }
            Self::Characters(n) => {
                let (at, steps) = (flip(from.bytes), n.abs_diff(from.characters));
                let goes_back = (n >= from.characters) == counting.from_back;
                let (at, lacking) = match (counting.by_sequences, goes_back) {
                    (false, false) => lenient::skip(text, at, steps),
                    (false, true) => lenient::skip_back(text, at, steps),
                    (true, false) => sequences::skip(text, at, steps),
                    (true, true) => sequences::skip_back(text, at, steps),
                };
                Place { characters: n - lacking, bytes: flip(at) }
            }
        }
    }
}

/// The offset at which something that starts at a character position begins. A position before
/// the string gives 0, and one that is more than one past its last character gives `None`.
pub fn char_start<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: Anchored<'a>,
    position: i64,
) -> Result<Option<usize>> {
    let len = text.bytes.len();
    let count = usize::try_from(position.unsigned_abs()).unwrap_or(usize::MAX);
    let mut go = |counting, count| reach(args, stack, text, counting, Goal::Characters(count));
    Ok(match position {
        0 | 1 => Some(0),
        ..0 if count >= len => Some(0),
        ..0 => Some(len - go(Counting::BACKWARDS, count)?.bytes),
        _ if count - 1 > len => None,
        _ => {
            let place = go(Counting::FORWARDS, count - 1)?;
            (place.characters == count - 1).then_some(place.bytes)
        }
    })
}

/// The offset that is `count` of the [`sequences`] from one end, if there are so many.
pub fn sequence_start<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: Anchored<'a>,
    count: usize,
    from_back: bool,
) -> Result<Option<usize>> {
    let counting = Counting { from_back, by_sequences: true };
    let Place { characters, bytes } = reach(args, stack, text, counting, Goal::Characters(count))?;
    Ok((characters == count).then_some(if from_back { text.bytes.len() - bytes } else { bytes }))
}

/// How many characters come before an offset, which is a boundary.
pub fn chars_before<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: Anchored<'a>,
    offset: usize,
) -> Result<usize> {
    Ok(reach(args, stack, text, Counting::FORWARDS, Goal::Bytes(offset))?.characters)
}

/// This may allocate, as pushing a string may.
#[inline(always)]
fn reach<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: Anchored<'a>,
    counting: Counting,
    goal: Goal,
) -> Result<Place> {
    let (bytes, origin) = (text.bytes, Place::default());
    if goal.distance(origin) > NEAR && bytes.len() > 4 * NEAR {
        return reach_far(args, stack, text, counting, goal);
    }
    shield(
        #[inline(always)]
        || goal.walk(bytes, counting, origin),
    )
}

fn reach_far<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: Anchored<'a>,
    counting: Counting,
    goal: Goal,
) -> Result<Place> {
    let (Positions { entries, clock }, bytes) = (&args.context().positions, text.bytes);
    // Nothing allocates after this, so no finalizer changes the entries under us.
    push_holder(args, stack);
    let variant = 2 * usize::from(counting.by_sequences) + usize::from(counting.from_back);
    let key = (bytes.as_ptr().addr(), bytes.len() << 2 | variant);
    let (mut from, mut nearest) = (Place::default(), None);
    let mut distance = goal.distance(from);
    for entry in entries.iter().filter(|entry| entry.key.get() == key) {
        let place = entry.place.get();
        if goal.distance(place) < distance {
            (from, nearest, distance) = (place, Some(entry), goal.distance(place));
        }
    }
    let place = shield(|| goal.walk(bytes, counting, from))?;
    clock.set(clock.get() + 1);
    // A place that was left far behind stays, for a loop that works at several.
    let is_near = place.bytes.abs_diff(from.bytes) <= 4 * NEAR;
    if let Some(entry) = nearest.filter(|_| is_near || place.is_plain()) {
        entry.last_use.set(clock.get());
        if distance > 0 {
            entry.place.set(place);
        }
    } else if let Some((slot, entry)) = (1..).zip(entries).min_by_key(|(_, e)| e.last_use.get()) {
        // SAFETY: `push_holder` left a free slot, and a table that has room for this key.
        unsafe {
            sys::lua_pushvalue(args.state, text.slot.index);
            sys::raw_set(args.state, -2, slot);
        }
        entry.key.set(key);
        entry.place.set(place);
        entry.last_use.set(clock.get());
    }
    stack.pop();
    Ok(place)
}

/// Pushes the table of strings. If the collector has taken it, all places are forgotten.
fn push_holder<'a>(args: Args<'a>, stack: &mut Stack<'a>) {
    // SAFETY: there are two slots, and `Args` proves that we have the upvalue. The entries are
    // cleared after the last step that can run a finalizer, and before the table is in place.
    stack.push_with(2, |state| unsafe {
        sys::raw_get(state, SCRATCH, HOLDER);
        if sys::lua_type(state, -1) == sys::LUA_TNIL {
            sys::lua_pop(state, 1);
            sys::lua_createtable(state, PLACES as c_int, 0);
            args.context().positions.entries.iter().for_each(|entry| entry.key.set((0, 0)));
            sys::lua_pushvalue(state, -1);
            sys::raw_set(state, SCRATCH, HOLDER);
        }
    });
}

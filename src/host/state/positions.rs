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
use crate::utf8::lenient;

const PLACES: usize = 8;
/// Counting this far is as quick as remembering.
const NEAR: usize = 64;
/// Where the weak table has the table of strings.
const HOLDER: usize = 2;

/// The end of a string that characters are counted from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Front,
    Back,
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
    /// Only from the front.
    Bytes(usize),
}

/// A string's address, and twice its length plus the end.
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
    #[inline(always)]
    fn is_plain(self) -> bool {
        self.characters == self.bytes
    }
}

impl Goal {
    #[inline(always)]
    fn distance(self, place: Place) -> usize {
        match self {
            Self::Characters(n) | Self::Bytes(n) if place.is_plain() && n <= place.bytes => 0,
            Self::Characters(n) => n.abs_diff(place.characters),
            Self::Bytes(n) => n.abs_diff(place.bytes),
        }
    }

    /// Goes there from a known place, or as far as the text does.
    #[inline(always)]
    fn walk(self, text: &[u8], end: End, from: Place) -> Place {
        let between = |start, end| lenient::count(text.get(start..end).unwrap_or(b""));
        let flip = |at: usize| if end == End::Front { at } else { text.len() - at };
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
                let (at, lacking) = match (n >= from.characters) == (end == End::Front) {
                    true => lenient::skip(text, at, steps),
                    false => lenient::skip_back(text, at, steps),
                };
                Place { characters: n - lacking, bytes: flip(at) }
            }
        }
    }
}

/// Each of these may allocate, as pushing a string may.
impl<'a> Args<'a> {
    /// The offset at which something that starts at a character position begins. A position before
    /// the string gives 0, and one that is more than one past its last character gives `None`.
    #[inline(always)]
    pub fn char_start(
        self,
        stack: &mut Stack<'a>,
        text: Anchored<'a>,
        position: i64,
    ) -> Result<Option<usize>> {
        let len = text.bytes.len();
        let count = usize::try_from(position.unsigned_abs()).unwrap_or(usize::MAX);
        Ok(match position {
            0 | 1 => Some(0),
            ..0 if count >= len => Some(0),
            ..0 => Some(len - self.reach(stack, text, End::Back, Goal::Characters(count))?.bytes),
            _ if count - 1 > len => None,
            _ => {
                let place = self.reach(stack, text, End::Front, Goal::Characters(count - 1))?;
                (place.characters == count - 1).then_some(place.bytes)
            }
        })
    }

    /// How many characters come before an offset, which is a boundary.
    #[inline(always)]
    pub fn chars_before(
        self,
        stack: &mut Stack<'a>,
        text: Anchored<'a>,
        offset: usize,
    ) -> Result<usize> {
        Ok(self.reach(stack, text, End::Front, Goal::Bytes(offset))?.characters)
    }

    #[inline(always)]
    fn reach(
        self,
        stack: &mut Stack<'a>,
        text: Anchored<'a>,
        end: End,
        goal: Goal,
    ) -> Result<Place> {
        let (bytes, origin) = (text.bytes, Place::default());
        if goal.distance(origin) > NEAR && bytes.len() > 4 * NEAR {
            return stack.out_of_line(move |stack| self.reach_far(stack, text, end, goal));
        }
        shield(
            #[inline(always)]
            || goal.walk(bytes, end, origin),
        )
    }

    #[inline(always)]
    fn reach_far(
        self,
        stack: &mut Stack<'a>,
        text: Anchored<'a>,
        end: End,
        goal: Goal,
    ) -> Result<Place> {
        let (Positions { entries, clock }, bytes) = (&self.context().positions, text.bytes);
        // Nothing allocates after this, so no finalizer changes the entries under us.
        self.push_holder(stack);
        let key = (bytes.as_ptr().addr(), 2 * bytes.len() + usize::from(end == End::Back));
        let (mut from, mut nearest) = (Place::default(), None);
        let mut distance = goal.distance(from);
        for entry in entries.iter().filter(|entry| entry.key.get() == key) {
            let place = entry.place.get();
            if goal.distance(place) < distance {
                (from, nearest, distance) = (place, Some(entry), goal.distance(place));
            }
        }
        let place = shield(
            #[inline(always)]
            || goal.walk(bytes, end, from),
        )?;
        clock.set(clock.get() + 1);
        // A place that was left far behind stays, for a loop that works at several.
        let is_near = place.bytes.abs_diff(from.bytes) <= 4 * NEAR;
        if let Some(entry) = nearest.filter(|_| is_near || place.is_plain()) {
            entry.last_use.set(clock.get());
            if distance > 0 {
                entry.place.set(place);
            }
        } else if let Some((slot, entry)) = (1..).zip(entries).min_by_key(|(_, e)| e.last_use.get())
        {
            // SAFETY: `push_holder` left a free slot, and a table that has room for this key.
            unsafe {
                sys::lua_pushvalue(self.state, text.slot.index);
                sys::raw_set(self.state, -2, slot);
            }
            entry.key.set(key);
            entry.place.set(place);
            entry.last_use.set(clock.get());
        }
        stack.pop();
        Ok(place)
    }

    /// Pushes the table of strings. If the collector has taken it, all places are forgotten.
    #[inline(always)]
    fn push_holder(self, stack: &mut Stack<'a>) {
        // SAFETY: there are two slots, and `Args` proves that we have the upvalue. The entries are
        // cleared after the last step that can run a finalizer, and before the table is in place.
        stack.push_with(2, |state| unsafe {
            sys::raw_get(state, SCRATCH, HOLDER);
            if sys::lua_type(state, -1) == sys::LUA_TNIL {
                sys::lua_pop(state, 1);
                sys::lua_createtable(state, PLACES as c_int, 0);
                self.context().positions.entries.iter().for_each(|entry| entry.key.set((0, 0)));
                sys::lua_pushvalue(state, -1);
                sys::raw_set(state, SCRATCH, HOLDER);
            }
        });
    }
}

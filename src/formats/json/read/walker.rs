//! Follows paths through a value, and checks all that it passes over without keeping any of it.
//!
//! It can stop between any two tokens, when its room or its text ends, and go on from there.

use std::mem;

use bytemuck::{CheckedBitPattern, NoUninit};

use super::cursor::{Cursor, Stop};
use super::fault::{Expected, Fault};
use super::string::{self, Progress, Unescaped};
use crate::formats::json::paths::{Key, Level, Paths};
use crate::kernel::Kernel;

/// At the first three the cursor is at the start of a value. The same event comes again until the
/// caller has called `pass`, `enter` or `go_on_from`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event {
    /// A path ends at this value.
    Wanted,
    /// Paths lead into this array or object.
    Container { is_object: bool },
    /// Paths would lead into this value, but it has no items.
    Scalar,
    /// A wanted value has been passed.
    Passed,
    /// A container that was entered has ended, after so many items.
    Left { items: u64 },
    /// The whole value has ended.
    End,
}

/// What comes next.
#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u16)]
enum Next {
    Value,
    CommaOrEnd,
    ItemOrEnd,
    Item,
    Colon,
}

/// Where in its value a walk is. It is plain data, which holds for the next piece of a text too.
#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Position {
    /// So far, in the innermost container that was entered.
    pub items: u64,
    /// In the paths' list of matches, that container's start at `first_match`. Its present item's
    /// are from `item_match` to `end_match`.
    first_match: u32,
    item_match: u32,
    end_match: u32,
    /// The open containers that were entered, and those inside them that are being passed over.
    pub depth: u32,
    pub passing: u32,
    next: Next,
    /// Of the innermost container of either kind.
    pub is_in_object: bool,
    is_passing_wanted: bool,
}

impl Position {
    /// Before the value, which the root matches.
    pub const START: Self = Self {
        items: 0,
        first_match: 0,
        item_match: 0,
        end_match: 1,
        depth: 0,
        passing: 0,
        next: Next::Value,
        is_in_object: false,
        is_passing_wanted: false,
    };

    /// Goes on after the value of the last event.
    pub fn end_value(&mut self) {
        (self.end_match, self.next) = (self.item_match, Next::CommaOrEnd);
    }
}

/// Where the parts of the last item are, of those in containers that were entered.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, packed)]
pub struct Offsets {
    /// The end of the item or the bracket before it.
    pub previous_end: usize,
    /// Of its key, or else its value.
    pub start: usize,
    pub value: usize,
    /// Of its value, once that has been passed. At first it is the end of the opening bracket.
    pub end: usize,
}

#[derive(Clone, Copy)]
pub struct Walker<'t> {
    pub cursor: Cursor<'t>,
    pub position: Position,
    pub offsets: Offsets,
}

impl<'t> Walker<'t> {
    #[inline]
    pub fn new(cursor: Cursor<'t>, position: Position) -> Self {
        Self { cursor, position, offsets: Offsets::default() }
    }

    /// `room` starts with a byte for each container that is being passed over, which must last from
    /// one call to the next. At an event there are none.
    #[inline(always)]
    pub fn next<K: Kernel>(
        &mut self,
        kernel: K,
        paths: &mut Paths,
        room: &mut [u8],
    ) -> Result<Event, Stop> {
        loop {
            while self.position.passing > 0 {
                self.pass_item(kernel, room)?;
            }
            if let Some(event) = self.visit_item(kernel, paths, room)? {
                return Ok(event);
            }
        }
    }

    /// For reading the value of the last event.
    #[inline(always)]
    pub fn value_cursor(&self) -> Cursor<'t> {
        self.cursor.inside(self.position.depth)
    }

    /// Goes on after the value of the last event, which the caller has read up to `end`.
    #[inline(always)]
    pub fn go_on_from(&mut self, end: usize) {
        self.cursor.at = end;
        self.position.end_value();
    }

    /// Will pass over the value of this event, which was the last.
    #[inline(always)]
    pub fn pass(&mut self, event: Event) {
        self.position.end_match = self.position.item_match;
        self.position.is_passing_wanted = event == Event::Wanted;
    }

    /// Goes into the container of the last event.
    #[inline(always)]
    pub fn enter(&mut self, is_object: bool, paths: &mut Paths) -> Result<(), Fault> {
        let at = &mut self.position;
        self.cursor.check_depth(at.depth)?;
        let (items, first_match) = (at.items, at.first_match);
        paths.levels[at.depth as usize] =
            Level { items, first_match, is_object: at.is_in_object.into() };
        (at.first_match, at.item_match) = (at.item_match, at.end_match);
        (at.depth, at.items, at.is_in_object) = (at.depth + 1, 0, is_object);
        at.next = Next::ItemOrEnd;
        self.cursor.at += 1;
        self.offsets.end = self.cursor.at;
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self, paths: &Paths) -> Event {
        let at = &mut self.position;
        at.depth -= 1;
        let outer = paths.levels[at.depth as usize];
        (at.first_match, at.item_match) = (outer.first_match, at.first_match);
        at.is_in_object = outer.is_object != 0;
        at.end_value();
        Event::Left { items: mem::replace(&mut at.items, outer.items) }
    }

    /// Passes a comma or a closing bracket, if one is due. False for the bracket.
    #[inline(always)]
    fn reach_item(&mut self) -> Result<bool, Fault> {
        let (cursor, at) = (&mut self.cursor, &mut self.position);
        if at.next == Next::CommaOrEnd {
            if !cursor.has_comma(at.is_in_object)? {
                return Ok(false);
            }
            at.next = if cursor.allows_trailing_comma() { Next::ItemOrEnd } else { Next::Item };
        }
        if at.next == Next::ItemOrEnd {
            if cursor.closes(at.is_in_object)? {
                at.next = Next::CommaOrEnd;
                return Ok(false);
            }
            at.next = Next::Item;
        }
        Ok(true)
    }

    /// Moves past any colon to the value, and gives its first byte.
    #[inline(always)]
    fn reach_value(&mut self) -> Result<u8, Fault> {
        if self.position.next == Next::Colon {
            self.cursor.pass_colon()?;
        }
        self.position.next = Next::Value;
        self.cursor.next_byte(Expected::Value)
    }

    /// One item, or the end, of a container that was entered.
    #[inline(always)]
    fn visit_item<K: Kernel>(
        &mut self,
        kernel: K,
        paths: &mut Paths,
        room: &mut [u8],
    ) -> Result<Option<Event>, Stop> {
        if self.position.next == Next::CommaOrEnd {
            self.offsets.end = self.cursor.at;
            if mem::take(&mut self.position.is_passing_wanted) {
                return Ok(Some(Event::Passed));
            } else if self.position.depth == 0 {
                return Ok(Some(Event::End));
            }
        }
        if !self.reach_item()? {
            return Ok(Some(self.leave(paths)));
        } else if self.position.next == Next::Item {
            self.follow_key(kernel, paths, room)?;
        }
        let first = self.reach_value()?;
        self.offsets.value = self.cursor.at;
        if !self.position.is_in_object {
            self.offsets.start = self.cursor.at;
        }
        let Position { item_match, end_match, .. } = self.position;
        // Passing a bracket that closes too soon gives the message for a trailing comma.
        Ok(Some(match first {
            _ if item_match == end_match || first == b']' => {
                return self.pass_value(kernel, first, room).map(|()| None);
            }
            _ if paths.has_end(item_match, end_match) => Event::Wanted,
            b'[' | b'{' => Event::Container { is_object: first == b'{' },
            _ => Event::Scalar,
        }))
    }

    /// Starts an item, and finds what matches its key or its index.
    #[inline(always)]
    fn follow_key<K: Kernel>(
        &mut self,
        kernel: K,
        paths: &mut Paths,
        room: &mut [u8],
    ) -> Result<(), Stop> {
        let (cursor, at) = (&mut self.cursor, &mut self.position);
        let mut key = Some(Key::Index(at.items + 1));
        if at.is_in_object {
            cursor.reach_key()?;
            let (end, has_escapes) = cursor.string_end(kernel, Expected::Key)?;
            let written = &cursor.text[cursor.at + 1..end - 1];
            key = match has_escapes {
                false => Some(Key::Name(written)),
                true if written.len() > paths.longest_key_text() => None,
                true => Some(Key::Name(unescaped(*cursor, room).ok_or(Stop::Full)?)),
            };
            (self.offsets.start, cursor.at, at.next) = (cursor.at, end, Next::Colon);
        }
        self.offsets.previous_end = self.offsets.end;
        at.items += 1;
        at.end_match = paths.follow(at.first_match, at.item_match, key);
        Ok(())
    }

    /// One item, or the end, of a container that is being passed over.
    #[inline(always)]
    fn pass_item<K: Kernel>(&mut self, kernel: K, room: &mut [u8]) -> Result<(), Stop> {
        if !self.reach_item()? {
            self.position.passing -= 1;
            self.position.is_in_object = room[self.position.passing as usize] != 0;
            return Ok(());
        } else if self.position.next == Next::Item && self.position.is_in_object {
            self.cursor.reach_key()?;
            self.cursor.at = self.cursor.string_end(kernel, Expected::Key)?.0;
            self.position.next = Next::Colon;
        }
        let first = self.reach_value()?;
        self.pass_value(kernel, first, room)
    }

    /// Of a container it passes the opening bracket.
    #[inline(always)]
    fn pass_value<K: Kernel>(&mut self, kernel: K, first: u8, room: &mut [u8]) -> Result<(), Stop> {
        let (cursor, at) = (&mut self.cursor, &mut self.position);
        (cursor.at, at.next) = match first {
            b'"' => (cursor.string_end(kernel, Expected::Value)?.0, Next::CommaOrEnd),
            b'[' | b'{' => {
                cursor.check_depth(at.depth + at.passing)?;
                *room.get_mut(at.passing as usize).ok_or(Stop::Full)? = at.is_in_object.into();
                (at.passing, at.is_in_object) = (at.passing + 1, first == b'{');
                (cursor.at + 1, Next::ItemOrEnd)
            }
            _ => {
                let is_in_array = !at.is_in_object && at.depth + at.passing > 0;
                (cursor.number_or_word::<false>(first, is_in_array)?.1, Next::CommaOrEnd)
            }
        };
        Ok(())
    }
}

/// The content of the string at the cursor, which is known to be valid, if it fits the room.
#[cold]
fn unescaped<'r>(cursor: Cursor, room: &'r mut [u8]) -> Option<&'r [u8]> {
    match string::unescape(cursor.text, cursor.at, Progress::default(), cursor.options, room) {
        Unescaped::Done { len, .. } => Some(&room[..len]),
        _ => None,
    }
}

//! A whole value to the tape. It does not recurse: each open array or object links to the one that
//! it is in.

use super::cursor::{Cursor, Stop};
use super::fault::{Expected, Fault};
use super::string::Progress;
use super::tape::Node;
use crate::kernel::{Kernel, dispatch};

/// Lays a value on a tape, which its caller lengthens.
#[derive(Clone, Copy)]
pub struct Parser<'t> {
    pub cursor: Cursor<'t>,
    /// The nodes on the tape.
    pub used: usize,
    /// The innermost open container: its node, its items so far, and how deep it is.
    open: usize,
    items: usize,
    depth: u32,
    is_in_object: bool,
    wants_key: bool,
    /// Of the string at the cursor, if the tape ended inside it.
    progress: Progress,
}

impl<'t> Parser<'t> {
    /// For a tape that has so many nodes already.
    #[inline]
    pub fn new(cursor: Cursor<'t>, used: usize) -> Self {
        let (is_in_object, wants_key, progress) = (false, false, Progress::default());
        Self { cursor, used, open: 0, items: 0, depth: 0, is_in_object, wants_key, progress }
    }

    /// Frees the tape of the innermost container's items. False if none is open.
    pub(super) fn forget_items(&mut self) -> bool {
        if self.depth > 0 {
            self.used = self.open + 1;
        }
        self.depth > 0
    }

    /// Reads the value, or the rest of it.
    pub fn value(&mut self, tape: &mut [u8]) -> Result<(), Stop> {
        let tape = bytemuck::cast_slice_mut(tape);
        dispatch!(|kernel| {
            // A copy can stay in registers.
            let mut parser = *self;
            let outcome = parser.items(kernel, tape);
            *self = parser;
            outcome
        })
    }

    #[inline(always)]
    pub(super) fn items<K: Kernel>(&mut self, kernel: K, tape: &mut [Node]) -> Result<(), Stop> {
        loop {
            if let Item::Complete = self.item(kernel, tape)?
                && !self.reach_next_item(tape)?
            {
                return Ok(());
            }
            self.wants_key = self.is_in_object;
        }
    }

    /// Reads a value with its key, if it is in an object. Of a container it reads the start.
    #[inline(always)]
    fn item<K: Kernel>(&mut self, kernel: K, tape: &mut [Node]) -> Result<Item, Stop> {
        if self.wants_key {
            self.cursor.reach_key()?;
            self.string(kernel, tape, Expected::Key)?;
            self.cursor.pass_colon()?;
            self.wants_key = false;
        }
        match self.cursor.next_byte(Expected::Value)? {
            b'"' => self.string(kernel, tape, Expected::Value)?,
            bracket @ (b'[' | b'{') => return self.open(bracket == b'{', tape),
            first => {
                let is_in_array = self.depth > 0 && !self.is_in_object;
                let (node, end) = self.cursor.number_or_word::<true>(first, is_in_array)?;
                self.push(node, end, tape)?;
            }
        }
        Ok(Item::Complete)
    }

    #[inline(always)]
    fn string<K: Kernel>(
        &mut self,
        kernel: K,
        tape: &mut [Node],
        expected: Expected,
    ) -> Result<(), Stop> {
        self.cursor.read_string(kernel, (tape, &mut self.used), &mut self.progress, expected)
    }

    #[inline(always)]
    fn open(&mut self, is_object: bool, tape: &mut [Node]) -> Result<Item, Stop> {
        self.cursor.check_depth(self.depth)?;
        self.push(Node::container(is_object, self.open), self.cursor.at + 1, tape)?;
        if self.cursor.closes(is_object)? {
            return Ok(Item::Complete);
        }
        if self.depth > 0 {
            tape[self.open].set_len(self.items);
        }
        (self.open, self.items, self.is_in_object) = (self.used - 1, 0, is_object);
        self.depth += 1;
        Ok(Item::Opened)
    }

    /// After a value, closes what ends there and passes the comma. False when nothing is open.
    #[inline(always)]
    fn reach_next_item(&mut self, tape: &mut [Node]) -> Result<bool, Fault> {
        while self.depth > 0 {
            self.items += 1;
            if self.cursor.has_comma(self.is_in_object)?
                && !(self.cursor.allows_trailing_comma()
                    && self.cursor.closes(self.is_in_object)?)
            {
                return Ok(true);
            }
            self.depth -= 1;
            tape[self.open].set_len(self.items);
            self.open = tape[self.open].parent();
            (self.items, self.is_in_object) = match self.depth {
                0 => (0, false),
                _ => (tape[self.open].len(), tape[self.open].is_object()),
            };
        }
        Ok(false)
    }

    /// Adds a node whose text ends at `end`, or changes nothing.
    #[inline(always)]
    fn push(&mut self, node: Node, end: usize, tape: &mut [Node]) -> Result<(), Stop> {
        *tape.get_mut(self.used).ok_or(Stop::Full)? = node;
        (self.cursor.at, self.used) = (end, self.used + 1);
        Ok(())
    }
}

enum Item {
    Complete,
    Opened,
}

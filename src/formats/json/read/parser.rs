//! The grammar. It does not recurse: each open array or object links to the one that it is in.

use std::mem;

use super::blank::{comment_len, indentation, is_space};
use super::fault::{Cause, Expected, Fault};
use super::options::Options;
use super::string::{self, Progress, STOPS, Unescaped};
use super::tape::{NODE, Node, Tokens};
use super::{loose, number};
use crate::kernel::{Kernel, dispatch, scan};

pub enum Stop {
    /// Call again with a longer tape.
    Full,
    Bad(Fault),
}

/// Lays values on a tape, which its caller lengthens.
#[derive(Clone, Copy)]
pub struct Parser<'t> {
    text: &'t [u8],
    /// No more text will follow.
    is_whole: bool,
    options: Options,
    at: usize,
    /// The nodes on the tape.
    used: usize,
    /// The innermost open container: its node, its items so far, and how deep it is.
    open: usize,
    items: usize,
    depth: u32,
    is_in_object: bool,
    wants_key: bool,
    /// Of the string at `at`, if the tape ended inside it.
    progress: Progress,
}

impl<'t> Parser<'t> {
    #[inline]
    pub fn new(text: &'t [u8], is_whole: bool, options: Options) -> Self {
        let (at, used, open, items) = (0, 0, 0, 0);
        Self {
            text,
            is_whole,
            options,
            at,
            used,
            open,
            items,
            depth: 0,
            is_in_object: false,
            wants_key: false,
            progress: Progress::default(),
        }
    }

    /// The same tape goes on with a value that starts at `at`.
    pub(super) fn moved_to(self, text: &'t [u8], at: usize, is_whole: bool) -> Self {
        Self { text, at, is_whole, ..self }
    }

    pub(super) fn offset(&self) -> usize {
        self.at
    }

    /// The bytes of tape in use.
    pub(super) fn tape_len(&self) -> usize {
        self.used * NODE
    }

    pub fn tokens<'s>(&self, tape: &'s [u8]) -> Tokens<'s>
    where
        't: 's,
    {
        Tokens::new(self.text, tape, self.used)
    }

    /// Frees the tape of the innermost container's items. From here on the text is only checked.
    pub(super) fn forget_items(&mut self) {
        if self.depth > 0 {
            self.used = self.open + 1;
        }
    }

    /// Reads one value, or the rest of it.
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

    /// Checks that only white space is left.
    #[inline]
    pub fn end(&mut self) -> Result<(), Fault> {
        match self.next_byte(Expected::End) {
            Err(Fault { cause: Cause::EarlyEnd, .. }) if self.is_whole => Ok(()),
            Ok(0) if self.options.is_cjson() => Ok(()),
            Ok(_) => Err(self.fault(Cause::Unexpected, Expected::End)),
            Err(fault) => Err(fault),
        }
    }

    #[inline(always)]
    fn items<K: Kernel>(&mut self, kernel: K, tape: &mut [Node]) -> Result<(), Stop> {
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
            match self.next_byte(Expected::Key)? {
                b'"' => self.string(kernel, tape, Expected::Key)?,
                b'}' => return Err(self.fault(Cause::TrailingComma, Expected::Key).into()),
                _ => return Err(self.fault(Cause::Unexpected, Expected::Key).into()),
            }
            if self.next_byte(Expected::Colon)? != b':' {
                return Err(self.fault(Cause::Unexpected, Expected::Colon).into());
            }
            (self.at, self.wants_key) = (self.at + 1, false);
        }
        let rest = |parser: &Self| &parser.text[parser.at..];
        let scalar = match self.next_byte(Expected::Value)? {
            b'"' => return self.string(kernel, tape, Expected::Value).map(|()| Item::Complete),
            bracket @ (b'[' | b'{') => return self.open(bracket == b'{', tape),
            b'-' | b'0'..=b'9' => number::read(self.text, self.at, self.is_whole, &self.options),
            b't' if rest(self).starts_with(b"true") => Ok((Node::boolean(true), self.at + 4)),
            b'f' if rest(self).starts_with(b"false") => Ok((Node::boolean(false), self.at + 5)),
            b'n' if rest(self).starts_with(b"null") => Ok((Node::NULL, self.at + 4)),
            b']' if self.depth > 0 && !self.is_in_object => Err(Cause::TrailingComma),
            _ if is_cut_word(rest(self)) && !self.is_whole => Err(Cause::EarlyEnd),
            _ => Err(Cause::Unexpected),
        };
        let (node, end) = match scalar {
            Ok(scalar) => scalar,
            Err(cause) => loose::read(rest(self), cause, self.is_whole, self.options)
                .map(|(node, len)| (node, self.at + len))
                .map_err(|cause| self.fault(cause, Expected::Value))?,
        };
        self.push(node, end, tape).map(|()| Item::Complete)
    }

    #[inline(always)]
    fn string<K: Kernel>(
        &mut self,
        kernel: K,
        tape: &mut [Node],
        expected: Expected,
    ) -> Result<(), Stop> {
        let (quote, stop) = (self.at, scan::find(kernel, &STOPS, self.text, self.at + 1));
        if self.text.get(stop) == Some(&b'"') {
            return self.push(Node::string(quote + 1, stop), stop + 1, tape);
        }
        let (node, room) = tape[self.used..].split_first_mut().ok_or(Stop::Full)?;
        let (from, room) = (mem::take(&mut self.progress), bytemuck::cast_slice_mut(room));
        match string::unescape(self.text, quote, from, self.options, room) {
            Unescaped::Done { end, len } => {
                *node = Node::unescaped(len);
                (self.at, self.used) = (end, self.used + 1 + len.div_ceil(NODE));
                Ok(())
            }
            Unescaped::Full(progress) => {
                self.progress = progress;
                Err(Stop::Full)
            }
            Unescaped::Bad { at, cause } => Err(Fault { at, cause, expected }.into()),
        }
    }

    #[inline(always)]
    fn open(&mut self, is_object: bool, tape: &mut [Node]) -> Result<Item, Stop> {
        if self.depth == self.options.max_depth {
            return Err(self.fault(Cause::TooDeep(self.depth), Expected::Value).into());
        }
        self.push(Node::container(is_object, self.open), self.at + 1, tape)?;
        let first = if is_object { Expected::Key } else { Expected::Value };
        if self.next_byte(first)? == closer(is_object) {
            self.at += 1;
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
            let (closer, expected, item) = match self.is_in_object {
                true => (b'}', Expected::CommaOrBrace, Expected::Key),
                false => (b']', Expected::CommaOrBracket, Expected::Value),
            };
            let byte = self.next_byte(expected)?;
            if byte == b',' {
                self.at += 1;
                let may_trail = self.options.allows_comments && !self.options.is_cjson();
                if !may_trail || self.next_byte(item)? != closer {
                    return Ok(true);
                }
            } else if byte != closer {
                return Err(self.fault(Cause::Unexpected, expected));
            }
            self.at += 1;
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
        (self.at, self.used) = (end, self.used + 1);
        Ok(())
    }

    /// Moves to the next byte that is neither white space nor in a comment.
    #[inline(always)]
    fn next_byte(&mut self, expected: Expected) -> Result<u8, Fault> {
        loop {
            let Some(&byte) = self.text.get(self.at) else {
                return Err(self.fault(Cause::EarlyEnd, expected));
            };
            if byte > b' ' && (byte != b'/' || !self.options.allows_comments) {
                return Ok(byte);
            } else if byte == b' ' {
                self.at += 1;
            } else if is_space(byte) {
                self.at += 1 + indentation(&self.text[self.at + 1..]);
            } else if byte == b'/' {
                let len = comment_len(&self.text[self.at..], self.is_whole);
                self.at += len.map_err(|cause| self.fault(cause, expected))?;
            } else {
                return Ok(byte);
            }
        }
    }

    #[inline(always)]
    fn fault(&self, cause: Cause, expected: Expected) -> Fault {
        Fault { at: self.at, cause, expected }
    }
}

enum Item {
    Complete,
    Opened,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Bad(fault)
    }
}

fn closer(is_object: bool) -> u8 {
    if is_object { b'}' } else { b']' }
}

#[cold]
fn is_cut_word(rest: &[u8]) -> bool {
    [&b"true"[..], b"false", b"null"].iter().any(|word| word.starts_with(rest))
}

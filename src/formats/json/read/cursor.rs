//! The grammar, a token at a time. A method that fails has passed nothing but blanks.

use std::mem;

use super::blank::{comment_len, indentation, is_space};
use super::fault::{Cause, Expected, Fault};
use super::options::Options;
use super::string::{self, Progress, STOPS, Unescaped};
use super::tape::{NODE, Node};
use super::{loose, number};
use crate::kernel::{Kernel, scan};

pub enum Stop {
    /// Call again with a longer tape.
    Full,
    Bad(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Bad(fault)
    }
}

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    pub text: &'t [u8],
    pub at: usize,
    pub options: Options,
    /// No more text will follow.
    is_whole: bool,
    /// How deep the value at which it started may nest.
    max_depth: u32,
}

impl<'t> Cursor<'t> {
    #[inline]
    pub fn new(text: &'t [u8], is_whole: bool, options: Options) -> Self {
        Self { text, at: 0, options, is_whole, max_depth: options.max_depth }
    }

    #[inline]
    pub fn moved_to(self, at: usize) -> Self {
        Self { at, ..self }
    }

    /// For a value that is inside so many others.
    #[inline]
    pub fn inside(self, depth: u32) -> Self {
        Self { max_depth: self.max_depth - depth, ..self }
    }

    /// Checks that only blanks are left.
    #[inline]
    pub fn end(mut self, expected: Expected) -> Result<(), Fault> {
        match self.next_byte(expected) {
            Err(Fault { cause: Cause::EarlyEnd, .. }) if self.is_whole => Ok(()),
            Ok(0) if self.options.is_cjson() => Ok(()),
            Ok(_) => Err(self.fault(Cause::Unexpected, expected)),
            Err(fault) => Err(fault),
        }
    }

    /// Moves to the next byte that is neither white space nor in a comment.
    #[inline(always)]
    pub fn next_byte(&mut self, expected: Expected) -> Result<u8, Fault> {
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

    /// Checks that the array or object here may open inside so many others.
    #[inline(always)]
    pub(super) fn check_depth(&self, depth: u32) -> Result<(), Fault> {
        match depth == self.max_depth {
            true => Err(self.fault(Cause::TooDeep(self.options.max_depth), Expected::Value)),
            false => Ok(()),
        }
    }

    /// Where an item could start, passes the closing bracket if that comes instead.
    #[inline(always)]
    pub(super) fn closes(&mut self, is_object: bool) -> Result<bool, Fault> {
        let item = if is_object { Expected::Key } else { Expected::Value };
        if self.next_byte(item)? != closer(is_object) {
            return Ok(false);
        }
        self.at += 1;
        Ok(true)
    }

    /// After an item, passes the comma, or else the closing bracket.
    #[inline(always)]
    pub(super) fn has_comma(&mut self, is_object: bool) -> Result<bool, Fault> {
        if self.is_at(b',') {
            self.at += 1;
            return Ok(true);
        }
        let expected = Expected::after_item(is_object);
        let has_comma = match self.next_byte(expected)? {
            b',' => true,
            byte if byte == closer(is_object) => false,
            _ => return Err(self.fault(Cause::Unexpected, expected)),
        };
        self.at += 1;
        Ok(has_comma)
    }

    #[inline(always)]
    pub(super) fn allows_trailing_comma(&self) -> bool {
        self.options.allows_comments && !self.options.is_cjson()
    }

    /// Moves to a key's opening quote.
    #[inline(always)]
    pub(super) fn reach_key(&mut self) -> Result<(), Fault> {
        if self.is_at(b'"') {
            return Ok(());
        }
        match self.next_byte(Expected::Key)? {
            b'"' => Ok(()),
            b'}' => Err(self.fault(Cause::TrailingComma, Expected::Key)),
            _ => Err(self.fault(Cause::Unexpected, Expected::Key)),
        }
    }

    #[inline(always)]
    pub(super) fn pass_colon(&mut self) -> Result<(), Fault> {
        if !self.is_at(b':') && self.next_byte(Expected::Colon)? != b':' {
            return Err(self.fault(Cause::Unexpected, Expected::Colon));
        }
        self.at += 1;
        Ok(())
    }

    /// The number or word that starts here with `first`, and its end. Unless it `IS_MADE`, only the
    /// syntax of a number counts, and the node says nothing.
    #[inline(always)]
    pub(super) fn number_or_word<const IS_MADE: bool>(
        &self,
        first: u8,
        is_in_array: bool,
    ) -> Result<(Node, usize), Fault> {
        let Self { text, at, is_whole, options, .. } = *self;
        let rest = || &text[at..];
        let scalar = match first {
            b'-' | b'0'..=b'9' if IS_MADE => number::read(text, at, is_whole, &options),
            b'-' | b'0'..=b'9' => number::end(text, at, is_whole).map(|end| (Node::NULL, end)),
            b't' if rest().starts_with(b"true") => Ok((Node::boolean(true), at + 4)),
            b'f' if rest().starts_with(b"false") => Ok((Node::boolean(false), at + 5)),
            b'n' if rest().starts_with(b"null") => Ok((Node::NULL, at + 4)),
            b']' if is_in_array => Err(Cause::TrailingComma),
            _ if is_cut_word(rest()) && !is_whole => Err(Cause::EarlyEnd),
            _ => Err(Cause::Unexpected),
        };
        match scalar {
            Ok(scalar) => Ok(scalar),
            Err(cause) => loose::read(rest(), cause, is_whole, options)
                .map(|(node, len)| (node, at + len))
                .map_err(|cause| self.fault(cause, Expected::Value)),
        }
    }

    /// Adds the string that starts here to the `used` nodes of a tape. If the tape ends inside it,
    /// `progress` tells the next call where to go on.
    #[inline(always)]
    pub(super) fn read_string<K: Kernel>(
        &mut self,
        kernel: K,
        (tape, used): (&mut [Node], &mut usize),
        progress: &mut Progress,
        expected: Expected,
    ) -> Result<(), Stop> {
        let (quote, stop) = (self.at, scan::find(kernel, &STOPS, self.text, self.at + 1));
        if self.text.get(stop) == Some(&b'"') {
            *tape.get_mut(*used).ok_or(Stop::Full)? = Node::string(quote + 1, stop);
            (self.at, *used) = (stop + 1, *used + 1);
            return Ok(());
        }
        let (node, room) = tape[*used..].split_first_mut().ok_or(Stop::Full)?;
        let (from, room) = (mem::take(progress), bytemuck::cast_slice_mut(room));
        match string::unescape(self.text, quote, from, self.options, room) {
            Unescaped::Done { end, len } => {
                *node = Node::unescaped(len);
                (self.at, *used) = (end, *used + 1 + len.div_ceil(NODE));
                Ok(())
            }
            Unescaped::Full(reached) => {
                *progress = reached;
                Err(Stop::Full)
            }
            Unescaped::Bad { at, cause } => Err(Fault { at, cause, expected }.into()),
        }
    }

    /// Checks the string that starts here. Gives its end, and whether it has escapes.
    #[inline(always)]
    pub fn string_end<K: Kernel>(
        &self,
        kernel: K,
        expected: Expected,
    ) -> Result<(usize, bool), Fault> {
        let stop = scan::find(kernel, &STOPS, self.text, self.at + 1);
        if self.text.get(stop) == Some(&b'"') {
            return Ok((stop + 1, false));
        }
        match string::valid_end(self.text, stop, self.options) {
            (quote, None) => Ok((quote + 1, true)),
            (_, Some(cause @ Cause::OpenString)) => Err(self.fault(cause, expected)),
            (at, Some(cause)) => Err(Fault { at, cause, expected }),
        }
    }

    /// Most tokens have no blank before them. Asking this first saves 2% of `decode`'s
    /// instructions.
    #[inline(always)]
    fn is_at(&self, byte: u8) -> bool {
        self.text.get(self.at) == Some(&byte)
    }

    #[inline(always)]
    fn fault(&self, cause: Cause, expected: Expected) -> Fault {
        Fault { at: self.at, cause, expected }
    }
}

fn closer(is_object: bool) -> u8 {
    if is_object { b'}' } else { b']' }
}

#[cold]
fn is_cut_word(rest: &[u8]) -> bool {
    [&b"true"[..], b"false", b"null"].iter().any(|word| word.starts_with(rest))
}

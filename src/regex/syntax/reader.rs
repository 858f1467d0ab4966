//! Moving through the source.

use super::Parser;
use super::ranges::RAW;
use crate::regex::{Fault, Mode, Result};
use crate::utf8::lenient;

impl<'p> Parser<'p, '_> {
    pub(super) fn rest(&self) -> &'p [u8] {
        &self.source[self.at..]
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.source.get(self.at).copied()
    }

    /// Moves past a text, if it comes next.
    #[inline(always)]
    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_next = !self.is_quoting && self.rest().starts_with(text.as_bytes());
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    /// The character that comes next, and its length. An invalid byte is none.
    pub(super) fn peek_character(&self) -> Option<(char, usize)> {
        let (code, len) = self.peek().map(|_| lenient::decode(self.source, self.at))?;
        Some((char::from_u32(code)?, len))
    }

    /// Takes the next byte or character, of which there is one, as a code of [`super::ranges`].
    pub(super) fn symbol(&mut self) -> u32 {
        let (code, len) = match self.source[self.at] {
            byte @ 0x80.. if self.mode() == Mode::Bytes => (RAW + u32::from(byte), 1),
            _ => lenient::decode(self.source, self.at),
        };
        self.at += len;
        code
    }

    /// Moves past one character of white space, if that comes next.
    pub(super) fn eat_space(&mut self) -> bool {
        let is_space = |&(it, len): &(char, usize)| {
            it.is_whitespace() && (len == 1 || self.mode() == Mode::Unicode)
        };
        self.peek_character().filter(is_space).inspect(|(_, len)| self.at += len).is_some()
    }

    /// Moves past the white space and the comments of the option `extended`.
    #[inline]
    pub(super) fn skip_layout(&mut self) {
        while self.flags.options.extended && !self.is_quoting {
            if self.peek() == Some(b'#') {
                self.skip_past(b'\n');
            } else if !self.eat_space() {
                break;
            }
        }
    }

    /// Moves past the next such byte, or else to the end, and tells which.
    pub(super) fn skip_past(&mut self, byte: u8) -> bool {
        let found = memchr::memchr(byte, self.rest());
        self.at += found.map_or(self.rest().len(), |offset| offset + 1);
        found.is_some()
    }

    /// Moves past layout, and past each `\Q` and `\E`.
    #[inline]
    pub(super) fn skip_in_class(&mut self) {
        loop {
            self.skip_layout();
            self.is_quoting = match self.rest() {
                [b'\\', b'Q', ..] if !self.is_quoting => true,
                [b'\\', b'E', ..] => false,
                _ => return,
            };
            self.at += 2;
        }
    }

    /// Moves past all that is no item: that, and each `(?#...)`.
    #[inline(always)]
    pub(super) fn skip_ignored(&mut self) -> Result<()> {
        let may_be_next = matches!(self.rest(), [b'\\', b'Q' | b'E', ..] | [b'(', b'?', b'#', ..]);
        if may_be_next || self.flags.options.extended { self.skip_all_ignored() } else { Ok(()) }
    }

    #[inline(never)]
    fn skip_all_ignored(&mut self) -> Result<()> {
        self.skip_in_class();
        while self.eat("(?#") {
            let start = self.at - 3;
            if !self.skip_past(b')') {
                return Err(Fault::at(start, "unclosed comment (missing ')')"));
            }
            self.skip_in_class();
        }
        Ok(())
    }

    /// Takes up to `most` digits. Gives their count, and their value unless that is too large.
    pub(super) fn digits(&mut self, radix: u32, most: usize) -> (usize, Option<u32>) {
        let (mut count, mut value) = (0, Some(0_u32));
        while count < most
            && let Some(digit) = self.peek().and_then(|byte| char::from(byte).to_digit(radix))
        {
            value = value.and_then(|value| value.checked_mul(radix)?.checked_add(digit));
            (self.at, count) = (self.at + 1, count + 1);
            // No octal digit is looked for across layout, as in PCRE2.
            if radix != 8 {
                self.skip_layout();
            }
        }
        (count, value)
    }
}

//! How a text is laid out in lines, for new items to follow.

use bstr::ByteSlice;

use crate::formats::json::read::{Cursor, Expected};

pub struct Layout<'t> {
    cursor: Cursor<'t>,
    /// The line ends before here have been seen, and this is the margin after the last.
    seen: usize,
    margin: &'t [u8],
}

impl<'t> Layout<'t> {
    pub fn new(cursor: Cursor<'t>) -> Self {
        Self { cursor, seen: 0, margin: margin_of(cursor.text) }
    }

    /// The indentation of the line that an offset is in. Offsets come in their order.
    pub fn margin_at(&mut self, offset: usize) -> &'t [u8] {
        let text = self.cursor.text;
        if let Some(end) = memchr::memrchr(b'\n', &text[self.seen..offset]) {
            self.margin = margin_of(&text[self.seen + end + 1..]);
        }
        self.seen = offset;
        self.margin
    }

    /// That of the first line.
    pub fn line_end(&self) -> &'static [u8] {
        let text = self.cursor.text;
        let is_crlf = text.find_byte(b'\n').is_some_and(|end| text[..end].ends_with(b"\r"));
        if is_crlf { b"\r\n" } else { b"\n" }
    }

    /// One level of indentation: what the first line that is further in adds. Comments do not
    /// count.
    pub fn indent(&self) -> Option<&'t [u8]> {
        let (text, start) = (self.cursor.text, self.next_token(0));
        let outermost = Self::new(self.cursor).margin_at(start).len();
        text[start..].lines().skip(1).find_map(|line| {
            let (margin, rest) = line.split_at(margin_of(line).len());
            let is_item = !matches!(rest, [] | [b'/' | b'*', ..]);
            margin.get(outermost..).filter(|added| is_item && !added.is_empty())
        })
    }

    /// The start of the first token from an offset on.
    pub fn next_token(&self, offset: usize) -> usize {
        let mut cursor = self.cursor.moved_to(offset);
        cursor.next_byte(Expected::Value).map_or(cursor.text.len(), |_| cursor.at)
    }

    /// The offset of the comma, if that is the next token.
    pub fn comma_after(&self, offset: usize) -> Option<usize> {
        Some(self.next_token(offset)).filter(|&at| self.cursor.text.get(at) == Some(&b','))
    }
}

/// The spaces and tabs that a text starts with.
pub fn margin_of(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()]
}

/// A text without the spaces and tabs at its end.
pub fn without_spaces(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')).map_or(0, |last| last + 1)]
}

/// Whether what follows this text is first in its line.
pub fn is_line_start(before: &[u8]) -> bool {
    matches!(without_spaces(before), [] | [.., b'\n'])
}

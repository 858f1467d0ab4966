//! Gives the bytes of a source with some parts of its text dropped, and others put in.
//!
//! Offsets are those of the text. If that was converted, it has a character for each of the source.

use bstr::ByteSlice;

use crate::formats::charset::Charset;

pub struct Splice<'s> {
    text: &'s [u8],
    /// So much of the text has been kept or dropped, and this is the source of the rest.
    at: usize,
    source: &'s [u8],
    charset: Charset,
    /// The source is invalid UTF-8, and the text has U+FFFD in those places.
    is_repaired: bool,
    out: &'s mut dyn FnMut(&[u8]),
}

impl<'s> Splice<'s> {
    pub fn new(
        (source, charset): (&'s [u8], Charset),
        text: &'s [u8],
        out: &'s mut dyn FnMut(&[u8]),
    ) -> Self {
        let unmarked = source.strip_prefix(charset.mark()).unwrap_or(source);
        out(&source[..source.len() - unmarked.len()]);
        let is_repaired = !std::ptr::eq(unmarked, text);
        Self { text, at: 0, source: unmarked, charset, is_repaired, out }
    }

    /// Keeps the text up to there, as far as that is still to come.
    pub fn keep_to(&mut self, end: usize) {
        let kept = self.advance(end);
        (self.out)(kept);
    }

    pub fn drop(&mut self, start: usize, end: usize) {
        self.keep_to(start);
        self.advance(end);
    }

    /// The bytes are whole characters.
    pub fn put(&mut self, bytes: &[u8]) {
        if !self.charset.is_utf16() {
            return (self.out)(bytes);
        }
        let is_little_endian = self.charset == Charset::UTF_16LE;
        for character in bytes.chars() {
            for unit in character.encode_utf16(&mut [0; 2]) {
                (self.out)(&if is_little_endian { unit.to_le_bytes() } else { unit.to_be_bytes() });
            }
        }
    }

    pub fn finish(self) {
        (self.out)(self.source);
    }

    /// Gives the source of the text that it passes.
    fn advance(&mut self, end: usize) -> &'s [u8] {
        let part = &self.text[self.at..end.max(self.at)];
        let len = if self.charset.is_utf16() {
            part.chars().map(|character| 2 * character.len_utf16()).sum()
        } else if self.is_repaired {
            part.chars().fold(0, |len, _| len + bstr::decode_utf8(&self.source[len..]).1)
        } else {
            part.len()
        };
        self.at += part.len();
        self.source.split_off(..len.min(self.source.len())).unwrap_or_default()
    }
}

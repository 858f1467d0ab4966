//! From UTF-8 to a charset.

use std::fmt;

use encoding_rs::EncoderResult;

use super::code_page::CodePage;
use super::{Charset, PIECE, Progress};
use crate::error::Verbatim;
use crate::kernel::Sink;

/// The most that a character takes: with an escape sequence before it, and one to end the text.
const LONGEST: usize = 12;

/// What cannot be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unwritable {
    InvalidUtf8,
    Character(char, Charset),
}

impl fmt::Display for Unwritable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self::Character(character, charset) = *self else {
            return out.write_str("invalid UTF-8");
        };
        write!(out, "{} has no U+{:04X}", charset.name(), u32::from(character))?;
        if character.is_control() {
            return Ok(());
        }
        write!(out, " '{}'", Verbatim(character.encode_utf8(&mut [0; 4]).as_bytes()))
    }
}

pub struct Encoder<'t> {
    charset: Charset,
    /// `None` for UTF-16 and the code pages, which `encoding_rs` does not write.
    engine: Option<encoding_rs::Encoder>,
    page: Option<CodePage>,
    text: &'t [u8],
    at: usize,
    /// The text from `at` on, as far as it is known to be valid.
    valid: &'t str,
    replaces: bool,
}

impl<'t> Encoder<'t> {
    pub fn new(charset: Charset, text: &'t [u8], replaces: bool) -> Self {
        let standard = charset.standard().filter(|_| !charset.is_utf16());
        let engine = standard.map(|encoding| encoding.new_encoder());
        Self { charset, engine, page: charset.code_page(), text, at: 0, valid: "", replaces }
    }

    /// How much of the text is converted. After a failure, that is where its cause starts.
    pub fn offset(&self) -> usize {
        self.at
    }

    /// The room that the next step needs.
    pub fn room(&self) -> usize {
        let left = self.text.len().saturating_sub(self.at);
        PIECE.min(left.saturating_mul(2).saturating_add(4 * LONGEST))
    }

    pub fn step(&mut self, out: &mut Sink) -> Progress<Unwritable> {
        let (mut piece, mut len, room) = ([0; PIECE], 0, self.room());
        let progress = loop {
            if len + 3 * LONGEST > room {
                break Progress::More;
            } else if self.at == self.text.len() {
                len += self.convert("", &mut piece[len..room], true).2;
                break Progress::Done;
            }
            let (fault, bad_len) = match self.take_valid() {
                Err(bad_len) => (Unwritable::InvalidUtf8, bad_len),
                Ok(valid) => {
                    let (missing, read, written) =
                        self.convert(valid, &mut piece[len..room - LONGEST], false);
                    (self.at, self.valid, len) = (self.at + read, &valid[read..], len + written);
                    let Some(character) = missing else { continue };
                    self.valid = &self.valid[character.len_utf8()..];
                    (Unwritable::Character(character, self.charset), character.len_utf8())
                }
            };
            if !self.replaces {
                break Progress::Failed(fault);
            }
            self.at += bad_len;
            len += self.convert("?", &mut piece[len..room], false).2;
        };
        out.extend(&piece[..len]);
        progress
    }

    /// Some valid text from here on, or else the length of the invalid sequence here.
    fn take_valid(&mut self) -> Result<&'t str, usize> {
        if !self.valid.is_empty() {
            return Ok(self.valid);
        }
        let rest = &self.text[self.at..];
        simdutf8::compat::from_utf8(rest).or_else(|error| match error.valid_up_to() {
            0 => Err(error.error_len().unwrap_or(rest.len())),
            len => Ok(simdutf8::basic::from_utf8(&rest[..len]).expect("it was just checked")),
        })
    }

    /// Converts as much as fits. Gives the character that it stopped before, if the charset lacks
    /// that, and how much it read and wrote.
    fn convert(
        &mut self,
        text: &str,
        out: &mut [u8],
        is_last: bool,
    ) -> (Option<char>, usize, usize) {
        if let Some(engine) = &mut self.engine {
            let (result, read, written) =
                engine.encode_from_utf8_without_replacement(text, out, is_last);
            // The engine reports another character for some, so this one is taken from the text.
            let is_missing = matches!(result, EncoderResult::Unmappable(_));
            let missing = text[..read].chars().next_back().filter(|_| is_missing);
            return (missing, read - missing.map_or(0, char::len_utf8), written);
        }
        let text = &text[..(0..=text.len().min(out.len() / 2))
            .rfind(|&end| text.is_char_boundary(end))
            .unwrap_or(0)];
        if self.charset.is_utf16() {
            let (mut units, is_big) = ([0; PIECE / 2], self.charset == Charset::UTF_16BE);
            let count = encoding_rs::mem::convert_str_to_utf16(text, &mut units);
            for (pair, unit) in out.as_chunks_mut().0.iter_mut().zip(&units[..count]) {
                *pair = if is_big { unit.to_be_bytes() } else { unit.to_le_bytes() };
            }
            return (None, text.len(), 2 * count);
        }
        let mut written = 0;
        for (at, character) in text.char_indices() {
            let Some(byte) = self.page.and_then(|page| page.encode(character)) else {
                return (Some(character), at, written);
            };
            (out[written], written) = (byte, written + 1);
        }
        (None, text.len(), written)
    }
}

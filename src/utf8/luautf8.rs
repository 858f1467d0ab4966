//! What luautf8 does in a way of its own.

use super::case::Case;
use super::codec::{MAX_CODE, encode};
use super::lenient::{self, Chars};
use super::output::Output;
use super::sequences;
use super::tables::{LUAUTF8_WIDTHS, class, classes, columns};
use crate::error::{Excerpt, Problem};
use crate::kernel::Sink;

/// Reverses valid text, and keeps each combining mark after its letter.
pub fn reverse(text: &[u8], out: &mut Sink) {
    let (mut rest, mut end) = (Chars(text), text.len());
    while let Some(character) = rest.next_back() {
        let start = rest.0.len();
        if start == 0 || classes(character) & class::EXTEND == 0 {
            out.extend(&text[start..end]);
            end = start;
        }
    }
}

/// Reverses any text by [`sequences`].
pub fn reverse_lax(mut text: &[u8], out: &mut Sink) {
    while !text.is_empty() {
        let (before, last) = text.split_at(sequences::start_of(text, text.len() - 1));
        out.extend(last);
        text = before;
    }
}

/// Maps each character to one. A full mapping such as `Ss` is only right at the start of a word.
pub fn title(text: &[u8], out: &mut Output) {
    Chars(text).for_each(|character| out.put_character(Case::Title.simple(character)));
}

/// The columns of the characters whose width the caller chooses.
#[derive(Clone, Copy)]
pub struct Widths {
    pub ambiguous: i64,
    /// Combining marks, and characters that are not drawn.
    pub unprintable: i64,
}

impl Widths {
    pub fn of(self, character: u32) -> i64 {
        let kind = LUAUTF8_WIDTHS.get(character) & columns::KIND;
        [1, 2, self.ambiguous, self.unprintable][usize::from(kind)]
    }

    /// The index of the character that covers a column, with which of its columns that is and its
    /// width. Past the end, only the number of characters.
    pub fn locate(self, text: &[u8], mut column: i64) -> (usize, Option<(i64, i64)>) {
        let mut index = 0;
        for width in Chars(text).map(|character| self.of(character)) {
            index += 1;
            if column <= width {
                return (index, Some((column, width)));
            }
            column -= width;
        }
        (index, None)
    }

    /// Takes characters off one end until the room is full. Gives the bytes and the room left.
    pub fn fit(self, text: &[u8], mut room: u64, from_back: bool) -> (usize, u64) {
        let (mut rest, mut bytes_left) = (Chars(text), text.len());
        while room > 0
            && let Some(character) = if from_back { rest.next_back() } else { rest.next() }
            && let Some(left) = room.checked_sub(self.of(character).unsigned_abs())
        {
            (bytes_left, room) = (rest.0.len(), left);
        }
        (bytes_left, room)
    }
}

/// Writes the text with luautf8's escapes replaced, or says what is wrong with one.
pub fn expand_escapes(mut text: &[u8], out: &mut Output) -> Result<(), Problem> {
    while let Some(at) = memchr::memchr(b'%', text).filter(|&at| at + 1 < text.len()) {
        out.put(&text[..at]);
        let (radix, number) = match &text[at + 1..] {
            [b'x' | b'X', number @ ..] => (16, number),
            [b'u' | b'U', number @ ..] | number => (10, number),
        };
        let braced = number.strip_prefix(b"{");
        let number = braced.unwrap_or(number);
        let digits = number.iter().map_while(|&byte| char::from(byte).to_digit(radix));
        let (code, len) = digits.fold((0_u32, 0), |(code, len), digit| {
            (code.saturating_mul(radix).saturating_add(digit), len + 1)
        });
        text = match (braced, &number[len..]) {
            (None, _) if len == 0 => {
                out.put(&text[at + 1..at + 2]);
                text = &text[at + 2..];
                continue;
            }
            (None, rest) | (Some(_), [b'}', rest @ ..]) if len > 0 => rest,
            (_, rest @ [first, ..]) if *first != b'}' => {
                return Err(Problem::BadEscape(Excerpt::new(&rest[..lenient::decode(rest, 0).1])));
            }
            _ => return Err(Problem::Message("malformed escape in braces")),
        };
        if code > MAX_CODE {
            return Err(Problem::Message("escaped value out of range"));
        }
        let (bytes, len) = encode(code);
        out.put_prefix(&bytes, len);
    }
    out.put(text);
    Ok(())
}

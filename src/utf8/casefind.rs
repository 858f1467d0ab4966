//! Searching without case: for whole characters whose folding is that of the needle.
//!
//! The text is folded a chunk at a time, so an early match costs little. Knuth-Morris-Pratt
//! carries a match across chunks, and stays linear when matches end inside a character's folding.

use super::case::{self, Case};
use super::lenient::{decode, encode, floor_boundary};
use super::output::Output;
use super::{tables, unaccent};
use crate::error::Stop;
use crate::kernel::{Room, chars};
use crate::span::Span;

/// Starting small: 2x on a loop over matches.
const FIRST_CHUNK: usize = 128;
const LARGEST_CHUNK: usize = 7 << 10;
/// For a chunk's folding. One that outgrows this is halved.
const ROOM: usize = 8 << 10;
/// So much of the needle is looked for by the vector search. No longer one needs a workspace.
const HEAD: usize = 32;

/// A boundary in the text, and the same place in its folding.
#[derive(Clone, Copy, Default)]
struct Cursor {
    at: usize,
    folded: usize,
}

impl Cursor {
    /// Moves on to a place in the folding, and tells whether a character starts there.
    fn reaches(&mut self, text: &[u8], folded: usize) -> bool {
        let distance = folded.saturating_sub(self.folded);
        // ASCII folds to its own length: 4x on a late match in English.
        if text.get(self.at..self.at + distance).is_some_and(chars::is_ascii) {
            *self = Self { at: self.at + distance, folded: self.folded + distance };
        }
        while self.folded < folded {
            let (character, len) = decode(text, self.at);
            self.at += len;
            self.folded += tables::FOLD.get(character).map_or(len, <[u8]>::len);
        }
        self.folded == folded
    }
}

/// The first occurrence of a needle that is folded already. Without `accents` the text's are
/// ignored, and the needle has none.
pub fn find(
    text: &[u8],
    needle: &[u8],
    accents: bool,
    workspace: &mut [u8],
) -> Result<Option<Span>, Stop> {
    let mut short = [0; HEAD];
    let borders = match needle.len() {
        0 => return Ok(Some(Span::new(0, 0))),
        len @ ..=HEAD => &mut short[..len],
        len => {
            let size = len.saturating_mul(size_of::<usize>());
            bytemuck::cast_slice_mut(workspace.get_mut(..size).ok_or(Stop::Needs(size))?)
        }
    };
    for end in 1..needle.len() {
        borders[end] = extend(needle, borders, borders[end - 1], needle[end]);
    }
    Ok(if accents {
        search(text, needle, borders)
    } else {
        search_unaccented(text, needle, borders)
    })
}

/// How much of the needle is matched after one more byte. `borders[i]` is how much still is when
/// the match of `i + 1` bytes is given up.
#[inline]
fn extend(needle: &[u8], borders: &[usize], mut matched: usize, byte: u8) -> usize {
    while matched > 0 && needle[matched] != byte {
        matched = borders[matched - 1];
    }
    matched + usize::from(needle[matched] == byte)
}

fn search(text: &[u8], needle: &[u8], borders: &[usize]) -> Option<Span> {
    let head = &needle[..needle.len().min(HEAD)];
    let mut room = Room::<ROOM>::new();
    let [mut next, mut start, mut end] = [Cursor::default(); 3];
    let (mut size, mut matched) = (FIRST_CHUNK, 0);
    while next.at < text.len() {
        let part = Span::new(next.at, floor_boundary(text, text.len().min(next.at + size)));
        let mut sink = room.sink();
        if Output::fill(&mut sink, |out| case::convert(text, part, Case::Fold, out)).is_some() {
            size /= 2;
            continue;
        }
        let chunk = sink.written();
        if matched == 0 {
            (start, end) = (next, next);
        }
        // A match that starts from here on has its head in two chunks.
        let (mut at, tail) = (0, (chunk.len() + 1).saturating_sub(head.len()));
        while at < chunk.len() {
            // The vector search: 1.5x on a line, and 3x to 25x on a page.
            if matched == 0 && at < tail {
                at = crate::text::find(chunk, head, at).unwrap_or(tail);
            }
            let Some(&byte) = chunk.get(at) else { break };
            (matched, at) = (extend(needle, borders, matched, byte), at + 1);
            if matched == needle.len() {
                let folded_end = next.folded + at;
                if start.reaches(text, folded_end - matched) {
                    end = if end.at < start.at { start } else { end };
                    if end.reaches(text, folded_end) {
                        return Some(Span::new(start.at, end.at));
                    }
                }
                matched = borders[matched - 1];
            }
        }
        next = Cursor { at: part.end, folded: next.folded + chunk.len() };
        size = LARGEST_CHUNK.min(4 * size);
    }
    None
}

/// Goes by the units that lose their accents separately. A match starts and ends between two.
fn search_unaccented(text: &[u8], needle: &[u8], borders: &[usize]) -> Option<Span> {
    fn pass_unit(cursor: &mut Cursor, text: &[u8], mut visit: impl FnMut(u8)) {
        let unit = &text[cursor.at..unaccent::unit_end(text, cursor.at)];
        cursor.at += unit.len();
        // A lone byte has no accent: 3x on English.
        if let &[byte] = unit {
            cursor.folded += 1;
            return visit(byte.to_ascii_lowercase());
        }
        unaccent::each_folded(unit, unaccent::Purpose::Search, |character| {
            let (bytes, len) = encode(character);
            bytes[..len].iter().copied().for_each(&mut visit);
            cursor.folded += len;
        });
    }

    let [mut start, mut end] = [Cursor::default(); 2];
    let mut matched = 0;
    while end.at < text.len() {
        if matched == 0 {
            start = end;
        }
        pass_unit(&mut end, text, |byte| {
            let kept = if matched == needle.len() { borders[matched - 1] } else { matched };
            matched = extend(needle, borders, kept, byte);
        });
        if matched == needle.len() {
            while start.folded < end.folded - matched {
                pass_unit(&mut start, text, |_| {});
            }
            if start.folded == end.folded - matched {
                return Some(Span::new(start.at, end.at));
            }
        }
    }
    None
}

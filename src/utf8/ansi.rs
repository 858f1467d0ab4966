//! A terminal's escape sequences, by ECMA-48.
//!
//! Every ESC starts one. As in a terminal, an unfinished one ends before the first byte that cannot
//! continue it. None holds a line end.

use std::ops::RangeInclusive;

use bstr::ByteSlice;

use super::output::Output;
use crate::span::Span;

pub const ESC: u8 = 0x1b;
const BEL: u8 = 7;

/// Where the sequence that starts at `at` ends.
#[inline]
pub fn end(text: &[u8], at: usize) -> usize {
    let through_final = |from: usize, inner: RangeInclusive<u8>| {
        let last = from + text[from..].iter().take_while(|byte| inner.contains(byte)).count();
        last + usize::from(matches!(text.get(last), Some(b'0'..=b'~')))
    };
    match text.get(at + 1) {
        Some(b'[') => through_final(at + 2, b' '..=b'?'),
        Some(b']' | b'P' | b'X' | b'^' | b'_') => string_end(text, at + 2),
        _ => through_final(at + 1, b' '..=b'/'),
    }
}

/// The end of a title, a link or another control string.
fn string_end(text: &[u8], from: usize) -> usize {
    let len = text[from..].find_byteset([BEL, ESC, b'\n', b'\r']);
    let last = len.map_or(text.len(), |len| from + len);
    match text[last..] {
        [BEL, ..] => last + 1,
        [ESC, b'\\', ..] => last + 2,
        _ => last,
    }
}

/// The first offset from `at` on that is in no sequence.
#[inline]
pub fn skip(text: &[u8], mut at: usize) -> usize {
    while text.get(at) == Some(&ESC) {
        at = end(text, at);
    }
    at
}

/// Where the next sequence starts, or else the length.
#[inline]
pub fn find(text: &[u8], from: usize) -> usize {
    text[from..].find_byte(ESC).map_or(text.len(), |before| from + before)
}

/// The stretches of text between sequences. None is empty.
pub fn plain_runs(text: &[u8]) -> impl Iterator<Item = Span> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = skip(text, at);
        at = find(text, start);
        (start < at).then(|| Span::new(start, at))
    })
}

/// Each sequence of the text.
pub fn sequences(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = Some(find(text, at)).filter(|&start| start < text.len())?;
        at = end(text, start);
        Some(&text[start..at])
    })
}

/// Whether a sequence has its last byte, so that nothing after it can continue it.
pub fn is_finished(sequence: &[u8]) -> bool {
    match sequence {
        [ESC, b'[', rest @ ..] => matches!(rest, [.., b'@'..=b'~']),
        [ESC, b']' | b'P' | b'X' | b'^' | b'_', rest @ ..] => {
            matches!(rest, [.., BEL] | [.., ESC, b'\\'])
        }
        _ => matches!(sequence, [.., b'0'..=b'~']),
    }
}

/// Whether a sequence only sets how the text after it looks, so that it can be repeated.
pub fn is_colour_or_link(sequence: &[u8]) -> bool {
    matches!(sequence, [ESC, b'[', .., b'm'] | [ESC, b']', b'8', b';', ..])
}

/// Writes the text without its sequences.
pub fn strip(text: &[u8], out: &mut Output) {
    plain_runs(text).for_each(|run| out.put(run.of(text)));
}

/// Writes the sequences alone.
pub fn keep_sequences(text: &[u8], out: &mut Output) {
    let mut at = find(text, 0);
    while at < text.len() {
        let end = skip(text, at);
        out.put(&text[at..end]);
        at = find(text, end);
    }
}

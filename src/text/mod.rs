//! Byte algorithms on plain text. All run in linear time.

pub mod split;
#[cfg(test)]
mod tests;

use crate::error::DecodeError;
use crate::kernel::literal::{find as find_literal, starts_with};
use crate::kernel::rewrite::{Pause, Rewrite, Short, ShortTable};
use crate::kernel::scan::{self, Either, Not};
use crate::kernel::{ByteSet, Sink, dispatch};
use crate::span::{Batch, Span};

/// The bytes that keep a pattern from being literal text.
pub const SPECIAL: ByteSet = ByteSet::of(b"^$*+?.([%-");

/// Fills all of `out` with copies of `text` that have `separator` between them.
#[inline]
pub fn repeat(text: &[u8], separator: &[u8], out: &mut Sink) {
    /// Doubling stops here, so that the source of each copy stays in the cache.
    const CACHED: usize = 8192;
    if let ([byte], []) = (text, separator) {
        return out.fill(*byte, out.spare());
    }
    out.extend(text);
    if out.spare() > 0 {
        out.extend(separator);
    }
    let mut period = out.written().len();
    while out.spare() > 0 {
        out.extend_from_start(period.min(out.spare()));
        if period < CACHED {
            period *= 2;
        }
    }
}

/// What is left of `text` without the bytes of `set` at the chosen ends.
#[inline(always)]
pub fn trim(text: &[u8], set: &ByteSet, left: bool, right: bool) -> Span {
    let trims = |byte: Option<&u8>| byte.is_some_and(|&byte| set.contains(byte));
    let (left, right) = (left && trims(text.first()), right && trims(text.last()));
    let mut kept = Span::new(0, text.len());
    if left || right {
        dispatch!(|kernel| {
            if left {
                kept.start = scan::find(kernel, Not(set), text, 0);
            }
            if right {
                kept.end = scan::find_back(kernel, Not(set), text, kept);
            }
        });
    }
    kept
}

#[inline(always)]
pub fn find(text: &[u8], needle: &[u8], from: usize) -> Option<usize> {
    dispatch!(|kernel| find_literal(kernel, needle, text, from))
}

/// For a caller that often stands at the needle already.
#[inline(always)]
pub fn find_near(text: &[u8], needle: &[u8], from: usize) -> Option<usize> {
    let is_here = text.get(from) == needle.first() && starts_with(&text[from..], needle);
    if is_here { Some(from) } else { find_out_of_line(text, needle, from) }
}

/// For a caller that seldom gets here, and should stay small.
#[inline(never)]
pub fn find_out_of_line(text: &[u8], needle: &[u8], from: usize) -> Option<usize> {
    find(text, needle, from)
}

/// The first offset from `from` on whose byte is in the set, or else the length.
pub fn find_in(set: &ByteSet, text: &[u8], from: usize) -> usize {
    dispatch!(|kernel| scan::find(kernel, set, text, from))
}

pub fn count_in(set: &ByteSet, text: &[u8]) -> usize {
    dispatch!(|kernel| scan::count(kernel, set, text))
}

/// Refills the batch with the next occurrences of a needle that is not empty, and returns where
/// to go on. It stays empty only when none is left.
pub fn batch_occurrences(text: &[u8], needle: &[u8], mut at: usize, batch: &mut Batch) -> usize {
    dispatch!(|kernel| {
        if let [byte] = needle {
            return scan::batch_bytes(kernel, *byte, text, at, batch);
        }
        batch.clear();
        while !batch.is_full() {
            let reach = at + scan::LOOKAHEAD + needle.len();
            let near = if batch.is_empty() { text } else { text.get(..reach).unwrap_or(text) };
            let Some(start) = find_literal(kernel, needle, near, at) else {
                return if near.len() < text.len() { at + scan::LOOKAHEAD } else { text.len() };
            };
            at = start + needle.len();
            batch.push(Span::new(start, at));
        }
        at
    })
}

/// Occurrences that do not overlap, of a needle that is not empty.
pub fn count(text: &[u8], needle: &[u8]) -> usize {
    if let [byte] = needle {
        return dispatch!(|kernel| scan::count(kernel, *byte, text));
    }
    let (mut batch, mut at, mut total) = (Batch::default(), 0, 0);
    while at < text.len() {
        at = batch_occurrences(text, needle, at, &mut batch);
        total += batch.len();
    }
    total
}

/// A guess at the length of a text once some of it has been replaced.
pub fn likely_len(text: &[u8]) -> usize {
    text.len() + text.len() / 8
}

/// Goes on replacing the bytes of a set, or its runs, by one text.
#[inline(always)]
pub fn rewrite_by_text(
    rewrite: &mut Rewrite,
    text: &[u8],
    set: &ByteSet,
    runs: bool,
    new: Short,
    out: &mut Sink,
) -> Pause {
    let (set, new) = (*set, move |_| Some(new));
    match runs {
        true => dispatch!(move |kernel| rewrite.resume::<_, true>(kernel, &set, text, out, new)),
        false => dispatch!(move |kernel| rewrite.resume::<_, false>(kernel, &set, text, out, new)),
    }
}

/// Goes on replacing the bytes of a set, each by its own text.
pub fn rewrite_by_table(
    rewrite: &mut Rewrite,
    text: &[u8],
    set: &ByteSet,
    table: &ShortTable,
    out: &mut Sink,
) -> Pause {
    let (set, new) = (*set, |at: usize| table.get(text[at]));
    dispatch!(move |kernel| rewrite.resume::<_, false>(kernel, &set, text, out, new))
}

/// The line that starts at `at`, which moves on to the next one.
#[inline]
pub fn next_line(text: &[u8], at: &mut usize) -> Option<Span> {
    let start = *at;
    (start < text.len()).then(|| {
        let end = dispatch!(|kernel| scan::find(kernel, Either(b'\n', b'\r'), text, start));
        *at = end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 };
        Span::new(start, end)
    })
}

/// Writes a pattern that matches exactly `text`: at most two bytes for each of its own.
pub fn escape(text: &[u8], zero_ends_pattern: bool, out: &mut Sink) {
    const MAGIC: ByteSet = SPECIAL.union(&ByteSet::of(b")]"));
    for &byte in text {
        match byte {
            0 if zero_ends_pattern => out.extend(b"%z"),
            _ if MAGIC.contains(byte) => out.extend(&[b'%', byte]),
            _ => out.push(byte),
        }
    }
}

pub fn check_hex(text: &[u8]) -> Result<(), DecodeError> {
    let bad = dispatch!(|kernel| scan::find(kernel, Not(&ByteSet::XDIGIT), text, 0));
    if bad < text.len() {
        Err(DecodeError::BadHexDigit(bad + 1))
    } else if text.len() % 2 == 1 {
        Err(DecodeError::OddHex)
    } else {
        Ok(())
    }
}

//! Reversing, trimming and repairing text, by whole characters.

use std::mem::swap;

use super::codec::valid_len;
use super::lenient::{Chars, INVALID, decode, decode_back, floor_boundary};
use super::output::Output;
use super::tables::{class, classes};
use crate::error::Stop;
use crate::kernel::chars::{self, LEAD, NOT_ASCII, Offsets};
use crate::kernel::{BLOCK, ByteSet, Kernel, Sink, dispatch};
use crate::span::Span;

#[inline]
pub fn reverse(text: &[u8], out: &mut Sink) {
    dispatch!(|kernel| reverse_with(kernel, text, out))
}

const STRETCH: usize = 8 * BLOCK;

/// Reverses the bytes of a stretch all at once, then turns each longer character back.
#[inline(always)]
fn reverse_with<K: Kernel>(kernel: K, mut text: &[u8], out: &mut Sink) {
    let mut room = [0; STRETCH + 3];
    while !text.is_empty() {
        // ASCII needs no turning back: 1.7x on English.
        if let Some((before, stretch)) = text.split_last_chunk::<STRETCH>()
            && chars::all_ascii::<STRETCH>(stretch, 0)
        {
            out.extend_with(stretch.iter().rev().map(|&byte| [byte]));
            text = before;
            continue;
        }
        let stretch;
        (text, stretch) = text.split_at(floor_boundary(text, text.len().saturating_sub(STRETCH)));
        let reversed = &mut room[..stretch.len()];
        reversed.iter_mut().zip(stretch.iter().rev()).for_each(|(target, &byte)| *target = byte);
        for at in Offsets::new(kernel, &LEAD, stretch, 0) {
            let end = stretch.len() - at;
            match &mut reversed[end - decode(stretch, at).1..end] {
                [a, b] | [a, _, b] => swap(a, b),
                other => other.reverse(),
            }
        }
        out.extend(reversed);
    }
}

/// What is left without white space at the chosen ends.
#[inline]
pub fn trim_space(text: &[u8], left: bool, right: bool) -> Span {
    trim(text, &ByteSet::SPACE, |character| classes(character) & class::SPACE != 0, left, right)
}

/// Up to so many bytes of chosen characters are searched as they are. More become a bitmap,
/// which keeps the time linear but takes 136 KB.
const FEW_CHOSEN: usize = 256;

/// What is left without these characters at the chosen ends.
pub fn trim_chosen(
    text: &[u8],
    chosen: &[u8],
    (left, right): (bool, bool),
    workspace: &mut [u8],
) -> Result<Span, Stop> {
    const BITMAP: usize = (INVALID as usize + 256) / 8;
    let ascii = ByteSet::of(chosen).intersection(&NOT_ASCII.complement());
    if chosen.len() <= FEW_CHOSEN {
        return Ok(trim(
            text,
            &ascii,
            |character| Chars(chosen).any(|c| c == character),
            left,
            right,
        ));
    }
    let bitmap = workspace.get_mut(..BITMAP).ok_or(Stop::Needs(BITMAP))?;
    Chars(chosen).for_each(|c| bitmap[c as usize / 8] |= 1 << (c % 8));
    Ok(trim(text, &ascii, |c| bitmap[c as usize / 8] >> (c % 8) & 1 != 0, left, right))
}

/// `ascii` holds the ASCII that `trims` accepts, which goes first and by vectors.
#[inline]
fn trim(
    text: &[u8],
    ascii: &ByteSet,
    trims: impl Fn(u32) -> bool,
    left: bool,
    right: bool,
) -> Span {
    let mut kept = crate::text::trim(text, ascii, left, right);
    if left && kept.of(text).first().is_some_and(|byte| !byte.is_ascii()) {
        while !kept.is_empty()
            && let (character, len) = decode(text, kept.start)
            && trims(character)
        {
            kept.start += len;
        }
    }
    if right && kept.of(text).last().is_some_and(|byte| !byte.is_ascii()) {
        while !kept.is_empty()
            && let (character, len) = decode_back(text, kept.end)
            && trims(character)
        {
            kept.end -= len;
        }
    }
    kept
}

/// Writes the text with each run of invalid bytes replaced. bstr's chunks take 4x as long on
/// text that is mostly valid.
pub fn clean(mut text: &[u8], replacement: &[u8], out: &mut Output) {
    loop {
        let (valid, rest) = text.split_at(valid_len(text));
        out.put(valid);
        if rest.is_empty() {
            return;
        }
        out.put(replacement);
        text = &rest[Chars(rest).take_while(|&character| character >= INVALID).count()..];
    }
}

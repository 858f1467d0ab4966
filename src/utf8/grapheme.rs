//! Extended grapheme clusters, by UAX #29. An invalid byte is a cluster of its own.

use super::lenient::{INVALID, decode};
use super::tables::CLUSTERS;
use super::tables::cluster::*;
use crate::span::Span;

pub const ZWJ: u32 = 0x200d;

/// Takes the first cluster off a part of the text.
#[inline(always)] // 1.1x on a loop over graphemes.
pub fn take(text: &[u8], rest: &mut Span) -> Option<Span> {
    let start = rest.start;
    (start < rest.end).then(|| {
        rest.start = end(&text[..rest.end], start);
        Span::new(start, rest.start)
    })
}

/// Whether the character at `at` is a mark, which joins all before it but a control.
pub fn is_mark_at(text: &[u8], at: usize) -> bool {
    let character = if at < text.len() { decode(text, at).0 } else { INVALID };
    character < INVALID && CLUSTERS.get(character) & (EXTEND | SPACING_MARK) != 0
}

/// Where the cluster that starts at `at` ends.
pub fn end(text: &[u8], at: usize) -> usize {
    if text[at..].starts_with(b"\r\n") {
        return at + 2;
    }
    let read = |at: usize| {
        let (character, len) = decode(text, at);
        (character, if character >= INVALID { CONTROL } else { CLUSTERS.get(character) }, at + len)
    };
    let (mut character, mut bits, mut end) = read(at);
    // What the cluster ends with: a pictograph or a linker, but for marks; or half of a flag.
    let (mut after_pictograph, mut after_linker, mut after_regional) = (false, false, false);
    while end < text.len() {
        let mut joining = EXTEND | SPACING_MARK;
        if bits != 0 {
            let is = |wanted: u16| bits & wanted != 0;
            let when = |holds: bool, joins: u16| if holds { joins } else { 0 };
            if is(CONTROL) {
                break;
            }
            after_pictograph = is(PICTOGRAPHIC) || after_pictograph && is(EXTEND);
            after_linker = is(LINKER) || after_linker && is(CONJUNCT_EXTEND);
            after_regional = is(REGIONAL) && !after_regional;
            joining |= when(is(L), L | V | LV | LVT)
                | when(is(LV | V), V | T)
                | when(is(LVT | T), T)
                | when(after_linker, CONSONANT)
                | when(after_pictograph && character == ZWJ, PICTOGRAPHIC)
                | when(after_regional, REGIONAL);
            after_pictograph &= character != ZWJ;
        }
        let next = read(end);
        if next.1 & joining == 0 && (bits & PREPEND == 0 || next.1 & CONTROL != 0) {
            break;
        }
        (character, bits, end) = next;
    }
    end
}

//! Full Unicode case mappings. Invalid bytes pass through.

use std::cmp::Ordering;

use super::lenient::{Chars, decode};
use super::output::Output;
use super::tables::{self, Mapping, class, classes, leads};
use crate::kernel::chars::{self, CONTINUATION};
use crate::kernel::scan::wide_mask;
use crate::kernel::{BLOCK, ByteSet, Kernel, dispatch};
use crate::span::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Upper,
    Lower,
    Fold,
    /// Of every character. For words, there is [`title_words`].
    Title,
}

const SIGMA: u32 = 'Σ' as u32;

/// By the low six bits of a lead and of the next byte: the two bytes that take their place, or
/// zeros where it is not so simple. 5x on Russian.
type Pairs = [[u8; 2]; 64 * 64];

const fn pairs(case: Case) -> Pairs {
    let (mut pairs, mut code) = ([[0; 2]; 64 * 64], 0x80);
    while code < 0x800 {
        pairs[code as usize] = match case.mapping().get(code) {
            _ if code == SIGMA && matches!(case, Case::Lower) => [0; 2],
            None => [0xc0 | (code >> 6) as u8, 0x80 | code as u8 & 63],
            Some(&[first, second]) => [first, second],
            Some(_) => [0; 2],
        };
        code += 1;
    }
    pairs
}

impl Case {
    #[inline]
    pub const fn mapping(self) -> &'static Mapping {
        match self {
            Self::Upper => &tables::UPPER,
            Self::Lower => &tables::LOWER,
            Self::Fold => &tables::FOLD,
            Self::Title => &tables::TITLE,
        }
    }

    fn leads_and_pairs(self) -> (&'static ByteSet, &'static Pairs) {
        static PAIRS: [Pairs; 4] =
            [pairs(Case::Upper), pairs(Case::Lower), pairs(Case::Fold), pairs(Case::Title)];
        static LEADS: [ByteSet; 4] = [leads::UPPER, leads::LOWER, leads::FOLD, leads::TITLE];
        (&LEADS[self as usize], &PAIRS[self as usize])
    }

    #[inline]
    pub fn raises_ascii(self) -> bool {
        matches!(self, Self::Upper | Self::Title)
    }

    /// The mapping of the character at `at`, if it changes, and the character's length.
    #[inline(always)] // 1.1x on Chinese.
    fn map_at(self, text: &[u8], at: usize) -> (Option<&'static [u8]>, usize) {
        let (character, len) = decode(text, at);
        let is_final = character == SIGMA && self == Self::Lower && ends_word(text, at, len);
        (if is_final { Some("ς".as_bytes()) } else { self.mapping().get(character) }, len)
    }

    /// Unicode's simple mapping, from one code point to one.
    pub fn simple(self, code: u32) -> u32 {
        let Some(mapped) = self.mapping().get(code) else { return code };
        let (first, len) = decode(mapped, 0);
        match self {
            _ if len == mapped.len() => first,
            Self::Upper => Self::Title.simple(code),
            // Only İ has a longer lower case, and it has no simple folding.
            Self::Lower => first,
            // These have no lower case, and fold to the character that they are a variant of.
            Self::Fold if code == 0x1fd3 => 0x390,
            Self::Fold if code == 0x1fe3 => 0x3b0,
            Self::Fold if code == 0xfb05 => 0xfb06,
            Self::Fold if code != u32::from('İ') => Self::Lower.simple(code),
            Self::Fold | Self::Title => code,
        }
    }
}

/// Converts a part of the text, which is cut at boundaries.
pub fn convert(text: &[u8], part: Span, case: Case, out: &mut Output) {
    dispatch!(|kernel| convert_with(kernel, text, part, case, out))
}

/// Converts the ASCII of a stretch all at once, then mends the few other characters that change.
#[inline(always)]
fn convert_with<K: Kernel>(kernel: K, text: &[u8], part: Span, case: Case, out: &mut Output) {
    const STRETCH: usize = 2 * BLOCK;
    const LONG_RUN: usize = 8 * BLOCK;
    let (leads, pairs) = case.leads_and_pairs();
    let first_letter = if case.raises_ascii() { b'a' } else { b'A' };
    let ascii = |byte: u8| byte ^ (u8::from(byte.wrapping_sub(first_letter) < 26) << 5);
    let (mut at, within) = (part.start, &text[..part.end]);
    'stretches: while at < within.len() {
        let mut padded;
        let (source, mut len): (&[u8; STRETCH], _) = match within[at..].first_chunk() {
            Some(source) => (source, STRETCH),
            None => {
                padded = [0; STRETCH];
                padded[..within.len() - at].copy_from_slice(&within[at..]);
                (&padded, within.len() - at)
            }
        };
        let mut converted = [0; STRETCH];
        converted.iter_mut().zip(source).for_each(|(target, &byte)| *target = ascii(byte));
        // ASCII needs no mending: 1.8x on English, of which long runs give 1.5x.
        if chars::all_ascii::<STRETCH>(source, 0) {
            out.put_prefix(&converted, len);
            at += len;
            while chars::all_ascii::<LONG_RUN>(within, at) {
                out.put_changed(&within[at..at + LONG_RUN], ascii);
                at += LONG_RUN;
            }
            continue;
        }
        let mut pending = wide_mask(kernel, leads, source);
        // A lead in the last place starts the next stretch.
        len -= (pending >> (STRETCH - 1)) as usize;
        pending &= wide_mask(kernel, &CONTINUATION, source) >> 1;
        while pending != 0 {
            let i = (pending.trailing_zeros() as usize).min(STRETCH - 2);
            pending &= pending - 1;
            let pair = pairs[usize::from(source[i] & 63) << 6 | usize::from(source[i + 1] & 63)];
            if pair != [0; 2] {
                converted[i..i + 2].copy_from_slice(&pair);
            } else if let (Some(mapped), replaced) = case.map_at(text, at + i) {
                match converted.get_mut(i..i + replaced) {
                    Some(target) if replaced == mapped.len() => target.copy_from_slice(mapped),
                    _ => {
                        out.put_prefix(&converted, i);
                        out.put(mapped);
                        at += i + replaced;
                        continue 'stretches;
                    }
                }
            }
        }
        out.put_prefix(&converted, len);
        at += len;
    }
}

/// Puts each word's first letter in title case, and the rest in lower case.
pub fn title_words(text: &[u8], out: &mut Output) {
    let (mut at, mut in_word) = (0, false);
    while at < text.len() {
        let (character, len) = decode(text, at);
        let bits = classes(character);
        let is_inner = bits & class::INSIDE_WORD != 0;
        let case = if in_word || is_inner { Case::Lower } else { Case::Title };
        // ASCII needs no table: 2x on English.
        match text[at] {
            byte @ ..0x80 if in_word => out.put_prefix(&[byte.to_ascii_lowercase()], 1),
            byte @ ..0x80 => out.put_prefix(&[byte.to_ascii_uppercase()], 1),
            _ => out.put(case.map_at(text, at).0.unwrap_or(&text[at..at + len])),
        }
        in_word = if is_inner { in_word } else { bits & (class::CASED | class::NUMBER) != 0 };
        at += len;
    }
}

/// The order of two texts' foldings, by code point.
pub fn compare_folded(a: &[u8], b: &[u8]) -> Ordering {
    fn folded(text: &[u8]) -> impl Iterator<Item = u32> {
        Chars(text).flat_map(|character| {
            let mapped = tables::FOLD.get(character);
            Chars(mapped.unwrap_or(b"")).chain(mapped.is_none().then_some(character))
        })
    }
    folded(a).cmp(folded(b))
}

/// Unicode's Final_Sigma condition.
#[inline(never)]
fn ends_word(text: &[u8], at: usize, len: usize) -> bool {
    fn reaches_cased(characters: impl Iterator<Item = u32>) -> bool {
        let first = characters.map(classes).find(|bits| bits & class::CASE_IGNORABLE == 0);
        first.is_some_and(|bits| bits & class::CASED != 0)
    }
    reaches_cased(Chars(&text[..at]).rev()) && !reaches_cased(Chars(&text[at + len..]))
}

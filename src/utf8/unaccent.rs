//! Text without its accents: decomposed, rid of some marks, and composed again.

use bstr::ByteSlice;

use super::lenient::{Chars, INVALID, decode};
use super::normalize::NFC;
use super::output::Output;
use super::tables::accent::{LATIN_OR_GREEK, MARK, POINT, YE};
use super::tables::{ACCENTS, CANONICAL, FOLD, NORMAL, normal};

const DIAERESIS: u32 = 0x308;

/// Tells which characters go, from the letter that each follows.
#[derive(Clone, Default)]
struct Filter {
    /// The bits of the last character that was not a mark.
    base: u16,
    /// Dropping a mark between two invalid bytes could make a character of them.
    follows_invalid: bool,
}

impl Filter {
    fn keeps(&mut self, character: u32) -> bool {
        let bits = ACCENTS.get(character);
        if bits & MARK == 0 {
            *self = Self { base: bits, follows_invalid: character >= INVALID };
            return true;
        }
        let makes_yo = self.base & YE != 0 && character == DIAERESIS;
        let is_point = bits & POINT != 0 && !self.follows_invalid;
        !(is_point || makes_yo || self.base & LATIN_OR_GREEK != 0)
    }
}

/// These letters have no decomposition.
fn without_stroke(character: u32) -> u32 {
    match char::from_u32(character) {
        Some('Ł') => 'L'.into(),
        Some('ł') => 'l'.into(),
        Some('Ø') => 'O'.into(),
        Some('ø') => 'o'.into(),
        Some('Đ') => 'D'.into(),
        Some('đ') => 'd'.into(),
        _ => character,
    }
}

/// Gives each character of the text without accents.
fn each(text: &[u8], put: impl FnMut(u32)) {
    let mut filter = Filter::default();
    let kept = NFC.decompose(text).filter(move |&character| filter.keeps(character));
    NFC.arrange(kept.map(without_stroke), put);
}

/// Gives each character of the text without accents or case.
pub fn each_folded(text: &[u8], mut put: impl FnMut(u32)) {
    each(text, |character| match FOLD.get(character) {
        Some(folded) => Chars(folded).for_each(&mut put),
        None => put(character),
    });
}

pub fn write_folded(text: &[u8], out: &mut Output) {
    for (ascii, rest) in stretches(text) {
        out.put_changed(ascii, |byte| byte.to_ascii_lowercase());
        each_folded(rest, |character| out.put_character(character));
    }
}

pub fn write(text: &[u8], out: &mut Output) {
    for (ascii, rest) in stretches(text) {
        out.put(ascii);
        each(rest, |character| out.put_character(character));
    }
}

/// Cuts a text into pairs: ASCII that no mark follows, and what comes before the next such.
/// Copying the first gives 2.4x on Czech.
fn stretches(mut text: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    std::iter::from_fn(move || {
        text.first()?;
        let Some(other) = text.find_non_ascii_byte() else {
            return Some((std::mem::take(&mut text), &b""[..]));
        };
        let end = other + text[other..].iter().take_while(|byte| !byte.is_ascii()).count();
        let stretch;
        (stretch, text) = text.split_at(end);
        Some(stretch.split_at(other.saturating_sub(1)))
    })
}

/// The end of the shortest part from `at` that loses its accents the same alone as in its text:
/// a character, with any marks that go or compose.
pub fn unit_end(text: &[u8], at: usize) -> usize {
    /// A longer run of marks stays in one unit, so that it is read only once.
    const SHORT: usize = 32;
    let joins = |character: u32| {
        let first = CANONICAL.get(character).map_or(character, |parts| decode(parts, 0).0);
        ACCENTS.get(first) & MARK != 0 || NORMAL.get(first) & normal::COMPOSES != 0
    };
    let (base, base_len) = decode(text, at);
    let first_end = at + base_len;
    let mut end = first_end;
    while text.get(end).is_some_and(|byte| !byte.is_ascii())
        && let (character, len) = decode(text, end)
        && joins(character)
    {
        end += len;
    }
    let (unit, mut filter) = (&text[at..end], Filter::default());
    let is_inert = first_end < end
        && base < INVALID
        && unit.len() <= SHORT
        && Chars(unit).all(|character| filter.keeps(character))
        && NFC.next_doubt(unit, 0).is_none();
    if is_inert { first_end } else { end }
}

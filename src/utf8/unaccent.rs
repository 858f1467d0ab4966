//! Text without its accents: decomposed, rid of some marks, and composed again.

use bstr::ByteSlice;

use super::lenient::{Chars, INVALID, decode};
use super::normalize::NFC;
use super::output::Output;
use super::tables::accent::{CYRILLIC_VOWEL, LATIN_OR_GREEK, MARK, POINT, YE};
use super::tables::{ACCENTS, CANONICAL, FOLD, NORMAL, normal};

const DIAERESIS: u32 = 0x308;
/// The grave and the acute accent.
const STRESS: [u32; 2] = [0x300, 0x301];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Spelling,
    /// A search also passes over what people do not type: stress marks, and the curl of `’`.
    Search,
}

/// Tells which characters go, from the letter that each follows.
#[derive(Clone, Default)]
struct Filter {
    purpose: Purpose,
    /// The bits of the last character that was not a mark.
    base: u16,
    /// Dropping a mark between two invalid bytes could make a character of them.
    follows_invalid: bool,
}

impl Filter {
    fn keeps(&mut self, character: u32) -> bool {
        let bits = ACCENTS.get(character);
        if bits & MARK == 0 {
            (self.base, self.follows_invalid) = (bits, character >= INVALID);
            return true;
        }
        let makes_yo = self.base & YE != 0 && character == DIAERESIS;
        let is_point = bits & POINT != 0 && !self.follows_invalid;
        let is_stress = self.purpose == Purpose::Search
            && self.base & CYRILLIC_VOWEL != 0
            && STRESS.contains(&character);
        !(is_point || makes_yo || is_stress || self.base & LATIN_OR_GREEK != 0)
    }
}

/// For the characters that have no decomposition.
fn plain(character: u32, purpose: Purpose) -> u32 {
    match char::from_u32(character) {
        Some('Ł') => 'L'.into(),
        Some('ł') => 'l'.into(),
        Some('Ø') => 'O'.into(),
        Some('ø') => 'o'.into(),
        Some('Đ') => 'D'.into(),
        Some('đ') => 'd'.into(),
        _ if purpose == Purpose::Search => straighten(character),
        _ => character,
    }
}

/// Takes the curl out of `’`.
pub fn straighten(character: u32) -> u32 {
    if character == '’'.into() { '\''.into() } else { character }
}

/// Whether a search takes this character, alone, as it is.
pub fn is_bare(character: u32) -> bool {
    ACCENTS.get(character) & MARK == 0
        && CANONICAL.get(character).is_none()
        && plain(character, Purpose::Search) == character
}

/// Whether the text has an accent that a search can ignore.
pub fn has_accent(text: &[u8]) -> bool {
    let mut filter = Filter { purpose: Purpose::Search, ..Filter::default() };
    NFC.decompose(text).any(|character| {
        !filter.keeps(character) || plain(character, Purpose::Spelling) != character
    })
}

/// Gives each character of the text without accents.
pub fn each(text: &[u8], purpose: Purpose, put: impl FnMut(u32)) {
    let mut filter = Filter { purpose, ..Filter::default() };
    let kept = NFC.decompose(text).filter(move |&character| filter.keeps(character));
    NFC.arrange(kept.map(move |character| plain(character, purpose)), put);
}

/// Gives each character of the text without accents or case.
pub fn each_folded(text: &[u8], purpose: Purpose, mut put: impl FnMut(u32)) {
    each(text, purpose, |character| match FOLD.get(character) {
        Some(folded) => Chars(folded).for_each(&mut put),
        None => put(character),
    });
}

pub fn write_folded(text: &[u8], purpose: Purpose, out: &mut Output) {
    for (ascii, rest) in stretches(text) {
        out.put_changed(ascii, |byte| byte.to_ascii_lowercase());
        each_folded(rest, purpose, |character| out.put_character(character));
    }
}

pub fn write(text: &[u8], out: &mut Output) {
    for (ascii, rest) in stretches(text) {
        out.put(ascii);
        each(rest, Purpose::Spelling, |character| out.put_character(character));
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

/// The end of the shortest part from `at` that a search takes the same alone as in its text: a
/// character, with any marks that go or compose.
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
    let (unit, mut filter) =
        (&text[at..end], Filter { purpose: Purpose::Search, ..Filter::default() });
    let is_inert = first_end < end
        && base < INVALID
        && unit.len() <= SHORT
        && Chars(unit).all(|character| filter.keeps(character))
        && NFC.next_doubt(unit, 0).is_none();
    if is_inert { first_end } else { end }
}

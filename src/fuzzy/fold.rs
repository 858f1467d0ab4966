//! Text as letters: composed, and without the case and the accents that a search ignores.

use crate::utf8::lenient::{Chars, decode};
use crate::utf8::normalize::NFC;
use crate::utf8::tables::{FOLD, LOWER};
use crate::utf8::unaccent::{self, Purpose};

#[derive(Clone, Copy)]
pub struct Folding {
    pub ignores_case: bool,
    pub ignores_accents: bool,
}

pub fn is_capital(character: u32) -> bool {
    LOWER.get(character).is_some()
}

/// The byte that stands for a letter. Those beyond ASCII share the upper 128.
pub fn byte_of(letter: u32, as_capital: bool) -> u8 {
    match letter {
        ..0x80 if as_capital => (letter as u8).to_ascii_uppercase(),
        ..0x80 => letter as u8,
        _ => letter as u8 | 0x80,
    }
}

impl Folding {
    /// Gives each letter: the offset of its character, the letter, and whether it was a capital.
    #[inline]
    pub fn each(self, text: &[u8], mut put: impl FnMut(usize, u32, bool)) {
        let mut at = 0;
        while at < text.len() {
            // ASCII that no mark follows needs no table: 1.3x on paths with accents.
            if text[at].is_ascii() && text.get(at + 1).is_none_or(u8::is_ascii) {
                let byte = if self.ignores_case { text[at].to_ascii_lowercase() } else { text[at] };
                put(at, byte.into(), text[at].is_ascii_uppercase());
                at += 1;
                continue;
            }
            let end = unaccent::unit_end(text, at);
            self.spell(&text[at..end], |character| {
                let was_capital = is_capital(character);
                match FOLD.get(character).filter(|_| self.ignores_case) {
                    Some(folded) => Chars(folded).for_each(|letter| put(at, letter, was_capital)),
                    None => put(at, character, was_capital),
                }
            });
            at = end;
        }
    }

    /// Gives a character and its marks in NFC, with the accents that count.
    #[inline]
    fn spell(self, unit: &[u8], mut put: impl FnMut(u32)) {
        let (first, len) = decode(unit, 0);
        // Most characters have nothing to lose: 1.35x on names in ten languages.
        if len == unit.len() && unaccent::is_bare(first) {
            put(first);
        } else if self.ignores_accents {
            unaccent::each(unit, Purpose::Search, put);
        } else {
            NFC.arrange(NFC.decompose(unit).map(unaccent::straighten), put);
        }
    }
}

//! Full Unicode case mappings. Invalid bytes pass through.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::kernel::scan::{self, Not};
use crate::kernel::{ByteSet, Sink, bulk, dispatch};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Upper,
    Lower,
}

/// The most that one character maps to: three others.
pub const MAX_MAPPED: usize = 12;

/// Converts from `at` on while `out` has room, and returns where it stopped.
pub fn convert(text: &[u8], mut at: usize, case: Case, out: &mut Sink) -> usize {
    const ASCII: ByteSet = ByteSet::range(0, 127);
    while at < text.len() && out.spare() >= MAX_MAPPED {
        if text[at].is_ascii() {
            let fits = &text[..text.len().min(at + out.spare())];
            let run = &text[at..dispatch!(|kernel| scan::find(kernel, Not(&ASCII), fits, at))];
            match case {
                Case::Upper => bulk::upper(run, out),
                Case::Lower => bulk::lower(run, out),
            }
            at += run.len();
            continue;
        }
        let (character, len) = bstr::decode_utf8(&text[at..]);
        let mut write = |mapped: char| out.extend(mapped.encode_utf8(&mut [0; 4]).as_bytes());
        match (character, case) {
            (None, _) => out.extend(&text[at..at + len]),
            (Some('Σ'), Case::Lower) if ends_word(&text[..at], &text[at + len..]) => write('ς'),
            (Some(character), Case::Lower) => character.to_lowercase().for_each(write),
            (Some(character), Case::Upper) => character.to_uppercase().for_each(write),
        }
        at += len;
    }
    at
}

/// Unicode's Final_Sigma condition.
fn ends_word(before: &[u8], after: &[u8]) -> bool {
    use bstr::ByteSlice;
    reaches_cased(before.chars().rev()) && !reaches_cased(after.chars())
}

fn reaches_cased(mut characters: impl Iterator<Item = char>) -> bool {
    characters.find(|&character| !is_case_ignorable(character)).is_some_and(|character| {
        character.is_lowercase()
            || character.is_uppercase()
            || character.general_category() == GeneralCategory::TitlecaseLetter
    })
}

fn is_case_ignorable(character: char) -> bool {
    use GeneralCategory::*;
    /// Word_Break is MidLetter, MidNumLet or Single_Quote.
    const INSIDE_WORDS: &str = "'.:\u{b7}\u{387}\u{55f}\u{5f4}\u{2018}\u{2019}\u{2024}\u{2027}\
                                \u{fe13}\u{fe52}\u{fe55}\u{ff07}\u{ff0e}\u{ff1a}";
    matches!(
        character.general_category(),
        NonspacingMark | EnclosingMark | Format | ModifierLetter | ModifierSymbol
    ) || INSIDE_WORDS.contains(character)
}

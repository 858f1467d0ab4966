//! A query, as words of letters.

use bytemuck::{Pod, Zeroable};

use super::fold::{Folding, byte_of, is_capital};
use crate::kernel::scan::Either;
use crate::utf8::lenient::Chars;
use crate::utf8::{Output, unaccent};

/// What a search ignores.
#[derive(Clone, Copy)]
pub struct Rules {
    pub(super) folding: Folding,
    pub(super) has_capital: bool,
}

impl Rules {
    /// The query decides on case, unless the option does.
    pub fn of(query: &[u8], ignores_case: Option<bool>) -> Self {
        let has_capital = Chars(query).any(is_capital);
        let folding = Folding {
            ignores_case: ignores_case.unwrap_or(!has_capital),
            ignores_accents: query.is_ascii() || !unaccent::has_accent(query),
        };
        Self { folding, has_capital }
    }
}

/// A letter of the query.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub(super) struct Wanted {
    pub letter: u32,
    /// What may stand for it in an item's bytes.
    bytes: [u8; 2],
    word_len: usize,
}

impl Wanted {
    #[inline(always)]
    pub fn bytes(&self) -> Either {
        Either(self.bytes[0], self.bytes[1])
    }
}

#[derive(Clone, Copy)]
pub struct Query<'q> {
    pub(super) letters: &'q [Wanted],
    pub rules: Rules,
}

impl<'q> Query<'q> {
    /// Writes the records that [`Query::new`] takes.
    pub fn compile(text: &[u8], rules: Rules, out: &mut Output) {
        let Rules { folding, .. } = rules;
        for word in text.split(|&byte| byte == b' ') {
            let mut word_len = 0;
            folding.each(word, |_, _, _| word_len += 1);
            folding.each(word, |_, letter, _| {
                let bytes = [byte_of(letter, false), byte_of(letter, folding.ignores_case)];
                out.put(bytemuck::bytes_of(&Wanted { letter, bytes, word_len }));
            });
        }
    }

    pub fn new(compiled: &'q [u8], rules: Rules) -> Self {
        Self { letters: bytemuck::try_cast_slice(compiled).unwrap_or_default(), rules }
    }

    pub fn is_empty(&self) -> bool {
        self.letters.is_empty()
    }

    #[inline(always)]
    pub(super) fn words(&self) -> impl Iterator<Item = &'q [Wanted]> {
        let mut rest = self.letters;
        std::iter::from_fn(move || rest.split_off(..rest.first()?.word_len))
    }
}

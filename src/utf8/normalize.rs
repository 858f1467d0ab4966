//! The four normal forms, by UAX #15. Invalid bytes pass through.
//!
//! Most text is copied after a quick check. The rest is rewritten as a stream, with no buffer: a
//! run of marks is put in order by reading it once for each combining class in it.

use super::lenient::{Chars, decode, decode_back};
use super::output::Output;
use super::tables::{self, Mapping, NORMAL, SYLLABLES, leads, normal};
use crate::kernel::chars::Offsets;
use crate::kernel::{ByteSet, dispatch};
use crate::span::Span;

pub struct Form {
    bit: u16,
    leads: ByteSet,
    decompositions: &'static Mapping,
    composes: bool,
}

pub static NFC: Form = Form {
    bit: normal::NFC,
    leads: leads::NFC,
    decompositions: &tables::CANONICAL,
    composes: true,
};
pub static NFD: Form = Form { bit: normal::NFD, leads: leads::NFD, composes: false, ..NFC };
pub static NFKC: Form =
    Form { bit: normal::NFKC, leads: leads::NFKC, decompositions: &tables::COMPATIBLE, ..NFC };
pub static NFKD: Form = Form { bit: normal::NFKD, leads: leads::NFKD, composes: false, ..NFKC };

/// Hangul: the first leading consonant, the first vowel, and one before the first trailing one.
const JAMO: (u32, u32, u32) = (0x1100, 0x1161, 0x11a7);
const LEADING: u32 = 19;
const VOWELS: u32 = 21;
const TRAILING: u32 = 28;

#[inline]
fn combining_class(character: u32) -> u8 {
    NORMAL.get(character) as u8
}

impl Form {
    /// Whether the character stays as it is, and cuts off whatever came before it.
    #[inline]
    fn is_stable(&self, character: u32) -> bool {
        NORMAL.get(character) & (self.bit | 0xff) == 0
    }

    /// The next part from `from` on that may not be in this form.
    pub fn next_doubt(&self, text: &[u8], from: usize) -> Option<Span> {
        let doubtful = dispatch!(|kernel| {
            let (mut last_end, mut last_class) = (0, 0);
            for at in Offsets::new(kernel, &self.leads, text, from) {
                let (character, len) = decode(text, at);
                let bits = NORMAL.get(character);
                let class = bits as u8;
                if bits & self.bit != 0 || class != 0 && class < last_class && at == last_end {
                    return Some(at);
                }
                (last_end, last_class) = (at + len, class);
            }
            None
        })?;
        let mut part = Span::new(doubtful, doubtful);
        while part.start > from {
            let (character, len) = decode_back(text, part.start);
            part.start -= len;
            if self.is_stable(character) {
                break;
            }
        }
        while part.end < text.len()
            && let (character, len) = decode(text, part.end)
            && !self.is_stable(character)
        {
            part.end += len;
        }
        Some(part)
    }

    /// Writes the text in this form, given its first doubtful part.
    pub fn write(&self, text: &[u8], first: Span, out: &mut Output) {
        let (mut copied, mut doubt) = (0, Some(first));
        while let Some(part) = doubt {
            out.put(&text[copied..part.start]);
            self.arrange(self.decompose(part.of(text)), |character| out.put_character(character));
            (copied, doubt) = (part.end, self.next_doubt(text, part.end));
        }
        out.put(&text[copied..]);
    }

    pub fn decompose(&self, text: &[u8]) -> impl Iterator<Item = u32> + Clone {
        Decomposed { by: self.decompositions, pending: Chars(b""), rest: Chars(text) }
    }

    /// Puts the marks among decomposed characters in order, and composes them if this form does.
    pub fn arrange(
        &self,
        mut characters: impl Iterator<Item = u32> + Clone,
        mut put: impl FnMut(u32),
    ) {
        let out = &mut put;
        // Held back while something may still compose with it.
        let mut starter = None;
        loop {
            let run = characters.clone();
            let Some(character) = characters.next() else { return self.put(starter, out) };
            if combining_class(character) == 0 {
                starter = self.compose(starter, character).or_else(|| {
                    self.put(starter, out);
                    Some(character)
                });
                continue;
            }
            if characters.clone().next().is_none_or(|next| combining_class(next) == 0) {
                // One mark alone needs no ordering: 1.3x on composing Czech.
                starter = self.compose(starter, character).or_else(|| {
                    self.put(starter, out);
                    out(character);
                    None
                });
                continue;
            }
            // The starter is written before the marks that are left, so a first pass finds it.
            let (mut composed, mut any_left) = (starter, !self.composes);
            if self.composes {
                (composed, characters) = self.absorb(starter, &run, |_| any_left = true);
            }
            if any_left {
                self.put(composed.take(), out);
                (_, characters) = self.absorb(starter, &run, &mut *out);
            }
            starter = composed;
        }
    }

    /// Composes a run of marks with a starter, in canonical order. Gives the composite, and what
    /// follows the run.
    #[inline]
    fn absorb<I: Iterator<Item = u32> + Clone>(
        &self,
        mut starter: Option<u32>,
        run: &I,
        mut leave: impl FnMut(u32),
    ) -> (Option<u32>, I) {
        let mut turn = 0;
        loop {
            let (mut marks, mut after) = (run.clone(), run.clone());
            let (mut next_turn, mut is_blocked) = (u8::MAX, false);
            while let Some(mark) = marks.next()
                && let class @ 1.. = combining_class(mark)
            {
                after = marks.clone();
                if class > turn {
                    next_turn = next_turn.min(class);
                } else if class == turn {
                    match self.compose(starter.filter(|_| !is_blocked), mark) {
                        composite @ Some(_) => starter = composite,
                        None => {
                            is_blocked = true;
                            leave(mark);
                        }
                    }
                }
            }
            if next_turn == u8::MAX {
                return (starter, after);
            }
            turn = next_turn;
        }
    }

    #[inline]
    fn compose(&self, first: Option<u32>, second: u32) -> Option<u32> {
        let first =
            first.filter(|_| self.composes && NORMAL.get(second) & normal::COMPOSES != 0)?;
        let (leading, vowel, trailing) =
            (first.wrapping_sub(JAMO.0), second.wrapping_sub(JAMO.1), second.wrapping_sub(JAMO.2));
        if leading < LEADING && vowel < VOWELS {
            Some(SYLLABLES.start() + (leading * VOWELS + vowel) * TRAILING)
        } else if SYLLABLES.contains(&first) && trailing < TRAILING {
            (first - SYLLABLES.start()).is_multiple_of(TRAILING).then_some(first + trailing)
        } else {
            tables::composite(first, second)
        }
    }

    /// Hangul syllables come apart only here, as composing would put them together again.
    fn put(&self, starter: Option<u32>, out: &mut impl FnMut(u32)) {
        let Some(starter) = starter else { return };
        if self.composes || !SYLLABLES.contains(&starter) {
            return out(starter);
        }
        let index = starter - SYLLABLES.start();
        out(JAMO.0 + index / TRAILING / VOWELS);
        out(JAMO.1 + index / TRAILING % VOWELS);
        if !index.is_multiple_of(TRAILING) {
            out(JAMO.2 + index % TRAILING);
        }
    }
}

/// The characters of a text, each replaced by its whole decomposition.
#[derive(Clone)]
struct Decomposed<'a> {
    by: &'static Mapping,
    pending: Chars<'static>,
    rest: Chars<'a>,
}

impl Iterator for Decomposed<'_> {
    type Item = u32;

    #[inline(always)] // 1.1x on composing.
    fn next(&mut self) -> Option<u32> {
        if self.pending.0.is_empty() {
            let character = self.rest.next()?;
            let Some(decomposition) = self.by.get(character) else { return Some(character) };
            self.pending = Chars(decomposition);
        }
        self.pending.next()
    }
}

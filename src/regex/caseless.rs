//! A search for one word in any case. The crate looks for its first letters in every spelling;
//! looking for its two rarest letters gains 3 times on prose.

use memchr::arch::all::packedpair::Pair;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::kernel::scan::{Class as _, Either, window};
use crate::kernel::{BLOCK, Kernel, dispatch};
use crate::span::Span;

/// This bounds the cost of trying one place.
const LONGEST: usize = 32;

pub struct Caseless {
    letters: Vec<Either>,
    rarest: [usize; 2],
}

impl Caseless {
    /// For a regex that is a row of bytes, of which some have one alternative.
    pub fn new(hir: &Hir) -> Option<Self> {
        let HirKind::Concat(parts) = hir.kind() else { return None };
        hir.properties().maximum_len().filter(|&len| len <= LONGEST)?;
        let mut letters = Vec::new();
        for part in parts {
            match part.kind() {
                HirKind::Literal(text) => letters.extend(text.0.iter().map(|&it| Either(it, it))),
                HirKind::Class(Class::Bytes(class)) => {
                    let mut bytes = class.iter().flat_map(|range| range.start()..=range.end());
                    letters.push(Either(bytes.next()?, bytes.next()?));
                    bytes.next().is_none().then_some(())?;
                }
                _ => return None,
            }
        }
        let pair = Pair::new(&Vec::from_iter(letters.iter().map(|letter| letter.1)))?;
        Some(Self { letters, rarest: [pair.index1().into(), pair.index2().into()] })
    }

    pub fn find(&self, subject: &[u8], within: Span) -> Option<Span> {
        let (text, len) = (within.of(subject), self.letters.len());
        let places = (text.len() + 1).checked_sub(len)?;
        let [a, b] = self.rarest.map(|index| (self.letters[index], &text[index..][..places]));
        let is_at =
            |at: usize| self.letters.iter().zip(&text[at..]).all(|(it, &byte)| it.has(byte));
        let mut at = 0;
        while at < places {
            let mut mask;
            (at, mask) = next_candidates(a, b, at);
            while mask != 0 {
                let start = at + mask.trailing_zeros() as usize;
                if is_at(start) {
                    return Some(Span::new(within.start + start, within.start + start + len));
                }
                mask &= mask - 1;
            }
            at += BLOCK;
        }
        None
    }
}

/// The first block from `from` on where both texts have their letter, or else the last, and its mask.
fn next_candidates(a: (Either, &[u8]), b: (Either, &[u8]), from: usize) -> (usize, u32) {
    dispatch!(move |kernel| {
        let mut at = from;
        for (of_a, of_b) in a.1[from..].as_chunks().0.iter().zip(b.1[from..].as_chunks().0) {
            let mask = a.0.mask(kernel, kernel.load(of_a)) & b.0.mask(kernel, kernel.load(of_b));
            if mask != 0 {
                return (at, mask);
            }
            at += BLOCK;
        }
        (at, window(kernel, a.0, a.1, at) & window(kernel, b.0, b.1, at))
    })
}

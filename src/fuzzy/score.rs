//! The points of a matched letter. docs/fuzzy.md lists them.
//!
//! A run beats any start and a segment's start beats a word's, so only a file's whole name gets
//! the most that a word can.

use super::item::{Item, Kind};
use super::query::Rules;
use crate::kernel::Kernel;
use crate::kernel::scan::{self, Either};
use crate::span::Span;

const RUN: i64 = 80;
const SEGMENT_START: i64 = 60;
const WORD_START: i64 = 45;
const IN_NAME: i64 = 10;
const AT_END: i64 = 10;
const GAP: i64 = -10;
pub const SKIPPED_LETTER: i64 = -1;
/// Tells `xt_mark.h` from `xt_MARK.h`.
const UNASKED_CAPITAL: i64 = -1;

pub struct Scorer<'i> {
    pub item: Item<'i>,
    /// The place at which the last segment starts. A directory's keeps its slash.
    name: usize,
    capital: i64,
}

impl<'i> Scorer<'i> {
    #[inline(always)]
    pub fn new(kernel: impl Kernel, item: Item<'i>, rules: Rules) -> Self {
        let all_but_last = Span::new(0, item.bytes.len().saturating_sub(1));
        let name = scan::find_back(kernel, Either(b'/', b'\\'), item.bytes, all_but_last);
        Self { item, name, capital: if rules.has_capital { 0 } else { UNASKED_CAPITAL } }
    }

    /// The points of a letter at `place`, when the one before it in its word is at `previous`.
    #[inline(always)]
    pub fn points(&self, previous: Option<usize>, place: usize) -> i64 {
        let kind = self.item.kind(place);
        let arrival = match previous.map(|previous| place - previous - 1) {
            None => self.start(place, kind),
            Some(0) => RUN,
            Some(skipped) => self.start(place, kind) + GAP + SKIPPED_LETTER * skipped as i64,
        };
        arrival
            + IN_NAME * i64::from(place >= self.name)
            + AT_END * i64::from(place + 1 == self.item.bytes.len())
            + self.capital * i64::from(kind == Kind::Capital)
    }

    #[inline(always)]
    fn start(&self, place: usize, kind: Kind) -> i64 {
        let before = if place == 0 { Kind::Slash } else { self.item.kind(place - 1) };
        match (before, kind) {
            (Kind::Slash, _) => SEGMENT_START,
            (Kind::Separator, Kind::Capital | Kind::Small) | (Kind::Small, Kind::Capital) => {
                WORD_START
            }
            _ => 0,
        }
    }
}

//! The answer of a search that may use no memory.

use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Match(Span),
    NoMatch,
    /// A [`Search`](super::search::Search) has to go on from this offset.
    Undecided(usize),
    /// The same, after [`Search::exhaust`](super::search::Search::exhaust).
    Exhausted(usize),
}

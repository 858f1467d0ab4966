//! What Lua patterns and regexes share: a match's results, and the loop that replaces matches.

mod replacement;
mod splice;

pub use replacement::{Replacement, replace_each};
pub use splice::Splice;

use crate::dialect::Dialect;
use crate::error::{PatternError, Result};
use crate::host::{Stack, dialect};
use crate::span::Span;

/// The value of one capture.
pub enum Group {
    Text(Span),
    /// What `()` gives.
    Position(usize),
}

/// A match, whatever found it.
pub trait Match: Copy {
    /// Whether a replacement text may have `%{name}`.
    const HAS_NAMES: bool = false;

    fn subject(&self) -> &[u8];

    fn whole(self) -> Span;

    fn count(self) -> usize;

    /// A capture by its index from 0. Where there are none, the first is the whole match. One that
    /// does not exist is `PatternError::BadCapture`.
    fn group(self, index: usize) -> Result<Group>;

    fn named(self, _name: &[u8]) -> Result<Span> {
        Err(PatternError::BadCapture.into())
    }

    /// The rules that a replacement text follows.
    fn dialect() -> &'static Dialect {
        dialect()
    }

    #[inline(always)]
    fn push_capture(self, index: usize, stack: &mut Stack) -> Result<()> {
        match self.group(index)? {
            Group::Text(span) => stack.push_string(span.of(self.subject())),
            Group::Position(position) => stack.push_size(position),
        }
        Ok(())
    }

    /// Pushes the captures, or the whole match if there are none.
    #[inline(always)]
    fn push_captures(self, stack: &mut Stack) -> Result<usize> {
        let count = self.count();
        if count == 0 {
            stack.push_string(self.whole().of(self.subject()));
            return Ok(1);
        }
        stack.reserve(count, "too many captures")?;
        for index in 0..count {
            self.push_capture(index, stack)?;
        }
        Ok(count)
    }
}

/// What `gsub` loops over.
pub trait Matches<'a> {
    type Match<'m>: Match
    where
        Self: 'm;

    /// Moves on to the next match.
    fn advance(&mut self, stack: &mut Stack<'a>) -> Result<Option<Span>>;

    /// The match that `advance` has just given, with its captures.
    fn found(&mut self, whole: Span) -> Result<Self::Match<'_>>;

    /// Whether `setlimit` has capped the call.
    fn is_capped(&self) -> bool;

    /// Counts other work of the call against that cap, if there is one.
    fn charge(&mut self, steps: usize) -> Result<()>;
}

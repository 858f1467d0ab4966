//! Regular expressions, on the engines of `regex-automata` and `aho-corasick`.
//!
//! These allocate, so each step first tells a [`Budget`] the most that it can take.

mod budget;
mod caseless;
mod escape;
mod fault;
mod finder;
mod groups;
pub mod list;
mod measure;
mod metered;
mod set;
mod single;
mod syntax;
#[cfg(test)]
mod tests;
mod unicode;
mod words;

pub use budget::Budget;
pub use escape::{escape, escaped_len};
pub use fault::{Fault, Refusal};
pub use set::Set;
use single::Single;
use words::Words;

use crate::span::Span;

type Result<T> = std::result::Result<T, Fault>;

/// The span of a group that took no part. It selects no bytes of any subject.
pub const UNSET: Span = Span::new(usize::MAX, 0);

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub unicode: bool,
    pub ignore_case: bool,
    pub multiline: bool,
    pub dot_all: bool,
    pub extended: bool,
}

/// What a caller needs to know before it searches.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    /// Not counting the whole match. For a set, the most that a member has.
    pub groups: usize,
    /// The length of [`Regex::names`].
    pub names_len: usize,
    /// Of a set.
    pub members: usize,
    /// What compiling costs under a cap.
    pub steps: usize,
}

/// Where a loop over matches has got to.
#[derive(Clone, Copy)]
pub struct Cursor {
    at: usize,
    /// As in Lua 5.4, no empty match comes directly after another match.
    follows_match: bool,
}

impl Cursor {
    pub fn at(at: usize) -> Self {
        Self { at, follows_match: false }
    }
}

pub struct Regex(Engine);

enum Engine {
    Single(Single),
    Words(Words),
}

impl Regex {
    pub fn new(source: &[u8], options: Options, budget: &mut Budget) -> Result<Self> {
        Single::new(source, options, budget).map(|single| Self(Engine::Single(single)))
    }

    /// A regex for any of the literal strings in a [`list`], the longest first.
    pub fn words(words: &[u8], options: Options, budget: &mut Budget) -> Result<Self> {
        if Words::suit(words, options) {
            return Words::new(words, options, budget).map(|words| Self(Engine::Words(words)));
        }
        Self::new(&words::alternation(words, options, budget)?, options, budget)
    }

    pub fn shape(&self) -> Shape {
        match &self.0 {
            Engine::Single(single) => single.shape(),
            Engine::Words(words) => words.shape(),
        }
    }

    /// Each group's name, or none, and then a comma. It is empty if no group has a name.
    pub fn names(&self) -> &[u8] {
        match &self.0 {
            Engine::Single(single) => single.names(),
            Engine::Words(_) => &[],
        }
    }

    pub fn test(&mut self, subject: &[u8], from: usize, budget: &mut Budget) -> Result<bool> {
        match &mut self.0 {
            _ if from > subject.len() => Ok(false),
            Engine::Single(single) => single.test(subject, from, budget),
            Engine::Words(words) => words.find(subject, from, &mut [UNSET], budget),
        }
    }

    /// Finds a loop's next match. `spans` takes the whole of it, and each group if it has room.
    #[inline]
    pub fn next(
        &mut self,
        subject: &[u8],
        cursor: &mut Cursor,
        spans: &mut [Span],
        budget: &mut Budget,
    ) -> Result<bool> {
        while cursor.at <= subject.len() {
            let is_found = match &mut self.0 {
                Engine::Single(single) => single.find(subject, cursor.at, spans, budget)?,
                Engine::Words(words) => words.find(subject, cursor.at, spans, budget)?,
            };
            if !is_found {
                *cursor = Cursor::at(usize::MAX);
            } else if cursor.follows_match && spans[0].end == cursor.at {
                *cursor = Cursor::at(cursor.at + 1);
            } else {
                *cursor = Cursor { at: spans[0].end, follows_match: true };
                return Ok(true);
            }
        }
        Ok(false)
    }
}

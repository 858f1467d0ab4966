//! Regular expressions, matched in linear time. Nothing here allocates: all memory is lent.
//!
//! `syntax` reads a regex or a glob into a tree, `compile` makes a `program` of that, and `engine`
//! finds the matches. `strategy` alone chooses among the ways to do that.

mod allowance;
mod assertion;
mod class;
mod compile;
mod engine;
mod escape;
mod fault;
pub mod list;
mod pool;
mod prefilter;
mod program;
mod set;
pub mod strategy;
mod syntax;
#[cfg(test)]
mod tests;
mod unicode;
mod words;

pub use compile::{Compiler, Form, Recipe};
pub use engine::at_once::first_match;
pub use engine::search::Search;
pub use escape::{escape, escaped_len};
pub use fault::{Fault, Refusal};
pub use program::Regex;
pub use set::Set;
pub use syntax::glob_item_end;

use crate::span::Span;

type Result<T> = std::result::Result<T, Fault>;

/// The span of a group that took no part. It selects no bytes of any subject.
pub const UNSET: Span = Span::new(usize::MAX, 0);

/// How a regex reads what is not ASCII.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Every byte is an item of its own.
    Bytes,
    /// A character that is typed into the regex is one item, and all else goes by byte.
    #[default]
    Typed,
    Unicode,
}

/// The language of a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    #[default]
    Regex,
    /// A glob, which matches a whole subject.
    Glob,
    /// One byte that becomes the [`Regex::label`], then a glob as git reads it, with no `**`. It
    /// matches from one `/` to another, and only at the start of the subject if it starts with `/`.
    Segments,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub syntax: Syntax,
    pub mode: Mode,
    pub ignore_case: bool,
    pub multiline: bool,
    pub dot_all: bool,
    pub extended: bool,
}

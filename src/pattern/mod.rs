//! Lua patterns, matched in linear time. Nothing here recurses or allocates.
//!
//! `syntax` reads a pattern, `compile` makes a `program` of it, and `engine` finds the matches.
//! `strategy` alone chooses among the ways to do that.

mod alphabet;
mod captures;
mod compile;
mod engine;
mod program;
pub mod strategy;
mod syntax;
#[cfg(test)]
mod tests;

pub use alphabet::{Alphabet, Bytes, Chars, Luautf8, Origin};
pub use captures::{Capture, Captures};
pub use compile::admission::Admission;
pub use compile::{Size, compile};
pub use engine::batched::BatchedSearch;
pub use engine::budget::{Budget, LentBudget, Limit, SearchBudget};
pub use engine::cursor::Cursor;
pub use engine::interpreter::{Interpreter, interpreter_budget};
pub use engine::scan::scan_to;
pub use engine::search::{Search, first_match};
pub use engine::substring::{find_substring, is_literal, write_between};
pub use engine::verdict::Verdict;
pub use program::Program;
pub use syntax::template;

//! Finding matches.
//!
//! The `machine` knows what each operation means. It takes them from the `interpreter` or from
//! `bytecode`, and keeps its open choices in `one_pass`, `backtrack` or `memo`. A `search` moves from
//! one candidate to the next by a `prefilter`, and changes to `memo` when its `budget` runs out.

mod backtrack;
mod balance;
pub mod batched;
pub mod budget;
mod bytecode;
pub mod cursor;
pub mod interpreter;
mod machine;
mod memo;
mod one_pass;
mod prefilter;
pub mod scan;
pub mod search;
pub mod set;
pub mod substring;
pub mod verdict;
pub mod wide;

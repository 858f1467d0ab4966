//! Finding matches.
//!
//! A `search` moves from one candidate to the next, and the backtracking `machine` tries each. It
//! has its `runs` and its `nested` matches in files of their own, and keeps its open choices in
//! `frames`. When a search turns out hard, the `memo` keeps it linear. A call's first match is
//! tried `at_once`, before any search is set up.
//!
//! The other two are not needed for any answer. The `dfa` passes over text with no match in it, and
//! `lockstep` does without the memory that backtracking would take in a huge subject.

pub mod at_once;
mod dfa;
mod frames;
mod lockstep;
mod machine;
mod memo;
mod nested;
mod room;
mod runs;
pub mod search;
mod skip;
mod starts;
mod step;

use super::strategy::Halt;

type Outcome<T> = Result<T, Halt>;

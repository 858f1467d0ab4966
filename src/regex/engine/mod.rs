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
mod starts;
mod step;

/// Why an engine stops before it has an answer. `strategy` decides how to go on.
/// It is a whole word, for the reason that `error` gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub enum Halt {
    /// It has used up its budget.
    Steps,
    /// It has no room for another open choice,
    Frames,
    /// or for another entry of the memo,
    Memo,
    /// or for another thread.
    Threads,
    /// So many tries have failed that the DFA may be quicker.
    Misses,
}

type Outcome<T> = Result<T, Halt>;

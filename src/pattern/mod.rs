//! Lua patterns, compiled once and matched in linear time.
//!
//! `parse`, `compile` and `optimise` make a `program`. A `glance` settles most matches. For the
//! rest, a `search` moves by `skip` and tries each place with the `quick` matcher, until the
//! `meter` shows trouble and `memo` takes over. Nothing here recurses or allocates.

mod captures;
mod compile;
mod glance;
mod memo;
mod meter;
mod optimise;
mod parse;
mod program;
mod quick;
#[cfg(test)]
mod reference;
mod search;
mod skip;
mod step;
pub mod template;
#[cfg(test)]
mod tests;

pub use captures::{Capture, Captures};
pub use compile::compile;
pub use glance::{Outlook, Verdict, glance, outlook};
pub use parse::is_plain;
pub use program::{Program, Shape};
pub use search::{Matches, Search, find_first};

/// The steps allowed by default to a pattern with back-references: about a second's worth.
pub const DEFAULT_WORK_LIMIT: u64 = 250_000_000;

/// The most that a program may take, and a search beyond 16 bytes for each of its subject.
const BASE_MEMORY_LIMIT: usize = 256 << 20;

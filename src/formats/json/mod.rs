//! JSON. `read` checks a text and lays its values on a tape, all or those at some `paths`.
//! `records` does so for text that comes in pieces, `edit` changes one value, and `write` spells
//! single values.

pub mod edit;
pub mod paths;
pub mod read;
pub mod records;
mod stride;
#[cfg(test)]
mod tests;
pub mod write;

/// How deep arrays and objects may nest, unless an option says otherwise.
pub const DEFAULT_MAX_DEPTH: u32 = 1000;

/// Up to here a float holds every integer.
const EXACT_IN_FLOAT: u64 = 1 << 53;

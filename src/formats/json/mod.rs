//! JSON. `read` checks a text and lays its values on a tape; `write` spells single values.

pub mod read;
mod stride;
#[cfg(test)]
mod tests;
pub mod write;

/// How deep arrays and objects may nest, unless an option says otherwise.
pub const DEFAULT_MAX_DEPTH: u32 = 1000;

/// Up to here a float holds every integer.
const EXACT_IN_FLOAT: u64 = 1 << 53;

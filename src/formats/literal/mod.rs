//! Lua's string literals: writing them, and reading them without `load`.

mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::Literal;
pub use write::{Escapes, SHORT, long_level, write_escaped, write_long, write_short};

//! Paths to values, such as `items[1].name`.

mod syntax;
mod trie;

pub use syntax::BadPath;
pub use trie::{Key, Level, Paths, Size};

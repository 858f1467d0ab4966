//! Paths to values, such as `items[1].name`.

mod compile;
mod key;
mod syntax;
mod trail;
mod trie;

pub use compile::{Compiler, Size};
pub use key::Key;
pub use syntax::BadPath;
pub use trail::{Level, Paths};

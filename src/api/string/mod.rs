//! The functions of Lua's `string` library.

pub mod bytes;
pub mod format;
pub mod gmatch;
pub mod gsub;
pub mod limit;
pub mod pack;
pub mod replacement;
mod rewrite;
pub mod search;

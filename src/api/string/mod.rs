//! The functions of Lua's `string` library.

pub mod bytes;
pub mod format;
pub mod found;
pub mod gmatch;
pub mod gsub;
pub mod matches;
pub mod pack;
pub mod replacement;
mod rewrite;
pub mod search;
pub mod settings;
pub mod splice;

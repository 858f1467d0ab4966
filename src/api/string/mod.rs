//! The functions of Lua's `string` library.

pub mod bytes;
pub mod format;
mod found;
pub mod gmatch;
pub mod gsub;
mod matches;
pub mod pack;
pub mod rewrite;
pub mod search;
pub mod settings;

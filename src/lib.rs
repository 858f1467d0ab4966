//! Lua's `string` library, made fast and safe.
//!
//! `api` holds one thin function per Lua function. It reads arguments through `host`, the only
//! module that touches the C API, and calls the byte algorithms, which know nothing of Lua.

pub mod dialect;
pub mod error;
pub mod formats;
pub mod fuzzy;
pub mod kernel;
pub mod pattern;
pub mod printf;
pub mod regex;
pub mod span;
pub mod text;
pub mod utf8;

#[cfg(feature = "module")]
mod api;
#[cfg(feature = "module")]
pub mod host;
#[cfg(test)]
mod testing;

#[cfg(feature = "module")]
host::entry_point!(api::EXPORTS);

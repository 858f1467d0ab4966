//! The binary layouts of `pack`, `unpack` and `packsize`.
//!
//! Nothing here can panic, so that its callers may raise between one field and the next.

#![cfg_attr(not(test), deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used))]

mod layout;
mod reader;
mod scalar;
#[cfg(test)]
mod tests;

pub use layout::{Endian, Field, FieldKind, Layout, MAX_SIZE};
pub use reader::{Reader, Unpacked};

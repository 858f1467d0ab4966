//! What the library keeps in a Lua state: its context, caches, buffers and iterators.

mod bounds;
pub(in crate::host) mod buffer;
pub(in crate::host) mod cache;
pub(in crate::host) mod context;
pub(in crate::host) mod iterator;
mod pattern;
pub mod positions;
pub(in crate::host) mod programs;

pub use bounds::Bounds;
pub use buffer::{Buffer, Header};
pub use iterator::{Iterate, Iteration};
pub use pattern::{Pattern, last_route, set_plain};
pub use programs::dialect_of;

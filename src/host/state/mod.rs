//! What the library keeps in a Lua state: its context, caches, buffers and iterators.

pub(in crate::host) mod buffer;
pub(in crate::host) mod cache;
pub(in crate::host) mod context;
pub(in crate::host) mod iterator;
mod light;
pub mod positions;
mod programs;

pub use buffer::{Buffer, Header};
pub use iterator::{Iterate, Iteration};
pub use light::{Form, IterateLightly, LIGHT_REACH};
pub use programs::Pattern;

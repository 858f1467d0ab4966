//! The only code that touches Lua's C API. Everything it offers is safe to call.
//!
//! | Module | Job |
//! |---|---|
//! | `lua` | The C API alone. The others build on it. |
//! | `state` | What the library keeps in each Lua state: caches, buffers and iterators. |
//! | `room` | Room for a number of values that is known only at run time. |
//! | `json`, `regex`, `serial` | The parts of those that make, read or hold Lua values. |
//! | `luajit` | What compiled code calls through the FFI. |
//! | `load` | The entry point, which finds out what the host is. |
//!
//! A function sees its stack in two parts: [`Args`], which nothing can pop, and the [`Stack`]
//! above them. Four rules hold:
//!
//! 1. A borrowed string is never popped. See [`Stack::top`].
//! 2. The stack stays balanced while a string is built, and builders nest. See [`Builder`].
//! 3. No Lua error crosses a frame that owns something. A frame may own something only inside a
//!    [`shield`], where no Lua runs. Our own errors are returned, and raised at one boundary.
//! 4. Memory comes from the Lua state: as userdata. Nothing uses Rust's heap.
//!
//! Any call that allocates may raise, or run a finalizer that calls back into this library. The
//! `SAFETY` notes rely on that being harmless, on `state` being the running Lua thread, and on
//! Lua code not using `debug` to change our upvalues, user values, registry entry or stack slots,
//! or to give our metatable to another userdata.

#![allow(unsafe_code)]
#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

pub mod json;
pub(crate) mod load;
mod lua;
mod luajit;
pub(crate) mod regex;
mod room;
pub mod serial;
mod state;

pub use load::Exports;
pub(crate) use load::entry_point;
pub(crate) use lua::boundary::function;
pub use lua::*;
pub use luajit::end_handovers;
pub use room::with_room;
pub use state::*;

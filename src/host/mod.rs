//! The only code that touches Lua's C API. Everything it offers is safe to call.
//!
//! `lua` is the C API alone. On top of that come `state`, which is what the library keeps in each
//! Lua state, `luajit`, which compiled code calls through the FFI, and `load`.
//!
//! A function sees its stack in two parts: [`Args`], which nothing can pop, and the [`Stack`]
//! above them. Four rules hold:
//!
//! 1. A borrowed string is never popped. See [`Stack::top`].
//! 2. The stack stays balanced while a string is built, and builders nest. See [`Builder`].
//! 3. No Lua error crosses a frame that owns something, because nothing here or in `api` owns
//!    anything. Our own errors are returned, and raised at one boundary. See also [`shield`].
//! 4. All memory comes from the Lua state.
//!
//! Any call that allocates may raise, or run a finalizer that calls back into this library. The
//! `SAFETY` notes rely on that being harmless, on `state` being the running Lua thread, and on
//! Lua code not using `debug` to change our upvalues, user values, registry entry or stack slots,
//! or to give our metatable to another userdata.

#![allow(unsafe_code)]
#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod heap;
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

//! The only code that touches Lua's C API. Everything it offers is safe to call.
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

mod args;
mod boundary;
mod buffer;
mod builder;
mod cache;
mod callback;
mod context;
#[cfg(feature = "lua55")]
mod external;
mod frame;
mod host;
mod iterator;
mod jit;
mod open;
mod sys;
mod table;
mod value;
mod workspace;
mod written;

pub use args::{Anchored, Args};
pub(crate) use boundary::function;
pub use boundary::{Body, Function, shield};
pub use buffer::Buffer;
pub use builder::Builder;
pub use context::Kept;
pub use frame::Stack;
pub use host::dialect;
pub use iterator::{Iterate, Iteration};
pub use jit::Bounds;
pub use open::{Exports, luaopen_quickstring_core};
pub use table::{Array, Table};
pub use value::{Kind, Value};
pub use workspace::Workspace;

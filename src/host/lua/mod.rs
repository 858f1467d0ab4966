//! Lua's C API: arguments, values, results, errors and callbacks.

mod apart;
mod args;
pub mod bound;
pub(in crate::host) mod boundary;
mod builder;
mod callback;
mod cdata;
#[cfg(feature = "lua55")]
mod external;
mod frame;
mod message;
pub(in crate::host) mod out_of_memory;
mod script;
pub(in crate::host) mod sealed;
pub(in crate::host) mod sys;
mod table;
pub(in crate::host) mod upvalues;
mod value;
pub(in crate::host) mod version;
pub(in crate::host) mod workspace;
mod written;

pub(in crate::host) use apart::run_apart;
pub use args::{Anchored, Args};
pub use boundary::{Body, Function, shield};
pub use builder::Builder;
pub(in crate::host) use callback::stack_room;
pub use frame::Stack;
pub use script::{has_userdata_upvalue, push_script};
pub use table::*;
pub use upvalues::Kept;
pub use value::{Kind, Value};
pub use version::dialect;
pub use workspace::Workspace;

//! Between JSON and Lua's tables: `build` makes them from a tape, and `walk` writes them.
//!
//! Both count their slots themselves. Neither recurses, so no depth can overflow the C stack.

mod bound;
mod build;
mod marks;
mod members;
mod nest;
mod output;
mod path;
mod shape;
mod walk;

pub use bound::{bound_string, call_protected, keep_field, push_bound};
pub use build::build;
pub use marks::push_marks;
pub use path::Refused;
pub use walk::write;

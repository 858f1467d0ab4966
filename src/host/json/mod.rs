//! Between JSON and Lua's tables: `build` makes them from a tape, and `walk` writes them.
//!
//! Both count their slots themselves. Neither recurses, so no depth can overflow the C stack: the
//! open tables are in a `nest`.

mod ancestors;
mod build;
mod foreign;
mod marks;
mod members;
mod nest;
mod output;
mod pile;
mod scalars;
mod shape;
mod walk;

pub use build::build;
pub use foreign::StandIns;
pub use marks::push_marks;
pub use walk::write;

//! Values in a row, from text that comes in pieces. Nothing is decided that more text could change.

mod batch;
mod follow;
mod lines;
mod shorten;
mod stream;

pub use batch::{Batch, Halt};
pub use lines::Lines;
pub use stream::Stream;

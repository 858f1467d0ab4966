//! Queries with `nested = true`, whose names are paths through tables.

mod decode;
mod encode;

pub use decode::decode;
pub use encode::encode;

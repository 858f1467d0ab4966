//! The serializer: Lua values to the bytes of `formats::serial`, and back.

mod decode;
mod dictionaries;
mod encode;
mod growth_limit;
pub mod luajit;
mod traversal;

pub use decode::decode;
pub use dictionaries::Dictionaries;
pub use encode::encode;

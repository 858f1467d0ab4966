//! The format of LuaJIT's serializer, which docs/serializer.md describes.
//!
//! Reading and writing go on between calls to Lua, outside any shield, so nothing here may panic.

#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::{Item, ItemReader, TableHead, measure};
pub use write::Head;

/// Tables nest to this depth.
pub const MAX_DEPTH: usize = 100;

/// What a value starts with, written as a size.
mod tag {
    pub const NIL: u32 = 0x00;
    pub const FALSE: u32 = 0x01;
    pub const TRUE: u32 = 0x02;
    pub const NULL: u32 = 0x03;
    pub const ADDRESS_32: u32 = 0x04;
    pub const ADDRESS_64: u32 = 0x05;
    pub const INTEGER: u32 = 0x06;
    pub const FLOAT: u32 = 0x07;
    /// A table's tag is this, plus `PAIRS` and at most one of the two kinds of array.
    pub const TABLE: u32 = 0x08;
    pub const PAIRS: u32 = 1;
    pub const ARRAY_FROM_0: u32 = 2;
    pub const ARRAY_FROM_1: u32 = 4;
    pub const METATABLE: u32 = 0x0e;
    pub const WORD: u32 = 0x0f;
    pub const INT64: u32 = 0x10;
    pub const UINT64: u32 = 0x11;
    pub const COMPLEX: u32 = 0x12;
    /// A string's tag is this, plus its length.
    pub const STRING: u32 = 0x20;
}

/// The least size that takes two bytes.
const TWO_BYTES: u32 = 0xe0;
/// The least size that takes five, of which the first is 255.
const FIVE_BYTES: u32 = 0x1fe0;

/// A value that LuaJIT holds as cdata.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Boxed {
    Signed(i64),
    Unsigned(u64),
    Complex(f64, f64),
}

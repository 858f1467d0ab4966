//! Fuzzy search, as in a file picker.
//!
//! The query and each item are read as letters, which have lost what the search ignores. Each
//! word of the query is then aligned with the item by itself. The records here are packed, so that
//! any bytes can hold a list of them.

pub mod align;
mod fold;
pub mod item;
pub mod query;
pub mod rank;
mod score;
pub mod screen;

//! Changes the value at one path, and no other byte of the text.
//!
//! `spots` checks the text and notes where to edit. `Edit` then writes the new text through a
//! `Splice`, by the rules of `insert` and `remove`.

mod insert;
mod layout;
mod remove;
mod splice;
mod spots;
mod write;

pub use spots::Locator;
pub use write::Edit;

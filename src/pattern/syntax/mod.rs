//! The text of patterns and of replacements.

pub mod class;
pub mod parse;
pub mod template;

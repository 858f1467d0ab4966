//! The rules of a `.gitignore`, and the paths that they are tried on. `regex` reads the globs.

pub mod path;
pub mod rules;

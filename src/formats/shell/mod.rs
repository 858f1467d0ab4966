//! Quoting and splitting the words of a POSIX shell.

pub mod quote;
pub mod split;

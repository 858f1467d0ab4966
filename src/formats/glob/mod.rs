//! Globs, and the rules of a `.gitignore`.

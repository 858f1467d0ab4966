//! Fuzzy search, as in a file picker.

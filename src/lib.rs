//! Lua's `string` library, made fast and safe.

//! `quickstring.fuzzy`.

use crate::host::Function;

pub const FUNCTIONS: &[Function] = &[];

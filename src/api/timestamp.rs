//! `quickstring.timestamp`.

use crate::host::Function;

pub const FUNCTIONS: &[Function] = &[];

//! `quickstring.glob`.

use crate::host::Function;

pub const FUNCTIONS: &[Function] = &[];

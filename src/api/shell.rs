//! `quickstring.shell`.

use crate::host::Function;

pub const FUNCTIONS: &[Function] = &[];

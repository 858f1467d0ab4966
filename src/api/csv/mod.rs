//! `quickstring.csv`. Its `records` is in Lua, over the three steps that are listed last here.

mod read;
mod write;

use super::options::Setting;
use crate::error::Result;
use crate::formats::csv::can_separate;
use crate::host::{Function, function};

pub const FUNCTIONS: &[Function] = &[
    function!(c"decode", read::decode),
    function!(c"encode", write::encode),
    function!(c"records", read::start),
    function!(c"feed", read::feed),
    function!(c"read", read::read),
];

const OPTIONS: usize = 2;

fn separator(setting: Setting) -> Result<u8> {
    match setting.value.string() {
        Some(&[byte]) if can_separate(byte) => Ok(byte),
        _ => Err(setting.invalid("option 'sep' must be one byte, and not a quote or a line end")),
    }
}

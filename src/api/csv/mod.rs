//! `quickstring.csv`. Its `records` is in Lua, over the [`STEPS`].

mod read;
mod read_options;
mod rows;
mod write;

use super::options::Setting;
use crate::error::Result;
use crate::formats::csv::can_separate;
use crate::host::{Function, function};

pub const FUNCTIONS: &[Function] =
    &[function!(c"decode", read::decode), function!(c"encode", write::encode)];

/// See `lua/quickstring/sources.lua`.
pub const STEPS: &[Function] = &[
    function!(c"records", read::start),
    function!(c"take", read::take),
    function!(c"read", read::read),
    function!(c"separators", read::separators),
];

const OPTIONS: usize = 2;
const WIDE_SEPARATOR: &str = "option 'sep' must be ASCII with the option 'charset'";

fn separator(setting: Setting) -> Result<u8> {
    match setting.value.string() {
        Some(&[byte]) if can_separate(byte) => Ok(byte),
        _ => Err(setting.invalid("option 'sep' must be one byte, and not a quote or a line end")),
    }
}

fn charset_label<'v>(setting: Setting<'v>) -> Result<&'v [u8]> {
    setting.value.string().ok_or(setting.invalid("option 'charset' must be a string"))
}

//! `quickstring.csv`. Its `records` is in Lua, over the [`STEPS`].

mod columns;
mod read;
mod read_options;
mod rows;
mod write;
mod write_options;

use super::options::Setting;
use crate::error::{Error, Result};
use crate::formats::csv::can_separate;
use crate::host::{Function, function};

pub use write::write_record;

pub const FUNCTIONS: &[Function] =
    &[function!(c"decode", read::decode), function!(c"encode", write::encode)];

/// See `lua/quickstring/sources.lua`.
pub const STEPS: &[Function] = &[
    function!(c"records", read::start),
    function!(c"take", read::take),
    function!(c"read", read::read),
    function!(c"separators", read::separators),
];

const NAMES_NEED_HEADER: &str = "option 'names' needs the option 'header'";

fn separator(setting: Setting) -> Result<u8> {
    match setting.value.string() {
        Some(&[byte]) if can_separate(byte) => Ok(byte),
        _ => Err(setting.invalid("option 'sep' must be one byte, and not a quote or a line end")),
    }
}

/// None if the option is off.
fn charset_label<'v>(setting: Setting<'v>) -> Result<Option<&'v [u8]>> {
    let problem = setting.invalid("option 'charset' must be a string");
    (!setting.is_off()).then(|| setting.value.string().ok_or(problem)).transpose()
}

/// Refuses options that do not go with `charset`, or without it.
fn check_charset(
    argument: usize,
    has_charset: bool,
    replaces_invalid: bool,
    separator: u8,
) -> Result<()> {
    let problem = match has_charset {
        true if !separator.is_ascii() => "option 'sep' must be ASCII with the option 'charset'",
        false if replaces_invalid => "option 'invalid' needs the option 'charset'",
        _ => return Ok(()),
    };
    Err(Error::argument(argument, problem))
}

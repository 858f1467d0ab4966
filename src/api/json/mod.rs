//! `quickstring.json`, and the native parts of its twin for lua-cjson.

mod cjson;
mod decode;
mod encode;
mod records;

pub use encode::write_json;

use super::options::Setting;
use crate::error::Result;
use crate::host::{Args, Function, Stack, Value, function, json};

pub const FUNCTIONS: &[Function] = &[
    function!(c"decode", decode::decode),
    function!(c"encode", encode::encode),
    function!(c"marks", marks),
    function!(c"records", records::start),
    function!(c"take", records::take),
    function!(c"read", records::read),
    function!(c"cjson_pack", cjson::pack),
    function!(c"cjson_bind", cjson::bind),
    function!(c"cjson_protect", cjson::protect),
];

fn marks<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    json::push_marks(args, stack);
    Ok(4)
}

/// An option's value, for longer than a [`Setting`] lasts.
fn option<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    argument: usize,
    name: &[u8],
) -> Option<Value<'a>> {
    json::keep_field(args, stack, argument, |stack| stack.push_string(name))
}

/// Reads an option that is one of some words.
fn choice<T: Copy>(setting: Setting, choices: &[(&str, T)], problem: &'static str) -> Result<T> {
    let word = setting.value.string();
    let chosen = choices.iter().find(|(name, _)| word == Some(name.as_bytes()));
    chosen.map(|&(_, value)| value).ok_or(setting.invalid(problem))
}

fn replaces_invalid(setting: Setting) -> Result<bool> {
    choice(setting, &[("replace", true)], "option 'invalid' must be \"replace\"")
}

fn max_depth(setting: Setting) -> Result<u32> {
    Ok(setting.limit()?.try_into().unwrap_or(u32::MAX))
}

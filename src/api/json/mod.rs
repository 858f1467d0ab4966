//! `quickstring.json`, and the native parts of its twin for lua-cjson.

mod cjson;
mod decode;
mod encode;
mod records;

pub use encode::write_json;

use super::options::Setting;
use crate::error::Result;
use crate::host::{Args, Function, Stack, function, json};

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

fn max_depth(setting: Setting) -> Result<u32> {
    Ok(setting.limit()?.try_into().unwrap_or(u32::MAX))
}

//! `quickstring.json`, and the native parts of `quickstring.cjson`.

mod cjson;
mod decode;
mod encode;
mod paths;
mod raw;
mod records;
mod set;
mod tape;

pub use encode::write_json;

use super::options::Setting;
use crate::error::{Error, Result};
use crate::host::json::{self, StandIns};
use crate::host::{Args, Function, Stack, Value, function};

pub const FUNCTIONS: &[Function] = &[
    function!(c"decode", decode::decode),
    function!(c"encode", encode::encode),
    function!(c"get", decode::get),
    function!(c"set", set::set),
    function!(c"raw", raw::raw),
    function!(c"marks", marks),
    function!(c"records", records::start),
    function!(c"take", records::take),
    function!(c"read", records::read),
    function!(c"cjson_pack", cjson::pack),
    function!(c"cjson_bind", cjson::bind),
    function!(c"cjson_protect", cjson::protect),
];

fn marks<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    raw::prepare(args, stack);
    json::push_marks(args, stack);
    Ok(4)
}

/// What the options `null` and `vim` choose.
fn stand_ins<'a>(args: Args<'a>, stack: &mut Stack<'a>, options: usize) -> Result<StandIns<'a>> {
    let null = args.keep_field(stack, options, c"null");
    if !args.keep_field(stack, options, c"vim").is_some_and(Value::is_true) {
        return Ok(StandIns { null, empty_object: None });
    }
    let of_neovim = StandIns::of_neovim(args, stack)?;
    let of_neovim = of_neovim.ok_or(Error::argument(options, "option 'vim' needs Neovim"))?;
    Ok(StandIns { null: null.or(of_neovim.null), ..of_neovim })
}

fn max_depth(setting: Setting) -> Result<u32> {
    Ok(setting.limit()?.try_into().unwrap_or(u32::MAX))
}

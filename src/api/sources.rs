//! What `lua/quickstring/sources.lua` needs, and that file itself.

use super::string::bytes;
use super::text;
use crate::error::{Error, Result};
use crate::host::{Args, Function, Stack, function, has_userdata_upvalue, push_script};

pub const FUNCTIONS: &[Function] = &[
    function!(c"load", load),
    function!(c"is_file_iterator", is_file_iterator),
    function!(c"out_of_memory", |_, _| Err(Error::OUT_OF_MEMORY)),
    function!(c"byte", bytes::byte),
    function!(c"count", text::count),
    function!(c"sub", bytes::sub),
];

fn load<'a>(_: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let source = include_str!("../../lua/quickstring/sources.lua");
    push_script(stack, c"@quickstring/sources.lua", source);
    Ok(1)
}

fn is_file_iterator<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let answer = has_userdata_upvalue(stack, args.get(1));
    stack.push_boolean(answer);
    Ok(1)
}

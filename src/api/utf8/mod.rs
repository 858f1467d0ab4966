//! `quickstring.utf8`, but for its patterns, and `quickstring.luautf8`.

mod casefind;
mod characters;
mod columns;
mod convert;
pub mod luautf8;
mod order;
pub(super) mod rewrite;
mod standard;
mod utf16;
mod wrap;

use crate::error::Result;
use crate::host::{Args, Function, Stack, function};
use crate::utf8;
use crate::utf8::case::Case;

pub const FUNCTIONS: &[Function] = &[
    function!(c"char", standard::char),
    function!(c"codepoint", standard::codepoint),
    function!(c"codes", standard::codes),
    function!(c"len", standard::len),
    function!(c"offset", standard::offset),
    function!(c"len16", utf16::len16),
    function!(c"offset16", utf16::offset16),
    function!(c"byte", characters::byte),
    function!(c"sub", characters::sub),
    function!(c"reverse", characters::reverse),
    function!(c"trim", characters::trim::<true, true>),
    function!(c"ltrim", characters::trim::<true, false>),
    function!(c"rtrim", characters::trim::<false, true>),
    function!(c"casefind", casefind::casefind),
    function!(c"graphemes", characters::graphemes),
    function!(c"upper", |args, stack| convert::to_case(args, stack, Case::Upper)),
    function!(c"lower", |args, stack| convert::to_case(args, stack, Case::Lower)),
    function!(c"fold", |args, stack| convert::to_case(args, stack, Case::Fold)),
    function!(c"title", convert::title),
    function!(c"normalize", convert::normalize),
    function!(c"isvalid", convert::isvalid),
    function!(c"clean", convert::clean),
    function!(c"width", columns::width),
    function!(c"truncate", columns::truncate),
    function!(c"ljust", |args, stack| columns::pad(args, stack, |_| 0)),
    function!(c"rjust", |args, stack| columns::pad(args, stack, |padding| padding)),
    function!(c"center", |args, stack| columns::pad(args, stack, |padding| padding / 2)),
    function!(c"wrap", wrap::wrap),
    function!(c"stripansi", convert::stripansi),
    function!(c"unaccent", convert::unaccent),
    function!(c"compare", order::compare),
    function!(c"sort", order::sort),
    function!(c"version", version),
];

/// The Lua module puts the result in this function's place.
fn version<'a>(_: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    stack.push_string(utf8::VERSION.as_bytes());
    Ok(1)
}

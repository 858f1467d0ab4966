//! One thin function per Lua function: read the arguments, call down, push the results.
//!
//! Nothing here may panic or own memory. Algorithms that could panic run in `host::shield`.

#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod arrays;
mod base64;
mod buffer;
mod charset;
mod csv;
mod fuzzy;
mod glob;
mod html;
mod json;
mod key;
mod matching;
mod options;
mod quoted;
mod regex;
mod scalar;
mod shell;
mod sources;
mod string;
mod text;
mod timestamp;
mod transcode;
mod url;
mod utf8;

use string::{bytes, format, gmatch, gsub, pack, search, settings};
use text::{literals, split};

use crate::error::Result;
use crate::host::{Args, Exports, Function, Stack, function};
use crate::pattern::{Bytes, Chars, Limit};

pub const EXPORTS: Exports = Exports {
    module: MODULE,
    submodules: &[
        (c"base64", base64::FUNCTIONS),
        (c"buffer", buffer::FUNCTIONS),
        (c"csv", csv::FUNCTIONS),
        (c"luautf8", utf8::luautf8::FUNCTIONS),
        (c"url", url::FUNCTIONS),
        (c"utf8_patterns", UTF8_PATTERNS),
        (c"utf8", utf8::FUNCTIONS),
    ],
    on_demand: &[
        (c"sources", sources::FUNCTIONS),
        (c"charset", charset::FUNCTIONS),
        (c"csv", csv::STEPS),
        (c"fuzzy", fuzzy::FUNCTIONS),
        (c"glob", glob::FUNCTIONS),
        (c"html", html::FUNCTIONS),
        (c"json", json::FUNCTIONS),
        (c"regex", regex::FUNCTIONS),
        (c"shell", shell::FUNCTIONS),
        (c"timestamp", timestamp::FUNCTIONS),
    ],
    internal: &[
        function!(c"force_regexes", settings::force_regexes),
        function!(c"last_route", settings::last_route),
        function!(c"set_plain", settings::set_plain),
    ],
    luajit: LUAJIT,
    buffer_methods: buffer::METHODS,
    buffer_metamethods: buffer::METAMETHODS,
    default_work_limit: Limit::DEFAULT.steps,
};

const MODULE: &[Function] = &[
    function!(drop_in c"byte", bytes::byte),
    function!(drop_in c"char", bytes::char),
    function!(drop_in c"lower", bytes::lower),
    function!(drop_in c"rep", bytes::rep),
    function!(drop_in c"reverse", bytes::reverse),
    function!(drop_in c"sub", bytes::sub),
    function!(drop_in c"upper", bytes::upper),
    function!(drop_in c"find", search::find::<Bytes>),
    function!(drop_in c"gmatch", gmatch::gmatch::<Bytes>),
    function!(drop_in c"gsub", gsub::gsub::<Bytes>),
    function!(drop_in c"match", search::r#match::<Bytes>),
    function!(drop_in c"format", format::format),
    function!(c"pack", pack::pack),
    function!(c"packsize", pack::packsize),
    function!(c"unpack", pack::unpack),
    function!(c"setlimit", settings::setlimit),
    function!(c"tobytes", bytes::tobytes),
    function!(c"frombytes", bytes::frombytes),
    function!(c"split", split::split),
    function!(c"gsplit", split::gsplit),
    function!(c"lines", split::lines),
    function!(c"trim", text::trim::<true, true>),
    function!(c"ltrim", text::trim::<true, false>),
    function!(c"rtrim", text::trim::<false, true>),
    function!(c"startswith", text::startswith),
    function!(c"endswith", text::endswith),
    function!(c"replace", text::replace),
    function!(c"count", text::count),
    function!(c"rfind", text::rfind),
    function!(c"escape", literals::escape),
    function!(c"hex", literals::hex),
    function!(c"fromhex", literals::fromhex),
    function!(c"quote", literals::quote),
    function!(c"unquote", literals::unquote),
];

const LUAJIT: &[Function] = &[
    function!(c"piece_lengths", split::piece_lengths),
    function!(c"relay", Args::relay),
    function!(c"set_iterator_wrapper", set_iterator_wrapper),
];

fn set_iterator_wrapper<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    args.set_iterator_wrapper(stack, args.get(1));
    Ok(0)
}

const UTF8_PATTERNS: &[Function] = &[
    function!(c"find", search::find::<Chars>),
    function!(c"gmatch", gmatch::gmatch::<Chars>),
    function!(c"gsub", gsub::gsub::<Chars>),
    function!(c"match", search::r#match::<Chars>),
];

//! The methods of the buffer.

mod put;
mod read;
mod serial;

use super::options;
use super::string::bytes::{char_argument, sub_span, write_chars};
use super::string::format::write_formatted;
use super::string::pack::write_packed;
use crate::dialect::LUAJIT_MAX_STRING;
use crate::error::{Error, Result};
use crate::host::serial::Dictionaries;
use crate::host::{Args, Buffer, Builder, Function, Kind, Stack, function};

pub const FUNCTIONS: &[Function] = &[
    function!(c"new", new),
    function!(c"encode", serial::encode),
    function!(c"decode", serial::decode),
];

pub const METHODS: &[Function] = &[
    function!(c"put", put::put),
    function!(c"putf", putf),
    function!(c"putchar", putchar),
    function!(c"putsub", putsub),
    function!(c"putjson", putjson),
    function!(c"putcsv", putcsv),
    function!(c"pack", pack),
    function!(c"encode", serial::put_encoded),
    function!(c"set", set),
    function!(c"reset", reset),
    function!(c"free", free),
    function!(c"get", read::get),
    function!(c"unpack", read::unpack),
    function!(c"decode", serial::take_decoded),
    function!(c"skip", skip),
    function!(c"find", read::find),
    function!(c"sub", read::sub),
    function!(c"tostring", read::tostring),
];

pub const METAMETHODS: &[Function] = &[
    function!(c"__tostring", read::tostring),
    function!(c"__len", len),
    function!(c"__concat", read::concat),
];

const SELF: usize = 1;

/// A number of bytes, in the range that LuaJIT's `string.buffer` takes.
fn byte_count(args: Args, index: usize) -> Result<usize> {
    let boxed = || args.get(index).boxed_integer().map(|count| count as f64);
    match args.number(index).or_else(|error| boxed().ok_or(error))? {
        count if count > -1.0 && count < LUAJIT_MAX_STRING as f64 + 1.0 => Ok(count as usize),
        _ => Err(Error::argument(index, "number out of range")),
    }
}

/// Runs a method that returns the buffer.
fn chain<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    method: impl FnOnce(Buffer<'a>, &mut Stack<'a>) -> Result<()>,
) -> Result<usize> {
    method(Buffer::argument(args, stack, SELF)?, stack)?;
    stack.push_value(args.get(SELF));
    Ok(1)
}

/// Runs a method whose bytes are built aside, so that an error or a callback never meets half of
/// them.
fn append_built<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    build: impl FnOnce(&mut Builder, &mut Stack<'a>) -> Result<()>,
) -> Result<usize> {
    chain(args, stack, |buffer, stack| {
        args.with_builder(stack, |out, stack| {
            build(out, stack).and_then(|()| buffer.append(out.bytes()))
        })
    })
}

pub fn new<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (size, options) = match args.get(1).kind() {
        Kind::Table => (0, 1),
        _ => (args.optional(1, byte_count)?.unwrap_or(0), 2),
    };
    options::read(args, stack, options, |setting| match setting.name {
        b"dict" | b"metatable" => Ok(()),
        _ => Err(setting.unknown()),
    })?;
    let buffer = match args.get(options).kind() {
        Kind::Nil => Buffer::push_new(args, stack),
        _ => Dictionaries::push_buffer(args, stack, options)?,
    };
    buffer.reserve(size)?;
    Ok(1)
}

pub fn putf<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    append_built(args, stack, |out, stack| write_formatted(args, SELF + 1, out, stack))
}

pub fn putjson<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    append_built(args, stack, |out, stack| super::json::write_json(args, SELF + 1, out, stack))
}

pub fn putcsv<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let starts_text = Buffer::argument(args, stack, SELF)?.is_empty();
    append_built(args, stack, |out, stack| {
        super::csv::write_record(args, SELF + 1, starts_text, out, stack)
    })
}

pub fn pack<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    append_built(args, stack, |out, stack| write_packed(args, SELF + 1, out, stack))
}

pub fn putchar<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    // Gain: 1.27 times.
    if args.count() == SELF + 1 {
        return chain(args, stack, |buffer, _| buffer.append(&[char_argument(args, SELF + 1)?]));
    }
    append_built(args, stack, |out, _| write_chars(args, SELF + 1, out))
}

pub fn putsub<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    chain(args, stack, |buffer, _| {
        let text = args.string(SELF + 1)?;
        buffer.append(sub_span(args, SELF + 2, text.len())?.of(text))
    })
}

pub fn set<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    chain(args, stack, |buffer, _| buffer.set(args.string(SELF + 1)?))
}

pub fn reset<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    chain(args, stack, |buffer, _| {
        buffer.skip(usize::MAX);
        Ok(())
    })
}

pub fn free<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    chain(args, stack, |buffer, stack| {
        buffer.free(stack);
        Ok(())
    })
}

pub fn skip<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    chain(args, stack, |buffer, _| byte_count(args, SELF + 1).map(|count| buffer.skip(count)))
}

pub fn len<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let len = Buffer::argument(args, stack, SELF)?.len();
    stack.push_size(len);
    Ok(1)
}

//! `encode` and `decode`, as functions and as methods.

use super::read::take;
use super::{SELF, chain};
use crate::error::{Error, Result, SerialError};
use crate::formats;
use crate::host::serial::{self, Dictionaries, luajit};
use crate::host::{Args, Buffer, Stack, Value, shield};

fn given(args: Args, index: usize) -> Result<Value> {
    let value = args.get(index);
    if value.is_missing() { Err(Error::argument(index, "value expected")) } else { Ok(value) }
}

fn measure(bytes: &[u8]) -> Result<usize> {
    Ok(shield(|| formats::serial::measure(bytes))??)
}

pub fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (value, none) = (given(args, 1)?, Dictionaries::default());
    if !luajit::try_encode(args, stack, value, none) {
        args.push_built(stack, |out, stack| serial::encode(args, stack, value, none, out))?;
    }
    Ok(1)
}

pub fn put_encoded<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    chain(args, stack, |buffer, stack| {
        let (value, dictionaries) = (given(args, SELF + 1)?, Dictionaries::of(args, stack, buffer));
        if luajit::try_encode(args, stack, value, dictionaries) {
            return buffer.append(stack.top().string().unwrap_or_default());
        }
        args.with_builder(stack, |out, stack| {
            serial::encode(args, stack, value, dictionaries, out)
                .and_then(|()| buffer.append(out.bytes()))
        })
    })
}

pub fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (bytes, none) = (args.string(1)?, Dictionaries::default());
    let len = measure(bytes)?;
    if len < bytes.len() {
        return Err(SerialError::LeftOver(len + 1).into());
    }
    if !luajit::try_decode(args, stack, none, |stack| stack.push_value(args.get(1))) {
        serial::decode(args, stack, bytes, none)?;
    }
    Ok(1)
}

pub fn take_decoded<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let buffer = Buffer::argument(args, stack, SELF)?;
    let dictionaries = Dictionaries::of(args, stack, buffer);
    take(args, stack, buffer, measure, |bytes, stack| {
        if !luajit::try_decode(args, stack, dictionaries, |stack| stack.push_string(bytes)) {
            serial::decode(args, stack, bytes, dictionaries)?;
        }
        Ok(1)
    })
}

//! `encode` and `decode`, as functions and as methods.

use super::read::take;
use super::{SELF, chain};
use crate::error::{Error, Result, SerialError};
use crate::formats::serial;
use crate::host::{Args, Dictionaries, Job, Stack, Value, shield};

#[inline(always)]
fn given(args: Args, index: usize) -> Result<Value> {
    let value = args.get(index);
    if value.is_missing() { Err(Error::argument(index, "value expected")) } else { Ok(value) }
}

#[inline(always)]
fn measure(bytes: &[u8]) -> Result<usize> {
    Ok(shield(|| serial::measure(bytes))??)
}

pub fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (value, none) = (given(args, 1)?, Dictionaries::default());
    if !args.try_builtin(stack, Job::Encode, none, |stack| stack.push_value(value)) {
        args.push_built(stack, |out, stack| args.encode(stack, value, none, out))?;
    }
    Ok(1)
}

pub fn put_encoded<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    chain(args, stack, |buffer, stack| {
        let (value, dictionaries) = (given(args, SELF + 1)?, args.dictionaries(stack, buffer));
        if args.try_builtin(stack, Job::Encode, dictionaries, |stack| stack.push_value(value)) {
            return buffer.append(stack.top().string().unwrap_or_default());
        }
        args.with_builder(stack, |out, stack| {
            args.encode(stack, value, dictionaries, out).and_then(|()| buffer.append(out.bytes()))
        })
    })
}

pub fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (bytes, none) = (args.string(1)?, Dictionaries::default());
    let len = measure(bytes)?;
    if len < bytes.len() {
        return Err(SerialError::LeftOver(len + 1).into());
    }
    if !args.try_builtin(stack, Job::Decode, none, |stack| stack.push_value(args.get(1))) {
        args.decode(stack, bytes, none)?;
    }
    Ok(1)
}

pub fn take_decoded<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let buffer = args.buffer(stack, SELF)?;
    let dictionaries = args.dictionaries(stack, buffer);
    take(args, stack, buffer, measure, |bytes, stack| {
        if !args.try_builtin(stack, Job::Decode, dictionaries, |stack| stack.push_string(bytes)) {
            args.decode(stack, bytes, dictionaries)?;
        }
        Ok(1)
    })
}

//! `compare` and `sort`, in natural order.

use super::rewrite::rewrite;
use crate::api::key::{self, Key};
use crate::api::options;
use crate::error::{Error, Result};
use crate::host::items::{hold_the_same, keep_copy};
use crate::host::{Args, Builder, Kind, Stack, Workspace, shield};
use crate::utf8::natural;
use crate::utf8::unaccent::{self, Purpose};

/// Appends a text's key, and gives its length.
fn append_key(text: &[u8], scratch: &mut Builder, out: &mut Builder) -> Result<usize> {
    let mut folded = text;
    // ASCII needs no first pass: 1.25x on `compare`.
    if !text.is_ascii() {
        scratch.clear();
        rewrite(scratch, text.len(), |out| unaccent::write_folded(text, Purpose::Spelling, out))?;
        folded = scratch.bytes();
    }
    out.write(natural::key_room(folded.len()), |out| {
        natural::write_key(folded, out);
        out.written().len()
    })
}

pub fn compare<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (a, b) = (args.string(1)?, args.string(2)?);
    let order = args.with_builder(stack, |scratch, stack| {
        args.with_builder(stack, |keys, _| {
            let middle = append_key(a, scratch, keys)?;
            append_key(b, scratch, keys)?;
            let keys = keys.bytes();
            shield(|| {
                let (a_key, b_key) = keys.split_at(middle);
                (a_key, a).cmp(&(b_key, b))
            })
        })
    })?;
    stack.push_integer(order as i64);
    Ok(1)
}

fn read_options<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<(Key<'a>, bool)> {
    let mut reverse = false;
    options::read(args, stack, 2, |setting| {
        match setting.name {
            b"key" => {}
            b"reverse" => reverse = setting.flag()?,
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    Ok((Key::read(args, stack, 2)?, reverse))
}

/// Works on a copy, so that the array is only written once nothing can fail or run Lua code.
pub fn sort<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let array = args.table(1)?;
    let (key, reverse) = read_options(args, stack)?;
    args.guard_callbacks()?;
    let count = array.raw_len();
    // With holes, the length may be far more than the table holds.
    for index in 1..=count {
        array.push_raw(stack, index);
        if stack.top().kind() == Kind::Nil {
            return Err(key::nil_item(index));
        }
        stack.pop();
    }
    let items = keep_copy(args, stack, array, count)?;
    let mut order = Workspace::new(args, stack);
    args.with_builder(stack, |scratch, stack| {
        args.with_builder(stack, |records, stack| {
            for index in 1..=count {
                key.push(stack, items, index)?;
                let text = key.text(stack, index)?;
                let key_len = append_key(text, scratch, records)?;
                records.extend(text)?;
                records.extend(&natural::record_end(key_len, text.len()))?;
                stack.pop();
            }
            let records = records.bytes();
            order.run(|workspace| natural::sort(records, count, reverse, workspace))
        })
    })?;
    // A store into a slot that is taken needs no memory.
    if array.raw_len() != count || !(1..=count).all(|i| hold_the_same(stack, [array, items], i)) {
        return Err(Error::argument(1, "array changed while it was being sorted"));
    }
    for place in 0..count {
        let index = order.run(|workspace| Ok(natural::sorted_index(workspace, place)))?;
        items.push_raw(stack, index + 1);
        array.set_raw(stack, place + 1)?;
    }
    stack.push_value(args.get(1));
    Ok(1)
}

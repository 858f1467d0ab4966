//! `decodequery` and `encodequery`.

use super::pairs::{BAD_KEY, Entry, read_entry, read_pairs, write_pair};
use super::{OPTIONS, nested};
use crate::api::options;
use crate::api::scalar::with_text;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::url::{self, Escapes, Names};
use crate::host::{Args, Builder, Stack, Value, Walk, shield};
use crate::text;

const DEFAULT_MAX_PAIRS: usize = 1000;

pub fn decodequery<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (query, mut max, mut is_nested) = (args.string(1)?, DEFAULT_MAX_PAIRS, false);
    options::read(args, stack, OPTIONS, |setting| match setting.name {
        b"max" => setting.limit().map(|limit| max = limit),
        b"nested" => setting.flag().map(|flag| is_nested = flag),
        _ => Err(setting.unknown()),
    })?;
    if is_nested {
        return stack.out_of_line(|stack| nested::decode(args, stack, query, max));
    }
    let most_pairs = shield(|| text::count(query, b"&"))? + 1;
    args.with_builder(stack, |scratch, stack| {
        let (mut groups, mut names) = (stack.push_groups(most_pairs.min(max)), Names::default());
        let refusal = read_pairs(query, max, scratch, |name, value, _| {
            groups.add(name, value, names.add(name));
            Ok(None)
        })?;
        refusal.map_or(Ok(1), |refusal| stack.push_failure(refusal))
    })
}

pub fn encodequery<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (table, mut escapes, mut is_nested) = (args.table(1)?, &url::FORM, false);
    options::read(args, stack, OPTIONS, |setting| match setting.name {
        b"plus" => setting.flag().map(|plus| escapes = if plus { &url::FORM } else { &url::PLAIN }),
        b"nested" => setting.flag().map(|flag| is_nested = flag),
        _ => Err(setting.unknown()),
    })?;
    if is_nested {
        return stack.out_of_line(|stack| nested::encode(args, stack, table, escapes));
    }
    args.with_builder(stack, |scratch, stack| {
        args.with_builder(stack, |index, stack| {
            args.walk(stack).pairs(table, |walk, key, value| {
                let entry = with_text(key, |key| {
                    let start = scratch.bytes().len();
                    scratch.extend(key)?;
                    write_pairs(walk, key, value, escapes, scratch)?;
                    Ok([start, start + key.len(), scratch.bytes().len()])
                })?;
                let entry: Entry = entry.ok_or(BAD_KEY)?;
                index.extend(bytemuck::bytes_of(&entry))
            })?;
            let (entries, _) = index.bytes_mut().as_chunks_mut::<{ size_of::<Entry>() }>();
            push_sorted(args, stack, entries, scratch.bytes())
        })
    })?;
    Ok(1)
}

fn push_sorted<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    entries: &mut [[u8; size_of::<Entry>()]],
    scratch: &[u8],
) -> Result<()> {
    let parts = |entry| read_entry(entry, scratch);
    shield(|| entries.sort_unstable_by_key(|&entry| parts(entry)))?;
    args.with_builder(stack, |out, stack| {
        out.expect(scratch.len());
        entries.iter().try_for_each(|&entry| out.extend(parts(entry).1))?;
        stack.push_string(out.bytes().strip_prefix(b"&").unwrap_or_default());
        Ok(())
    })
}

/// Writes the pairs of one key, each after a `&`.
fn write_pairs(
    walk: &mut Walk,
    key: &[u8],
    value: Value,
    escapes: &Escapes,
    out: &mut Builder,
) -> Result<()> {
    let bad_value = || Error::Argument(1, Problem::BadQueryValue(Excerpt::new(key)));
    let Some(values) = value.table() else {
        return write_pair(key, value, escapes, out)?.ok_or_else(bad_value);
    };
    // In an array, the keys are 1 to their number. Any other key leaves one of those without a value.
    let mut count = 0;
    walk.pairs(values, |_, _, _| {
        count += 1;
        Ok(())
    })?;
    (1..=count).try_for_each(|index| {
        walk.item(values, index, |_, value| write_pair(key, value, escapes, out))?
            .ok_or_else(bad_value)
    })
}

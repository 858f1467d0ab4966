//! `decodequery` and `encodequery`.

use super::{OPTIONS, nested, write_encoded};
use crate::api::options;
use crate::api::scalar::with_text;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::url::{self, BadQuery, Escapes, Names, Part};
use crate::host::{Args, Builder, Kind, Stack, Value, Walk, shield};
use crate::span::Span;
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

/// Visits the decoded name and value of each pair, and its position, until one is refused.
#[inline(always)]
pub(super) fn read_pairs(
    query: &[u8],
    max: usize,
    scratch: &mut Builder,
    mut visit: impl FnMut(&[u8], Option<&[u8]>, usize) -> Result<Option<BadQuery>>,
) -> Result<Option<BadQuery>> {
    let (mut at, mut count) = (0, 0);
    while let Some(pair) = shield(|| url::next_pair(query, &mut at))? {
        let position = pair.name.span.start + 1;
        if count == max {
            return Ok(Some(BadQuery::TooManyPairs { max, position }));
        }
        count += 1;
        scratch.clear();
        let name = decode_part(query, pair.name, scratch)?;
        let value = pair.value.map(|value| decode_part(query, value, scratch)).transpose()?;
        let bytes =
            |part: Part| part.span.of(if part.is_encoded { scratch.bytes() } else { query });
        if let Some(refusal) = visit(bytes(name), value.map(bytes), position)? {
            return Ok(Some(refusal));
        }
    }
    Ok(None)
}

/// Moves a part that is encoded to the scratch space, decoded.
#[inline(always)]
fn decode_part(query: &[u8], part: Part, scratch: &mut Builder) -> Result<Part> {
    if !part.is_encoded {
        return Ok(part);
    }
    let (text, len) = (query.get(part.span.start..).unwrap_or_default(), part.span.len());
    let start = scratch.bytes().len();
    scratch.write(url::decoded_room(len), |out| url::decode(text, len, true, out))?;
    Ok(Part { span: Span::new(start, scratch.bytes().len()), ..part })
}

/// Where a key starts in the scratch space, where its pairs start, and where they end.
pub(super) type Entry = [usize; 3];

pub(super) const BAD_KEY: Error =
    Error::Argument(1, Problem::Message("keys must be strings or numbers"));

/// The key of an entry, and its pairs.
#[inline(always)]
pub(super) fn read_entry(entry: [u8; size_of::<Entry>()], scratch: &[u8]) -> (&[u8], &[u8]) {
    let [key, pairs, end]: Entry = bytemuck::cast(entry);
    (Span::new(key, pairs).of(scratch), Span::new(pairs, end).of(scratch))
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

/// Gives `None` for a value that a query cannot hold.
pub(super) fn write_pair(
    key: &[u8],
    value: Value,
    escapes: &Escapes,
    out: &mut Builder,
) -> Result<Option<()>> {
    let mut write = |lead: &[u8], text: &[u8]| {
        out.extend(lead)?;
        write_encoded(text, escapes, out)
    };
    match value.kind() {
        Kind::Boolean if value.is_true() => write(b"&", key).map(Some),
        Kind::Boolean => Ok(Some(())),
        _ => with_text(value, |text| write(b"&", key).and_then(|()| write(b"=", text))),
    }
}

//! `quickstring.url`.

use super::options;
use super::scalar::with_text;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::url::{self, Escapes, Names, Part, TooManyPairs};
use crate::host::{Args, Builder, Function, Kind, Stack, Value, Walk, function, shield};
use crate::span::Span;
use crate::text;

pub const FUNCTIONS: &[Function] = &[
    function!(c"encode", encode),
    function!(c"decode", decode),
    function!(c"encodequery", encodequery),
    function!(c"decodequery", decodequery),
];

const OPTIONS: usize = 2;
const DEFAULT_MAX_PAIRS: usize = 1000;

/// Returns `plus`. `decode` takes `keep` too, so that one table serves both ways.
#[inline(always)]
fn read_options<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    mut keep: impl FnMut(&[u8]),
) -> Result<bool> {
    let mut plus = false;
    options::read(args, stack, OPTIONS, |setting| {
        match (setting.name, setting.value.string()) {
            (b"plus", _) => plus = setting.flag()?,
            (b"keep", Some(bytes)) => keep(bytes),
            (b"keep", None) if setting.is_off() => {}
            (b"keep", None) => return Err(setting.invalid("option 'keep' must be a string")),
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    Ok(plus)
}

#[inline(always)]
fn write_encoded(text: &[u8], escapes: &Escapes, out: &mut Builder) -> Result<()> {
    // Room for the worst case is taken a piece at a time.
    text.chunks(340)
        .try_for_each(|piece| out.write(3 * piece.len(), |out| escapes.encode(piece, out)))
}

fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, mut custom) = (args.string(1)?, None);
    let plus = read_options(args, stack, |bytes| custom.insert(url::PLAIN).keep(bytes))?;
    let escapes = match (&mut custom, plus) {
        (None, false) => &url::PLAIN,
        (None, true) => &url::FORM,
        (Some(custom), false) => custom,
        (Some(custom), true) => custom.use_plus(),
    };
    args.push_built(stack, |out, _| {
        out.expect(text.len() + text.len() / 2);
        write_encoded(text, escapes, out)
    })?;
    Ok(1)
}

fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, plus) = (args.string(1)?, read_options(args, stack, |_| {})?);
    args.push_built(stack, |out, _| {
        out.write(url::decoded_room(text.len()), |out| url::decode(text, text.len(), plus, out))
    })?;
    Ok(1)
}

fn decodequery<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (query, mut max) = (args.string(1)?, DEFAULT_MAX_PAIRS);
    options::read(args, stack, OPTIONS, |setting| match setting.name {
        b"max" => setting.limit().map(|limit| max = limit),
        _ => Err(setting.unknown()),
    })?;
    let most_pairs = shield(|| text::count(query, b"&"))? + 1;
    args.with_builder(stack, |scratch, stack| {
        let (mut groups, mut at, mut count) = (stack.push_groups(most_pairs.min(max)), 0, 0);
        let mut names = Names::default();
        while let Some(pair) = shield(|| url::next_pair(query, &mut at))? {
            if count == max {
                let position = pair.name.span.start + 1;
                return stack.push_failure(TooManyPairs { max, position });
            }
            count += 1;
            scratch.clear();
            let name = decode_part(query, pair.name, scratch)?;
            let value = pair.value.map(|value| decode_part(query, value, scratch)).transpose()?;
            let bytes =
                |part: Part| part.span.of(if part.is_encoded { scratch.bytes() } else { query });
            groups.add(bytes(name), value.map(bytes), names.add(bytes(name)));
        }
        Ok(1)
    })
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
type Entry = [usize; 3];

fn encodequery<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (table, mut escapes) = (args.table(1)?, &url::FORM);
    options::read(args, stack, OPTIONS, |setting| match setting.name {
        b"plus" => setting.flag().map(|plus| escapes = if plus { &url::FORM } else { &url::PLAIN }),
        _ => Err(setting.unknown()),
    })?;
    args.with_builder(stack, |scratch, stack| {
        args.with_builder(stack, |index, stack| {
            args.walk(stack).pairs(table, |walk, key, value| {
                let entry = with_text(key, |key| {
                    let start = scratch.bytes().len();
                    scratch.extend(key)?;
                    write_pairs(walk, key, value, escapes, scratch)?;
                    Ok([start, start + key.len(), scratch.bytes().len()])
                })?;
                let entry: Entry =
                    entry.ok_or(Error::argument(1, "keys must be strings or numbers"))?;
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
    let parts = |entry| {
        let [key, pairs, end]: Entry = bytemuck::cast(entry);
        (Span::new(key, pairs).of(scratch), Span::new(pairs, end).of(scratch))
    };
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
fn write_pair(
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

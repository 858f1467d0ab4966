//! Reading and writing the pairs of a query, whether it is flat or nested.

use super::write_encoded;
use crate::api::scalar::with_text;
use crate::error::{Error, Problem, Result};
use crate::formats::url::{self, BadQuery, Escapes, Part};
use crate::host::{Builder, Kind, Value, shield};
use crate::span::Span;

/// Visits the decoded name and value of each pair, and its position, until one is refused.
#[inline(always)]
pub fn read_pairs(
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
pub type Entry = [usize; 3];

pub const BAD_KEY: Error = Error::Argument(1, Problem::Message("keys must be strings or numbers"));

/// The key of an entry, and its pairs.
#[inline(always)]
pub fn read_entry(entry: [u8; size_of::<Entry>()], scratch: &[u8]) -> (&[u8], &[u8]) {
    let [key, pairs, end]: Entry = bytemuck::cast(entry);
    (Span::new(key, pairs).of(scratch), Span::new(pairs, end).of(scratch))
}

/// Gives `None` for a value that a query cannot hold.
pub fn write_pair(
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

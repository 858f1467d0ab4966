//! Unicode's classes and cases, as `generate` lays them out.

use bstr::ByteSlice;

use super::class::Range;

/// Two code points, in little-endian bytes.
pub type Pair = [u8; 8];

static PROPERTIES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/regex.properties"));
static CASES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/regex.cases"));

pub fn codes(pair: &Pair) -> [u32; 2] {
    let both = u64::from_le_bytes(*pair);
    [both as u32, (both >> 32) as u32]
}

/// The first and the last code of each range of `\p{value}` or `\p{property=value}`. The names are
/// in lower case, with no spaces, `_` or `-`.
pub fn class(property: Option<&[u8]>, value: &[u8]) -> Option<&'static [Pair]> {
    let kinds: &[&[u8]] = match property {
        None => &[b"is", b"gc", b"sc"],
        Some(b"gc" | b"generalcategory") => &[b"gc"],
        Some(b"sc" | b"script") => &[b"sc"],
        Some(b"scx" | b"scriptextensions") => &[b"scx"],
        Some(_) => return None,
    };
    let is_wanted = |name: &[u8]| {
        let kind = name.strip_suffix(value).and_then(|rest| rest.strip_suffix(b"="));
        kind.is_some_and(|kind| kinds.contains(&kind))
    };
    let mut rest = PROPERTIES;
    loop {
        let (names, after) = rest.split_once_str("\n")?;
        let (count, after) = after.split_first_chunk()?;
        let ranges;
        (ranges, rest) = after.split_at(u32::from_le_bytes(*count) as usize * size_of::<Pair>());
        if names.split(|&byte| byte == b',').any(is_wanted) {
            return Some(ranges.as_chunks().0);
        }
    }
}

/// The characters that differ only in case from one in a range.
pub fn other_cases([start, end]: Range) -> impl Iterator<Item = u32> {
    let pairs: &[Pair] = CASES.as_chunks().0;
    let first = pairs.partition_point(|pair| codes(pair)[0] < start);
    pairs[first..].iter().map(codes).take_while(move |it| it[0] < end).map(|it| it[1])
}

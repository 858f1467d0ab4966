//! Unicode's classes and cases, as `generate` lays them out. `regex-syntax` has tables of its own,
//! but of an older Unicode, and with thousands of pointers that every load would have to relocate.

use bstr::ByteSlice;

/// Two code points, in little-endian bytes.
type Pair = [u8; 8];

static PROPERTIES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/regex.properties"));
static CASES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/regex.cases"));

fn characters(pair: &Pair) -> (char, char) {
    let both = u64::from_le_bytes(*pair);
    let character = |code| char::from_u32(code).unwrap_or_default();
    (character(both as u32), character((both >> 32) as u32))
}

/// The ranges of `\p{value}` or `\p{property=value}`. Case, spaces, `_` and `-` do not matter.
pub fn class(property: Option<&str>, value: &str) -> Option<impl Iterator<Item = (char, char)>> {
    let loose = |name: &str| name.replace([' ', '_', '-'], "").to_ascii_lowercase();
    let kinds: &[&str] = match property.map(loose).as_deref() {
        None => &["is", "gc", "sc"],
        Some("gc" | "generalcategory") => &["gc"],
        Some("sc" | "script") => &["sc"],
        Some("scx" | "scriptextensions") => &["scx"],
        Some(_) => return None,
    };
    let value = loose(value);
    let is_wanted = |name: &[u8]| {
        name.split_once_str("=").is_some_and(|(kind, name)| {
            name == value.as_bytes() && kinds.iter().any(|wanted| wanted.as_bytes() == kind)
        })
    };
    let mut rest = PROPERTIES;
    loop {
        let (names, after) = rest.split_once_str("\n")?;
        let (count, after) = after.split_first_chunk()?;
        let ranges;
        (ranges, rest) = after.split_at(u32::from_le_bytes(*count) as usize * size_of::<Pair>());
        if names.split(|&byte| byte == b',').any(is_wanted) {
            return Some(ranges.as_chunks().0.iter().map(characters));
        }
    }
}

/// The characters that differ only in case from one in a range.
pub fn other_cases(first: char, last: char) -> impl Iterator<Item = char> {
    let pairs: &[Pair] = CASES.as_chunks().0;
    let start = pairs.partition_point(|pair| characters(pair).0 < first);
    pairs[start..].iter().map(characters).take_while(move |it| it.0 <= last).map(|it| it.1)
}

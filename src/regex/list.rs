//! Many strings in one, each after its length.

/// A longer list is past the limits of words and of a set, so need not be finished.
pub const MAX_BYTES: usize = 40 << 20;

pub fn header(len: usize) -> [u8; size_of::<usize>()] {
    len.to_ne_bytes()
}

pub fn items(mut list: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let (len, rest) = list.split_first_chunk()?;
        let item;
        (item, list) = rest.split_at_checked(usize::from_ne_bytes(*len))?;
        Some(item)
    })
}

/// How many items there are, and their bytes.
pub fn measure(list: &[u8]) -> (usize, usize) {
    items(list).fold((0, 0), |(count, len), item| (count + 1, len + item.len()))
}

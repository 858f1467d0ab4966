//! The text of a format between its directives.

use bstr::ByteSlice;

use crate::kernel::Sink;

/// The length of the text before the next `%`.
pub fn plain_len(format: &[u8]) -> usize {
    format.find_byte(b'%').unwrap_or(format.len())
}

/// What C would see of the text.
pub fn before_zero(text: &[u8]) -> &[u8] {
    &text[..text.find_byte(0).unwrap_or(text.len())]
}

/// How many of these bytes come before a `%`.
pub fn plain_len_of_word(bytes: &[u8; 8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // The lowest byte that is zero here gets its top bit set, and none below it does.
    let differences = u64::from_le_bytes(*bytes) ^ u64::from_le_bytes([b'%'; 8]);
    (differences.wrapping_sub(ONES) & !differences & ONES << 7).trailing_zeros() as usize / 8
}

/// Writes the text up to the next directive, and returns the rest. It needs room for the format.
pub fn write_plain<'a>(format: &'a [u8], out: &mut Sink) -> &'a [u8] {
    /// A run of more words than this is left to a vector search.
    const MOST_WORDS: usize = 2;
    let (mut rest, mut words) = (format, 0);
    out.in_registers(|out| {
        loop {
            while let [b'%', b'%', after @ ..] = rest {
                out.push(b'%');
                (rest, words) = (after, 0);
            }
            let len = match (rest, rest.first_chunk()) {
                ([] | [b'%', ..], _) => return rest,
                ([byte, b'%', ..], _) | ([byte, ..], None) => {
                    out.push(*byte);
                    1
                }
                (_, Some(word)) if words <= MOST_WORDS => {
                    out.extend_prefix(word, plain_len_of_word(word));
                    plain_len_of_word(word)
                }
                _ => {
                    let len = plain_len(rest);
                    out.extend(&rest[..len]);
                    len
                }
            };
            (rest, words) = (&rest[len..], words + 1);
        }
    })
}

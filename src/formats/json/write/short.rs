//! Short strings that need no escape, as most keys and values are, a word at a time.

use super::quote::MARGIN;
use super::style::Escape;
use crate::kernel::Sink;

const WORD: usize = 8;
const LONGEST: usize = 4 * WORD;
pub const SHORT_ROOM: usize = LONGEST + MARGIN;

/// Writes such a string in quotes, and `suffix` after it. For any other the sink ends up empty.
#[inline(always)]
pub fn write_short(text: &[u8], escape: Escape, suffix: u8, out: &mut Sink) -> bool {
    let len = text.len();
    if escape == Escape::Html || !(1..=LONGEST).contains(&len) {
        return false;
    }
    let slash = if escape == Escape::CjsonWithSlash { b'/' } else { b'"' };
    out.push(b'"');
    // Each way reads pieces that may overlap.
    let is_plain = if let Some(last) = text.last_chunk::<WORD>() {
        let mut is_plain = !may_need_escape(u64::from_le_bytes(*last), slash);
        for (index, word) in text.as_chunks::<WORD>().0.iter().enumerate() {
            is_plain &= !may_need_escape(u64::from_le_bytes(*word), slash);
            out.extend_prefix(word, (len - WORD).saturating_sub(index * WORD));
        }
        out.extend_prefix(last, WORD);
        is_plain
    } else if let (Some(&first), Some(&last)) = (text.first_chunk(), text.last_chunk()) {
        let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(half)));
        out.extend_prefix(&(first | last << (8 * (len - 4))).to_le_bytes(), len);
        !may_need_escape(first | last << 32, slash)
    } else {
        let word = [text[0], text[len / 2], text[len - 1], b' ', b' ', b' ', b' ', b' '];
        out.extend_prefix(&word, len);
        !may_need_escape(u64::from_le_bytes(word), slash)
    };
    if is_plain {
        out.extend_prefix(&[b'"', suffix], 2)
    } else {
        out.clear()
    }
    is_plain
}

/// Whether any of eight bytes is not printable ASCII, or is a quote, a backslash or `other`.
#[inline(always)]
fn may_need_escape(word: u64, other: u8) -> bool {
    let each = |byte: u8| u64::from(byte) * 0x0101_0101_0101_0101;
    // Each term sets the top bit of a byte that it looks for. Only such a byte disturbs the next.
    let equal = |byte: u8| (word ^ each(byte)).wrapping_sub(each(1));
    let unprintable = word | word.wrapping_add(each(1)) | word.wrapping_sub(each(b' '));
    (unprintable | equal(b'"') | equal(b'\\') | equal(other)) & each(0x80) != 0
}

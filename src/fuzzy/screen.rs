//! A quick way to turn most items down.

use super::query::Query;
use crate::kernel::scan::Class;
use crate::kernel::{BLOCK, Kernel, dispatch};

const WORD: usize = size_of::<u64>();
const SMALL: u8 = b'a' ^ b'A';

/// Whether a text surely does not match. It only judges ASCII of 8 to 64 bytes, as most paths
/// are, and does not branch on their letters: 1.35x for a query of 8 letters.
#[inline(always)]
pub fn rules_out(query: &Query, text: &[u8]) -> bool {
    (WORD..=2 * BLOCK).contains(&text.len()) && dispatch!(|kernel| with(kernel, query, text))
}

#[inline(always)]
fn with(kernel: impl Kernel, query: &Query, text: &[u8]) -> bool {
    // The text's end is repeated to fill two blocks. What does not match this cannot match it.
    let mut words = [0; 2 * BLOCK / WORD];
    for (index, word) in words.iter_mut().enumerate() {
        let bytes = text[(index * WORD).min(text.len().saturating_sub(WORD))..].first_chunk();
        *word = bytes.copied().map_or(0, u64::from_le_bytes);
    }
    if words.iter().fold(0, |all, word| all | word) & u64::from_ne_bytes([0x80; WORD]) != 0 {
        return false;
    }
    // Setting the bit of lower case on both sides also lets only more texts through.
    let words = words.map(|word| word | u64::from_ne_bytes([SMALL; WORD]));
    let [low, high]: [[u64; 4]; 2] = bytemuck::cast(words);
    let (low, high) = (kernel.gather(low), kernel.gather(high));
    for word in query.words() {
        if word.len() > text.len() {
            return true;
        }
        let (mut open, mut places) = (u64::MAX, 0);
        for wanted in word {
            let byte = wanted.bytes().0 | SMALL;
            let halves = (byte.mask(kernel, low), byte.mask(kernel, high));
            places = open & (u64::from(halves.0) | u64::from(halves.1) << BLOCK);
            // The bits above the lowest.
            open = !(places ^ places.wrapping_sub(1));
        }
        if places == 0 {
            return true;
        }
    }
    false
}

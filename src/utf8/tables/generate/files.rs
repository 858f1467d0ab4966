//! Writes tables into the build's output folder.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;
use std::path::Path;

use super::layout::TRIE_BLOCK;

pub fn write(name: &str, bytes: &[u8]) {
    let folder = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    std::fs::write(Path::new(&folder).join(name), bytes).expect("OUT_DIR is writable");
}

/// Writes the bytes that start these characters, but for ASCII.
pub fn write_leads(name: &str, characters: impl IntoIterator<Item = char>) {
    let lead = |character: char| character.encode_utf8(&mut [0; 4]).as_bytes()[0];
    let leads: BTreeSet<u8> = characters.into_iter().map(lead).filter(|&b| b >= 0x80).collect();
    write(&format!("{name}.leads"), &Vec::from_iter(leads));
}

/// A value for each code point, as little-endian bytes. Those past the end are 0.
#[derive(Default)]
pub struct Values(Vec<[u8; 2]>);

impl Values {
    pub fn update(&mut self, codes: RangeInclusive<u32>, change: impl Fn(u16) -> u16) {
        let (start, end) = (*codes.start() as usize, *codes.end() as usize + 1);
        self.0.resize(self.0.len().max(end.next_multiple_of(TRIE_BLOCK)), [0; 2]);
        for value in &mut self.0[start..end] {
            *value = change(u16::from_le_bytes(*value)).to_le_bytes();
        }
    }

    pub fn add(&mut self, bits: u16, ranges: impl IntoIterator<Item = RangeInclusive<u32>>) {
        ranges.into_iter().for_each(|codes| self.update(codes, |value| value | bits));
    }

    pub fn add_one(&mut self, bits: u16, character: char) {
        self.add(bits, [character.into()..=character.into()]);
    }

    /// The first character of each block in which some value passes a test. A block's characters
    /// all start with the same byte.
    pub fn blocks_with(&self, test: impl Fn(u16) -> bool) -> Vec<char> {
        let blocks = (0..).step_by(TRIE_BLOCK).zip(self.0.chunks(TRIE_BLOCK));
        let passing =
            blocks.filter(|(_, block)| block.iter().any(|&v| test(u16::from_le_bytes(v))));
        passing.filter_map(|(code, _)| char::from_u32(code)).collect()
    }

    pub fn write_trie(&self, name: &str) {
        let (mut index, mut blocks, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
        for block in self.0.chunks(TRIE_BLOCK).map(<[_]>::as_flattened) {
            let next = u16::try_from(numbers.len()).expect("few distinct blocks");
            let number = numbers.entry(block).or_insert_with(|| {
                blocks.extend_from_slice(block);
                next
            });
            index.extend(number.to_le_bytes());
        }
        write(&format!("{name}.index"), &index);
        write(&format!("{name}.blocks"), &blocks);
    }
}

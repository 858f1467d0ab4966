//! A trie, with what one walk through a value has matched of it. That is called the trail.

use bytemuck::{Pod, Zeroable};

use super::key::Key;
use super::trie::{NodeId, Trie};

/// What a walk needs to go on in an array or an object.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Level {
    pub items: u64,
    /// Where its own matches start.
    pub first_match: u32,
    pub is_object: u8,
}

pub struct Paths<'p> {
    trie: Trie<'p>,
    /// The nodes that match each value from the outermost to the present one. The first is the
    /// root. With wildcards, one value may match several.
    matches: &'p mut [NodeId],
    pub levels: &'p mut [Level],
}

impl<'p> Paths<'p> {
    /// The bytes of a trail for the trie in a block. A walk starts with them all zero.
    #[inline]
    pub fn trail_len(block: &[u8]) -> usize {
        let header = Trie::of(block).header;
        let (levels, nodes) = (header.depth as usize + 1, header.steps as usize + 1);
        // Each depth that has a wildcard may double the matches, but no node is listed twice.
        let each = 2_usize.saturating_pow(header.wildcard_depths.count_ones());
        levels * size_of::<Level>() + levels.saturating_mul(each).min(nodes) * size_of::<NodeId>()
    }

    #[inline]
    pub fn new(block: &'p [u8], trail: &'p mut [u8]) -> Self {
        let trie = Trie::of(block);
        let (levels, matches) =
            trail.split_at_mut((trie.header.depth as usize + 1) * size_of::<Level>());
        let (levels, matches) =
            (bytemuck::cast_slice_mut(levels), bytemuck::cast_slice_mut(matches));
        Self { trie, matches, levels }
    }

    /// Lists the children, by this key, of the matches `first..end` after those. Gives the end of
    /// that list. With no key, only `*` matches.
    #[inline(always)]
    pub fn follow(&mut self, first: u32, end: u32, key: Option<Key>) -> u32 {
        let mut listed = end;
        for place in first..end {
            let parent = self.matches[place as usize].0;
            let is_member = !matches!(key, Some(Key::Index(_)));
            let wildcard = self.trie.nodes[parent as usize].wildcard(is_member);
            let named = if let Some(key) = key { self.trie.child(parent, key) } else { 0 };
            for child in [wildcard, named] {
                if child != 0 {
                    self.matches[listed as usize] = NodeId(child);
                    listed += 1;
                }
            }
        }
        listed
    }

    /// Whether a path ends at one of these matches.
    #[inline(always)]
    pub fn has_end(&self, first: u32, end: u32) -> bool {
        let matches = &self.matches[first as usize..end as usize];
        matches.iter().any(|node| self.trie.nodes[node.0 as usize].is_end != 0)
    }

    /// A key whose text is longer cannot be one of the names, however it is escaped.
    pub fn longest_key_text(&self) -> usize {
        r"\u0000".len().saturating_mul(self.trie.header.longest_name as usize)
    }

    /// For a single path with no wildcard: its keys, from the one at this depth on.
    pub fn keys(
        &self,
        depth: usize,
    ) -> impl ExactSizeIterator<Item = Key<'_>> + DoubleEndedIterator {
        self.trie.nodes[1..=self.trie.header.steps as usize][depth..]
            .iter()
            .map(|node| self.trie.key_of(node))
    }
}

//! Some paths as a trie, in one block of bytes. A hash table finds a node's child by its key, so a
//! key costs the same however many paths there are.

use bytemuck::{Pod, Zeroable};

use super::key::{Key, WORD, mix};

/// The root is node 0, so as a child 0 stands for none.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Node {
    /// Of the key that leads here: its number, its digest, and where its name starts.
    pub number: u64,
    pub digest: u64,
    pub name: u32,
    pub parent: u32,
    /// [`Key::bit`] of each child, by which most other keys need no hash.
    pub bits: u64,
    pub every_member: u32,
    pub every_item: u32,
    /// In its bucket of the hash table.
    pub next: u32,
    pub is_named: u8,
    /// A path ends here.
    pub is_end: u8,
}

impl Node {
    #[inline(always)]
    pub fn wildcard(&self, is_member: bool) -> u32 {
        if is_member { self.every_member } else { self.every_item }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct NodeId(pub u32);

/// The nodes follow it, then as many buckets, and then the names.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Header {
    pub most_nodes: u32,
    /// The nodes besides the root.
    pub steps: u32,
    pub name_bytes: u32,
    pub longest_name: u32,
    /// The steps of the longest path.
    pub depth: u32,
    /// A bit for each depth at which some path has a wildcard, or all if one is deeper still.
    pub wildcard_depths: u32,
}

pub struct Trie<'t> {
    pub header: &'t Header,
    pub nodes: &'t [Node],
    pub buckets: &'t [NodeId],
    pub names: &'t [u8],
}

impl<'t> Trie<'t> {
    #[inline]
    pub fn of(block: &'t [u8]) -> Self {
        let (header, rest) = block.split_at(size_of::<Header>());
        let header: &Header = bytemuck::from_bytes(header);
        let (nodes, rest) = rest.split_at(header.most_nodes as usize * size_of::<Node>());
        let (buckets, names) = rest.split_at(header.most_nodes as usize * size_of::<NodeId>());
        let (nodes, buckets) = (bytemuck::cast_slice(nodes), bytemuck::cast_slice(buckets));
        Self { header, nodes, buckets, names }
    }

    #[inline(always)]
    pub fn key_of(&self, node: &Node) -> Key<'t> {
        match node.is_named {
            0 => Key::Index(node.number),
            _ => Key::Name(&self.names[node.name as usize..][..node.number as usize]),
        }
    }

    #[inline(always)]
    pub fn bucket(&self, parent: u32, number: u64, digest: u64) -> usize {
        let hash = mix(mix(digest) ^ number ^ u64::from(parent) << 32) as u32;
        ((u64::from(hash) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    pub fn child(&self, parent: u32, key: Key) -> u32 {
        if self.nodes[parent as usize].bits & key.bit() == 0 {
            return 0;
        }
        let (number, digest, is_named) = (key.number(), key.digest(), matches!(key, Key::Name(_)));
        let mut candidate = self.buckets[self.bucket(parent, number, digest)].0;
        while candidate != 0 {
            let node = &self.nodes[candidate as usize];
            if (node.digest, node.number, node.parent) == (digest, number, parent)
                && (node.is_named != 0) == is_named
                && (number <= WORD as u64 || self.key_of(node) == key)
            {
                break;
            }
            candidate = node.next;
        }
        candidate
    }
}

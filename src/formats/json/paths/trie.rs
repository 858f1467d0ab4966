//! Some paths as a trie, in one block of bytes. A hash table finds a node's child by its key, so a
//! key costs the same however many paths there are.
//!
//! With wildcards, several nodes may match one value. The block also has room for the lists of them,
//! and for the levels of a walk. Neither outgrows the number of nodes, as a node has one depth.

use bytemuck::{Pod, Zeroable};

use super::syntax::{BadPath, Step, step_at};
use crate::kernel::Sink;

/// What leads from an object or an array to one of its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key<'k> {
    Name(&'k [u8]),
    /// From 1.
    Index(u64),
}

impl Key<'_> {
    /// The length of a name, or an index.
    #[inline(always)]
    fn number(self) -> u64 {
        match self {
            Self::Name(name) => name.len() as u64,
            Self::Index(index) => index,
        }
    }

    #[inline(always)]
    fn bit(self) -> u64 {
        1 << (self.number() % 64)
    }

    #[inline(always)]
    fn hash(self, parent: u32) -> u32 {
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(23) ^ word).wrapping_mul(0x2d35_8dcc_aa6c_78a5)
        };
        let mut hash = self.number() ^ u64::from(parent) << 32;
        let mut last = 0;
        if let Self::Name(name) = self {
            let (words, rest) = name.as_chunks();
            hash = words.iter().map(|&word| u64::from_le_bytes(word)).fold(hash, mix);
            last = rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        }
        (mix(hash, last) >> 32) as u32
    }
}

/// The root is node 0, so as a child 0 stands for none.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Node {
    /// [`Key::number`] of the key that leads here, and where its name starts.
    number: u64,
    name: u32,
    parent: u32,
    /// [`Key::bit`] of each child, by which most other keys need no hash.
    bits: u64,
    every_member: u32,
    every_item: u32,
    /// The first node of the hash table's bucket that has this node's number, and the next node in
    /// this node's own bucket.
    bucket: u32,
    next: u32,
    is_named: u8,
    /// A path ends here.
    is_end: u8,
}

/// What a walk needs to go on in an array or an object.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Level {
    pub items: u64,
    /// Where its own matches start.
    pub first_match: u32,
    pub is_object: u8,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Header {
    most_nodes: u32,
    /// Besides the root.
    steps: u32,
    name_bytes: u32,
    longest_name: u32,
}

/// The most nodes and bytes of names that some paths can need.
#[derive(Clone, Copy)]
pub struct Size {
    nodes: usize,
    name_bytes: usize,
}

impl Size {
    pub const EMPTY: Self = Self { nodes: 1, name_bytes: 0 };

    #[inline]
    pub fn with(self, path: &[u8]) -> Self {
        let steps = 1 + path.iter().filter(|byte| matches!(byte, b'.' | b'[')).count();
        let name_bytes = self.name_bytes.saturating_add(path.len());
        Self { nodes: self.nodes.saturating_add(steps), name_bytes }
    }

    pub fn fits(self, room: Self) -> bool {
        self.nodes <= room.nodes && self.name_bytes <= room.name_bytes
    }

    /// Of the block. None if that is more than its numbers can count.
    #[inline]
    pub fn bytes(self) -> Option<usize> {
        const EACH: usize = size_of::<Node>() + size_of::<Level>() + size_of::<Match>();
        let bytes = self.nodes.checked_mul(EACH)?.checked_add(self.name_bytes)?;
        bytes.checked_add(size_of::<Header>()).filter(|&bytes| u32::try_from(bytes).is_ok())
    }
}

/// The number of a node.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Match(u32);

pub struct Paths<'p> {
    header: &'p mut Header,
    nodes: &'p mut [Node],
    names: &'p mut [u8],
    /// The nodes that match each value from the outermost to the present one. The first is the root.
    matches: &'p mut [Match],
    pub levels: &'p mut [Level],
}

impl<'p> Paths<'p> {
    /// Writes a block with no paths yet. `len` is the size in bytes.
    #[inline]
    pub fn write_none(size: Size, len: usize, out: &mut Sink) {
        out.extend(bytemuck::bytes_of(&Header {
            most_nodes: size.nodes as u32,
            ..Header::zeroed()
        }));
        out.fill(0, len - size_of::<Header>());
    }

    /// The paths in such a block.
    #[inline]
    pub fn of(mut block: &'p mut [u8]) -> Self {
        fn cut<'p, T: Pod>(block: &mut &'p mut [u8], count: usize) -> &'p mut [T] {
            let bytes = block.split_off_mut(..count * size_of::<T>());
            bytemuck::cast_slice_mut(bytes.expect("the block has its size"))
        }
        let header = &mut cut::<Header>(&mut block, 1)[0];
        let count = header.most_nodes as usize;
        let (nodes, matches) = (cut(&mut block, count), cut(&mut block, count));
        Self { header, nodes, matches, levels: cut(&mut block, count), names: block }
    }

    #[inline]
    pub fn add(&mut self, path: &[u8], allows_wildcards: bool) -> Result<(), BadPath> {
        let (mut node, mut at) = (0, 0);
        while at < path.len() {
            let step;
            (step, at) = step_at(path, at)?;
            let free = &mut self.names[self.header.name_bytes as usize..];
            node = match step {
                Step::Name(name) => {
                    free[..name.len()].copy_from_slice(name);
                    self.add_child(node, name.len() as u64, true)
                }
                Step::Quoted(literal) => {
                    literal.copy_value(free);
                    self.add_child(node, literal.len as u64, true)
                }
                Step::Index(index) => self.add_child(node, index, false),
                _ if !allows_wildcards => return Err(BadPath::Wildcard),
                Step::EveryMember => self.add_wildcard(node, true),
                Step::EveryItem => self.add_wildcard(node, false),
            };
        }
        self.nodes[node as usize].is_end = 1;
        Ok(())
    }

    fn add_wildcard(&mut self, parent: u32, is_member: bool) -> u32 {
        let parent = &mut self.nodes[parent as usize];
        if wildcard(parent, is_member) == 0 {
            self.header.steps += 1;
            match is_member {
                true => parent.every_member = self.header.steps,
                false => parent.every_item = self.header.steps,
            }
        }
        wildcard(parent, is_member)
    }

    /// A name has been put after the others.
    #[inline]
    fn add_child(&mut self, parent: u32, number: u64, is_named: bool) -> u32 {
        let (name, is_named) = (self.header.name_bytes, is_named.into());
        let node = Node { number, name, parent, is_named, ..Node::zeroed() };
        let key = self.key_of(&node);
        if let known @ 1.. = self.child(parent, key) {
            return known;
        }
        let (bucket, bit) = (self.bucket(parent, key), key.bit());
        if is_named == 1 {
            self.header.name_bytes += number as u32;
            self.header.longest_name = self.header.longest_name.max(number as u32);
        }
        self.header.steps += 1;
        let new = self.header.steps;
        self.nodes[new as usize] = Node {
            next: self.nodes[bucket].bucket,
            bucket: self.nodes[new as usize].bucket,
            ..node
        };
        self.nodes[bucket].bucket = new;
        self.nodes[parent as usize].bits |= bit;
        new
    }

    #[inline(always)]
    fn key_of(&self, node: &Node) -> Key<'_> {
        match node.is_named {
            0 => Key::Index(node.number),
            _ => Key::Name(&self.names[node.name as usize..][..node.number as usize]),
        }
    }

    #[inline(always)]
    fn bucket(&self, parent: u32, key: Key) -> usize {
        ((u64::from(key.hash(parent)) * self.nodes.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    fn child(&self, parent: u32, key: Key) -> u32 {
        if self.nodes[parent as usize].bits & key.bit() == 0 {
            return 0;
        }
        let mut candidate = self.nodes[self.bucket(parent, key)].bucket;
        while candidate != 0 {
            let node = &self.nodes[candidate as usize];
            if node.parent == parent && self.key_of(node) == key {
                break;
            }
            candidate = node.next;
        }
        candidate
    }

    /// Lists the children, by this key, of the matches `first..end` after those. Gives the end of
    /// that list. With no key, only `*` matches.
    #[inline(always)]
    pub fn follow(&mut self, first: u32, end: u32, key: Option<Key>) -> u32 {
        let mut listed = end;
        for place in first..end {
            let parent = self.matches[place as usize].0;
            let is_member = !matches!(key, Some(Key::Index(_)));
            let wildcard = wildcard(&self.nodes[parent as usize], is_member);
            for child in [wildcard, key.map_or(0, |key| self.child(parent, key))] {
                if child != 0 {
                    self.matches[listed as usize] = Match(child);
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
        matches.iter().any(|node| self.nodes[node.0 as usize].is_end != 0)
    }

    /// A key whose text is longer cannot be one of the names, however it is escaped.
    pub fn longest_key_text(&self) -> usize {
        r"\u0000".len().saturating_mul(self.header.longest_name as usize)
    }

    /// For a single path with no wildcard: its keys, from the one at this depth on.
    pub fn keys(
        &self,
        depth: usize,
    ) -> impl ExactSizeIterator<Item = Key<'_>> + DoubleEndedIterator {
        self.nodes[1..=self.header.steps as usize][depth..].iter().map(|node| self.key_of(node))
    }
}

#[inline(always)]
fn wildcard(node: &Node, is_member: bool) -> u32 {
    if is_member { node.every_member } else { node.every_item }
}

//! Some paths as a trie, in one block of bytes. A hash table finds a node's child by its key, so a
//! key costs the same however many paths there are.
//!
//! With wildcards, several nodes may match one value. The block also has room for the lists of
//! them, and for the levels of a walk. Neither outgrows the number of nodes, as a node has one
//! depth.

use std::mem;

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

    /// Two names of one length, up to [`WORD`] bytes, are the same if this is.
    #[inline(always)]
    fn digest(self) -> u64 {
        let Self::Name(name) = self else { return u64::MAX };
        if let Some(&last) = name.last_chunk::<WORD>() {
            let words =
                name[..name.len() - 1].as_chunks().0.iter().map(|&it| u64::from_le_bytes(it));
            words.fold(u64::from_le_bytes(last), |digest, word| mix(digest) ^ word)
        } else if let (Some(&first), Some(&last)) = (name.first_chunk(), name.last_chunk()) {
            u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last))
        } else if let [first, .., last] | [first @ last] = *name {
            u32::from_le_bytes([first, name[name.len() / 2], last, 0]).into()
        } else {
            0
        }
    }
}

const WORD: usize = 8;

#[inline(always)]
fn mix(word: u64) -> u64 {
    word.wrapping_mul(0x2d35_8dcc_aa6c_78a5).rotate_left(32)
}

/// The root is node 0, so as a child 0 stands for none.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Node {
    /// Of the key that leads here: its number, its digest, and where its name starts.
    number: u64,
    digest: u64,
    name: u32,
    parent: u32,
    /// [`Key::bit`] of each child, by which most other keys need no hash.
    bits: u64,
    every_member: u32,
    every_item: u32,
    /// In its bucket of the hash table.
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
        const EACH: usize = size_of::<Node>() + size_of::<Level>() + 2 * size_of::<NodeId>();
        let bytes = self.nodes.checked_mul(EACH)?.checked_add(self.name_bytes)?;
        bytes.checked_add(size_of::<Header>()).filter(|&bytes| u32::try_from(bytes).is_ok())
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct NodeId(u32);

pub struct Paths<'p> {
    header: &'p mut Header,
    nodes: &'p mut [Node],
    buckets: &'p mut [NodeId],
    names: &'p mut [u8],
    /// The nodes that match each value from the outermost to the present one. The first is the
    /// root.
    matches: &'p mut [NodeId],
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
        let (buckets, levels) = (cut(&mut block, count), cut(&mut block, count));
        Self { header, nodes, buckets, matches, levels, names: block }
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
    #[inline(always)]
    fn add_child(&mut self, parent: u32, number: u64, is_named: bool) -> u32 {
        let name = self.header.name_bytes;
        let key = self.key_of(&Node { number, name, is_named: is_named.into(), ..Node::zeroed() });
        if let known @ 1.. = self.child(parent, key) {
            return known;
        }
        let (digest, bit) = (key.digest(), key.bit());
        if is_named {
            self.header.name_bytes += number as u32;
            self.header.longest_name = self.header.longest_name.max(number as u32);
        }
        self.header.steps += 1;
        let (new, bucket) = (self.header.steps, self.bucket(parent, number, digest));
        let next = mem::replace(&mut self.buckets[bucket], NodeId(new)).0;
        let is_named = is_named.into();
        self.nodes[new as usize] =
            Node { number, digest, name, parent, next, is_named, ..Node::zeroed() };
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
    fn bucket(&self, parent: u32, number: u64, digest: u64) -> usize {
        let hash = mix(mix(digest) ^ number ^ u64::from(parent) << 32) as u32;
        ((u64::from(hash) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    fn child(&self, parent: u32, key: Key) -> u32 {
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

    /// Lists the children, by this key, of the matches `first..end` after those. Gives the end of
    /// that list. With no key, only `*` matches.
    #[inline(always)]
    pub fn follow(&mut self, first: u32, end: u32, key: Option<Key>) -> u32 {
        let mut listed = end;
        for place in first..end {
            let parent = self.matches[place as usize].0;
            let is_member = !matches!(key, Some(Key::Index(_)));
            let wildcard = wildcard(&self.nodes[parent as usize], is_member);
            let named = if let Some(key) = key { self.child(parent, key) } else { 0 };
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

//! From the texts of paths to the block of their trie.

use std::mem;

use bytemuck::Zeroable;

use super::syntax::{BadPath, Step, step_at};
use super::trie::{Header, Node, NodeId, Trie};
use crate::kernel::Sink;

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
        const EACH: usize = size_of::<Node>() + size_of::<NodeId>();
        let bytes = self.nodes.checked_mul(EACH)?.checked_add(self.name_bytes)?;
        bytes.checked_add(size_of::<Header>()).filter(|&bytes| u32::try_from(bytes).is_ok())
    }
}

pub struct Compiler<'c> {
    header: &'c mut Header,
    nodes: &'c mut [Node],
    buckets: &'c mut [NodeId],
    names: &'c mut [u8],
}

impl<'c> Compiler<'c> {
    /// Writes a block with no paths yet. `len` is the size in bytes.
    #[inline]
    pub fn write_none(size: Size, len: usize, out: &mut Sink) {
        out.extend(bytemuck::bytes_of(&Header {
            most_nodes: size.nodes as u32,
            ..Header::zeroed()
        }));
        out.fill(0, len - size_of::<Header>());
    }

    /// Adds to such a block.
    #[inline]
    pub fn of(block: &'c mut [u8]) -> Self {
        let (header, rest) = block.split_at_mut(size_of::<Header>());
        let header: &mut Header = bytemuck::from_bytes_mut(header);
        let (nodes, rest) = rest.split_at_mut(header.most_nodes as usize * size_of::<Node>());
        let (buckets, names) = rest.split_at_mut(header.most_nodes as usize * size_of::<NodeId>());
        let (nodes, buckets) = (bytemuck::cast_slice_mut(nodes), bytemuck::cast_slice_mut(buckets));
        Self { header, nodes, buckets, names }
    }

    #[inline]
    pub fn add(&mut self, path: &[u8], allows_wildcards: bool) -> Result<(), BadPath> {
        let (mut node, mut at, mut depth) = (0, 0, 0);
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
                Step::EveryMember => self.add_wildcard(node, depth, true),
                Step::EveryItem => self.add_wildcard(node, depth, false),
            };
            depth += 1;
        }
        self.header.depth = self.header.depth.max(depth);
        self.nodes[node as usize].is_end = 1;
        Ok(())
    }

    fn add_wildcard(&mut self, parent: u32, depth: u32, is_member: bool) -> u32 {
        self.header.wildcard_depths |= 1_u32.checked_shl(depth).unwrap_or(u32::MAX);
        let parent = &mut self.nodes[parent as usize];
        if parent.wildcard(is_member) == 0 {
            self.header.steps += 1;
            match is_member {
                true => parent.every_member = self.header.steps,
                false => parent.every_item = self.header.steps,
            }
        }
        parent.wildcard(is_member)
    }

    /// A name has been put after the others.
    #[inline(always)]
    fn add_child(&mut self, parent: u32, number: u64, is_named: bool) -> u32 {
        let name = self.header.name_bytes;
        let trie = Trie {
            header: self.header,
            nodes: self.nodes,
            buckets: self.buckets,
            names: self.names,
        };
        let key = trie.key_of(&Node { number, name, is_named: is_named.into(), ..Node::zeroed() });
        if let known @ 1.. = trie.child(parent, key) {
            return known;
        }
        let (digest, bit) = (key.digest(), key.bit());
        let bucket = trie.bucket(parent, number, digest);
        if is_named {
            self.header.name_bytes += number as u32;
            self.header.longest_name = self.header.longest_name.max(number as u32);
        }
        self.header.steps += 1;
        let new = self.header.steps;
        let next = mem::replace(&mut self.buckets[bucket], NodeId(new)).0;
        let is_named = is_named.into();
        self.nodes[new as usize] =
            Node { number, digest, name, parent, next, is_named, ..Node::zeroed() };
        self.nodes[parent as usize].bits |= bit;
        new
    }
}

//! What a regex means, with its flags applied.

use bytemuck::{Pod, Zeroable};

use crate::kernel::ByteSet;
use crate::regex::Result;
use crate::regex::assertion::Assertion;
use crate::regex::class::{Class, Range, Wide};
use crate::regex::fault::Part;
use crate::regex::pool::{List, Pool, Section};
use crate::regex::program::{NO_WIDE, Nest, UNBOUNDED};

#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Item(u8);

/// Each says which fields of its [`Node`] it uses.
impl Item {
    /// The `parts` of the tree's text, which may be none. `variant` is 1 if ASCII's case is
    /// ignored, and then the text is in lower case.
    pub const TEXT: Self = Self(0);
    /// One member of the set `index`, or of the wide members `wide`.
    pub const CLASS: Self = Self(1);
    /// The assertion `variant`.
    pub const ASSERTION: Self = Self(2);
    /// The nodes `parts`, one after another.
    pub const SEQUENCE: Self = Self(3);
    /// Any of the nodes `parts`, the first preferred.
    pub const ALTERNATION: Self = Self(4);
    /// The rest have one part. This is `min` to `max` passes of it, by the [`Greed`] `variant`.
    pub const REPEAT: Self = Self(5);
    /// The group `index`, from 0.
    pub const GROUP: Self = Self(6);
    /// A nested match, of the [`Nest`] `variant`.
    pub const NESTED: Self = Self(7);
    /// One alternative of a look-behind, which must end where it is tried.
    pub const BEHIND: Self = Self(8);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Greed(pub u8);

impl Greed {
    pub const GREEDY: Self = Self(0);
    pub const LAZY: Self = Self(1);
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(8))]
pub struct Node {
    pub item: Item,
    pub variant: u8,
    /// How deep groups and repeats nest in it.
    pub levels: u16,
    pub parts: Section,
    pub index: u32,
    pub wide: u32,
    pub min: u32,
    pub max: u32,
    /// The fewest and the most bytes that it takes.
    pub shortest: u32,
    pub longest: u32,
    /// Its states, with repeats written out.
    pub size: u32,
}

impl Node {
    pub fn empty() -> Self {
        Self::text(Section::default(), false)
    }

    pub fn text(parts: Section, is_caseless: bool) -> Self {
        let (variant, len) = (is_caseless.into(), parts.len);
        Self { variant, parts, shortest: len, longest: len, size: len.max(1), ..Self::zeroed() }
    }

    pub fn assertion(assertion: Assertion) -> Self {
        Self { item: Item::ASSERTION, variant: assertion.0, size: 1, ..Self::zeroed() }
    }

    pub fn is_empty(&self) -> bool {
        self.item == Item::TEXT && self.parts.len == 0
    }

    pub fn is_caseless(&self) -> bool {
        self.variant != 0
    }

    /// Whether it is a class, or a text that could be one.
    pub fn is_single(&self) -> bool {
        self.item == Item::CLASS || self.item == Item::TEXT && self.parts.len == 1
    }

    /// Whether a match of it is a match of its one part.
    pub fn is_wrapper(&self) -> bool {
        self.item == Item::GROUP || self.item == Item::NESTED && Nest(self.variant) == Nest::ATOMIC
    }
}

pub struct Tree<'w> {
    /// The parts of a node lie together, and before it.
    pub nodes: List<'w, Node>,
    /// The parts of the nodes that are still being read.
    pub pending: List<'w, Node>,
    pub text: List<'w, u8>,
    /// Each group's name, which may be empty, as a part of the source.
    pub names: List<'w, Section>,
    pub sets: List<'w, ByteSet>,
    pub wides: List<'w, Wide>,
    /// Those of the `wides`, and after them those of a class that is being read.
    pub ranges: List<'w, Range>,
    /// By the option, or by a `(?u)` anywhere.
    pub is_unicode: bool,
    /// See [`Regex::label`](crate::regex::Regex::label).
    pub label: u8,
    /// By a hash of their content, the indexes of some sets and some wide members.
    recent_sets: [u32; 64],
    recent_wides: [u32; 64],
}

impl<'w> Tree<'w> {
    pub fn new(pool: &mut Pool<'w>) -> Self {
        Self {
            nodes: pool.list(Part::Nodes),
            pending: pool.list(Part::Pending),
            text: pool.list(Part::Text),
            names: pool.list(Part::Names),
            sets: pool.list(Part::Sets),
            wides: pool.list(Part::Classes),
            ranges: pool.list(Part::Ranges),
            is_unicode: false,
            label: 0,
            recent_sets: [0; 64],
            recent_wides: [0; 64],
        }
    }

    pub fn clear(&mut self) {
        self.nodes.truncate(0);
        self.pending.truncate(0);
        self.text.truncate(0);
        self.names.truncate(0);
        self.sets.truncate(0);
        self.wides.truncate(0);
        self.ranges.truncate(0);
        self.is_unicode = false;
    }

    pub fn parts(&self, node: &Node) -> &[Node] {
        &self.nodes[node.parts.range()]
    }

    /// The part of a node that has one.
    pub fn inside(&self, node: &Node) -> &Node {
        &self.nodes[node.parts.start as usize]
    }

    pub fn text_of(&self, node: &Node) -> &[u8] {
        &self.text[node.parts.range()]
    }

    pub fn class(&self, node: &Node) -> Class<'_> {
        let (bytes, wide) = (&self.sets[node.index as usize], self.wides.get(node.wide as usize));
        Class { bytes, wide, ranges: &self.ranges }
    }

    /// The bytes that match the first of a text.
    pub fn first_of(&self, text: &Node) -> ByteSet {
        let byte = self.text_of(text)[0];
        let other = if text.is_caseless() { byte.to_ascii_uppercase() } else { byte };
        ByteSet::single(byte).union(&ByteSet::single(other))
    }

    /// The index of a set. Most repeated ones are stored once.
    pub fn add_set(&mut self, set: ByteSet) -> Result<u32> {
        let words: [u64; 4] = bytemuck::cast(set);
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(23) ^ word).wrapping_mul(0x2d35_8dcc_aa6c_78a5)
        };
        let recent = &mut self.recent_sets[(words.into_iter().fold(0, mix) >> 58) as usize];
        if self.sets.get(*recent as usize) != Some(&set) {
            *recent = self.sets.push(set)?;
        }
        Ok(*recent)
    }

    /// The same for the wide members that are the ranges from `from` on.
    pub fn add_wide(&mut self, from: usize) -> Result<u32> {
        let ranges = &self.ranges[from..];
        let recent = &mut self.recent_wides[(ranges[0][0] as usize + ranges.len()) % 64];
        match self.wides.get(*recent as usize) {
            Some(wide) if self.ranges[wide.ranges.range()] == *ranges => self.ranges.truncate(from),
            _ => *recent = self.wides.push(Wide::new(self.ranges.since(from), ranges))?,
        }
        Ok(*recent)
    }

    pub fn byte_class(&mut self, set: ByteSet) -> Result<Node> {
        let (item, index, wide) = (Item::CLASS, self.add_set(set)?, NO_WIDE);
        Ok(Node { item, index, wide, shortest: 1, longest: 1, size: 1, ..Node::zeroed() })
    }

    /// For a node that [`Node::is_single`].
    pub fn as_class(&mut self, node: Node) -> Result<Node> {
        if node.item == Item::CLASS { Ok(node) } else { self.byte_class(self.first_of(&node)) }
    }

    /// Adds to the pending parts of a sequence, which begin at `from`. It joins texts.
    #[inline(always)]
    pub fn append(&mut self, from: usize, node: Node) -> Result<()> {
        match self.pending[from..].last_mut() {
            _ if node.is_empty() => {}
            Some(last)
                if (last.item, node.item, last.variant)
                    == (Item::TEXT, Item::TEXT, node.variant)
                    && last.parts.range().end == node.parts.range().start =>
            {
                let parts = Section { len: last.parts.len + node.parts.len, ..last.parts };
                *last = Node::text(parts, node.is_caseless());
            }
            _ => drop(self.pending.push(node)?),
        }
        Ok(())
    }

    /// Makes a sequence or an alternation of the pending nodes from `from` on.
    pub fn join_pending(&mut self, item: Item, from: usize) -> Result<Node> {
        let node = match self.pending[from..] {
            [] => Node::empty(),
            [only] => only,
            _ => {
                let parts = self.nodes.extend(&self.pending[from..])?;
                self.join(item, parts)
            }
        };
        self.pending.truncate(from);
        Ok(node)
    }

    /// A sequence or an alternation.
    pub fn join(&self, item: Item, parts: Section) -> Node {
        let is_sequence = item == Item::SEQUENCE;
        let mut node = Node { item, parts, ..Node::zeroed() };
        (node.shortest, node.size) = if is_sequence { (0, 0) } else { (u32::MAX, 1) };
        for part in &self.nodes[parts.range()] {
            (node.shortest, node.longest) = match is_sequence {
                true => (
                    node.shortest.saturating_add(part.shortest),
                    node.longest.saturating_add(part.longest),
                ),
                false => (node.shortest.min(part.shortest), node.longest.max(part.longest)),
            };
            node.levels = node.levels.max(part.levels);
            node.size = node.size.saturating_add(part.size);
        }
        node
    }

    /// A node with one part, and that one's lengths.
    pub fn wrap(&mut self, item: Item, variant: u8, inside: Node) -> Result<Node> {
        let parts = self.nodes.extend(&[inside])?;
        Ok(Node { item, variant, parts, size: inside.size.saturating_add(2), ..inside })
    }

    pub fn nest(&mut self, nest: Nest, inside: Node) -> Result<Node> {
        let node = self.wrap(Item::NESTED, nest.0, inside)?;
        Ok(if nest == Nest::ATOMIC { node } else { Node { shortest: 0, longest: 0, ..node } })
    }

    pub fn repeat(&mut self, inside: Node, [min, max]: [u32; 2], greed: Greed) -> Result<Node> {
        // A second pass of what takes nothing would change nothing.
        let [min, max] = if inside.longest == 0 { [min.min(1), max.min(1)] } else { [min, max] };
        let (copies, choices) = match (min, max) {
            (_, 0) => return Ok(Node::empty()),
            (1, 1) => return Ok(inside),
            (_, UNBOUNDED) => (min.max(1), 1),
            _ => (max, max - min),
        };
        Ok(Node {
            min,
            max,
            levels: inside.levels + 1,
            shortest: inside.shortest.saturating_mul(min),
            longest: inside.longest.saturating_mul(max),
            size: inside.size.saturating_mul(copies).saturating_add(choices),
            ..self.wrap(Item::REPEAT, greed.0, inside)?
        })
    }
}

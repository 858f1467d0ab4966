//! Which bytes a part of a regex takes, and how common those are.

use crate::kernel::ByteSet;
use crate::kernel::chars::NOT_ASCII;
use crate::regex::prefilter::WINDOW;
use crate::regex::syntax::tree::{Item, Node, Tree};
use crate::utf8::lenient;

/// About how often each byte comes in 1,000 of prose, code or logs.
static FREQUENCIES: [u8; 256] = {
    let kinds = [
        (ByteSet::ALL, 1),
        (ByteSet::GRAPH, 3),
        (NOT_ASCII, 10),
        (ByteSet::LOWER.union(&ByteSet::DIGIT).union(&ByteSet::of(b".,/-\n")), 12),
        (ByteSet::of(b"jqxz"), 2),
        (ByteSet::of(b"cdhlmu"), 25),
        (ByteSet::of(b"aeinorst"), 55),
        (ByteSet::range(0xC2, 0xEF), 100),
        (ByteSet::of(b" "), 150),
    ];
    let (mut frequencies, mut index) = ([0; 256], 0);
    while index < 256 * kinds.len() {
        if kinds[index / 256].0.contains(index as u8) {
            frequencies[index % 256] = kinds[index / 256].1;
        }
        index += 1;
    }
    frequencies
};

/// For each of some bytes in a row, the values that it may have.
#[derive(Clone, Copy)]
pub struct Window {
    pub sets: [ByteSet; WINDOW],
    pub len: usize,
    /// Nothing more can be added.
    pub is_closed: bool,
}

/// What the choice of probes needs to know of a set.
pub struct Survey {
    /// In 1,000 bytes.
    pub frequency: u32,
    pub count: u32,
    /// Its first and its last member.
    pub pair: [u8; 2],
}

impl Survey {
    #[inline]
    pub fn of(set: &ByteSet) -> Self {
        let mut it = Self { frequency: 0, count: 0, pair: [0; 2] };
        set.try_each_member(|byte| {
            it.pair = [if it.count == 0 { byte } else { it.pair[0] }, byte];
            it.count += 1;
            it.frequency = 1000.min(it.frequency + u32::from(FREQUENCIES[usize::from(byte)]));
            (it.frequency < 1000).then_some(())
        });
        it
    }
}

impl Window {
    pub const EMPTY: Self = Self { sets: [ByteSet::EMPTY; WINDOW], len: 0, is_closed: false };

    /// `add` adds the values of one more byte.
    #[inline]
    fn push(&mut self, add: impl FnOnce(&mut ByteSet)) {
        if !self.is_closed {
            add(&mut self.sets[self.len]);
            self.len += 1;
            self.is_closed = self.len == WINDOW;
        }
    }

    /// Adds the bytes that a node starts with. It closes where their count can vary.
    pub fn spell(&mut self, tree: &Tree, node: &Node) {
        match node.item {
            _ if self.is_closed || node.longest == 0 => {}
            _ if node.shortest == 0 => self.is_closed = true,
            Item::TEXT => {
                for byte in tree.text_of(node).chunks(1).take(WINDOW) {
                    self.push(|set| add_text(byte, node.is_caseless(), set));
                }
            }
            Item::CLASS => self.spell_class(tree, node),
            Item::ALTERNATION => self.spell_any(tree.parts(node), |it, part| it.spell(tree, part)),
            Item::REPEAT => {
                (0..WINDOW.min(node.min as usize))
                    .for_each(|_| self.spell(tree, tree.inside(node)));
                self.is_closed |= node.min != node.max;
            }
            _ => tree.parts(node).iter().for_each(|part| self.spell(tree, part)),
        }
    }

    fn spell_any<T>(
        &mut self,
        branches: impl IntoIterator<Item = T>,
        spell: impl Fn(&mut Self, T),
    ) {
        let (start, mut ends, mut is_closed) = (self.len, [WINDOW, 0], false);
        for branch in branches {
            (self.len, self.is_closed) = (start, false);
            spell(self, branch);
            ends = [ends[0].min(self.len), ends[1].max(self.len)];
            is_closed |= self.is_closed;
        }
        (self.len, self.is_closed) = (ends[0], is_closed || ends[0] != ends[1]);
    }

    /// A few wide characters, such as the cases of a letter, are spelt out.
    #[inline(never)]
    fn spell_class(&mut self, tree: &Tree, node: &Node) {
        const FEW: usize = 8;
        let class = tree.class(node);
        let ranges = class.wide.map_or(&[][..], |wide| &class.ranges[wide.ranges.range()]);
        let codes = ranges.iter().flat_map(|&[start, end]| start..end);
        if class.wide.is_none()
            || *class.bytes != ByteSet::EMPTY
            || codes.clone().nth(FEW).is_some()
        {
            self.push(|set| *set = set.union(&class.first_bytes()));
            self.is_closed |= class.wide.is_some();
            return;
        }
        self.spell_any(codes.map(lenient::encode), |it, (bytes, len)| {
            bytes[..len].iter().for_each(|&byte| it.push(|set| set.insert(byte)));
        });
    }
}

/// Adds every byte that a node may take before it comes to `stop`. `None` if it does come to that.
pub fn add_bytes(tree: &Tree, node: &Node, stop: &Node, bytes: &mut ByteSet) -> Option<()> {
    match node.item {
        _ if std::ptr::eq(node, stop) => return None,
        Item::TEXT => add_text(tree.text_of(node), node.is_caseless(), bytes),
        Item::CLASS => {
            let class = tree.class(node);
            *bytes =
                bytes.union(class.bytes).union(&class.wide.map_or(ByteSet::EMPTY, |_| NOT_ASCII));
        }
        Item::NESTED if !node.is_wrapper() => {}
        _ => tree.parts(node).iter().try_for_each(|part| add_bytes(tree, part, stop, bytes))?,
    }
    Some(())
}

#[inline]
fn add_text(text: &[u8], is_caseless: bool, bytes: &mut ByteSet) {
    for &byte in text {
        bytes.insert(byte);
        if is_caseless {
            bytes.insert(byte.to_ascii_uppercase());
        }
    }
}

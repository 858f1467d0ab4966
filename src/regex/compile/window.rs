//! Chooses the [`Prefilter`] of a regex: the rarest few bytes in a row that every match holds.

use bytemuck::Zeroable;

use crate::kernel::ByteSet;
use crate::kernel::chars::NOT_ASCII;
use crate::regex::assertion::Assertion;
use crate::regex::prefilter::{Landmark, Prefilter, WINDOW};
use crate::regex::program::UNBOUNDED;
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
struct Window {
    sets: [ByteSet; WINDOW],
    len: usize,
    /// Nothing more can be added.
    is_closed: bool,
}

/// The part of a match that comes before some place.
#[derive(Clone, Copy)]
struct Prefix {
    bytes: ByteSet,
    shortest: u32,
    longest: u32,
}

struct Chooser<'t, 'w> {
    tree: &'t Tree<'w>,
    so_far: Prefix,
    /// The window that is being filled, and what comes before it.
    open: Option<(Window, Prefix)>,
    best: Prefilter,
    /// The share of all places that the best lets through, times 1,000 cubed.
    best_score: u64,
}

pub fn choose(tree: &Tree, root: &Node) -> Prefilter {
    let so_far = Prefix { bytes: ByteSet::EMPTY, shortest: 0, longest: 0 };
    let mut chooser =
        Chooser { tree, so_far, open: None, best: Prefilter::zeroed(), best_score: 600_000_000 };
    if chooser.visit(root).is_some() {
        chooser.close();
    }
    chooser.best
}

impl Chooser<'_, '_> {
    /// Goes through the parts that every match has, in order. `None` if the rest does not matter.
    fn visit(&mut self, node: &Node) -> Option<()> {
        if node.item == Item::SEQUENCE || node.is_wrapper() {
            return self.tree.parts(node).iter().try_for_each(|part| self.visit(part));
        }
        match (node.item, Assertion(node.variant)) {
            // There is one place to try.
            (Item::ASSERTION, Assertion::START | Assertion::ORIGIN) if self.so_far.longest == 0 => {
                None
            }
            (Item::ASSERTION, Assertion::END) => {
                self.close();
                // Going back from the end stops soon, unless a match may hold nearly anything.
                let Prefix { bytes, longest, .. } = self.so_far;
                if longest != UNBOUNDED || bytes != ByteSet::ALL {
                    self.best = after(self.so_far, Landmark::END);
                }
                None
            }
            _ => {
                self.add(node);
                Some(())
            }
        }
    }

    #[inline(never)]
    fn add(&mut self, node: &Node) {
        let empty = Window { sets: [ByteSet::EMPTY; WINDOW], len: 0, is_closed: false };
        let (window, _) = self.open.get_or_insert((empty, self.so_far));
        window.spell(self.tree, node);
        if window.is_closed {
            self.close();
        }
        let Prefix { bytes, shortest, longest } = &mut self.so_far;
        add_bytes(self.tree, node, bytes);
        *shortest = shortest.saturating_add(node.shortest);
        *longest = longest.saturating_add(node.longest);
    }

    fn close(&mut self) {
        let Some((Window { sets, len: len @ 1.., .. }, prefix)) = self.open.take() else { return };
        let mut ranked = [(1000, 0); WINDOW];
        for offset in 0..len {
            ranked[offset] = (frequency(&sets[offset]), offset);
        }
        ranked[..len].sort_unstable();
        // Past a prefix of varying length, each hit leaves several places to try.
        let doubt = if prefix.shortest == prefix.longest { 1 } else { 3 };
        let score = doubt * ranked[..3].iter().map(|it| u64::from(it.0)).product::<u64>();
        if score >= self.best_score {
            return;
        }
        let offsets = [0, 1, 2].map(|rank: usize| ranked[rank.min(len - 1)].1);
        let is_one_byte =
            |set: &&ByteSet| set.members().nth(1).is_none() && **set != ByteSet::EMPTY;
        let literal_len = sets[..len].iter().take_while(is_one_byte).count();
        let landmark = match len {
            // The first byte of a match is always looked for.
            1 if prefix.longest == 0 => Landmark::NONE,
            _ if offsets.iter().all(|&offset| offset < literal_len) => Landmark::LITERAL,
            _ => Landmark::PROBES,
        };
        (self.best, self.best_score) = (after(prefix, landmark), score);
        self.best.offsets = offsets.map(|offset| offset as u8);
        self.best.probes = offsets.map(|offset| sets[offset]);
        self.best.len = if landmark == Landmark::LITERAL { literal_len } else { len } as u32;
        for (byte, set) in self.best.literal.iter_mut().zip(&sets[..literal_len]) {
            *byte = set.members().next().unwrap_or_default();
        }
    }
}

fn after(Prefix { bytes, shortest, longest }: Prefix, landmark: Landmark) -> Prefilter {
    Prefilter {
        landmark,
        before: bytes,
        nearest: shortest,
        furthest: longest,
        ..Prefilter::zeroed()
    }
}

fn frequency(set: &ByteSet) -> u16 {
    let add = |sum: u16, byte: u8| {
        Some(sum + u16::from(FREQUENCIES[usize::from(byte)])).filter(|&sum| sum < 1000)
    };
    set.members().try_fold(0, add).unwrap_or(1000)
}

impl Window {
    fn push(&mut self, set: &ByteSet) {
        if !self.is_closed {
            self.sets[self.len] = self.sets[self.len].union(set);
            self.len += 1;
            self.is_closed = self.len == WINDOW;
        }
    }

    /// Adds the bytes that a node starts with. It closes where their count can vary.
    fn spell(&mut self, tree: &Tree, node: &Node) {
        match node.item {
            _ if self.is_closed || node.longest == 0 => {}
            _ if node.shortest == 0 => self.is_closed = true,
            Item::TEXT => (0..WINDOW.min(node.parts.len as usize))
                .for_each(|offset| self.push(&tree.cases_of(node, offset))),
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
            self.push(&class.first_bytes());
            self.is_closed |= class.wide.is_some();
            return;
        }
        self.spell_any(codes.map(lenient::encode), |it, (bytes, len)| {
            bytes[..len].iter().for_each(|&byte| it.push(&ByteSet::single(byte)));
        });
    }
}

/// Adds every byte that a node may take.
fn add_bytes(tree: &Tree, node: &Node, bytes: &mut ByteSet) {
    match node.item {
        _ if node.longest == 0 => {}
        Item::TEXT => {
            for &byte in tree.text_of(node) {
                let other = if node.is_caseless() { byte.to_ascii_uppercase() } else { byte };
                *bytes = bytes.with(byte).with(other);
            }
        }
        Item::CLASS => {
            let class = tree.class(node);
            *bytes =
                bytes.union(class.bytes).union(&class.wide.map_or(ByteSet::EMPTY, |_| NOT_ASCII));
        }
        _ => tree.parts(node).iter().for_each(|part| add_bytes(tree, part, bytes)),
    }
}

//! Chooses the [`Prefilter`] of a regex: the rarest few bytes in a row that every match holds.

use super::factor::lead_text;
use super::trie::Trie;
use crate::kernel::chars::NOT_ASCII;
use crate::kernel::{Buckets, ByteSet};
use crate::regex::Result;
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
    shortest: u32,
    longest: u32,
}

/// Shares of all places are counted in billionths. A landmark that lets more through is no use,
const USELESS: u64 = 600_000_000;
/// and one that lets fewer through is not worth improving.
const GOOD: u64 = 500_000;
/// Buckets are for up to so many alternatives, and an automaton for more.
const MOST_IN_BUCKETS: usize = 64;

struct Chooser<'t, 'w> {
    tree: &'t Tree<'w>,
    root: &'t Node,
    so_far: Prefix,
    /// The window that is being filled, what comes before it, and its first node.
    window: Window,
    prefix: Prefix,
    opening: Option<&'t Node>,
    best: &'t mut Prefilter,
    /// The share of all places that the best lets through, and its first node.
    best_share: u64,
    best_opening: Option<&'t Node>,
}

/// Fills a zeroed prefilter. If its landmark is to be a list of words, this adds them to the trie.
pub fn choose(tree: &Tree, root: &Node, best: &mut Prefilter, trie: &mut Trie) -> Result<()> {
    let so_far = Prefix { shortest: 0, longest: 0 };
    let (window, opening, best_opening) = (Window::EMPTY, None, None);
    let mut chooser = Chooser {
        tree,
        root,
        so_far,
        window,
        prefix: so_far,
        opening,
        best,
        best_share: USELESS,
        best_opening,
    };
    if chooser.visit(root).is_some() {
        chooser.close();
    }
    let Chooser { best_opening: Some(opening), best_share, best, .. } = chooser else {
        return Ok(());
    };
    if best.nearest != best.furthest {
        add_bytes(tree, root, opening, &mut best.before);
    }
    if best_share <= GOOD || opening.item != Item::ALTERNATION {
        return Ok(());
    }
    match tree.parts(opening) {
        branches if branches.len() <= MOST_IN_BUCKETS => fill_buckets(tree, branches, best),
        branches if branches.iter().all(|it| lead_text(&tree.nodes, it).is_some()) => {
            (best.landmark, best.len) = (Landmark::WORDS, 1);
            for text in branches.iter().filter_map(|it| lead_text(&tree.nodes, it)) {
                trie.is_caseless |= text.is_caseless();
                trie.add(&tree.text_of(text)[..WINDOW.min(text.parts.len as usize)], 0)?;
            }
        }
        _ => {}
    }
    Ok(())
}

/// Unlike the probes, buckets keep the bytes of one alternative together.
fn fill_buckets(tree: &Tree, branches: &[Node], prefilter: &mut Prefilter) {
    let mut len = prefilter.buckets.len();
    for (branch, bucket) in branches.iter().zip((0..Buckets::COUNT).cycle()) {
        let mut window = Window::EMPTY;
        window.spell(tree, branch);
        len = len.min(window.len);
        for (buckets, set) in prefilter.buckets.iter_mut().zip(&window.sets) {
            if Survey::of(set).count > 16 {
                return;
            }
            set.try_each_member(|byte| {
                buckets.add(bucket, byte);
                Some(())
            });
        }
    }
    if len > 1 {
        prefilter.buckets[len..].fill(Buckets::FULL);
        (prefilter.landmark, prefilter.len) = (Landmark::BUCKETS, len as u32);
    }
}

impl<'t> Chooser<'t, '_> {
    /// Goes through the parts that every match has, in order. `None` if the rest does not matter.
    fn visit(&mut self, node: &'t Node) -> Option<()> {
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
                // Going back from the end stops soon, unless a match may hold anything.
                let (Prefix { shortest, longest }, mut bytes) = (self.so_far, ByteSet::EMPTY);
                add_bytes(self.tree, self.root, node, &mut bytes);
                if longest != UNBOUNDED || bytes != ByteSet::ALL {
                    (self.best.landmark, self.best.len) = (Landmark::END, 0);
                    (self.best.nearest, self.best.furthest) = (shortest, longest);
                    (self.best_share, self.best_opening) = (0, Some(node));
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
    fn add(&mut self, node: &'t Node) {
        if self.opening.is_none() && node.shortest > 0 && self.best_share > GOOD / 10 {
            (self.window, self.prefix, self.opening) = (Window::EMPTY, self.so_far, Some(node));
        }
        if self.opening.is_some() {
            self.window.spell(self.tree, node);
        }
        if self.window.is_closed {
            self.close();
        }
        let Prefix { shortest, longest } = &mut self.so_far;
        *shortest = shortest.saturating_add(node.shortest);
        *longest = longest.saturating_add(node.longest);
    }

    fn close(&mut self) {
        let Some(opening) = self.opening.take() else { return };
        let (sets, prefix) = (&self.window.sets[..self.window.len], &self.prefix);
        // The frequencies and offsets of the three rarest. A common byte is not worth a test.
        let (mut rarest, mut literal, mut literal_len) = ([(1000, 0); 3], [0; WINDOW], 0);
        for (offset, set) in sets.iter().enumerate() {
            let survey = Survey::of(set);
            let mut it = (survey.frequency, offset);
            if survey.count == 1 && literal_len == offset {
                (literal[offset], literal_len) = (survey.pair[0], offset + 1);
            }
            for rank in &mut rarest {
                (*rank, it) = (it.min(*rank), it.max(*rank));
            }
        }
        // Past a prefix of varying length, each hit leaves several places to try.
        let doubt = if prefix.shortest == prefix.longest { 1 } else { 3 };
        let share = doubt * rarest.iter().map(|it| u64::from(it.0)).product::<u64>();
        // Many alternatives have every byte, but their automaton still tells them from the rest.
        let is_list = opening.item == Item::ALTERNATION && opening.parts.len > 2 && sets.len() > 1;
        let share = if is_list { share.min(4 * GOOD) } else { share };
        if share >= self.best_share {
            return;
        }
        let offsets =
            rarest.map(|(frequency, offset)| if frequency < 600 { offset } else { rarest[0].1 });
        let probes = offsets.map(|offset| Survey::of(&sets[offset]));
        let has_pairs = probes.iter().all(|it| matches!(it.count, 1..=2));
        (self.best.landmark, self.best.len) = match sets.len() {
            // The first byte of a match is always looked for.
            1 if prefix.longest == 0 && literal_len == 0 => (Landmark::NONE, 0),
            _ if offsets.iter().all(|&offset| offset < literal_len) => {
                (Landmark::LITERAL, literal_len as u32)
            }
            len if has_pairs => (Landmark::PAIRS, len as u32),
            len => (Landmark::PROBES, len as u32),
        };
        (self.best.nearest, self.best.furthest) = (prefix.shortest, prefix.longest);
        self.best.literal = literal;
        self.best.pairs[..3].copy_from_slice(&probes.map(|it| it.pair));
        self.best.offsets = offsets.map(|offset| offset as u8);
        self.best.probes = offsets.map(|offset| sets[offset]);
        (self.best_share, self.best_opening) = (share, Some(opening));
    }
}

/// What the choice of probes needs to know of a set.
struct Survey {
    /// In 1,000 bytes.
    frequency: u32,
    count: u32,
    /// Its first and its last member.
    pair: [u8; 2],
}

impl Survey {
    #[inline]
    fn of(set: &ByteSet) -> Self {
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
    const EMPTY: Self = Self { sets: [ByteSet::EMPTY; WINDOW], len: 0, is_closed: false };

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
    fn spell(&mut self, tree: &Tree, node: &Node) {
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
fn add_bytes(tree: &Tree, node: &Node, stop: &Node, bytes: &mut ByteSet) -> Option<()> {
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

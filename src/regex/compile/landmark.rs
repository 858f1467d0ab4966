//! Chooses the [`Prefilter`] of a regex: the rarest few bytes in a row that every match holds.

use super::alternatives::{MOST_IN_BUCKETS, fill_buckets, fill_trie};
use super::trie::Trie;
use super::window::{Survey, Window, add_bytes};
use crate::kernel::ByteSet;
use crate::regex::Result;
use crate::regex::assertion::Assertion;
use crate::regex::prefilter::{Landmark, Prefilter, WINDOW};
use crate::regex::program::UNBOUNDED;
use crate::regex::syntax::tree::{Item, Node, Tree};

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

struct Chooser<'t, 'w> {
    tree: &'t Tree<'w>,
    root: &'t Node,
    so_far: Prefix,
    /// There is an anchor at the start, and it was the last part.
    has_anchor: bool,
    follows_anchor: bool,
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
        has_anchor: false,
        follows_anchor: false,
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
    if best_share > GOOD && opening.item == Item::ALTERNATION {
        match tree.parts(opening) {
            branches if branches.len() <= MOST_IN_BUCKETS => fill_buckets(tree, branches, best),
            branches => fill_trie(tree, branches, best, trie)?,
        }
    }
    if best.nearest != best.furthest {
        add_bytes(tree, root, opening, &mut best.before);
    }
    Ok(())
}

impl<'t> Chooser<'t, '_> {
    /// Goes through the parts that every match has, in order. `None` if the rest does not matter.
    fn visit(&mut self, node: &'t Node) -> Option<()> {
        if node.item == Item::SEQUENCE || node.is_wrapper() {
            return self.tree.parts(node).iter().try_for_each(|part| self.visit(part));
        }
        match (node.item, Assertion(node.variant)) {
            (Item::ASSERTION, Assertion::START | Assertion::ORIGIN) if self.so_far.longest == 0 => {
                (self.has_anchor, self.follows_anchor) = (true, true);
                Some(())
            }
            _ if std::mem::take(&mut self.follows_anchor) && !skips_anything(self.tree, node) => {
                None
            }
            (Item::ASSERTION, Assertion::END) => {
                self.close();
                // Going back from the end stops soon, unless a match may hold anything.
                let (Prefix { shortest, longest }, mut bytes) = (self.so_far, ByteSet::EMPTY);
                add_bytes(self.tree, self.root, node, &mut bytes);
                if !self.has_anchor && (longest != UNBOUNDED || bytes != ByteSet::ALL) {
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
        // Many alternatives have every byte, but buckets or an automaton still tell them from the rest.
        let branches =
            if opening.item == Item::ALTERNATION { opening.parts.len as usize } else { 0 };
        let is_list = branches > MOST_IN_BUCKETS || branches > 2 && sets.len() > 1;
        let share = if is_list { share.min(4 * GOOD) } else { share };
        if share >= self.best_share {
            return;
        }
        let offsets =
            rarest.map(|(frequency, offset)| if frequency < 600 { offset } else { rarest[0].1 });
        self.best.probes = offsets.map(|offset| self.window.sets[offset]);
        let probes = self.best.probes.each_ref().map(Survey::of);
        let has_pairs = probes.iter().all(|it| matches!(it.count, 1..=2));
        (self.best.landmark, self.best.len) = match sets.len() {
            0 => (Landmark::NONE, 0),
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
        (self.best_share, self.best_opening) = (share, Some(opening));
    }
}

/// After an anchor there is one place to try, so a landmark is no use. But `^.*?` only seems to be
/// anchored: it tries the rest at every place.
fn skips_anything(tree: &Tree, node: &Node) -> bool {
    let is_dot = |it: &Node| {
        it.item == Item::CLASS && Survey::of(&tree.class(it).first_bytes()).frequency == 1000
    };
    node.item == Item::REPEAT && node.shortest == 0 && is_dot(tree.inside(node))
}

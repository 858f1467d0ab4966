//! Landmarks for an alternation, whose branches have too little in common for probes.

use super::trie::Trie;
use super::window::{Survey, Window, add_bytes};
use crate::kernel::Buckets;
use crate::regex::Result;
use crate::regex::prefilter::{Landmark, Prefilter, WINDOW};
use crate::regex::syntax::tree::{Item, Node, Tree};

/// Buckets are for up to so many branches, and an automaton for more.
pub const MOST_IN_BUCKETS: usize = 48;
/// A larger set would fill its bucket.
const MOST_BYTES: u32 = 16;
/// A text of this length is as good as any.
const TELLING: u32 = 4;

/// Buckets keep the first bytes of each branch together. Branches that start alike share one.
pub fn fill_buckets(tree: &Tree, branches: &[Node], prefilter: &mut Prefilter) {
    let (mut len, mut by_first_byte) = (prefilter.buckets.len(), [None; 256]);
    let mut in_turn = (0..Buckets::COUNT as u8).cycle();
    for branch in branches {
        let mut window = Window::EMPTY;
        window.spell(tree, branch);
        len = len.min(window.len);
        let bucket = &mut by_first_byte[usize::from(Survey::of(&window.sets[0]).pair[0])];
        if bucket.is_none() || branches.len() <= Buckets::COUNT {
            *bucket = in_turn.next();
        }
        for (buckets, set) in prefilter.buckets.iter_mut().zip(&window.sets[..len]) {
            let mut count = 0;
            let is_small = set.try_each_member(|byte| {
                buckets.add(bucket.unwrap_or(0).into(), byte);
                count += 1;
                (count <= MOST_BYTES).then_some(())
            });
            if is_small.is_none() {
                return;
            }
        }
    }
    if len > 1 {
        prefilter.buckets[len..].fill(Buckets::FULL);
        (prefilter.landmark, prefilter.len) = (Landmark::BUCKETS, len as u32);
    }
}

/// Adds one text of each branch to the trie, if each has one. The prefilter has what comes before
/// the alternation, and gains what may come before those texts.
pub fn fill_trie(
    tree: &Tree,
    branches: &[Node],
    prefilter: &mut Prefilter,
    trie: &mut Trie,
) -> Result<()> {
    if branches.iter().any(|branch| best_text(tree, branch).is_none()) {
        return Ok(());
    }
    let mut furthest = 0;
    for (before, text) in branches.iter().filter_map(|branch| best_text(tree, branch)) {
        trie.is_caseless |= text.is_caseless();
        trie.add(&tree.text_of(text)[..WINDOW.min(text.parts.len as usize)], 0)?;
        furthest = furthest.max(before.iter().map(|it| it.longest).fold(0, u32::saturating_add));
        for part in before {
            add_bytes(tree, part, text, &mut prefilter.before);
        }
    }
    prefilter.furthest = prefilter.furthest.saturating_add(furthest);
    (prefilter.landmark, prefilter.len) = (Landmark::WORDS, 1);
    Ok(())
}

/// The first text of a branch that is long enough, or else its longest, and the parts before it.
fn best_text<'t>(tree: &'t Tree, branch: &'t Node) -> Option<(&'t [Node], &'t Node)> {
    if branch.is_wrapper() {
        return best_text(tree, tree.inside(branch));
    }
    let parts = if branch.item == Item::SEQUENCE {
        tree.parts(branch)
    } else {
        std::slice::from_ref(branch)
    };
    let texts =
        (0..parts.len()).filter(|&it| parts[it].item == Item::TEXT && !parts[it].is_empty());
    let best = texts.rev().max_by_key(|&it| parts[it].parts.len.min(TELLING))?;
    Some((&parts[..best], &parts[best]))
}

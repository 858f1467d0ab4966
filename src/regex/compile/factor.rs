//! Takes the common first bytes out of a long alternation, so that a match tries few branches.
//! `cat|dog|cow` becomes `c(?:at|ow)|dog`. Gains 3 times on 500 words.

use crate::regex::Result;
use crate::regex::pool::Section;
use crate::regex::syntax::tree::{Item, Node, Tree};

/// So many branches are quick to try one by one.
const FEW: u32 = 8;
/// These two bound how much deeper the tree gets.
const MOST_BYTES: usize = 4;
const MOST_LEVELS: u16 = 2;

/// Gives the new root.
pub fn factor_all(tree: &mut Tree, root: Node) -> Result<Node> {
    for index in 0..tree.nodes.len() {
        if is_long(&tree.nodes[index]) {
            tree.nodes[index] = factor(tree, tree.nodes[index], MOST_BYTES)?;
        }
    }
    factor(tree, root, MOST_BYTES)
}

fn is_long(node: &Node) -> bool {
    node.item == Item::ALTERNATION && node.parts.len > FEW && node.levels <= MOST_LEVELS
}

/// The text that a branch starts with.
fn lead_text<'n>(earlier: &'n [Node], branch: &'n Node) -> Option<&'n Node> {
    let is_sequence = branch.item == Item::SEQUENCE;
    let first = if is_sequence { &earlier[branch.parts.start as usize] } else { branch };
    (first.item == Item::TEXT && !first.is_empty()).then_some(first)
}

fn factor(tree: &mut Tree, node: Node, bytes: usize) -> Result<Node> {
    if bytes == 0 || !is_long(&node) {
        return Ok(node);
    }
    sort_branches(tree, node.parts);
    let (mut from, end) = (node.parts.range().start, node.parts.range().end);
    let mut kept = from;
    while from < end {
        let key = |index| {
            let text = lead_text(&tree.nodes, &tree.nodes[index])?;
            Some((tree.text_of(text)[0], text.variant))
        };
        let len =
            1 + (from + 1..end).take_while(|&it| key(it).is_some() && key(it) == key(from)).count();
        let alike = Section { start: from as u32, len: len as u32 };
        tree.nodes[kept] =
            if len == 1 { tree.nodes[from] } else { share_byte(tree, alike, bytes)? };
        (from, kept) = (from + len, kept + 1);
    }
    Ok(Node { parts: Section { len: kept as u32 - node.parts.start, ..node.parts }, ..node })
}

/// Two neighbours can change places if no byte starts both.
fn sort_branches(tree: &mut Tree, branches: Section) {
    let (earlier, branches) =
        tree.nodes[..branches.range().end].split_at_mut(branches.start as usize);
    let kind = |branch: &Node| lead_text(earlier, branch).map(Node::is_caseless);
    for stretch in branches.chunk_by_mut(|a, b| kind(a).is_some() && kind(a) == kind(b)) {
        // The texts lie in the order of the source, so the offset keeps that order.
        stretch.sort_unstable_by_key(|branch| {
            lead_text(earlier, branch)
                .map(|text| (tree.text[text.parts.start as usize], text.parts.start))
        });
    }
}

/// One node for some branches that start with the same byte.
fn share_byte(tree: &mut Tree, branches: Section, bytes: usize) -> Result<Node> {
    let mut shared = Node::empty();
    for index in branches.range() {
        let branch = &mut tree.nodes[index];
        let place = if branch.item == Item::SEQUENCE { branch.parts.start as usize } else { index };
        let (Section { start, len }, is_caseless) =
            (tree.nodes[place].parts, tree.nodes[place].is_caseless());
        shared = Node::text(Section { start, len: 1 }, is_caseless);
        tree.nodes[place] = Node::text(Section { start: start + 1, len: len - 1 }, is_caseless);
        if place != index {
            tree.nodes[index] = tree.join(Item::SEQUENCE, tree.nodes[index].parts);
        }
        // The old place is about to be used again.
        tree.pending.push(tree.nodes[index])?;
    }
    let rest = tree.join_pending(Item::ALTERNATION, 0)?;
    let both = [shared, factor(tree, rest, bytes - 1)?];
    let parts = tree.nodes.extend(&both)?;
    Ok(tree.join(Item::SEQUENCE, parts))
}

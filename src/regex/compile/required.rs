//! Finds a few texts of which every match of a regex holds one.

use crate::regex::Result;
use crate::regex::fault::Part;
use crate::regex::pool::{List, Pool};
use crate::regex::syntax::tree::{Item, Node, Tree};

/// Of a longer text only the end is used.
const LONGEST: usize = 48;

/// About how many regexes of a set have each text. One that many have tells little.
pub struct Tallies<'w>(List<'w, u32>);

impl<'w> Tallies<'w> {
    pub fn new(pool: &mut Pool<'w>, source_len: usize) -> Result<Self> {
        let mut counts = pool.list(Part::Tallies);
        counts.add_zeroed(64 + source_len / 2)?;
        Ok(Self(counts))
    }

    fn place(&self, text: &[u8]) -> usize {
        let mix = |hash: u32, byte: &u8| {
            (hash ^ u32::from(byte.to_ascii_lowercase())).wrapping_mul(0x0100_0193)
        };
        text.iter().fold(0x811C_9DC5, mix) as usize % self.0.len()
    }

    pub fn count(&mut self, tree: &Tree, root: &Node) {
        for node in tree.nodes.iter().chain([root]).filter(|node| node.item == Item::TEXT) {
            let place = self.place(end_of(tree, node));
            self.0[place] += 1;
        }
    }

    /// How likely the best texts of a node are to be in a subject that it does not match, on no
    /// particular scale. `None` if it has no such texts.
    pub fn cost(&self, tree: &Tree, node: &Node) -> Option<u64> {
        let costs = || tree.parts(node).iter().map(|part| self.cost(tree, part));
        match node.item {
            _ if node.shortest == 0 => None,
            Item::TEXT => {
                let text = end_of(tree, node);
                let by_len = [0, 2048, 256, 32, 8, 4, 3, 2].get(text.len()).unwrap_or(&1);
                Some(by_len * u64::from(self.0[self.place(text)]))
            }
            Item::CLASS => None,
            Item::ALTERNATION => costs().sum(),
            _ => costs().flatten().min(),
        }
    }

    /// Gives those texts, for a node that has a cost.
    pub fn each_text(
        &self,
        tree: &Tree,
        node: &Node,
        visit: &mut impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        if node.item == Item::TEXT {
            return visit(end_of(tree, node));
        }
        let mut parts = tree.parts(node).iter();
        if node.item == Item::ALTERNATION {
            return parts.try_for_each(|part| self.each_text(tree, part, visit));
        }
        let best = parts.min_by_key(|part| self.cost(tree, part).unwrap_or(u64::MAX));
        best.map_or(Ok(()), |part| self.each_text(tree, part, visit))
    }
}

fn end_of<'t>(tree: &'t Tree, node: &Node) -> &'t [u8] {
    let text = tree.text_of(node);
    &text[text.len().saturating_sub(LONGEST)..]
}

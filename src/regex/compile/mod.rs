//! From a regex, a list of words or a set to the bytes that a search reads.

mod alternatives;
mod emit;
mod factor;
mod landmark;
mod required;
mod set;
mod trie;
mod window;
mod words;

use bytemuck::Zeroable;
use trie::Trie;

use super::allowance::Allowance;
use super::fault::Part;
use super::pool::{List, Pool, Section, Sizes};
use super::program::{Head, Op, traits};
use super::syntax::tree::{Node, Tree};
use super::syntax::{self, MAX_SOURCE};
use super::{Fault, Options, Result, list};

/// What the source is. Words and the regexes of a set come as a [`list`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Regex,
    Words,
    Set,
}

#[derive(Clone, Copy)]
pub struct Recipe<'s> {
    pub form: Form,
    pub source: &'s [u8],
    pub options: Options,
}

/// Compiles in a lent workspace, and asks for a larger one until that is enough.
pub struct Compiler<'s> {
    recipe: Recipe<'s>,
    allowance: Allowance,
    sizes: Sizes,
}

impl<'s> Compiler<'s> {
    /// `cap` is the most steps that it may take.
    pub fn new(recipe: Recipe<'s>, cap: u64, stack_room: fn() -> usize) -> Self {
        let allowance = Allowance::new(cap, stack_room);
        let longest = match recipe.form {
            Form::Regex => recipe.source.len(),
            Form::Set => list::items(recipe.source).map(<[u8]>::len).max().unwrap_or(0),
            Form::Words => 0,
        };
        // Enough for most regexes at the first try.
        let (mut sizes, len) = (Sizes::default(), if longest > MAX_SOURCE { 0 } else { longest });
        let items = 16 + len / 2;
        sizes.add(Part::Nodes, items * size_of::<Node>());
        sizes.add(Part::Pending, items / 2 * size_of::<Node>());
        sizes.add(Part::Text, len);
        sizes.add(Part::Names, items * 2);
        sizes.add(Part::Sets, items * 16);
        sizes.add(Part::Ranges, 256);
        sizes.add(Part::Ops, items * size_of::<Op>());
        sizes.add(Part::Output, size_of::<Head>() + items * 80);
        if len > 256 {
            // It may have a long alternation, and an automaton for that.
            sizes.add(Part::Landmarks, 3 * len);
            sizes.add(Part::LandmarkText, len);
            sizes.add(Part::Output, (16 << 10) + 48 * len);
        }
        Self { recipe, allowance, sizes }
    }

    /// The bytes that the next run needs. They may hold anything.
    pub fn workspace_size(&self) -> usize {
        self.sizes.total()
    }

    /// Gives the part of the workspace that has the result, or `None` if it must be run again.
    /// The result is to be copied to a place that is aligned for `u64`.
    pub fn run(&mut self, workspace: &mut [u8]) -> Result<Option<std::ops::Range<usize>>> {
        let base = workspace.as_ptr().addr();
        let mut pool = Pool::new(self.sizes, workspace);
        let mut job = Job {
            options: self.recipe.options,
            allowance: self.allowance,
            tree: Tree::new(&mut pool),
            ops: pool.list(Part::Ops),
            landmarks: Trie::new(&mut pool, [Part::Landmarks, Part::LandmarkText], false),
            output: pool.list(Part::Output),
        };
        let outcome = match self.recipe.form {
            Form::Regex => job.regex(self.recipe.source),
            Form::Words => words::compile(&mut job, &mut pool, self.recipe.source),
            Form::Set => set::compile(&mut job, &mut pool, self.recipe.source),
        };
        if let Err(Fault::Full(part, needed)) = outcome {
            self.sizes.grow(part, needed);
            self.allowance.safe_levels = job.allowance.safe_levels;
            return Ok(None);
        }
        let start = job.output.as_ptr().addr() - base;
        outcome
            .map_err(|fault| fault.in_syntax(self.recipe.options.syntax))
            .map(|()| Some(start..start + job.output.len()))
    }
}

/// One run of the compiler.
struct Job<'w> {
    options: Options,
    allowance: Allowance,
    tree: Tree<'w>,
    ops: List<'w, Op>,
    /// The words of a prefilter that has an automaton.
    landmarks: Trie<'w>,
    output: List<'w, u8>,
}

impl Job<'_> {
    fn regex(&mut self, source: &[u8]) -> Result<()> {
        let root = self.parse(source)?;
        self.write_regex(source, root).map(drop)
    }

    fn parse(&mut self, source: &[u8]) -> Result<Node> {
        syntax::parse(source, self.options, &mut self.tree, &mut self.allowance)
    }

    /// Appends the program of the tree, and gives the offset of its head.
    fn write_regex(&mut self, source: &[u8], root: Node) -> Result<u32> {
        let mut head = Head::zeroed();
        landmark::choose(&self.tree, &root, &mut head.prefilter, &mut self.landmarks)?;
        let root = factor::factor_all(&mut self.tree, root)?;
        emit::program(self, &root, &mut head)?;
        let Self { tree, ops, landmarks, output, .. } = self;
        let place = output.append_zeroed::<Head>(1)?;
        if !landmarks.words.is_empty() {
            head.words = landmarks.write(output)?;
            landmarks.clear();
        }
        head.traits |= if tree.is_unicode { traits::UNICODE } else { 0 };
        head.traits |= u32::from(tree.label) << traits::LABEL_SHIFT;
        head.groups = tree.names.len() as u32;
        head.steps = self.allowance.spent as u32;
        head.ops = output.append(ops)?;
        head.sets = output.append(&tree.sets)?;
        head.wides = output.append(&tree.wides)?;
        head.ranges = output.append(&tree.ranges)?;
        head.names = write_names(&tree.names, source, output)?;
        output.view_mut(place)[0] = head;
        Ok(place.start)
    }
}

fn write_names(names: &[Section], source: &[u8], output: &mut List<u8>) -> Result<Section> {
    let start = output.len();
    if names.iter().any(|name| name.len > 0) {
        for name in names {
            output.extend(&source[name.range()])?;
            output.push(b',')?;
        }
    }
    Ok(output.since(start))
}

//! From the bytes of a glob to the tree of a regex.

mod class;
mod scan;

use super::Parser;
use super::tree::{Greed, Item, Node};
use crate::kernel::ByteSet;
use crate::regex::assertion::Assertion;
use crate::regex::program::UNBOUNDED;
use crate::regex::{Fault, Mode, Result};
pub use scan::item_end;

const SEGMENT_BYTES: ByteSet = ByteSet::single(b'/').complement();

/// What comes after some place in a glob.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Slash,
    End,
    Other,
}

/// The whole glob, or one alternative in braces. A `/` after the braces is read as the last
/// character of each alternative, so that a `**` there can take it as `**/` does.
#[derive(Clone, Copy)]
struct Branch {
    end: usize,
    after: Next,
}

impl Parser<'_, '_> {
    pub(super) fn whole_glob(&mut self) -> Result<Node> {
        let from = self.tree.pending.len();
        self.tree.append(from, Node::assertion(Assertion::START))?;
        self.append_branch(from, Branch { end: self.source.len(), after: Next::End }, true)?;
        self.tree.append(from, Node::assertion(Assertion::END))?;
        self.tree.join_pending(Item::SEQUENCE, from)
    }

    /// See [`Syntax::Segments`](crate::regex::Syntax::Segments).
    pub(super) fn whole_segments(&mut self) -> Result<Node> {
        (self.tree.label, self.at, self.flags.options.mode) = (self.source[0], 1, Mode::Bytes);
        let from = self.tree.pending.len();
        if self.eat("/") {
            self.tree.append(from, Node::assertion(Assertion::START))?;
        }
        self.append_text(from, b"/")?;
        while self.peek().is_some() {
            self.append_glob_item(from)?;
        }
        self.append_text(from, b"/")?;
        self.tree.join_pending(Item::SEQUENCE, from)
    }

    /// Takes and gives whether a segment of the path surely starts here.
    fn append_branch(&mut self, from: usize, mut branch: Branch, mut starts: bool) -> Result<bool> {
        loop {
            let is_double_star = starts && self.rest().starts_with(b"**");
            starts = match self.next_at(self.at, branch) {
                Next::Slash => {
                    self.take_slash(&mut branch);
                    self.append_text(from, b"/").map(|()| true)?
                }
                _ if self.at == branch.end => return Ok(starts),
                _ if is_double_star && self.next_at(self.at + 2, branch) != Next::Other => {
                    self.append_double_star(from, &mut branch)?
                }
                _ if self.peek() == Some(b'{') => self.append_braces(from, &mut branch, starts)?,
                _ => self.append_glob_item(from).map(|()| false)?,
            };
        }
    }

    fn next_at(&self, at: usize, branch: Branch) -> Next {
        match self.source.get(at) {
            _ if at == branch.end => branch.after,
            Some(b'/') => Next::Slash,
            _ => Next::Other,
        }
    }

    /// Moves past the `/` that comes next, in the branch or after its braces.
    fn take_slash(&mut self, branch: &mut Branch) {
        if self.at == branch.end { branch.after = Next::Other } else { self.at += 1 }
    }

    /// `**` at the end is `.*`, and `**/` is `(?:.*/)?`. Tells whether a segment starts next.
    #[inline(never)]
    fn append_double_star(&mut self, from: usize, branch: &mut Branch) -> Result<bool> {
        self.at += 2;
        let mut node = self.any_number_of(ByteSet::ALL)?;
        // `**/*` is `.*` too, which gains 1.4 times on `**/*.{c,h}`.
        if !self.rest().starts_with(b"/**") && self.eat("/*") {
            return self.tree.append(from, node).map(|()| false);
        }
        if self.next_at(self.at, *branch) == Next::Slash {
            self.take_slash(branch);
            let inside = self.tree.pending.push(node)? as usize;
            self.append_text(inside, b"/")?;
            let segments = self.tree.join_pending(Item::SEQUENCE, inside)?;
            node = self.tree.repeat(segments, [0, 1], Greed::GREEDY)?;
        }
        self.tree.append(from, node).map(|()| true)
    }

    /// Takes and gives what [`Self::append_branch`] does.
    fn append_braces(&mut self, from: usize, outer: &mut Branch, starts: bool) -> Result<bool> {
        let open = self.at;
        let (close, has_comma) = scan::braces(self.source, open, self.mode())?;
        self.at += 1;
        if !has_comma {
            self.append_text(from, b"{")?;
            let inside = Branch { end: close, after: Next::Other };
            self.nested(open, |parser| parser.append_branch(from, inside, false))?;
            return self.append_glob_item(from).map(|()| false);
        }
        let (after, first) = (self.next_at(close + 1, *outer), self.tree.pending.len());
        let mut all_end_segments = true;
        while self.at <= close {
            let end = scan::alternative_end(self.source, self.at, open, self.mode())?;
            let (inside, parts) = (Branch { end, after }, self.tree.pending.len());
            all_end_segments &= self.nested(open, |it| it.append_branch(parts, inside, starts))?;
            let alternative = self.tree.join_pending(Item::SEQUENCE, parts)?;
            self.tree.pending.push(alternative)?;
            self.at += 1;
        }
        if after == Next::Slash {
            self.take_slash(outer);
        }
        let node = self.join_branches(first, false)?;
        self.tree.append(from, Node { levels: node.levels + 1, ..node })?;
        Ok(all_end_segments)
    }

    /// Reads some stars, a `?`, a class or a character.
    #[inline(never)]
    fn append_glob_item(&mut self, from: usize) -> Result<()> {
        let node = if self.eat("*") {
            while self.eat("*") {}
            // It may stop inside a character, where no `?` or class can go on.
            self.any_number_of(SEGMENT_BYTES)?
        } else if self.eat("?") {
            self.class(Self::push_all_but_slash)?
        } else if self.peek() == Some(b'[') {
            self.class(Self::glob_class)?
        } else if self.eat("\\") && self.peek().is_none() {
            return Err(Fault::at(self.at - 1, scan::LAST_BACKSLASH));
        } else {
            let code = self.symbol();
            self.literal(code, true)?
        };
        self.tree.append(from, node)
    }

    fn any_number_of(&mut self, bytes: ByteSet) -> Result<Node> {
        let class = self.tree.byte_class(bytes)?;
        self.tree.repeat(class, [0, UNBOUNDED], Greed::GREEDY)
    }

    fn append_text(&mut self, from: usize, text: &[u8]) -> Result<()> {
        let node = self.text(text, self.flags.options.ignore_case)?;
        self.tree.append(from, node)
    }
}

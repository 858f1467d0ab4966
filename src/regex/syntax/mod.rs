//! From the bytes of a regex, or of a glob, to a [`Tree`].
//!
//! The [`Parser`] has its methods in one file for each part of the grammar.

mod bracket;
mod escape;
mod glob;
mod group;
mod ranges;
mod reader;
mod sequence;
pub mod tree;

use super::allowance::Allowance;
use super::{Fault, Mode, Options, Result, Syntax};
pub use glob::item_end as glob_item_end;
use tree::{Node, Tree};

pub const MAX_SOURCE: usize = 256 << 10;
pub const TOO_LONG: &str = "too large (the limit is 256 KB of text)";
pub const MAX_GROUPS: usize = 1000;
pub const MAX_LEVELS: usize = 100;
const TOO_DEEP: &str = "nested too deeply (the limit is 100 levels)";
const MAX_SIZE: u32 = 500_000;
const STEPS_PER_BYTE: usize = 3;

#[derive(Clone, Copy)]
struct Flags {
    options: Options,
    swaps_greed: bool,
    /// `(?R)`: a line may also end in `\r\n` or `\r`.
    crlf: bool,
}

struct Parser<'p, 'w> {
    source: &'p [u8],
    at: usize,
    flags: Flags,
    /// Between `\Q` and `\E`.
    is_quoting: bool,
    /// So far there have been only groups that set flags.
    is_leading: bool,
    /// The option `extended` holds inside a class too.
    classes_have_layout: bool,
    /// The offset of the first byte that is not UTF-8.
    invalid_at: Option<usize>,
    /// The groups and classes that are open.
    depth: usize,
    /// How many ranges have come from Unicode's tables.
    table_ranges: usize,
    tree: &'p mut Tree<'w>,
    allowance: &'p mut Allowance,
}

/// Fills the tree anew, and gives its root.
pub fn parse(
    source: &[u8],
    options: Options,
    tree: &mut Tree,
    allowance: &mut Allowance,
) -> Result<Node> {
    if source.len() > MAX_SOURCE {
        return Err(Fault::whole(TOO_LONG));
    }
    let mut read = |classes_have_layout| {
        allowance.charge(STEPS_PER_BYTE * source.len())?;
        tree.clear();
        let mut parser = Parser {
            source,
            at: 0,
            flags: Flags { options, swaps_greed: false, crlf: false },
            is_quoting: false,
            is_leading: true,
            classes_have_layout,
            invalid_at: str::from_utf8(source).err().map(|error| error.valid_up_to()),
            depth: 0,
            table_ranges: 0,
            tree,
            allowance,
        };
        parser.whole()
    };
    match read(true) {
        // Under `extended`, the `#` of `[#;]` starts a comment, which takes the `]` with it. Where
        // that leaves no regex, only PCRE2's reading of classes can have been meant.
        Err(fault @ Fault::Refused(_))
            if options.syntax == Syntax::Regex && source.contains(&b'#') =>
        {
            read(false).map_err(|other| if let Fault::Refused(_) = other { fault } else { other })
        }
        outcome => outcome,
    }
}

impl Parser<'_, '_> {
    fn whole(&mut self) -> Result<Node> {
        self.set_mode(self.mode())?;
        let root = match self.flags.options.syntax {
            Syntax::Regex => self.alternation(false),
            Syntax::Glob => self.whole_glob(),
            Syntax::Segments => self.whole_segments(),
        }?;
        if self.at < self.source.len() {
            Err(Fault::at(self.at, "unopened group (write \\) for the character)"))
        } else if root.size > MAX_SIZE {
            Err(Fault::whole("too large (the limit is 500,000 states, with repeats written out)"))
        } else {
            Ok(root)
        }
    }

    fn mode(&self) -> Mode {
        self.flags.options.mode
    }

    fn set_mode(&mut self, mode: Mode) -> Result<()> {
        self.flags.options.mode = match (mode, self.invalid_at) {
            (Mode::Unicode, Some(at)) => Err(Fault::at(at, "invalid UTF-8 in a Unicode regex"))?,
            (_, Some(_)) => Mode::Bytes,
            (_, None) => mode,
        };
        self.tree.is_unicode |= mode == Mode::Unicode;
        Ok(())
    }

    /// The parser and the compiler recurse, once for each level.
    fn allow_levels(&mut self, levels: usize, start: usize) -> Result<()> {
        if levels > MAX_LEVELS {
            return Err(Fault::at(start, TOO_DEEP));
        }
        self.allowance.need_stack(levels)
    }

    /// Reads what is inside a group or a class that opens at `start`.
    fn nested<T>(&mut self, start: usize, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.allow_levels(self.depth, start)?;
        let inside = read(self);
        self.depth -= 1;
        inside
    }
}

//! What a glob's `?` and `[...]` match.

use super::scan::{self, Member};
use crate::regex::syntax::Parser;
use crate::regex::syntax::ranges::INVALID_BYTES;
use crate::regex::{Fault, Mode, Result, Syntax};
use crate::utf8::lenient::INVALID;

const SLASH: u32 = b'/' as u32;

impl Parser<'_, '_> {
    pub(super) fn push_all_but_slash(&mut self) -> Result<()> {
        self.push_codes(0, SLASH - 1)?;
        if self.mode() == Mode::Bytes {
            return self.push_bytes(SLASH + 1, 0xFF);
        }
        self.tree.ranges.extend(&[[SLASH + 1, INVALID], INVALID_BYTES]).map(drop)
    }

    /// Pushes the ranges of the class that comes next.
    pub(super) fn glob_class(&mut self) -> Result<()> {
        let (source, open, from) = (self.source, self.at, self.tree.ranges.len());
        self.at = scan::class(source, open, self.mode(), |member, at| match member {
            Member::Named(ends) => self.push_ascii(ends).map(drop),
            Member::Range(first, last) if first <= last => self.push_codes(first, last),
            // As git reads it.
            Member::Range(first, _) if self.flags.options.syntax == Syntax::Segments => {
                self.push_codes(first, first)
            }
            Member::Range(..) => Err(Fault::at(at, "range out of order in a class")),
        })?;
        self.fold_if_caseless(from)?;
        let right = self.tree.ranges.len();
        self.push_all_but_slash()?;
        if scan::is_negated(source, open) {
            self.combine(from, right, |listed, any| any && !listed)
        } else {
            self.combine(from, right, |listed, any| any && listed)
        }
    }

    fn push_codes(&mut self, first: u32, last: u32) -> Result<()> {
        match self.mode() {
            Mode::Bytes => self.push_bytes(first, last),
            _ => self.tree.ranges.push([first, last + 1]).map(drop),
        }
    }
}

//! A class while it is read: ranges of codes, on top of the tree's list of ranges.
//!
//! A code is a character, an invalid byte as [`lenient`] numbers it, or [`RAW`] plus a byte.

use super::Parser;
use super::tree::{Item, Node};
use crate::kernel::ByteSet;
use crate::regex::class::Range;
use crate::regex::{Fault, Mode, Result, unicode};
use crate::utf8::lenient::{self, INVALID};

/// This plus a byte over 127 is that byte anywhere, even inside a character.
pub const RAW: u32 = 0x20_0000;
const RAW_BYTES: Range = [RAW + 0x80, RAW + 0x100];
pub const INVALID_BYTES: Range = [INVALID + 0x80, INVALID + 0x100];
/// `\w` has about 1,000.
const MAX_TABLE_RANGES: usize = 1_000_000;

/// Whether a code is in the result, from whether it is in each operand.
pub type Operation = fn(bool, bool) -> bool;

impl Parser<'_, '_> {
    /// The class whose ranges `read` pushes.
    pub(super) fn class(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<Node> {
        let from = self.tree.ranges.len();
        read(self)?;
        self.finish_class(from)
    }

    /// Pushes ranges from their two ends in turn, and gives the index of the first.
    pub(super) fn push_ascii(&mut self, ends: &[u8]) -> Result<usize> {
        let from = self.tree.ranges.len();
        for &[first, last] in ends.as_chunks().0 {
            self.tree.ranges.push([first.into(), u32::from(last) + 1])?;
        }
        Ok(from)
    }

    pub(super) fn push_bytes(&mut self, first: u32, last: u32) -> Result<()> {
        if first < 0x80 {
            self.tree.ranges.push([first, last.min(0x7F) + 1])?;
        }
        if last >= 0x80 {
            self.tree.ranges.push([RAW + first.max(0x80), RAW + last + 1])?;
        }
        Ok(())
    }

    pub(super) fn push_table(&mut self, table: &[unicode::Pair]) -> Result<()> {
        // Finding it is worth some ranges.
        self.count_table_ranges(64 + table.len())?;
        for (range, pair) in self.tree.ranges.add_zeroed(table.len())?.iter_mut().zip(table) {
            let [first, last] = unicode::codes(pair);
            *range = [first, last + 1];
        }
        Ok(())
    }

    fn count_table_ranges(&mut self, count: usize) -> Result<()> {
        self.table_ranges += count;
        if self.table_ranges > MAX_TABLE_RANGES {
            return Err(Fault::whole("too large (the limit is 1,000,000 ranges of Unicode)"));
        }
        self.allowance.charge(count)
    }

    /// Adds the other cases of the members from `from` on, if case is ignored.
    pub(super) fn fold_if_caseless(&mut self, from: usize) -> Result<()> {
        if !self.flags.options.ignore_case {
            return Ok(());
        }
        let end = self.normalize(from);
        // Without Unicode, `k` does not match the Kelvin sign.
        let by_table = if self.mode() == Mode::Unicode { 0 } else { 0x80 };
        for index in from..end {
            let [start, end] = self.tree.ranges[index];
            for letters in [b'A', b'a'].map(u32::from) {
                let [start, end] = [start.max(letters), end.min(letters + 26)];
                if start < end {
                    self.tree.ranges.push([start ^ 0x20, ((end - 1) ^ 0x20) + 1])?;
                }
            }
            if end > by_table {
                for other in unicode::other_cases([start.max(by_table), end]) {
                    self.count_table_ranges(1)?;
                    self.tree.ranges.push([other, other + 1])?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn negate(&mut self, from: usize) -> Result<()> {
        let everything: &[Range] = match self.mode() {
            Mode::Unicode => &[[0, INVALID]],
            _ if self.has_wide_members(from) => &[[0, INVALID], INVALID_BYTES],
            _ => &[[0, 0x80], RAW_BYTES],
        };
        let right = self.tree.ranges.extend(everything)?.start as usize;
        self.combine(from, right, |left, right| right && !left)
    }

    /// Replaces two classes, which begin at `from` and at `right`, by the result of an operation.
    pub(super) fn combine(&mut self, from: usize, right: usize, apply: Operation) -> Result<()> {
        let end = self.tree.ranges.len();
        let is_wide = self.has_wide_members(from);
        // Each end of a range becomes its code, with a bit for its operand and one for being a start.
        for index in from..end {
            let (range, operand) = (self.tree.ranges[index], 2 * u32::from(index >= right));
            let tagged = |[start, end]: Range| [start << 2 | operand | 1, end << 2 | operand];
            self.tree.ranges[index] = tagged(range);
            if is_wide && range[0] >= RAW {
                let [characters, invalid] = whole_characters(range);
                self.tree.ranges[index] = tagged(characters);
                self.tree.ranges.push(tagged(invalid))?;
            }
        }
        let ends = self.tree.ranges[from..].as_flattened_mut();
        ends.sort_unstable();
        let (mut open, mut kept) = ([0_i32; 2], 0);
        for index in 0..ends.len() {
            let (end, code) = (ends[index], ends[index] >> 2);
            open[end as usize >> 1 & 1] += if end & 1 == 1 { 1 } else { -1 };
            let is_last_here = ends.get(index + 1).is_none_or(|next| next >> 2 != code);
            if is_last_here && apply(open[0] > 0, open[1] > 0) != (kept % 2 == 1) {
                (ends[kept], kept) = (code, kept + 1);
            }
        }
        self.tree.ranges.truncate(from + kept / 2);
        Ok(())
    }

    fn has_wide_members(&self, from: usize) -> bool {
        self.tree.ranges[from..].iter().any(|&[start, end]| end > 0x80 && start < RAW)
    }

    /// Sorts and joins the ranges from `from` on, and gives their end.
    fn normalize(&mut self, from: usize) -> usize {
        let (ranges, mut kept) = (&mut self.tree.ranges[from..], 0_usize);
        ranges.sort_unstable_by_key(|range| range[0]);
        for index in 0..ranges.len() {
            let range = ranges[index];
            match ranges[..kept].last_mut() {
                Some(last) if range[0] <= last[1] => last[1] = last[1].max(range[1]),
                _ => (ranges[kept], kept) = (range, kept + 1),
            }
        }
        self.tree.ranges.truncate(from + kept);
        from + kept
    }

    /// Makes a node of the ranges from `from` on.
    pub(super) fn finish_class(&mut self, from: usize) -> Result<Node> {
        let (mut ascii, mut raw, mut kept) = (ByteSet::EMPTY, ByteSet::EMPTY, from);
        for index in from..self.tree.ranges.len() {
            let [start, end] = self.tree.ranges[index];
            if start >= RAW {
                raw = raw.union(&ByteSet::range(start as u8, (end - 1) as u8));
                continue;
            } else if start < 0x80 {
                ascii = ascii.union(&ByteSet::range(start as u8, (end.min(0x80) - 1) as u8));
            }
            if end > 0x80 {
                (self.tree.ranges[kept], kept) = ([start.max(0x80), end], kept + 1);
            }
        }
        self.tree.ranges.truncate(kept);
        if kept == from {
            return self.tree.byte_class(ascii.union(&raw));
        }
        let characters = self.wide_class(from, ascii)?;
        if raw == ByteSet::EMPTY {
            return Ok(characters);
        }
        // As in `[é\xFF]`, which is `[é]|\xFF`.
        let branches = [characters, self.tree.byte_class(raw)?];
        let parts = self.tree.nodes.extend(&branches)?;
        Ok(self.tree.join(Item::ALTERNATION, parts))
    }

    fn wide_class(&mut self, from: usize, ascii: ByteSet) -> Result<Node> {
        self.normalize(from);
        let (node, tree) = (self.tree.byte_class(ascii)?, &mut *self.tree);
        let ranges = &tree.ranges[from..];
        let len = |code: u32| lenient::encode(code.min(INVALID - 1)).1 as u32;
        let (first, last) = (ranges[0], ranges[ranges.len() - 1]);
        let shortest = if ascii != ByteSet::EMPTY || last[1] > INVALID { 1 } else { len(first[0]) };
        let longest = len(last[1] - 1);
        Ok(Node { wide: tree.add_wide(from)?, shortest, longest, ..node })
    }
}

/// Beside whole characters, some bytes stand for the characters that they start, and for
/// themselves where they are invalid. So `[^é\W]` has no more members than `[^\W]` has.
fn whole_characters([start, end]: Range) -> [Range; 2] {
    let first_code = |byte: u32| match byte {
        ..=0xC2 => 0x80,
        0xC3..0xE0 => (byte - 0xC0) << 6,
        0xE0..0xF0 => ((byte - 0xE0) << 12).max(0x800),
        _ => ((byte - 0xF0) << 18).clamp(0x1_0000, INVALID),
    };
    let bytes = [start - RAW, end - RAW];
    [bytes.map(first_code), bytes.map(|byte| INVALID + byte)]
}

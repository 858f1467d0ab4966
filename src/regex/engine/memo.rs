//! The memo, which notes each state that a search visits, so that none is tried twice.
//!
//! A state is a [`Row`] and a position. One entry of a hash table has the marks of a row for a
//! block of positions, so its size follows the work that has been done, and not the subject's
//! length times the regex's. The same table holds the outcomes of nested matches.

use std::ops::RangeInclusive;

use bytemuck::{Pod, Zeroable};

use super::{Halt, Outcome};

/// The positions whose marks share an entry.
pub const BLOCK: usize = 64;

#[derive(Clone, Copy)]
pub struct Row {
    /// A split, a run or the start of a nested match. It is never 0.
    pub op: u32,
    pub tag: u32,
}

/// The index of an entry that has one step of an outcome: a save, or the end.
pub type Link = u32;

/// Its two kinds that are not marks have these bits in `Key::kind`. The rest is the row's
/// operation, or one more than the slot that a link saves.
const OUTCOME: u32 = 1 << 30;
const LINK: u32 = 1 << 31;

/// All zeros in an empty entry.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
struct Key {
    kind: u32,
    /// The row's tag, or the next link.
    tag: u32,
    position: u64,
}

impl Key {
    fn of_marks(Row { op, tag }: Row, at: usize) -> Self {
        Self { kind: op, tag, position: (at - at % BLOCK) as u64 }
    }

    fn of_outcome(Row { op, tag }: Row, at: usize) -> Self {
        Self { kind: op | OUTCOME, tag, position: at as u64 }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Entry {
    key: Key,
    value: u64,
}

/// Zeroed bytes are an empty one.
pub struct Memo<'m> {
    /// How many entries are in use.
    filled: &'m mut u64,
    entries: &'m mut [Entry],
}

impl<'m> Memo<'m> {
    /// The first entry's room holds the count.
    pub fn new(room: &'m mut [Entry]) -> Option<Self> {
        room.split_first_mut().map(|(first, entries)| Self { filled: &mut first.value, entries })
    }

    /// The index of the entry that has the key, or else of the empty one that would.
    #[inline]
    fn place(&self, key: Key) -> usize {
        let row = u64::from(key.kind) << 32 | u64::from(key.tag);
        let mixed = (row.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ key.position)
            .wrapping_mul(0x2d35_8dcc_aa6c_78a5);
        let mut index = (((mixed >> 32) * self.entries.len() as u64) >> 32) as usize;
        while self.entries[index].key != key && self.entries[index].key.kind != 0 {
            index = if index + 1 == self.entries.len() { 0 } else { index + 1 };
        }
        index
    }

    #[inline]
    fn insert(&mut self, key: Key) -> Outcome<usize> {
        let index = self.place(key);
        if self.entries[index].key.kind == 0 {
            if *self.filled >= self.entries.len() as u64 / 4 * 3 {
                return Err(Halt::Memo);
            }
            (self.entries[index].key, *self.filled) = (key, *self.filled + 1);
        }
        Ok(index)
    }

    #[inline]
    fn marks(&mut self, row: Row, at: usize) -> Outcome<&mut u64> {
        self.insert(Key::of_marks(row, at)).map(|index| &mut self.entries[index].value)
    }

    /// Marks a state, and tells whether it is new.
    #[inline]
    pub fn visit(&mut self, row: Row, at: usize) -> Outcome<bool> {
        let (marks, bit) = (self.marks(row, at)?, 1 << (at % BLOCK));
        Ok(std::mem::replace(marks, *marks | bit) & bit == 0)
    }

    /// Marks the last of some positions that has no mark yet, and gives it.
    pub fn visit_last(&mut self, row: Row, among: RangeInclusive<usize>) -> Outcome<Option<usize>> {
        for (block, wanted) in blocks(among).rev() {
            let marks = self.marks(row, block)?;
            if let Some(offset) = (wanted & !*marks).checked_ilog2() {
                *marks |= 1 << offset;
                return Ok(Some(block + offset as usize));
            }
        }
        Ok(None)
    }

    /// The first marked position from `at` to the end of its block.
    pub fn next_in_block(&self, row: Row, at: usize) -> Option<usize> {
        let marks = self.entries[self.place(Key::of_marks(row, at))].value >> (at % BLOCK);
        (marks != 0).then(|| at + marks.trailing_zeros() as usize)
    }

    pub fn mark(&mut self, row: Row, positions: RangeInclusive<usize>) -> Outcome<()> {
        blocks(positions).try_for_each(|(block, bits)| self.marks(row, block).map(|it| *it |= bits))
    }

    pub fn unmark(&mut self, row: Row, positions: RangeInclusive<usize>) {
        for (block, bits) in blocks(positions) {
            self.entries[self.place(Key::of_marks(row, block))].value &= !bits;
        }
    }

    pub fn outcome(&self, row: Row, at: usize) -> Option<Link> {
        let Entry { key, value } = self.entries[self.place(Key::of_outcome(row, at))];
        (key.kind != 0).then_some(value as Link)
    }

    pub fn set_outcome(&mut self, row: Row, at: usize, link: Link) -> Outcome<()> {
        self.insert(Key::of_outcome(row, at)).map(|index| self.entries[index].value = link.into())
    }

    pub fn link_to_end(&mut self, end: usize) -> Outcome<Link> {
        Ok(self.insert(Key { kind: LINK, tag: 0, position: end as u64 })? as Link)
    }

    pub fn link_to_save(&mut self, slot: u32, at: usize, next: Link) -> Outcome<Link> {
        Ok(self.insert(Key { kind: LINK | (slot + 1), tag: next, position: at as u64 })? as Link)
    }

    /// A link's position. Unless that is the end, also the slot to save it in and the next link.
    pub fn read(&self, link: Link) -> (usize, Option<(u32, Link)>) {
        let Key { kind, tag, position } = self.entries[link as usize].key;
        (position as usize, (kind & !LINK).checked_sub(1).map(|slot| (slot, tag)))
    }

    /// Whether most entries are about places that a search from `start` has left behind.
    pub fn is_mostly_before(&self, start: usize) -> bool {
        let is_before =
            |it: &&Entry| it.key.kind != 0 && it.key.position + BLOCK as u64 <= start as u64;
        2 * self.entries.iter().filter(is_before).count() as u64 > *self.filled
    }
}

/// The start of each block that has some of the positions, and their bits in it.
fn blocks(positions: RangeInclusive<usize>) -> impl DoubleEndedIterator<Item = (usize, u64)> {
    let (first, last) = positions.into_inner();
    (first / BLOCK..last / BLOCK + 1).map(move |block| {
        let start = block * BLOCK;
        let below = u64::MAX >> (start + BLOCK - 1).saturating_sub(last);
        (start, below & u64::MAX << first.saturating_sub(start))
    })
}

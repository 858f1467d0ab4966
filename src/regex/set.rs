//! Many regexes at once. One pass finds which of their texts are in the subject, and only the
//! regexes that have one there are then tried.

use bytemuck::{Pod, Zeroable};

use super::pool::Section;
use super::words::{self, Automaton};
use super::{Regex, strategy};
use crate::error::PatternError;
use crate::pattern::Limit;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Head {
    /// The offset of each regex.
    pub members: Section,
    /// A bit for each regex that needs no text.
    pub unfiltered: Section,
    pub automaton: Section,
    /// For each of the automaton's words, the regex that needs it.
    pub owners: Section,
    /// The most spans that a search for one regex takes, with its groups.
    pub most_spans: u32,
    /// How many regexes need a text and can match anywhere.
    pub unanchored: u32,
}

/// Only [`Set::candidates`] needs a shield.
#[derive(Clone, Copy)]
pub struct Set<'p> {
    head: &'p Head,
    bytes: &'p [u8],
    members: &'p [u32],
}

#[deny(clippy::indexing_slicing)]
impl<'p> Set<'p> {
    #[inline]
    pub fn new(bytes: &'p [u8]) -> Option<Self> {
        let head: &Head = bytemuck::try_from_bytes(bytes.get(..size_of::<Head>())?).ok()?;
        let members = bytemuck::try_cast_slice(bytes.get(head.members.range())?).ok()?;
        Some(Self { head, bytes, members })
    }

    #[inline]
    pub fn member(self, index: usize) -> Option<Regex<'p>> {
        Regex::at(self.bytes, *self.members.get(index)? as usize)
    }

    pub fn most_spans(self) -> usize {
        self.head.most_spans as usize
    }

    /// The words of room that [`Set::candidates`] needs.
    pub fn room(self) -> usize {
        self.members.len().div_ceil(64) + (self.head.owners.len as usize).div_ceil(64)
    }
}

impl Set<'_> {
    /// A bit for each regex that may match, in some zeroed room. `from` may be past the end.
    pub fn candidates<'r>(
        self,
        subject: &[u8],
        from: usize,
        limit: &mut Limit,
        room: &'r mut [u64],
    ) -> Result<&'r mut [u64], PatternError> {
        let Some(len) = subject.len().checked_sub(from) else { return Ok(&mut []) };
        let count = self.members.len();
        let (candidates, seen) = room.split_at_mut(count.div_ceil(64));
        let set_bit = |bits: &mut [u64], index: usize| {
            let was_clear = bits[index / 64] >> (index % 64) & 1 == 0;
            bits[index / 64] |= 1 << (index % 64);
            was_clear
        };
        if !strategy::filters_set(count, self.head.unanchored as usize, len) {
            candidates.fill(u64::MAX);
            candidates.last_mut().into_iter().for_each(|last| *last >>= count.wrapping_neg() % 64);
            return Ok(candidates);
        }
        *limit = limit.after(len / words::BYTES_PER_STEP)?;
        candidates.copy_from_slice(self.head.unfiltered.view(self.bytes));
        let owners: &[u32] = self.head.owners.view(self.bytes);
        Automaton::new(self.bytes, self.head.automaton).each_word(subject, from, |words| {
            let is_new = set_bit(seen, words.start as usize);
            for &owner in if is_new { &owners[words.range()] } else { &[] } {
                set_bit(candidates, owner as usize);
            }
            is_new
        });
        Ok(candidates)
    }
}

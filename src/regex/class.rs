//! A compiled class: a set of bytes, and perhaps some characters past ASCII.

use bytemuck::{Pod, Zeroable};

use super::pool::Section;
use crate::kernel::ByteSet;
use crate::utf8::lenient::{self, INVALID};

/// The codes from the first up to, but not with, the second. An invalid byte has the code that
/// [`lenient`] gives it.
pub type Range = [u32; 2];

const TWO_BYTE_END: u32 = 0x800;

/// The members of a class that are not ASCII.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Wide {
    /// Sorted, and apart from each other.
    pub ranges: Section,
    /// The bytes that they start with.
    pub leads: ByteSet,
    /// A bit for each code of two bytes, which spares most alphabets the search of the ranges.
    two_byte: [u32; TWO_BYTE_END as usize / 32],
}

impl Wide {
    pub fn new(section: Section, ranges: &[Range]) -> Self {
        let mut wide = Self { ranges: section, ..Self::zeroed() };
        let lead = |code| lenient::encode(code).0[0];
        for &[start, end] in ranges {
            for [start, end] in [[start, end.min(INVALID)], [start.max(INVALID + 0x80), end]] {
                if start < end {
                    wide.leads = wide.leads.union(&ByteSet::range(lead(start), lead(end - 1)));
                }
            }
            for code in start..end.min(TWO_BYTE_END) {
                wide.two_byte[code as usize / 32] |= 1 << (code % 32);
            }
        }
        wide
    }

    /// The end of the member at `at`, where there is a byte past ASCII.
    #[inline]
    fn take(&self, ranges: &[Range], subject: &[u8], at: usize) -> Option<usize> {
        let (code, len) = lenient::decode(subject, at);
        let is_member = match self.two_byte.get(code as usize / 32) {
            Some(word) => word >> (code % 32) & 1 != 0,
            // A byte in the middle of a character is not an invalid one.
            None if code >= INVALID && !lenient::is_boundary(subject, at) => false,
            None => {
                let ranges = &ranges[self.ranges.range()];
                ranges
                    .get(ranges.partition_point(|it| it[1] <= code))
                    .is_some_and(|it| it[0] <= code)
            }
        };
        is_member.then_some(at + len)
    }
}

/// What one step of a match may take.
#[derive(Clone, Copy)]
pub struct Class<'p> {
    /// Only ASCII, if there are wide members.
    pub bytes: &'p ByteSet,
    pub wide: Option<&'p Wide>,
    pub ranges: &'p [Range],
}

impl Class<'_> {
    /// Takes up to `most` wide members that start before `stop`. Gives their end and their count.
    #[inline]
    pub fn take_wide(
        self,
        subject: &[u8],
        mut at: usize,
        most: usize,
        stop: usize,
    ) -> (usize, usize) {
        let mut count = 0;
        while count < most
            && at < stop
            && subject[at] >= 0x80
            && let Some(end) = self.wide.and_then(|wide| wide.take(self.ranges, subject, at))
        {
            (at, count) = (end, count + 1);
        }
        (at, count)
    }

    /// The bytes that a member may start with.
    pub fn first_bytes(self) -> ByteSet {
        self.wide.map_or(*self.bytes, |wide| wide.leads.union(self.bytes))
    }
}

//! The members of a compiled class that lie beyond ASCII.
//!
//! The vector scans see such a class as two sets of bytes: those that `may` start a member, and
//! those that are `sure` to go on with a run of them. A scan from the start of a character stops at
//! the start of one, because `may` has no continuation byte unless it has every byte past ASCII,
//! and `sure` has no byte past ASCII unless it has every continuation byte. A union or a
//! complement keeps that so.

use std::sync::OnceLock;

use crate::kernel::ByteSet;
use crate::kernel::chars::{CONTINUATION, NOT_ASCII};
use crate::pattern::alphabet::Alphabet;
use crate::pattern::syntax::class::{Class, Member};
use crate::utf8::lenient::{self, INVALID};
use crate::utf8::{self, classes};

const ASCII: ByteSet = NOT_ASCII.complement();

// After the cell for `sure` come pairs of words.
/// The bits of the classes whose characters are listed, and of those whose complements are.
const CLASSES: usize = 0;
/// Whether the list is negated, and how many ranges it has.
const COUNTS: usize = 1;
const RANGES: usize = 2;
const PAIRS_IN_CELL: usize = size_of::<ByteSet>() / size_of::<[u32; 2]>();

#[derive(Clone, Copy)]
pub struct Wide<'p>(&'p [[u32; 2]]);

pub fn cell_count<A: Alphabet>(class: Class<A>) -> usize {
    let mut pairs = RANGES;
    class
        .for_each_member(|member| pairs += usize::from(matches!(member, Member::Range(_, 0x80..))));
    1 + pairs.div_ceil(PAIRS_IN_CELL)
}

/// Fills its zeroed cells, and returns `may`.
pub fn write<A: Alphabet>(class: Class<A>, cells: &mut [ByteSet]) -> ByteSet {
    let (mut may, mut sure) = (ByteSet::EMPTY, ByteSet::EMPTY);
    let pairs: &mut [[u32; 2]] = bytemuck::cast_slice_mut(&mut cells[1..]);
    let mut count = 0;
    let is_negated = class.for_each_member(|member| {
        let (own_may, own_sure) = match member {
            Member::Range(low, high) => {
                if high >= 0x80 {
                    pairs[RANGES + count] = [low, high];
                    count += 1;
                }
                let may = first_bytes(low, high);
                (may, may.intersection(&ASCII))
            }
            Member::Named(named) => {
                let (bit, leads) = (named.unicode_bit(), leads_of(named.unicode_bit()));
                // No character has the top bit, so each lacks it.
                let bit = if bit == 0 { 1 << 31 } else { u32::from(bit) };
                pairs[CLASSES][usize::from(named.is_complement())] |= bit;
                match named.is_complement() {
                    true => (*named.bytes(), named.bytes().intersection(&leads.complement())),
                    false => (named.bytes().union(&leads), *named.bytes()),
                }
            }
        };
        (may, sure) = (may.union(&own_may), sure.union(&own_sure));
    });
    pairs[COUNTS] = [is_negated.into(), count as u32];
    if is_negated {
        (may, sure) = (sure.complement(), may.complement());
    }
    cells[0] = sure;
    may
}

/// The bytes that may start a character from `low` to `high`.
pub fn first_bytes(low: u32, high: u32) -> ByteSet {
    let part = |first: u32, last: u32, byte: fn(u32) -> u8| match (low.max(first), high.min(last)) {
        (low, high) if low <= high => ByteSet::range(byte(low), byte(high)),
        _ => ByteSet::EMPTY,
    };
    let lead = |code| utf8::encode(code).0[0];
    let valid = part(0, 0x7f, lead).union(&part(0x80, INVALID - 1, lead));
    let invalid = part(INVALID + 0x80, INVALID + 0xff, |character| character as u8);
    valid.union(if invalid.is_disjoint(&CONTINUATION) { &invalid } else { &NOT_ASCII })
}

/// The bytes past ASCII that may start a character of the class with this bit, if it has one.
fn leads_of(bit: u16) -> ByteSet {
    /// The classes that occur after each byte. Those of four bytes are not worth looking through.
    static CLASSES_AFTER: OnceLock<[u16; 256]> = OnceLock::new();
    let after = CLASSES_AFTER.get_or_init(|| {
        let mut after = [0; 256];
        after[0xf0..=0xf4].fill(u16::MAX);
        for block in (0x80..0x1_0000).step_by(64) {
            let all = (block..block + 64).fold(0, |all, code| all | classes(code));
            after[usize::from(utf8::encode(block).0[0])] |= all;
        }
        after
    });
    let leads = (0xc2..=0xf4).filter(|&lead| after[usize::from(lead)] & bit != 0);
    leads.fold(ByteSet::EMPTY, ByteSet::with)
}

/// The end of the character at `at`, unless there is a class that it is not in.
#[inline(never)]
pub fn take(wide: Option<Wide>, subject: &[u8], at: usize) -> Option<usize> {
    let (character, len) = lenient::decode(subject, at);
    wide.is_none_or(|wide| wide.test()(character)).then_some(at + len)
}

impl<'p> Wide<'p> {
    pub fn view(cells: &'p [ByteSet]) -> Self {
        Self(bytemuck::cast_slice(&cells[1..]))
    }

    /// The steps that one test is worth.
    pub fn weight(self) -> usize {
        1 + self.0[COUNTS][1] as usize / 4
    }

    #[inline(always)]
    fn test(self) -> impl Fn(u32) -> bool + 'p {
        let ([named, lacking], [is_negated, count]) = (self.0[CLASSES], self.0[COUNTS]);
        let ranges = &self.0[RANGES..][..count as usize];
        move |character| {
            let bits = u32::from(classes(character));
            let is_listed = bits & named | !bits & lacking != 0
                || ranges.iter().any(|&[low, high]| low <= character && character <= high);
            is_listed != (is_negated != 0)
        }
    }

    /// Goes over members that are not ASCII, but not so far that a budget would be late.
    #[inline(never)]
    pub fn run_on(self, subject: &[u8], mut at: usize) -> usize {
        const REACH: usize = 256;
        let (has, end) = (self.test(), subject.len().min(at + REACH));
        while at < end && !subject[at].is_ascii() {
            let (character, len) = lenient::decode(subject, at);
            if !has(character) {
                break;
            }
            at += len;
        }
        at
    }
}

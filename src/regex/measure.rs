//! The limits, and how large a regex is. That is known before any automaton is built, so a refusal
//! is quick, and the memory for the rest can be reserved.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use super::{Fault, Result};

pub const MAX_SOURCE: usize = 256 << 10;
pub const TOO_LONG: &str = "too large (the limit is 256 KB of text)";
/// The compilers recurse: see `Budget::need_stack`.
pub const MAX_DEPTH: u32 = 100;
const MAX_GROUPS: usize = 1000;
const MAX_SIZE: usize = 500_000;
/// The slowest engine keeps every group's span for every state.
const MAX_SIZE_BY_GROUPS: usize = 4_000_000;

#[derive(Clone, Copy, Default)]
pub struct Measure {
    /// About as many as its automaton has states.
    pub size: usize,
    /// The most states that can be live at once. A Unicode class has many, but one is live.
    pub threads: usize,
    /// A bit for each ASCII byte that a match may hold.
    pub ascii: u128,
}

impl Measure {
    /// Fails past a limit.
    pub fn checked(hir: &Hir, groups: usize) -> Result<Self> {
        let measure = Self::of(hir);
        if groups > MAX_GROUPS {
            Err(Fault::whole("too large (the limit is 1,000 groups)"))
        } else if measure.size > MAX_SIZE {
            Err(Fault::whole("too large (the limit is 500,000 states, with repeats written out)"))
        } else if measure.size * groups > MAX_SIZE_BY_GROUPS {
            Err(Fault::whole("too large (the limit is 4,000,000 for states times groups)"))
        } else {
            Ok(measure)
        }
    }

    fn of(hir: &Hir) -> Self {
        let states = |count| Self { size: count, threads: count, ascii: 0 };
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => states(1),
            HirKind::Literal(literal) => {
                let bits = literal.0.iter().map(|&byte| ascii_bits(byte.into(), byte.into()));
                Self { ascii: bits.fold(0, |all, bit| all | bit), ..states(literal.0.len()) }
            }
            HirKind::Class(Class::Bytes(class)) => Self {
                size: 1 + class.ranges().len() / 4,
                threads: 1,
                ascii: class.iter().map(|it| ascii_bits(it.start().into(), it.end().into())).sum(),
            },
            HirKind::Class(Class::Unicode(class)) => Self {
                size: 1 + class.iter().map(|it| encoded_bytes(it.start(), it.end())).sum::<usize>()
                    / 2,
                threads: 1,
                ascii: class.iter().map(|it| ascii_bits(it.start().into(), it.end().into())).sum(),
            },
            HirKind::Capture(group) => Self::of(&group.sub).plus(states(2)),
            HirKind::Repetition(repeat) => {
                let copies = repeat.max.unwrap_or(repeat.min).max(1) as usize;
                let choices = repeat.max.map_or(1, |max| max - repeat.min) as usize;
                let Self { size, threads, ascii } = Self::of(&repeat.sub);
                let [size, threads] = [size, threads].map(|it| it.max(1).saturating_mul(copies));
                Self { size, threads, ascii }.plus(states(choices))
            }
            HirKind::Concat(parts) => parts.iter().map(Self::of).fold(states(0), Self::plus),
            HirKind::Alternation(parts) => parts.iter().map(Self::of).fold(states(1), Self::plus),
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            size: self.size.saturating_add(other.size),
            threads: self.threads.saturating_add(other.threads),
            ascii: self.ascii | other.ascii,
        }
    }

    /// The most memory that building its NFAs takes, one for each direction.
    pub fn nfa_bytes(self) -> usize {
        (512 << 10) + 640 * self.size
    }

    /// What a lazy DFA may fill with states before it starts afresh.
    pub fn dfa_capacity(self) -> usize {
        ((128 << 10) + self.size.min(1920) * 1024).max(48 * self.size)
    }

    /// The most that a search adds with so many lazy DFAs, whose tables grow by doubling.
    pub fn search_bytes(self, dfas: usize) -> usize {
        (2 * dfas + 2) * self.dfa_capacity() + 256 * self.size
    }
}

/// The ranges of bytes that spell a range of characters. Automata share about half of them.
fn encoded_bytes(first: char, last: char) -> usize {
    Utf8Sequences::new(first, last).map(|sequence| sequence.len()).sum()
}

fn ascii_bits(first: u32, last: u32) -> u128 {
    u128::MAX.checked_shl(first).unwrap_or(0) & u128::MAX >> 127u32.saturating_sub(last)
}

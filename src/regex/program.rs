//! A compiled regex. It is plain bytes that never change: a [`Head`], and the arrays that it names.

use bytemuck::{Pod, Zeroable};

use super::class::{Class, Wide};
use super::pool::Section;
use super::prefilter::Prefilter;
use crate::kernel::ByteSet;

/// As the most passes of a repeat, or the most bytes of a match.
pub const UNBOUNDED: u32 = u32::MAX;
/// As the index of a class's wide members.
pub const NO_WIDE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Kind(u8);

/// Each says which fields of its [`Op`] it uses. Unless it fails, the match goes on at `next`.
impl Kind {
    pub const MATCH: Self = Self(0);
    /// `min` bytes: see [`Op::text`].
    pub const TEXT: Self = Self(1);
    /// One member of the class in `set` and `wide`.
    pub const ONE: Self = Self(2);
    /// From `min` to `max` members of that class, as many as there are. It gives none back.
    pub const POSSESSIVE_RUN: Self = Self(3);
    /// The same, but it gives back to each place that has a byte of the set `guard`.
    pub const GREEDY_RUN: Self = Self(4);
    /// As few as it can. The set `other` has the bytes of `guard`, and all that may end the run.
    pub const LAZY_RUN: Self = Self(5);
    /// A choice: `next`, which starts with `set`, or else `other`, which starts with `guard`.
    pub const SPLIT: Self = Self(6);
    /// Puts the position in `slot`. Every match does so, so it need not be undone.
    pub const SAVE: Self = Self(7);
    /// The same, but backtracking restores the slot.
    pub const SAVE_UNDOABLY: Self = Self(8);
    /// The assertion `variant`.
    pub const ASSERT: Self = Self(9);
    /// A look-around for one member of a class, of the [`Nest`] `variant`.
    pub const PEEK: Self = Self(10);
    /// Starts the nested match at `other`, of the [`Nest`] `variant`.
    pub const ENTER: Self = Self(11);
    /// Ends the innermost nested match, and drops its choices.
    pub const LEAVE: Self = Self(12);
    /// Steps back `max` bytes, and on failure fewer, down to `min`.
    pub const STEP_BACK: Self = Self(13);
    /// Fails unless the position is the one in `slot`.
    pub const ENDS_AT: Self = Self(14);
    /// Goes on at `other` instead, if the position is the one in `slot`.
    pub const EXIT_IF_EMPTY: Self = Self(15);
}

/// A kind of nested match, which is never backtracked into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Nest(pub u8);

impl Nest {
    pub const ATOMIC: Self = Self(0);
    pub const AHEAD: Self = Self(2);
    pub const NOT_AHEAD: Self = Self(3);
    pub const BEHIND: Self = Self(4);
    pub const NOT_BEHIND: Self = Self(5);

    pub fn is_negative(self) -> bool {
        self.0 & 1 != 0
    }

    pub fn is_behind(self) -> bool {
        self.0 >= Self::BEHIND.0
    }
}

/// What lies directly around an operation. The memo needs to know: see `Machine::row`.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Scope(u8);

impl Scope {
    pub const TOP: Self = Self(0);
    /// A nested match. The next two are inside one as well.
    pub const NESTED: Self = Self(1);
    /// A look-behind of varying length. Its slot holds where it must end.
    pub const BEHIND: Self = Self(2);
    /// A loop whose pass may be empty. Its slot holds where the pass began.
    pub const LOOP: Self = Self(3);
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Op {
    pub kind: Kind,
    pub variant: u8,
    pub scope: Scope,
    /// How many of the scopes around it have a slot. Those are the first slots, outermost first.
    pub depth: u8,
    pub next: u32,
    pub other: u32,
    pub slot: u32,
    pub wide: u32,
    pub guard: u32,
    pub min: u32,
    pub max: u32,
    /// The set that is tested most is here. The others are indexes of the program's sets.
    pub set: ByteSet,
}

/// The most bytes of one operation's text.
pub const WORD: usize = size_of::<u64>();

impl Op {
    /// A text takes the place of the set, as two little-endian words: its bytes, and which bits of
    /// them count. The bit that tells a letter's case may not.
    pub fn with_text(text: &[u8], is_caseless: bool) -> Self {
        let (mut word, mut mask) = (0_u64, 0_u64);
        for &byte in text.iter().rev() {
            let bits = if is_caseless && byte.is_ascii_alphabetic() { !0x20 } else { 0xFF };
            (word, mask) = (word << 8 | u64::from(byte & bits), mask << 8 | u64::from(bits));
        }
        Self { set: bytemuck::cast([word, mask, 0, 0]), min: text.len() as u32, ..Self::zeroed() }
    }

    #[inline(always)]
    pub fn text(&self) -> (u64, u64) {
        let [word, mask, ..]: [u64; 4] = bytemuck::cast(self.set);
        (word, mask)
    }

    /// The values that one byte of its text may have.
    pub fn text_bytes(&self, offset: u32) -> [u8; 2] {
        let [byte, bits] = <[u64; 2]>::from(self.text()).map(|word| (word >> (8 * offset)) as u8);
        [byte, byte | !bits]
    }

    pub fn is_run(&self) -> bool {
        matches!(self.kind, Kind::POSSESSIVE_RUN | Kind::GREEDY_RUN | Kind::LAZY_RUN)
    }

    /// Whether a run has the bytes that may follow it in `guard`. A possessive one needs them only
    /// to pass over text that is longer than its bound.
    pub fn has_guard(&self) -> bool {
        self.kind != Kind::POSSESSIVE_RUN || (8..UNBOUNDED).contains(&self.max)
    }

    /// Whether its class has members past ASCII that are whole characters.
    #[inline(always)]
    pub fn is_wide(&self) -> bool {
        self.wide != NO_WIDE
    }

    /// How many members a run may take.
    #[inline(always)]
    pub fn most(&self) -> usize {
        if self.max == UNBOUNDED { usize::MAX } else { self.max as usize }
    }

    /// How many members a run may take beyond its least.
    #[inline(always)]
    pub fn spare(&self) -> usize {
        if self.max == UNBOUNDED { usize::MAX } else { (self.max - self.min) as usize }
    }
}

/// Bits of [`Head::traits`].
pub mod traits {
    /// It can match only where the search begins.
    pub const ANCHORED: u32 = 1;
    /// It starts with `^`, which has no operation.
    pub const AT_START: u32 = 1 << 1;
    /// It has a nested match.
    pub const NESTS: u32 = 1 << 2;
    /// Outside any nested match, it has a loop whose pass may be empty. Only a memo ends that.
    pub const EMPTY_LOOP: u32 = 1 << 3;
    /// It has a `\G` in a nested match, so what one search learns is wrong for the next.
    pub const NESTED_ORIGIN: u32 = 1 << 4;
    /// Some of it goes by character, so no empty match may fall inside one.
    pub const UNICODE: u32 = 1 << 5;
    /// It is a list of words, and has an automaton in place of operations.
    pub const WORDS: u32 = 1 << 6;
    /// The bits from this one on are the label.
    pub const LABEL_SHIFT: u32 = 24;
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Head {
    pub traits: u32,
    /// Not counting the whole match.
    pub groups: u32,
    /// The pairs of slots that its scopes take. Those of the groups follow.
    pub scope_spans: u32,
    /// What compiling costs under a cap.
    pub steps: u32,
    /// The first operation.
    pub entry: u32,
    /// The run that every match starts with, or else 0.
    pub lead_run: u32,
    /// Each group's name, or none, and then a comma. It is empty if no group has a name.
    pub names: Section,
    pub ops: Section,
    pub sets: Section,
    pub wides: Section,
    pub ranges: Section,
    /// The head of the automaton of a list of words, or of a landmark.
    pub words: Section,
    pub prefilter: Prefilter,
}

/// None of its public methods can panic, so they need no shield.
#[derive(Clone, Copy)]
pub struct Regex<'p> {
    pub(super) head: &'p Head,
    pub(super) bytes: &'p [u8],
}

#[deny(clippy::indexing_slicing)]
impl<'p> Regex<'p> {
    /// The regex whose head is at an offset of the compiler's output. It is 0 but in a set.
    #[inline(always)]
    pub fn at(bytes: &'p [u8], offset: usize) -> Option<Self> {
        let head = bytes.get(offset..)?.get(..size_of::<Head>())?;
        Some(Self { head: bytemuck::try_from_bytes(head).ok()?, bytes })
    }

    /// Not counting the whole match.
    pub fn groups(self) -> usize {
        self.head.groups as usize
    }

    /// How many spans a search needs. Its own come first, and then those of the groups.
    #[inline(always)]
    pub fn spans(self, wants_groups: bool) -> usize {
        self.head.scope_spans as usize + if wants_groups { self.groups() } else { 0 }
    }

    /// A byte that whoever compiled it keeps with it. It means nothing to a search.
    pub fn label(self) -> u8 {
        (self.head.traits >> traits::LABEL_SHIFT) as u8
    }

    /// What compiling it costs under a cap.
    pub fn steps(self) -> usize {
        self.head.steps as usize
    }

    /// Each group's name, or none, and then a comma. It is empty if no group has a name.
    pub fn names(self) -> &'p [u8] {
        self.bytes.get(self.head.names.range()).unwrap_or_default()
    }

    /// The last place where a search that began at `origin` may find a match.
    #[inline(always)]
    pub(super) fn last_start(self, origin: usize, subject_len: usize) -> usize {
        match self.has(traits::ANCHORED) {
            true if self.has(traits::AT_START) => 0,
            true => origin,
            false => subject_len,
        }
    }

    pub(super) fn has(self, any_of: u32) -> bool {
        self.head.traits & any_of != 0
    }
}

/// The arrays of a regex. Those that few operations need are looked up each time.
#[derive(Clone, Copy)]
pub struct Program<'p> {
    pub head: &'p Head,
    pub ops: &'p [Op],
    pub bytes: &'p [u8],
}

impl<'p> Program<'p> {
    #[inline(always)]
    pub fn of(Regex { head, bytes }: Regex<'p>) -> Self {
        Self { head, ops: head.ops.view(bytes), bytes }
    }

    #[inline(always)]
    pub fn op(&self, index: u32) -> &'p Op {
        &self.ops[index as usize]
    }

    #[inline(always)]
    pub fn set(&self, index: u32) -> &'p ByteSet {
        let start = self.head.sets.start as usize + index as usize * size_of::<ByteSet>();
        bytemuck::from_bytes(&self.bytes[start..start + size_of::<ByteSet>()])
    }

    pub fn wides(&self) -> &'p [Wide] {
        self.head.wides.view(self.bytes)
    }

    #[inline]
    pub fn class(&self, op: &'p Op) -> Class<'p> {
        let (wide, ranges) =
            (self.wides().get(op.wide as usize), self.head.ranges.view(self.bytes));
        Class { bytes: &op.set, wide, ranges }
    }
}

//! A compiled pattern, as plain bytes that Lua can own: a plan, the operations, and cells of 32
//! bytes that hold their sets and literals.

use bytemuck::{Pod, Zeroable};

use super::captures::CaptureKinds;
use super::syntax::parse::Repeat;
use crate::error::PatternError;
use crate::kernel::ByteSet;

/// The most that a program may take, and a search beyond 16 bytes for each of its subject.
pub const BASE_MEMORY_LIMIT: usize = 256 << 20;

/// What an [`Op`] does, and so which view it has. Not an enum, so that any bytes are a valid one.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Kind(u8);

impl Kind {
    /// The match is complete.
    pub const END: Self = Self(0);
    /// A [`TextOp`].
    pub const LITERAL: Self = Self(1);
    /// One character of a [`SetOp`].
    pub const ONE: Self = Self(2);
    /// `?`, a [`SetOp`].
    pub const OPTIONAL: Self = Self(3);
    /// `?` that never needs to give its character back.
    pub const MAYBE: Self = Self(4);
    /// `*` or `+`, a [`SetOp`].
    pub const GREEDY: Self = Self(5);
    /// A repeat that can only end where its run does.
    pub const RUN: Self = Self(6);
    /// `-`, a [`SetOp`].
    pub const LAZY: Self = Self(7);
    /// `-` before a run that ends the subject, as in `(.-)%s*$`.
    pub const LAZY_TO_TAIL: Self = Self(8);
    /// One end of a capture, a [`RegisterOp`].
    pub const SAVE: Self = Self(9);
    /// `%b`, a [`BalanceOp`].
    pub const BALANCE: Self = Self(10);
    /// `%f`, a [`SetOp`].
    pub const FRONTIER: Self = Self(11);
    /// The text of the capture that starts in a [`RegisterOp`].
    pub const REFERENCE: Self = Self(12);
    /// `$`
    pub const AT_END: Self = Self(13);
    /// A malformed part, a [`RaiseOp`].
    pub const RAISE: Self = Self(14);

    pub fn is_unbounded(self) -> bool {
        matches!(self, Self::GREEDY | Self::RUN | Self::LAZY | Self::LAZY_TO_TAIL)
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(4))]
pub struct Op {
    pub kind: Kind,
    body: [u8; 15],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct SetOp {
    pub kind: Kind,
    /// 1 for `+`.
    pub least: u8,
    pub breadth: Breadth,
    /// How many operations on is the literal or the tail that a lazy repeat heads for, or 0.
    pub goal: u8,
    /// The cell of the set.
    pub set: u32,
    /// The cell of [`Choice::stops`](super::engine::machine::Choice::stops).
    pub stops: u32,
    /// Which row of remembered failures is this repeat's.
    pub row: u32,
}

/// How far the bytes of a set tell what is in it.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Breadth(u8);

impl Breadth {
    /// The first byte of a character tells.
    pub const BYTES: Self = Self(0);
    /// Everything is in it.
    pub const ALL: Self = Self(1);
    /// Past ASCII, it takes the whole character.
    pub const MIXED: Self = Self(2);
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct TextOp {
    pub kind: Kind,
    pub len: u8,
    unused: [u8; 10],
    pub cell: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct RegisterOp {
    pub kind: Kind,
    unused: [u8; 11],
    pub register: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct BalanceOp {
    pub kind: Kind,
    unused: [u8; 3],
    pub brackets: [u32; 2],
    /// Which table of partners is this operation's.
    pub table: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct RaiseOp {
    pub kind: Kind,
    /// An index into [`MALFORMED`], or past it for a bad capture `number`.
    error: u8,
    number: u8,
    unused: [u8; 13],
}

const MALFORMED: [PatternError; 8] = [
    PatternError::EndsWithEscape,
    PatternError::UnclosedSet,
    PatternError::BalanceArguments,
    PatternError::Unbalanced,
    PatternError::FrontierWithoutSet,
    PatternError::NothingToClose,
    PatternError::TooManyCaptures,
    PatternError::BadCapture,
];

impl Op {
    /// An operation whose view of type `V` has been filled in.
    #[inline(always)]
    pub fn new<V: Pod>(kind: Kind, fill: impl FnOnce(&mut V)) -> Self {
        let mut op = Self { kind, ..Self::zeroed() };
        fill(op.view_mut());
        op
    }

    pub fn view<V: Pod>(&self) -> &V {
        bytemuck::cast_ref(self)
    }

    pub fn view_mut<V: Pod>(&mut self) -> &mut V {
        bytemuck::from_bytes_mut(bytemuck::bytes_of_mut(self))
    }
}

impl SetOp {
    /// The repeat as the pattern could have written it.
    pub fn repeat(&self) -> Repeat {
        match self.kind {
            Kind::OPTIONAL => Repeat::Optional,
            Kind::LAZY | Kind::LAZY_TO_TAIL => Repeat::Lazy,
            _ if self.least == 0 => Repeat::ZeroOrMore,
            _ => Repeat::OneOrMore,
        }
    }
}

impl RaiseOp {
    pub fn set(&mut self, error: PatternError) {
        self.error = MALFORMED.iter().take_while(|&&known| known != error).count() as u8;
        if let PatternError::BadCaptureNumber(number) = error {
            self.number = number as u8;
        }
    }

    #[cold]
    pub fn error(&self) -> PatternError {
        let numbered = PatternError::BadCaptureNumber(self.number.into());
        *MALFORMED.get(usize::from(self.error)).unwrap_or(&numbered)
    }
}

/// How a search finds the next place worth trying.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Prefilter(u8);

impl Prefilter {
    pub const NONE: Self = Self(0);
    /// Only the first place is tried.
    pub const ANCHORED: Self = Self(1);
    /// To a byte of `Plan::first`.
    pub const TO_SET: Self = Self(2);
    /// To the literal that leads the pattern.
    pub const TO_LITERAL: Self = Self(3);
    /// To the literal after the leading run, and back over that run, as in `%w+=`.
    pub const TO_INNER_LITERAL: Self = Self(4);
    /// Back from the end of the subject, as in `%s+$`.
    pub const TO_TAIL: Self = Self(5);
}

/// What finds the matches of a program. `strategy` says why.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Engine(u8);

impl Engine {
    pub const BACKTRACKER: Self = Self(0);
    /// The matches are the bytes of `Plan::first`.
    pub const BYTE_SCAN: Self = Self(1);
    /// The matches are its runs.
    pub const RUN_SCAN: Self = Self(2);
    /// The pattern has no captures and cannot fail, so it matches wherever it is tried.
    pub const EVERY_PLACE: Self = Self(3);

    /// Whether a loop gets its matches a batch at a time.
    pub fn has_batches(self) -> bool {
        self != Self::BACKTRACKER
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Plan {
    /// No match is shorter, and a shorter subject raises no error.
    pub least_len: u32,
    pub prefilter: Prefilter,
    pub engine: Engine,
    /// 1 if the pattern is one character of `first`, with or without `^`.
    pub is_one_character: u8,
    /// 1 if a failure at one character of the leading repeat rules out the rest of its run.
    pub skips_lead_run: u8,
    /// The bytes at which a match can begin. The end of the subject is always tried.
    pub first: ByteSet,
    pub captures: CaptureKinds,
    pub op_count: u32,
    pub rows: u32,
    pub balances: u32,
    /// So many open choices are too complex.
    pub max_nesting: u32,
    /// The first two operations that are not a `SAVE`.
    pub lead: u8,
    pub second: u8,
    pub has_references: u8,
    /// 1 if `*` and `-` count towards `max_nesting` even where they take nothing.
    pub always_nests: u8,
    /// 1 if a scanning `engine` only holds for ASCII text.
    pub scan_needs_ascii: u8,
    unused: [u8; 7],
}

#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub(super) plan: &'a Plan,
    pub(super) ops: &'a [Op],
    pub(super) cells: &'a [ByteSet],
}

impl<'a> Program<'a> {
    /// How many captures there are, unless one is never closed.
    pub fn closed_captures(bytes: &[u8]) -> Option<usize> {
        let CaptureKinds { count, unfinished, .. } = Self::plan(bytes).captures;
        (unfinished == 0).then_some(count as usize)
    }

    pub(super) fn plan(bytes: &[u8]) -> &Plan {
        bytemuck::from_bytes(&bytes[..size_of::<Plan>()])
    }

    /// Reads what [`compile`](super::compile) wrote.
    pub fn view(bytes: &'a [u8]) -> Self {
        let plan = Self::plan(bytes);
        let (ops, cells) =
            bytes[size_of::<Plan>()..].split_at(plan.op_count as usize * size_of::<Op>());
        let cells = bytemuck::cast_slice(cells.as_chunks::<{ size_of::<ByteSet>() }>().0);
        Self { plan, ops: bytemuck::cast_slice(ops), cells }
    }
}

impl TextOp {
    pub fn text<'a>(&self, cells: &'a [ByteSet]) -> &'a [u8] {
        let cell = bytemuck::bytes_of(&cells[self.cell as usize]);
        &cell[..cell.len().min(self.len.into())]
    }
}

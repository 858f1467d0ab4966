//! A compiled pattern: a plan and a list of operations, as plain bytes that Lua can own.

use bytemuck::{Pod, Zeroable};

use crate::error::PatternError;
use crate::kernel::ByteSet;

/// What an [`Op`] does. Not an enum, so that any bytes are a valid one.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Kind(u8);

impl Kind {
    /// The match is complete.
    pub const END: Self = Self(0);
    /// The first `a` bytes of `set`, read as text.
    pub const LITERAL: Self = Self(1);
    /// One byte of `set`.
    pub const ONE: Self = Self(2);
    /// `?`
    pub const OPTIONAL: Self = Self(3);
    /// `?` that never needs to give its byte back.
    pub const MAYBE: Self = Self(4);
    /// `*` or `+`: at least `a` bytes of `set`. `follow` has the bytes worth stepping back to.
    pub const GREEDY: Self = Self(5);
    /// A repeat that can only end where its run of bytes does.
    pub const RUN: Self = Self(6);
    /// `-`. `follow` has the bytes worth stopping at.
    pub const LAZY: Self = Self(7);
    /// `-` before a run of `follow` that ends the subject, as in `(.-)%s*$`.
    pub const LAZY_TO_TAIL: Self = Self(8);
    /// Stores the position in `register`: one end of a capture.
    pub const SAVE: Self = Self(9);
    /// `%b` from `a` to `b`.
    pub const BALANCE: Self = Self(10);
    pub const FRONTIER: Self = Self(11);
    /// The text of the capture that starts in `register`.
    pub const REFERENCE: Self = Self(12);
    /// `$`
    pub const AT_END: Self = Self(13);
    /// A malformed part, which raises only when a match gets here.
    pub const RAISE: Self = Self(14);
    /// Counts how deep the host's matcher would have recursed. See [`Nesting`].
    pub const NEST: Self = Self(15);

    /// Whether a failure further on can come back here for another way to go.
    pub fn is_choice(self) -> bool {
        matches!(self, Self::OPTIONAL | Self::GREEDY | Self::LAZY)
    }

    pub fn is_unbounded(self) -> bool {
        matches!(self, Self::GREEDY | Self::RUN | Self::LAZY | Self::LAZY_TO_TAIL)
    }
}

/// When a [`Kind::NEST`] counts. Only patterns long enough to be too complex have any.
pub struct Nesting;

impl Nesting {
    pub const ALWAYS: u8 = 0;
    pub const IF_NEXT_IN_SET: u8 = 1;
    pub const IF_MOVED: u8 = 2;
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Op {
    pub set: ByteSet,
    pub follow: ByteSet,
    pub kind: Kind,
    pub a: u8,
    pub b: u8,
    /// 1 if `set` holds every byte.
    pub takes_all: u8,
    pub register: u32,
    /// The operation after the nearest choice before this one, or 0.
    pub after_choice: u32,
    /// Which row of remembered failures, or which table of brackets, is this operation's.
    pub row: u32,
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
    #[inline(always)]
    pub fn new(kind: Kind) -> Self {
        Self { kind, ..Self::zeroed() }
    }

    pub fn raise(error: PatternError) -> Self {
        let a = MALFORMED.iter().take_while(|&&known| known != error).count() as u8;
        let b = if let PatternError::BadCaptureNumber(number) = error { number as u8 } else { 0 };
        Self { a, b, ..Self::new(Kind::RAISE) }
    }

    #[cold]
    pub fn error(&self) -> PatternError {
        let numbered = PatternError::BadCaptureNumber(self.b.into());
        *MALFORMED.get(usize::from(self.a)).unwrap_or(&numbered)
    }

    #[inline(always)]
    pub fn literal(&self) -> &[u8] {
        &bytemuck::bytes_of(&self.set)[..usize::from(self.a)]
    }

    #[inline(always)]
    pub fn takes(&self, subject: &[u8], at: usize) -> bool {
        subject.get(at).is_some_and(|&byte| self.set.contains(byte))
    }
}

/// How a search finds the next place worth trying.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Skip(u8);

impl Skip {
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

/// Patterns so simple that a vector scan is their whole matcher.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Shape(u8);

impl Shape {
    pub const GENERAL: Self = Self(0);
    /// One byte of `Plan::first`.
    pub const BYTE: Self = Self(1);
    /// One or more of them.
    pub const RUN: Self = Self(2);
}

/// What a glance can settle.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub struct Glance(u8);

impl Glance {
    pub const USELESS: Self = Self(0);
    pub const WORTHWHILE: Self = Self(1);
    /// The pattern is `^` and one byte of `Plan::first`.
    pub const ONE_BYTE: Self = Self(2);
}

/// What the captures are. This is fixed by the pattern, as it has no alternatives.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct CaptureKinds {
    pub count: u32,
    /// A bit for each `()`.
    pub positions: u32,
    /// A bit for each `(` that is never closed.
    pub unfinished: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Plan {
    /// The bytes at which a match can begin. The end of the subject is always tried.
    pub first: ByteSet,
    pub captures: CaptureKinds,
    pub registers: u32,
    pub rows: u32,
    pub balances: u32,
    pub max_nesting: u32,
    /// The first two operations that are not a `SAVE`.
    pub lead: u8,
    pub second: u8,
    pub skip: Skip,
    pub shape: Shape,
    /// 1 if a failure at one byte of the leading repeat rules out the rest of its run.
    pub skips_lead_run: u8,
    pub has_references: u8,
    pub glance: Glance,
    /// 1 if the pattern fails, without raising, at the end of the subject.
    pub needs_byte: u8,
    /// Keeps the operations that follow aligned.
    pub padding: [u8; 12],
}

#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub(super) plan: &'a Plan,
    pub(super) ops: &'a [Op],
}

impl<'a> Program<'a> {
    /// How many captures there are, unless one is never closed.
    #[inline(always)]
    pub fn closed_captures(self) -> Option<usize> {
        let CaptureKinds { count, unfinished, .. } = self.plan.captures;
        (unfinished == 0).then_some(count as usize)
    }

    #[inline(always)]
    pub(super) fn plan(bytes: &[u8]) -> &Plan {
        bytemuck::from_bytes(&bytes[..size_of::<Plan>()])
    }

    /// Reads what [`compile`](super::compile) wrote.
    #[inline(always)]
    pub fn view(bytes: &'a [u8]) -> Self {
        let (plan, ops) = bytes.split_at(size_of::<Plan>());
        let (ops, _) = ops.as_chunks::<{ size_of::<Op>() }>();
        Self { plan: bytemuck::from_bytes(plan), ops: bytemuck::cast_slice(ops) }
    }
}

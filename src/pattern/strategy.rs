//! The one place that chooses how a pattern runs.
//!
//! Each call takes a [`Route`], and each compiled pattern gets a [`Prefilter`] and an [`Engine`].
//! The plain way is [`Route::Search`], with no prefilter and the backtracker. It can do everything,
//! and the others only gain time: each gain here is of a whole loop of calls, on Lua 5.4.

use super::alphabet::Alphabet;
use super::captures::CaptureKinds;
use super::engine::budget::Limit;
use super::engine::set::CompiledSet;
use super::engine::substring::is_literal;
use super::engine::verdict::Verdict;
use super::program::{Engine, Kind, Op, Plan, Prefilter, Program, SetOp, TextOp};
use crate::dialect::Dialect;
use crate::kernel::ByteSet;
use crate::kernel::chars::{self, NOT_ASCII};
use crate::kernel::rewrite::Short;
use crate::span::Span;

/// What a Lua state has been told.
#[derive(Clone, Copy)]
pub struct Settings {
    pub limit: Limit,
    /// The switch for tests, which leaves the plain way alone.
    pub is_plain: bool,
}

impl Settings {
    /// Only a search counts every step, as a cap requires.
    pub fn allows_shortcuts(self) -> bool {
        !(self.limit.is_cap | self.is_plain)
    }
}

/// The way that a call goes. Zero is a valid one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Route {
    /// A [`Search`](super::Search) with the compiled pattern, which may take memory.
    Search,
    /// One match of a cached program, with no set-up. Gains 1.3 to 1.7 times on a lexer's tokens.
    Program,
    /// The pattern's own text, until compiling it would have paid. Gains 2.4 times on a first use.
    Interpreter,
    /// `find` of a pattern with no special bytes, which is how the host finds those too.
    Substring,
    /// `gsub` of single bytes or runs by short texts, a block at a time. Gains 2.9 times.
    Rewrite,
    /// `gsub` of the empty pattern by a text. Gains 5.7 times.
    Interleave,
}

/// What a `gsub` puts in the place of every match, where that is simple enough for a route of its own.
#[derive(Clone, Copy)]
pub enum Replacing {
    /// A text of this length.
    Text(usize),
    /// The values of a table that has no metatable.
    Lookup,
}

impl Replacing {
    /// In a shorter subject few bytes come twice, so a table's values are not worth keeping.
    pub const LOOKUP_SUBJECT: usize = 48;
}

impl Route {
    /// For one match. A loop takes this route for its first, and a search for the rest, since only a
    /// budget that they share keeps it linear. The interpreter has such a budget of its own.
    pub fn of_match(settings: Settings, is_cached: bool, is_first: bool) -> Self {
        match (settings.allows_shortcuts(), is_cached, is_first) {
            (true, false, _) => Self::Interpreter,
            (true, true, true) => Self::Program,
            _ => Self::Search,
        }
    }

    /// For a `find`, unless it goes as any match does.
    #[inline(always)]
    pub fn of_find(pattern: &[u8], dialect: &Dialect) -> Option<Self> {
        is_literal(pattern, dialect).then_some(Self::Substring)
    }

    /// For a whole `gsub`, unless it goes match by match.
    #[inline]
    pub fn of_gsub<A: Alphabet>(
        settings: Settings,
        pattern: &[u8],
        cached: Option<&[u8]>,
        subject: &[u8],
        replacing: Replacing,
    ) -> Option<Self> {
        if !settings.allows_shortcuts() {
            return None;
        } else if let ([], Replacing::Text(_)) = (pattern, replacing) {
            return Some(Self::Interleave);
        }
        let plan = Program::plan(cached?);
        let suits = match (plan.engine, replacing) {
            (Engine::BYTE_SCAN | Engine::RUN_SCAN, Replacing::Text(len)) => len <= Short::CAPACITY,
            (Engine::BYTE_SCAN, Replacing::Lookup) => true,
            _ => false,
        };
        let can_scan = || !A::IS_WIDE || plan.scan_needs_ascii == 0 || chars::is_ascii(subject);
        (suits && can_scan()).then_some(Self::Rewrite)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Search => "search",
            Self::Program => "program",
            Self::Interpreter => "interpreter",
            Self::Substring => "substring",
            Self::Rewrite => "rewrite",
            Self::Interleave => "interleave",
        }
    }
}

/// What [`Route::Rewrite`] replaces.
#[derive(Clone, Copy)]
pub struct ByteClass {
    pub set: ByteSet,
    /// Whether a match is a whole run of its bytes.
    pub is_runs: bool,
}

impl ByteClass {
    pub fn of(compiled: &[u8]) -> Self {
        let plan = Program::plan(compiled);
        Self { set: plan.first, is_runs: plan.engine == Engine::RUN_SCAN }
    }
}

/// What the first byte settles on [`Route::Program`]. Gains 2% of dkjson.
/// It cannot panic, so it needs no shield.
#[inline(always)]
#[deny(clippy::indexing_slicing)]
pub fn by_first_byte<A: Alphabet>(compiled: &[u8], subject: &[u8], from: usize) -> Option<Verdict> {
    let plan: &Plan = bytemuck::try_from_bytes(compiled.get(..size_of::<Plan>())?).ok()?;
    match subject.get(from).map(|&byte| (plan.first.contains(byte), byte.is_ascii())) {
        Some((false, _)) if plan.prefilter == Prefilter::ANCHORED => Some(Verdict::NoMatch),
        Some((true, is_ascii)) if plan.is_one_character != 0 && (is_ascii || !A::IS_WIDE) => {
            Some(Verdict::Match(Span::new(from, from + 1)))
        }
        _ => (subject.len().saturating_sub(from) < plan.least_len as usize)
            .then_some(Verdict::NoMatch),
    }
}

/// Chooses the prefilter and the engine of a program that has been optimised.
pub(super) fn complete<A: Alphabet>(
    plan: &mut Plan,
    ops: &[Op],
    cells: &[ByteSet],
    cannot_fail: bool,
) {
    let next_from = |from: usize| (from..ops.len()).find(|&index| ops[index].kind != Kind::SAVE);
    let lead = next_from(0).unwrap_or(0);
    let second = next_from(lead + 1).unwrap_or(lead);
    // Only the 64 ends of captures can come before these.
    (plan.lead, plan.second) = (lead as u8, second as u8);
    plan.is_one_character =
        matches!(ops, [only, end] if end.kind == Kind::END && is_one_character(only)).into();
    if plan.prefilter != Prefilter::ANCHORED {
        plan.skips_lead_run = (ops[lead].kind.is_unbounded() && plan.has_references == 0).into();
        plan.prefilter = prefilter(plan, ops[lead].kind, ops[second].kind);
    }
    plan.engine = engine(plan, ops, cannot_fail);
    let needs_ascii = match plan.engine {
        Engine::RUN_SCAN => CompiledSet::<A>::new(ops[lead].view(), cells).is_mixed(),
        Engine::BYTE_SCAN => A::IS_WIDE && !plan.first.is_disjoint(&NOT_ASCII),
        _ => false,
    };
    plan.scan_needs_ascii = needs_ascii.into();
}

/// Gains 400 times on a search through 64 KB.
fn prefilter(plan: &Plan, lead: Kind, second: Kind) -> Prefilter {
    match (lead, second) {
        (Kind::LITERAL, _) => Prefilter::TO_LITERAL,
        (Kind::RUN, Kind::LITERAL) => Prefilter::TO_INNER_LITERAL,
        (Kind::RUN, Kind::AT_END) => Prefilter::TO_TAIL,
        _ if plan.first == ByteSet::ALL => Prefilter::NONE,
        _ => Prefilter::TO_SET,
    }
}

fn engine(plan: &Plan, ops: &[Op], cannot_fail: bool) -> Engine {
    let CaptureKinds { count, positions, unfinished } = plan.captures;
    let (lead, second) = (usize::from(plan.lead), usize::from(plan.second));
    let is_anchored = plan.prefilter == Prefilter::ANCHORED;
    let captures_whole = count == 1 && positions | unfinished == 0 && (lead, second) == (1, 3);
    let is_one_item = ops[second].kind == Kind::END && (count == 0 || captures_whole);
    match &ops[lead] {
        // These two gain 1.6 times on the words of a text, and allow `Route::Rewrite`.
        op if is_one_item && !is_anchored && is_one_character(op) => Engine::BYTE_SCAN,
        op if is_one_item && !is_anchored && is_run_of_one_or_more(op) => Engine::RUN_SCAN,
        // Gains 1.4 times on the fields of a line, by `[^,]*`.
        _ if cannot_fail && count == 0 && !is_anchored => Engine::EVERY_PLACE,
        _ => Engine::BACKTRACKER,
    }
}

fn is_one_character(op: &Op) -> bool {
    match op.kind {
        Kind::ONE => true,
        kind => kind == Kind::LITERAL && op.view::<TextOp>().len == 1,
    }
}

fn is_run_of_one_or_more(op: &Op) -> bool {
    op.kind == Kind::RUN && op.view::<SetOp>().least == 1
}

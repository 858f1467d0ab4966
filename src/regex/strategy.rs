//! The one place that chooses how a regex runs.
//!
//! Every search starts with the backtracker, on the C stack and with no memo, and nearly all end
//! there. One that halts goes on with more: see [`Strategy::after`].

use super::Regex;
use super::prefilter::Landmark;
use super::program::{Kind, Program, UNBOUNDED, traits};
use crate::kernel::ByteSet;
use crate::kernel::rewrite::Short;
use crate::pattern::Limit;
use crate::pattern::strategy::{ByteClass, Replacing};

/// Why an engine stops before it has an answer. It is a whole word, for the reason that `error` gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub enum Halt {
    /// It has used up its budget.
    Steps,
    /// It has no room for another open choice,
    Frames,
    /// or for another entry of the memo,
    Memo,
    /// or for another thread.
    Threads,
    /// So many tries have failed that the DFA may be quicker.
    Misses,
}

/// A switch for tests, which makes every search go one way where it can. Zero is a valid one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Forced {
    Nothing,
    /// No memo, so a hard search ends at the work limit.
    NoMemo,
    Memo,
    Dfa,
    Lockstep,
}

/// What a Lua state has been told.
#[derive(Clone, Copy)]
pub struct Settings {
    pub limit: Limit,
    pub forced: Forced,
}

/// The frames that come after those of the C stack, and those that come with a memo.
const FIRST_FRAMES: usize = 2048;
const FRAMES_WITH_MEMO: usize = 128;
const FIRST_ENTRIES: usize = 128;
const FIRST_THREADS: usize = 64;
/// What backtracking may take however short the subject is, before `lockstep` takes over.
const MODEST_BYTES: usize = 4 << 20;
/// The DFA's room for states follows the steps that have been lost without it.
const DFA_BYTES_PER_STEP: usize = 8;
const MAX_DFA_BYTES: usize = 4 << 20;
/// It is not worth setting up for less text than this.
const SHORTEST_FOR_DFA: usize = 1024;

/// The most bytes of a search's workspace.
pub(super) fn memory_limit(subject_len: usize) -> usize {
    /// No userdata of LuaJIT's is much larger.
    const MOST: usize = 2000 << 20;
    subject_len.saturating_mul(128).saturating_add(256 << 20).min(MOST)
}

/// Weighs the steps of failed tries against those that the DFA would take, which is one a byte.
#[derive(Clone, Copy)]
pub struct Misses {
    debt: i64,
    /// The debt at which the DFA is tried.
    patience: i64,
}

impl Misses {
    pub(super) const NONE: Self = Self { debt: 0, patience: 2048 };

    /// Counts a try that failed, after so many bytes with none. Tells whether to try the DFA.
    #[inline(always)]
    pub(super) fn count(&mut self, steps: i64, bytes: usize) -> bool {
        /// Finding a place to try is worth so many steps.
        const START: i64 = 4;
        self.forgive(bytes);
        self.debt += steps.max(0) + START;
        self.debt > self.patience
    }

    #[inline(always)]
    pub(super) fn forgive(&mut self, bytes: usize) {
        self.debt = (self.debt - bytes as i64).max(0);
    }
}

/// How one search runs for now.
#[derive(Clone, Copy)]
pub(super) struct Strategy {
    /// The room in the workspace for the backtracker's frames. With none, they are on the C stack.
    pub frames: usize,
    /// The same for the memo's entries, the DFA's states in bytes, and the threads of `lockstep`.
    /// With none, that is not used.
    pub entries: usize,
    pub dfa_bytes: usize,
    pub threads: usize,
    /// The steps that the DFA may spend on making states. Below zero, it is not used.
    pub dfa_credit: i64,
    pub misses: Misses,
    /// How many matches of this loop `lockstep` has found.
    lockstep_matches: u32,
    settings: Settings,
}

/// What a search that has halted knows of itself.
pub(super) struct Circumstances {
    pub bytes_left: usize,
    /// The bytes of the backtracker's frames and memo.
    pub backtracking_bytes: usize,
    /// The memo is full of places that the search has left behind.
    pub is_memo_stale: bool,
}

impl Strategy {
    #[inline(always)]
    pub fn new(regex: Regex, settings: Settings) -> Self {
        let misses = Misses::NONE;
        let mut strategy = Self {
            frames: 0,
            entries: 0,
            dfa_bytes: 0,
            threads: 0,
            dfa_credit: -1,
            misses,
            lockstep_matches: 0,
            settings,
        };
        if regex.has(traits::EMPTY_LOOP) || settings.forced == Forced::Memo {
            strategy.start_memo();
        }
        match settings.forced {
            Forced::Dfa => strategy.start_dfa(usize::MAX),
            Forced::Lockstep if !regex.has(traits::NESTS) => strategy.start_lockstep(),
            _ => {}
        }
        strategy
    }

    /// Whether it is linear as it is, so may use all the steps that there are.
    pub fn is_linear(&self) -> bool {
        self.entries > 0 || self.threads > 0
    }

    pub fn may_memoize(&self) -> bool {
        self.settings.forced != Forced::NoMemo
    }

    /// Chooses how to go on after a halt, or says that there is no way.
    pub fn after(&mut self, halt: Halt, regex: Regex, now: Circumstances) -> bool {
        let grown =
            |count: usize, first| (if count < 1 << 14 { 4 * count } else { 2 * count }).max(first);
        match halt {
            Halt::Misses => self.start_dfa(now.bytes_left),
            Halt::Steps if self.is_linear() || !self.may_memoize() => return false,
            Halt::Steps => {
                self.start_memo();
                self.start_dfa(now.bytes_left);
            }
            Halt::Memo if now.is_memo_stale => {}
            Halt::Frames | Halt::Memo if !regex.has(traits::NESTS) && self.is_too_large(&now) => {
                self.start_lockstep();
                self.start_dfa(now.bytes_left);
            }
            Halt::Frames => self.frames = grown(self.frames, FIRST_FRAMES),
            Halt::Memo => self.entries = grown(self.entries, FIRST_ENTRIES),
            Halt::Threads => self.threads *= 2,
        }
        true
    }

    fn is_too_large(&self, now: &Circumstances) -> bool {
        let allowed =
            MODEST_BYTES.max(now.bytes_left).saturating_mul(1 << self.lockstep_matches.min(10));
        2 * now.backtracking_bytes > allowed.min(memory_limit(now.bytes_left) - 2 * MAX_DFA_BYTES)
    }

    /// Only the memo keeps a loop over matches linear, so after each match of `lockstep` that gets
    /// another turn, with twice the room. Tells whether it does.
    pub fn leave_lockstep(&mut self) -> bool {
        let is_free = self.settings.forced != Forced::Lockstep;
        if is_free {
            (self.threads, self.lockstep_matches) = (0, self.lockstep_matches.saturating_add(1));
            self.start_memo();
        }
        is_free
    }

    pub fn start_memo(&mut self) {
        (self.frames, self.entries) = (self.frames.max(FRAMES_WITH_MEMO), FIRST_ENTRIES);
    }

    fn start_lockstep(&mut self) {
        (self.frames, self.entries, self.threads) = (0, 0, FIRST_THREADS);
    }

    /// The DFA gains 5 times on `\b\w{12,}\b` in prose.
    ///
    /// It may spend what the misses have cost, and the next try must wait twice as long. So
    /// one that does not pay costs at most as much again. A cap could not count its work alike
    /// each time.
    fn start_dfa(&mut self, bytes_left: usize) {
        let patience = self.misses.patience;
        self.misses = Misses { debt: 0, patience: patience.saturating_mul(2) };
        if bytes_left >= SHORTEST_FOR_DFA && !self.settings.limit.is_cap && self.dfa_credit < 0 {
            self.dfa_credit = patience + bytes_left.min(1 << 30) as i64 / 16;
            let bytes = self.dfa_credit.min(1 << 24) as usize * DFA_BYTES_PER_STEP;
            self.dfa_bytes = self.dfa_bytes.max(bytes.min(MAX_DFA_BYTES).next_power_of_two());
        }
    }
}

/// Whether a call's first match may be tried with no search set up. Gains 1.3 times on a path.
#[inline(always)]
pub(super) fn tries_at_once(regex: Regex, settings: Settings) -> bool {
    let is_special = regex.has(traits::EMPTY_LOOP | traits::WORDS);
    !is_special && !settings.limit.is_cap && settings.forced == Forced::Nothing
}

/// Whether an anchored regex looks for its landmark before its one try. Gains 1.5 times on
/// uap-core's rules, some of which start with `^.{0,200}?`. In a long subject it could look far in vain.
#[inline(always)]
pub(super) fn checks_landmark(regex: Regex, subject_len: usize) -> bool {
    regex.head.prefilter.landmark != Landmark::NONE && subject_len <= 1024
}

/// Whether a set looks for its regexes' texts first. In a long subject, a few regexes that each
/// scan by vector are quicker, and one that is anchored need not scan at all.
pub(super) fn filters_set(members: usize, unanchored: usize, subject_len: usize) -> bool {
    unanchored >= 12 || subject_len <= 16 * members
}

/// What to replace, if a whole `gsub` can be done a block at a time, as for a Lua pattern. Gains
/// 10 times on the white space of a long text.
pub fn rewrites(regex: Regex, settings: Settings, replacing: Replacing) -> Option<ByteClass> {
    let is_allowed = !settings.limit.is_cap && settings.forced == Forced::Nothing;
    let program = Program::of(regex);
    let [_, op] = program.ops else { return None };
    let (set, is_runs) = match (op.kind, op.min, op.max) {
        (Kind::TEXT, 1, _) => (ByteSet::of(&op.text_bytes(0)), false),
        (Kind::ONE, ..) if !op.is_wide() => (op.set, false),
        (Kind::POSSESSIVE_RUN, 1, UNBOUNDED) if !op.is_wide() => (op.set, true),
        _ => return None,
    };
    let suits = match replacing {
        Replacing::Text(len) => len <= Short::CAPACITY,
        Replacing::Lookup => !is_runs,
    };
    (is_allowed && suits && regex.groups() == 0).then_some(ByteClass { set, is_runs })
}

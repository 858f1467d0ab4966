//! Lazy DFAs that are stepped from here, so that their work can be counted and cut short. The
//! crate's own searches do not tell how far past a match they read.

use std::borrow::Borrow;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{self, Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::Hir;

use super::measure::Measure;
use super::syntax::Parsed;
use super::{Budget, Fault, Result};
use crate::span::Span;

/// The bytes between two looks at the budget.
const STRIDE: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Finds where the leftmost match ends.
    End,
    /// Goes back from there to its start.
    Start,
    /// Finds every regex that matches. It gives up if it keeps running out of room for states.
    Members,
}

pub struct Walker {
    dfa: DFA,
    cache: Cache,
    role: Role,
    measure: Measure,
    /// The bytes of all walks so far.
    walked: usize,
}

impl Walker {
    pub fn new(
        hirs: &[impl Borrow<Hir>],
        measure: Measure,
        role: Role,
        budget: &Budget,
    ) -> Result<Self> {
        budget.reserve(measure.nfa_bytes())?;
        let config = thompson::Config::new()
            .utf8(false)
            .nfa_size_limit(None)
            .which_captures(WhichCaptures::None)
            .reverse(role == Role::Start);
        let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(hirs);
        let config = dfa::Config::new()
            .match_kind(if role == Role::End { MatchKind::LeftmostFirst } else { MatchKind::All })
            .unicode_word_boundary(true)
            .cache_capacity(measure.dfa_capacity())
            .skip_cache_capacity_check(true);
        let dfa = dfa::Builder::new()
            .configure(config)
            .build_from_nfa(nfa.map_err(Fault::of_engine)?)
            .map_err(Fault::of_engine)?;
        Ok(Self { cache: dfa.create_cache(), dfa, role, measure, walked: 0 })
    }

    /// Whether it spends more on making states than on using them.
    pub fn is_thrashing(&self) -> bool {
        self.cache.clear_count() > self.walked / (self.measure.dfa_capacity() / 4)
    }

    /// Gives `on_match` the offset and the regex of each match that it passes. Returns false if it
    /// gave up, as it does at a Unicode word boundary in text that is not ASCII.
    #[inline]
    pub fn walk(
        &mut self,
        subject: &[u8],
        within: Span,
        budget: &mut Budget,
        mut on_match: impl FnMut(usize, usize),
    ) -> Result<bool> {
        budget.reserve(self.measure.search_bytes(1))?;
        let is_reverse = self.role == Role::Start;
        let input = Input::new(subject).range(within.start..within.end);
        let start = match is_reverse {
            true => self.dfa.start_state_reverse(&mut self.cache, &input.anchored(Anchored::Yes)),
            false => self.dfa.start_state_forward(&mut self.cache, &input),
        };
        let Ok(mut state) = start else { return Ok(false) };
        let (mut clears, mut paid, mut count) = (self.cache.clear_count(), 0, 0);
        // A match shows one byte late, so this reads one beyond the span, or else the text's end.
        while count <= within.len() && !state.is_dead() {
            if !is_reverse {
                let stride = within.start + count..within.end.min(within.start + paid + STRIDE - 1);
                count += self.follow_known(&mut state, &subject[stride]);
            }
            let at = if is_reverse { within.end - count } else { within.start + count };
            let next = match subject.get(at.wrapping_sub(is_reverse.into())) {
                Some(&byte) => self.dfa.next_state(&mut self.cache, state, byte),
                None => self.dfa.next_eoi_state(&mut self.cache, state),
            };
            state = match next {
                Ok(next) if !next.is_quit() => next,
                _ => return self.pay(count - paid, &mut clears, budget).map(|()| false),
            };
            if state.is_match() {
                self.each_match(state, |member| on_match(at, member));
            }
            count += 1;
            if count - paid == STRIDE {
                self.pay(STRIDE, &mut clears, budget)?;
                paid = count;
                if self.role == Role::Members && self.is_thrashing() {
                    return Ok(false);
                }
            }
        }
        self.pay(count - paid, &mut clears, budget).map(|()| true)
    }

    /// Follows transitions for as long as they are known and lead to plain states, and counts them.
    /// It gains 1.3 times on a set of routes.
    #[inline]
    fn follow_known(&self, state: &mut LazyStateID, bytes: &[u8]) -> usize {
        if state.is_tagged() {
            return 0;
        }
        let is_plain = |&&byte: &&u8| {
            let next = self.dfa.next_state_untagged(&self.cache, *state, byte);
            *state = if next.is_tagged() { *state } else { next };
            !next.is_tagged()
        };
        bytes.iter().take_while(is_plain).count()
    }

    fn each_match(&self, state: LazyStateID, mut visit: impl FnMut(usize)) {
        for index in 0..self.dfa.match_len(&self.cache, state) {
            visit(self.dfa.match_pattern(&self.cache, state, index).as_usize());
        }
    }

    /// Making states costs about a step for each byte of them, which is due when they are cleared.
    #[inline]
    fn pay(&mut self, bytes: usize, clears: &mut usize, budget: &mut Budget) -> Result<()> {
        self.walked = self.walked.saturating_add(bytes);
        let before = std::mem::replace(clears, self.cache.clear_count());
        budget.charge((*clears - before).saturating_mul(self.measure.dfa_capacity()))?;
        budget.charge_scan(bytes, 1)
    }
}

/// Finds whole matches under a cap.
pub struct Metered {
    end: Walker,
    start: Walker,
}

impl Metered {
    pub fn new(parsed: &Parsed, budget: &Budget) -> Result<Box<Self>> {
        let walker = |role| Walker::new(&[&parsed.hir], parsed.measure, role, budget);
        Ok(Box::new(Self { end: walker(Role::End)?, start: walker(Role::Start)? }))
    }

    /// `None` if the DFAs cannot tell.
    pub fn find(
        &mut self,
        subject: &[u8],
        from: usize,
        budget: &mut Budget,
    ) -> Result<Option<Option<Span>>> {
        let (mut start, mut end) = (from, None);
        let rest = Span::new(from, subject.len());
        if !self.end.walk(subject, rest, budget, |at, _| end = Some(at))? {
            return Ok(None);
        }
        let Some(end) = end else { return Ok(Some(None)) };
        let is_sure = self.start.walk(subject, Span::new(from, end), budget, |at, _| start = at)?;
        Ok(is_sure.then_some(Some(Span::new(start, end))))
    }
}

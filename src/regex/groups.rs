//! The groups of a match whose start is known, by the fastest engine that can find them.

use regex_automata::dfa::onepass;
use regex_automata::nfa::thompson::backtrack::{self, BoundedBacktracker};
use regex_automata::nfa::thompson::pikevm::{self, PikeVM};
use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::primitives::NonMaxUsize;
use regex_automata::{Anchored, Input};

use super::syntax::Parsed;
use super::{Budget, Fault, Result, UNSET};
use crate::span::Span;

const ONE_PASS_BYTES: usize = 1 << 20;
/// The backtracker has a bit for each state at each offset,
const VISITED_BYTES: usize = 64 << 10;
/// and each choice that it passes may leave a frame on a stack that grows by doubling.
const FRAME_BYTES: usize = 3 * 16;
const MAX_FRAMES: usize = 8 * VISITED_BYTES;
/// Up to here, backtracking to no match costs little more than a DFA's pass.
const SHORT: usize = 256;

pub struct Groups {
    engine: Engine,
    slots: Vec<Option<NonMaxUsize>>,
    threads: usize,
}

enum Engine {
    /// For a regex in which each byte settles the way to go on.
    OnePass(onepass::DFA, onepass::Cache),
    General(General),
}

struct General {
    backtracker: BoundedBacktracker,
    visits: backtrack::Cache,
    /// The backtracker is for fewer bytes than this.
    reach: usize,
    /// The frames that one offset can add to the stack of either engine.
    choices: usize,
    /// For a match that is too long for the backtracker.
    pike: PikeVM,
    threads: Option<pikevm::Cache>,
}

impl Groups {
    pub fn new(parsed: &Parsed, budget: &Budget) -> Result<Box<Self>> {
        let table_bytes = ONE_PASS_BYTES.min(4096 * parsed.measure.size.min(ONE_PASS_BYTES >> 12));
        budget.reserve(parsed.measure.nfa_bytes() + 3 * table_bytes)?;
        let nfa = thompson::Compiler::new()
            .configure(thompson::Config::new().utf8(false).nfa_size_limit(None))
            .build_from_hir(&parsed.hir)
            .map_err(Fault::of_engine)?;
        let slots = vec![None; nfa.group_info().slot_len()];
        let config = onepass::Config::new().size_limit(Some(ONE_PASS_BYTES));
        let engine = match onepass::Builder::new().configure(config).build_from_nfa(nfa.clone()) {
            Ok(dfa) => {
                let cache = dfa.create_cache();
                Engine::OnePass(dfa, cache)
            }
            Err(_) => Engine::General(General::new(nfa)?),
        };
        Ok(Box::new(Self { engine, slots, threads: parsed.measure.threads }))
    }

    /// Whether it may as well be asked when there is perhaps no match.
    #[inline]
    pub fn is_quick_for(&self, within: Span) -> bool {
        match &self.engine {
            Engine::OnePass(..) => true,
            Engine::General(general) => within.len() < SHORT.min(general.reach),
        }
    }

    /// Matches at the start of `within`, and fills `spans`.
    #[inline]
    pub fn find(
        &mut self,
        subject: &[u8],
        within: Span,
        spans: &mut [Span],
        budget: &mut Budget,
    ) -> Result<bool> {
        let input = Input::new(subject).range(within.start..within.end).anchored(Anchored::Yes);
        let is_found = match &mut self.engine {
            Engine::OnePass(dfa, cache) => {
                budget.charge_scan(within.len(), 1)?;
                let found = dfa.try_search_slots(cache, &input, &mut self.slots);
                found.map_err(Fault::of_engine)?.is_some()
            }
            Engine::General(general) => {
                budget.charge_scan(within.len() + 1, self.threads)?;
                general.find(&input, &mut self.slots, budget)?
            }
        };
        if is_found {
            let mut pairs = self.slots.as_chunks().0.iter();
            spans.fill_with(|| match pairs.next() {
                Some([Some(start), Some(end)]) => Span::new(start.get(), end.get()),
                _ => UNSET,
            });
        }
        Ok(is_found)
    }
}

impl General {
    fn new(nfa: NFA) -> Result<Self> {
        let backtracker = backtrack::Builder::new()
            .configure(backtrack::Config::new().visited_capacity(VISITED_BYTES))
            .build_from_nfa(nfa.clone())
            .map_err(Fault::of_engine)?;
        // Empty alternatives have no states, so there may be far more choices than states.
        let choices_at = |state: &State| match state {
            State::Union { alternates } => alternates.len().saturating_sub(1),
            State::BinaryUnion { .. } | State::Capture { .. } => 1,
            _ => 0,
        };
        let choices = 1 + nfa.states().iter().map(choices_at).sum::<usize>();
        let reach = backtracker.max_haystack_len().min(MAX_FRAMES / choices);
        let pike = PikeVM::new_from_nfa(nfa).map_err(Fault::of_engine)?;
        let visits = backtracker.create_cache();
        Ok(Self { backtracker, visits, reach, choices, pike, threads: None })
    }

    fn find(
        &mut self,
        input: &Input,
        slots: &mut [Option<NonMaxUsize>],
        budget: &Budget,
    ) -> Result<bool> {
        let len = input.get_span().len();
        if len < self.reach {
            budget.reserve(3 * VISITED_BYTES + FRAME_BYTES * self.choices * (len + 1))?;
            let found = self.backtracker.try_search_slots(&mut self.visits, input, slots);
            return Ok(found.map_err(Fault::of_engine)?.is_some());
        }
        let table_bytes = if self.threads.is_none() { 2 * size_of_val(slots) } else { 0 };
        let states = self.pike.get_nfa().states().len() + 16;
        budget.reserve(states * (table_bytes + 128) + FRAME_BYTES * self.choices)?;
        let cache = self.threads.get_or_insert_with(|| self.pike.create_cache());
        Ok(self.pike.search_slots(cache, input, slots).is_some())
    }
}

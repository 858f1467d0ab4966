//! A call's first match, with no search set up. Nearly every call ends here.

use super::frames::OnStack;
use super::machine::Machine;
use super::starts::Starts;
use super::step::Input;
use crate::kernel::dispatch;
use crate::pattern::{Limit, SearchBudget};
use crate::regex::Regex;
use crate::regex::program::{Program, traits};
use crate::regex::strategy::{self, Misses, Settings};
use crate::span::Span;

/// `None` leaves it to a [`Search`](super::search::Search). The `spans` are as for that, and unset.
#[inline(always)]
pub fn first_match(
    regex: Regex,
    subject: &[u8],
    from: usize,
    settings: Settings,
    spans: &mut [Span],
) -> Option<Option<Span>> {
    let last = regex.last_start(from, subject.len()).min(subject.len());
    if from > last {
        return Some(None);
    } else if !strategy::tries_at_once(regex, settings) {
        return None;
    }
    let found = dispatch!(move |kernel| {
        let input = Input { program: Program::of(regex), subject, origin: from };
        let mut budget = SearchBudget::new(Limit::DEFAULT, true, subject.len(), from);
        let mut frames = OnStack::new();
        let slots = bytemuck::cast_slice_mut(spans);
        let mut machine = Machine::new(kernel, input, slots, &mut frames, budget.lend());
        if regex.has(traits::ANCHORED) && !strategy::checks_landmark(regex, subject.len() - from) {
            return machine.attempt(from).map(|end| end.map(|end| Span::new(from, end)));
        }
        machine.find(&mut Starts { at: from, end: last + 1, vouched: 0 }, &mut { Misses::NONE })
    });
    // An empty match may have to be passed over.
    found.ok().filter(|found| !(regex.has(traits::UNICODE) && found.is_some_and(Span::is_empty)))
}

//! Prefilters, which move a search over the places where no match can begin.

use super::budget::{Budget, Outcome};
use super::machine::Set;
use super::scan::scan_to;
use super::set::CompiledSet;
use crate::kernel::Kernel;
use crate::pattern::alphabet::Alphabet;
use crate::pattern::program::{Prefilter, Program, TextOp};
use crate::span::Span;
use crate::text;

/// The first place from `at` on that is worth trying. `at` is at most the length.
#[inline(always)]
pub fn candidate<A: Alphabet, K: Kernel>(
    kernel: K,
    program: Program,
    subject: &[u8],
    at: usize,
    budget: &mut impl Budget,
) -> Outcome {
    let Program { plan, ops, cells } = program;
    let run_end = match plan.prefilter {
        Prefilter::TO_SET => return Ok(Some(scan_to(kernel, &plan.first, subject, at, budget))),
        Prefilter::TO_TAIL => subject.len(),
        Prefilter::TO_LITERAL | Prefilter::TO_INNER_LITERAL => {
            let (index, from) = match plan.prefilter {
                Prefilter::TO_LITERAL => (plan.lead, at),
                // The run may be rarer than the literal, so that gets its turn to skip too.
                _ => (plan.second, scan_to(kernel, &plan.first, subject, at, budget)),
            };
            let literal = ops[usize::from(index)].view::<TextOp>().text(cells);
            match text::find_near(subject, literal, from) {
                Some(found) if index == plan.second => found,
                found => return Ok(found),
            }
        }
        _ => return Ok(Some(at)),
    };
    lead::<A>(program).run_start(kernel, subject, Span::new(at, run_end), budget).map(Some)
}

/// Where to look next after the pattern failed at `start`.
#[inline(always)]
pub fn after_failure<A: Alphabet, K: Kernel>(
    kernel: K,
    program: Program,
    subject: &[u8],
    mut start: usize,
    budget: &mut impl Budget,
) -> Outcome<usize> {
    if program.plan.skips_lead_run != 0 {
        start = lead::<A>(program).run_end(kernel, subject, start, budget)?;
    }
    Ok(A::after(subject, start))
}

fn lead<A: Alphabet>(Program { plan, ops, cells }: Program) -> CompiledSet<A> {
    CompiledSet::new(ops[usize::from(plan.lead)].view(), cells)
}

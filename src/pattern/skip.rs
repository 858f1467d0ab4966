//! Moving a search over the places where no match can begin.

use super::program::{Op, Program, Skip};
use crate::kernel::Kernel;
use crate::kernel::literal;
use crate::kernel::scan::{self, Not};
use crate::span::Span;

/// The first place from `at` on that is worth trying. `at` is at most the length.
#[inline(always)]
pub fn candidate<K: Kernel>(
    kernel: K,
    program: Program,
    subject: &[u8],
    at: usize,
) -> Option<usize> {
    let Program { plan, ops } = program;
    let op = |index: u8| &ops[usize::from(index)];
    let (literal, at) = match plan.skip {
        Skip::TO_SET => return Some(scan::find(kernel, &plan.first, subject, at)),
        Skip::TO_TAIL => return Some(run_start(kernel, op(plan.lead), subject, at, subject.len())),
        Skip::TO_LITERAL => (plan.lead, at),
        // The run may be rarer than the literal, so that gets its turn to skip too.
        Skip::TO_INNER_LITERAL => (plan.second, scan::find(kernel, &plan.first, subject, at)),
        _ => return Some(at),
    };
    let found = literal::find(kernel, op(literal).literal(), subject, at)?;
    Some(if literal == plan.lead {
        found
    } else {
        run_start(kernel, op(plan.lead), subject, at, found)
    })
}

/// Where to look next after the pattern failed at `start`.
#[inline(always)]
pub fn after_failure<K: Kernel>(
    kernel: K,
    program: Program,
    subject: &[u8],
    start: usize,
) -> usize {
    if program.plan.skips_lead_run == 0 {
        return start + 1;
    }
    run_end(kernel, &program.ops[usize::from(program.plan.lead)], subject, start) + 1
}

/// The end of the run of the operation's bytes that begins at `at`.
#[inline(always)]
pub fn run_end<K: Kernel>(kernel: K, op: &Op, subject: &[u8], at: usize) -> usize {
    if !op.takes(subject, at) {
        at
    } else if op.takes_all != 0 {
        subject.len()
    } else {
        scan::find(kernel, Not(&op.set), subject, at + 1)
    }
}

#[inline(always)]
fn run_start<K: Kernel>(kernel: K, op: &Op, subject: &[u8], lowest: usize, end: usize) -> usize {
    scan::find_back(kernel, Not(&op.set), subject, Span::new(lowest, end))
}

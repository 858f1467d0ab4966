//! One try at the first place worth trying, with no way back. That settles most real matches, and
//! needs none of a search's set-up.

use super::captures::Captures;
use super::program::{Glance, Kind, Op, Program, Shape, Skip};
use super::step;
use crate::kernel::scan::{self, Not};
use crate::kernel::{ByteSet, Kernel, dispatch};
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Match(Span),
    NoMatch,
    /// A search has to go on from this offset.
    Open(usize),
}

/// Looks for the first match from `from` on, which is at most the length.
#[inline(always)]
pub fn glance(compiled: &[u8], subject: &[u8], from: usize, captures: &mut Captures) -> Verdict {
    let plan = Program::plan(compiled);
    // A lexer asks this of most of its patterns, for most of its tokens.
    match subject.get(from) {
        None if plan.needs_byte != 0 => return Verdict::NoMatch,
        Some(&byte) if plan.skip == Skip::ANCHORED => {
            if !plan.first.contains(byte) {
                return Verdict::NoMatch;
            } else if plan.glance == Glance::ONE_BYTE {
                return Verdict::Match(Span::new(from, from + 1));
            }
        }
        _ => {}
    }
    if plan.glance == Glance::USELESS {
        return Verdict::Open(from);
    }
    dispatch!(move |kernel| glance_with(kernel, Program::view(compiled), subject, from, captures))
}

#[inline(always)]
pub(super) fn glance_with<K: Kernel>(
    kernel: K,
    Program { plan, ops }: Program,
    subject: &[u8],
    from: usize,
    captures: &mut Captures,
) -> Verdict {
    let anchored = plan.skip == Skip::ANCHORED;
    let start = if anchored { from } else { scan::find(kernel, &plan.first, subject, from) };
    let Some(registers) = captures.registers(plan) else { return Verdict::Open(start) };
    let mut at = start;
    for op in ops {
        // Half of all operations are these, and a test is cheaper than the jump below.
        if op.kind == Kind::SAVE {
            registers[op.register as usize] = at;
            continue;
        }
        let next = match op.kind {
            Kind::END => return Verdict::Match(Span::new(start, at)),
            Kind::LITERAL => step::literal(op, subject, at),
            Kind::ONE => op.takes(subject, at).then_some(at + 1),
            Kind::MAYBE | Kind::OPTIONAL => Some(at + usize::from(op.takes(subject, at))),
            Kind::RUN | Kind::GREEDY => {
                Some(run_end(kernel, op, subject, at)).filter(|end| end - at >= op.a.into())
            }
            Kind::LAZY => Some(scan::find(kernel, &op.follow, subject, at)),
            Kind::LAZY_TO_TAIL => {
                let tail = tail_start(kernel, op, subject, at);
                (run_end(kernel, op, subject, at) >= tail).then_some(tail)
            }
            Kind::FRONTIER => step::at_frontier(op, subject, at).then_some(at),
            Kind::AT_END => (at == subject.len()).then_some(at),
            _ => break,
        };
        match next {
            Some(next) => at = next,
            None if start == subject.len() || anchored && op.after_choice == 0 => {
                return Verdict::NoMatch;
            }
            None => break,
        }
    }
    Verdict::Open(start)
}

#[inline(always)]
fn run_end<K: Kernel>(kernel: K, op: &Op, subject: &[u8], at: usize) -> usize {
    if op.takes_all != 0 || at == subject.len() {
        return subject.len();
    }
    scan::find(kernel, Not(&op.set), subject, at)
}

#[inline(always)]
fn tail_start<K: Kernel>(kernel: K, op: &Op, subject: &[u8], at: usize) -> usize {
    match subject.last() {
        Some(&last) if op.follow.contains(last) => {
            scan::find_back(kernel, Not(&op.follow), subject, Span::new(at, subject.len()))
        }
        _ => subject.len(),
    }
}

/// Where the matches in a whole subject can begin.
#[derive(Clone, Copy)]
pub struct Outlook {
    pub from: usize,
    /// The set, if the matches are just its bytes or its runs.
    pub set: ByteSet,
    pub shape: Shape,
}

/// `None` if the subject has no match.
#[inline(always)]
pub fn outlook(compiled: &[u8], subject: &[u8]) -> Option<Outlook> {
    let plan = Program::plan(compiled);
    let from = match subject {
        [first, ..] if plan.first.contains(*first) => 0,
        [_, ..] if plan.skip == Skip::ANCHORED => return None,
        [] | [_] => subject.len(),
        _ => dispatch!(move |kernel| scan::find(kernel, &plan.first, subject, 1)),
    };
    let outlook = Outlook { from, set: plan.first, shape: plan.shape };
    (from < subject.len() || plan.needs_byte == 0).then_some(outlook)
}

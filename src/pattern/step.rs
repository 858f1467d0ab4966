//! The operations that have one way to go, which both matchers share.

use super::program::{Nesting, Op, Plan};
use crate::error::PatternError;
use crate::kernel::literal;

/// A matcher: tries the pattern at one place, and gives the end of the match.
pub trait Attempt {
    fn attempt(&mut self, start: usize) -> Result<Option<usize>, PatternError>;
}

#[inline(always)]
pub fn literal(op: &Op, subject: &[u8], at: usize) -> Option<usize> {
    let literal = op.literal();
    literal::starts_with(&subject[at..], literal).then_some(at + literal.len())
}

/// Both ends of the subject count as a zero byte.
#[inline(always)]
pub fn at_frontier(op: &Op, subject: &[u8], at: usize) -> bool {
    let has = |at: usize| op.set.contains(subject.get(at).copied().unwrap_or(0));
    has(at) && !has(at.wrapping_sub(1))
}

/// Its registers hold the depth and the position; `row` names those of the one before.
#[cold]
pub fn nest(
    op: &Op,
    plan: &Plan,
    subject: &[u8],
    at: usize,
    registers: &mut [usize],
) -> Result<(), PatternError> {
    let (previous, own) = (op.row as usize, op.register as usize);
    let nests = match op.a {
        Nesting::ALWAYS => true,
        Nesting::IF_NEXT_IN_SET => op.takes(subject, at),
        _ => at > registers[previous + 1],
    };
    (registers[own], registers[own + 1]) = (registers[previous] + usize::from(nests), at);
    if registers[own] < plan.max_nesting as usize { Ok(()) } else { Err(PatternError::TooComplex) }
}

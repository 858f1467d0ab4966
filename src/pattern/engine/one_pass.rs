//! Matching with no backtracking, for a pattern that never goes back.

use super::budget::{Budget, Outcome};
use super::bytecode::Bytecode;
use super::cursor::Cursor;
use super::machine::{Backtracker, Frame, Machine};
use super::scan::scan_to;
use crate::dialect::Dialect;
use crate::error::PatternError;
use crate::kernel::{dispatch, scan};
use crate::pattern::alphabet::Alphabet;
use crate::pattern::captures::Captures;
use crate::pattern::program::Program;
use crate::span::{Batch, Span};

/// It only ever moves on, so it needs no budget. It is given no pattern that has a choice.
struct OnePass;

impl Budget for OnePass {}

impl Backtracker<usize> for OnePass {
    const CHOOSES: bool = false;

    fn begin(&mut self) {}

    fn push(&mut self, _: Frame<usize>) -> Outcome<()> {
        Err(PatternError::TooComplex)
    }

    fn last(&mut self) -> Option<Frame<usize>> {
        None
    }

    fn revise(&mut self, _: Option<usize>) {}
}

/// Refills the batch for a pattern that has batches, and so is settled by one try at each place.
/// It stays empty only when no match is left.
#[inline(never)]
pub fn batch_by_tries<A: Alphabet>(
    compiled: &[u8],
    subject: &[u8],
    cursor: &mut Cursor,
    dialect: &Dialect,
    batch: &mut Batch,
) {
    dispatch!(|kernel| {
        let (program, captures, mut next) =
            (Program::view(compiled), &mut Captures::default(), *cursor);
        let mut machine = Machine::<A, _, _>::new(kernel, subject, captures, OnePass);
        let far = next.at.saturating_add(scan::LOOKAHEAD);
        batch.clear();
        while next.at <= subject.len() && !batch.is_full() && (next.at < far || batch.is_empty()) {
            if A::IS_WIDE {
                // With a match in hand, it does not look far for another.
                let near = subject.get(..far).filter(|_| !batch.is_empty()).unwrap_or(subject);
                let start = scan_to(kernel, &program.plan.first, near, next.at, &mut OnePass);
                if start == near.len() && near.len() < subject.len() {
                    break;
                }
                next.move_to(start);
            }
            match machine.attempt(Bytecode::<true>::new(program), next.at) {
                Ok(Some(end)) => {
                    let found = Span::new(next.at, end);
                    if next.accept::<A>(found, subject, dialect) {
                        batch.push(found);
                    }
                }
                _ => next = Cursor::at(A::after(subject, next.at)),
            }
        }
        *cursor = next;
    })
}

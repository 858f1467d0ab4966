//! The matcher that every search starts with: backtracking, with vector scans and no memory.

use super::meter::Meter;
use super::program::{Kind, Op, Program};
use super::skip::run_end;
use super::step::{self, Attempt};
use crate::error::PatternError;
use crate::kernel::literal;
use crate::kernel::scan::{self, Not};
use crate::kernel::{BLOCK, Kernel};
use crate::span::Span;

/// A choice keeps two registers: the lowest position it can go on from, and the one it chose.
pub struct Quick<'a, K> {
    pub kernel: K,
    pub program: Program<'a>,
    pub subject: &'a [u8],
    pub registers: &'a mut [usize],
    pub meter: &'a mut Meter,
}

impl<K: Kernel> Attempt for Quick<'_, K> {
    /// Fails with [`PatternError::WorkLimit`] when the meter runs out.
    #[inline(always)]
    fn attempt(&mut self, start: usize) -> Result<Option<usize>, PatternError> {
        let (kernel, subject, ops) = (self.kernel, self.subject, self.program.ops);
        let (mut index, mut at) = (0, start);
        self.check_meter(start)?;
        loop {
            let mut op = &ops[index];
            self.meter.fuel -= 1;
            let mut next = match op.kind {
                Kind::END => return Ok(Some(at)),
                Kind::LITERAL => step::literal(op, subject, at),
                Kind::ONE => op.takes(subject, at).then_some(at + 1),
                Kind::MAYBE => Some(at + usize::from(op.takes(subject, at))),
                Kind::OPTIONAL => self.choose(op, at, at + usize::from(op.takes(subject, at))),
                Kind::RUN | Kind::GREEDY => {
                    let (lowest, end) = (at + usize::from(op.a), self.run_end(op, at));
                    match op.kind {
                        _ if end < lowest => None,
                        Kind::RUN => Some(end),
                        _ => self.choose(op, lowest, end),
                    }
                }
                Kind::LAZY => self.extend(op, at),
                Kind::LAZY_TO_TAIL => {
                    let rest = Span::new(at, subject.len());
                    let tail = scan::find_back(kernel, Not(&op.follow), subject, rest);
                    self.scanned(subject.len() - tail);
                    (self.run_end(op, at) >= tail).then_some(tail)
                }
                Kind::SAVE => {
                    self.registers[op.register as usize] = at;
                    Some(at)
                }
                Kind::BALANCE => self.balance(op, at),
                Kind::FRONTIER => step::at_frontier(op, subject, at).then_some(at),
                Kind::REFERENCE => self.reference(op, at),
                Kind::AT_END => (at == subject.len()).then_some(at),
                Kind::NEST => {
                    step::nest(op, self.program.plan, subject, at, self.registers)?;
                    Some(at)
                }
                _ => return Err(op.error()),
            };
            index += 1;
            at = loop {
                if let Some(at) = next {
                    break at;
                }
                index = op.after_choice as usize;
                if index == 0 {
                    return Ok(None);
                }
                self.check_meter(start)?;
                op = &ops[index - 1];
                next = self.retry(op);
            };
        }
    }
}

impl<K: Kernel> Quick<'_, K> {
    #[inline(always)]
    fn check_meter(&mut self, start: usize) -> Result<(), PatternError> {
        self.meter.fuel -= 1;
        if self.meter.allows(start) { Ok(()) } else { Err(PatternError::WorkLimit) }
    }

    /// Charges a scan at about the time that steps take.
    #[inline(always)]
    fn scanned(&mut self, bytes: usize) {
        self.meter.fuel -= (bytes / if K::VECTOR_SETS { 64 } else { 4 }) as i64;
    }

    #[inline(always)]
    fn run_end(&mut self, op: &Op, at: usize) -> usize {
        let end = run_end(self.kernel, op, self.subject, at);
        if op.takes_all == 0 {
            self.scanned(end - at);
        }
        end
    }

    #[inline(always)]
    fn choose(&mut self, op: &Op, lowest: usize, chosen: usize) -> Option<usize> {
        self.registers[op.register as usize..][..2].copy_from_slice(&[lowest, chosen]);
        Some(chosen)
    }

    /// Moves a lazy repeat on to where the rest could match, or to the end of its run.
    #[inline(always)]
    fn extend(&mut self, op: &Op, from: usize) -> Option<usize> {
        let stop = scan::find(self.kernel, &op.follow, self.subject, from);
        self.scanned(stop - from);
        self.choose(op, from, stop)
    }

    /// The next way for a choice to go.
    #[inline(always)]
    fn retry(&mut self, op: &Op) -> Option<usize> {
        let register = op.register as usize;
        let (lowest, chosen) = (self.registers[register], self.registers[register + 1]);
        match op.kind {
            Kind::LAZY if op.takes(self.subject, chosen) => self.extend(op, chosen + 1),
            Kind::OPTIONAL if chosen > lowest => self.choose(op, lowest, lowest),
            Kind::GREEDY => {
                let taken = Span::new(lowest, chosen);
                let after = scan::find_back(self.kernel, &op.follow, self.subject, taken);
                self.scanned(chosen - after);
                if after > lowest { self.choose(op, lowest, after - 1) } else { None }
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn balance(&mut self, op: &Op, start: usize) -> Option<usize> {
        self.subject.get(start).filter(|&&byte| byte == op.a)?;
        let (mut at, mut depth) = (start + 1, 1_usize);
        while at < self.subject.len() {
            let closers = scan::window(self.kernel, op.b, self.subject, at);
            let openers = scan::window(self.kernel, op.a, self.subject, at) & !closers;
            self.meter.fuel -= 1;
            // With too few closers to end the match, their order does not matter.
            if (closers.count_ones() as usize) < depth {
                depth = depth + openers.count_ones() as usize - closers.count_ones() as usize;
            } else {
                let mut brackets = openers | closers;
                while brackets != 0 {
                    let place = brackets.trailing_zeros();
                    self.meter.fuel -= 1;
                    depth = depth + 1 - 2 * (closers >> place & 1) as usize;
                    if depth == 0 {
                        return Some(at + place as usize + 1);
                    }
                    brackets &= brackets - 1;
                }
            }
            at += BLOCK;
        }
        None
    }

    #[inline(always)]
    fn reference(&mut self, op: &Op, at: usize) -> Option<usize> {
        /// Compared piece by piece, so that an early difference is not charged the whole length.
        const PIECE: usize = 128;
        let register = op.register as usize;
        let captured = &self.subject[self.registers[register]..self.registers[register + 1]];
        let found = self.subject[at..].get(..captured.len())?;
        for (found, captured) in found.chunks(PIECE).zip(captured.chunks(PIECE)) {
            self.meter.fuel -= 1;
            if !literal::starts_with(found, captured) {
                return None;
            }
        }
        Some(at + captured.len())
    }
}

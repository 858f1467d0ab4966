//! The matcher that takes over when a search turns out hard, and keeps it linear.
//!
//! Without back-references, whether the pattern fails from a repeat at some position does not
//! depend on how it got there. So each failure is remembered in one bit and never explored again.
//! What is explored without failing lies inside a match, which the search then leaves behind.

use super::BASE_MEMORY_LIMIT;
use super::program::{Kind, Op, Plan, Program};
use super::step::{self, Attempt};
use crate::error::{PatternError, Stop};

const NO_PARTNER: u32 = 0;

pub struct Memo<'a> {
    program: Program<'a>,
    subject: &'a [u8],
    /// The lowest position that the tables cover.
    base: usize,
    pub registers: &'a mut [usize],
    /// For each repeat, where it began and where it stands.
    frames: &'a mut [[usize; 2]],
    /// For each repeat, a row of one bit per position.
    failures: &'a mut [u64],
    row_words: usize,
    /// For each `%b` and each opener, the end of its closer, counted from `base`.
    partners: &'a [u32],
}

/// The bytes of each part of the workspace. It starts with a word that marks it as prepared.
fn layout(plan: &Plan, len: usize) -> [u64; 5] {
    let (len, rows) = (len as u64, u64::from(plan.rows));
    let failures = rows.saturating_mul((len / 64 + 1) * 8);
    let partners = u64::from(plan.balances).saturating_mul(len * 4);
    [8, u64::from(plan.registers) * 8, rows * 16, failures, partners]
}

impl<'a> Memo<'a> {
    /// Picks up from what `workspace` holds, or asks for a larger one.
    pub fn new(
        program: Program<'a>,
        subject: &'a [u8],
        base: usize,
        mut workspace: &'a mut [u8],
    ) -> Result<Self, Stop> {
        let len = subject.len() - base;
        let sizes = layout(program.plan, len);
        let total = sizes.into_iter().fold(0, u64::saturating_add);
        let limit = (BASE_MEMORY_LIMIT as u64 + 16 * subject.len() as u64).min(isize::MAX as u64);
        if total > limit || (program.plan.balances > 0 && len >= u32::MAX as usize) {
            return Err(PatternError::MemoryLimit.into());
        } else if (workspace.len() as u64) < total {
            return Err(Stop::Needs(total as usize));
        }
        let [prepared, registers, frames, failures, partners] =
            sizes.map(|size| workspace.split_off_mut(..size as usize).expect("the sum fits"));
        let partners = bytemuck::cast_slice_mut(partners);
        if std::mem::replace(&mut prepared[0], 1) == 0 && len > 0 {
            let balances = program.ops.iter().take_while(|op| op.kind != Kind::END);
            let balances = balances.filter(|op| op.kind == Kind::BALANCE);
            for (op, table) in balances.zip(partners.chunks_exact_mut(len)) {
                pair_brackets(op.a, op.b, &subject[base..], table);
            }
        }
        Ok(Self {
            program,
            subject,
            base,
            registers: bytemuck::cast_slice_mut(registers),
            frames: bytemuck::cast_slice_mut(frames),
            failures: bytemuck::cast_slice_mut(failures),
            row_words: len / 64 + 1,
            partners,
        })
    }

    #[inline(always)]
    fn bit(&self, op: &Op, at: usize) -> (usize, u64) {
        let offset = at - self.base;
        (op.row as usize * self.row_words + offset / 64, 1 << (offset % 64))
    }

    #[inline(always)]
    fn has_failed(&self, op: &Op, at: usize) -> bool {
        let (word, bit) = self.bit(op, at);
        self.failures[word] & bit != 0
    }

    #[inline(always)]
    fn remember(&mut self, op: &Op, at: usize) {
        let (word, bit) = self.bit(op, at);
        self.failures[word] |= bit;
    }

    #[inline(always)]
    fn can_extend(&self, op: &Op, at: usize) -> bool {
        op.takes(self.subject, at) && !self.has_failed(op, at + 1)
    }

    /// The first way for a repeat to go.
    #[inline(always)]
    fn enter(&mut self, op: &Op, at: usize) -> Option<usize> {
        let lowest = at + usize::from(op.a);
        if (op.a > 0 && !op.takes(self.subject, at)) || self.has_failed(op, lowest) {
            return None;
        }
        let mut chosen = lowest;
        match op.kind {
            Kind::OPTIONAL => chosen += usize::from(op.takes(self.subject, at)),
            Kind::GREEDY | Kind::RUN => {
                while self.can_extend(op, chosen) {
                    chosen += 1;
                }
            }
            _ => {}
        }
        self.frames[op.row as usize] = [lowest, chosen];
        Some(chosen)
    }

    /// The next way for an operation to go, now that the rest has failed.
    #[inline(always)]
    fn retry(&mut self, op: &Op) -> Option<usize> {
        if !op.kind.is_unbounded() && op.kind != Kind::OPTIONAL {
            return None;
        }
        let [lowest, chosen] = self.frames[op.row as usize];
        let next = match op.kind {
            Kind::GREEDY | Kind::RUN => {
                self.remember(op, chosen);
                (chosen > lowest).then(|| chosen - 1)?
            }
            Kind::OPTIONAL if chosen > lowest => lowest,
            Kind::LAZY | Kind::LAZY_TO_TAIL if self.can_extend(op, chosen) => chosen + 1,
            _ => {
                (lowest..=chosen).for_each(|at| self.remember(op, at));
                return None;
            }
        };
        self.frames[op.row as usize][1] = next;
        Some(next)
    }

    fn balance(&self, op: &Op, at: usize) -> Option<usize> {
        self.subject.get(at).filter(|&&byte| byte == op.a)?;
        let table = op.row as usize * (self.subject.len() - self.base);
        let end = self.partners[table + at - self.base];
        (end != NO_PARTNER).then_some(self.base + end as usize)
    }
}

impl Attempt for Memo<'_> {
    fn attempt(&mut self, start: usize) -> Result<Option<usize>, PatternError> {
        let (subject, ops) = (self.subject, self.program.ops);
        let (mut index, mut at) = (0, start);
        loop {
            let op = &ops[index];
            let mut next = match op.kind {
                Kind::END => return Ok(Some(at)),
                Kind::RAISE => return Err(op.error()),
                Kind::LITERAL => step::literal(op, subject, at),
                Kind::ONE => op.takes(subject, at).then_some(at + 1),
                Kind::MAYBE => Some(at + usize::from(op.takes(subject, at))),
                Kind::SAVE => {
                    self.registers[op.register as usize] = at;
                    Some(at)
                }
                Kind::BALANCE => self.balance(op, at),
                Kind::FRONTIER => step::at_frontier(op, subject, at).then_some(at),
                Kind::AT_END => (at == subject.len()).then_some(at),
                Kind::NEST => {
                    step::nest(op, self.program.plan, subject, at, self.registers)?;
                    Some(at)
                }
                Kind::REFERENCE => unreachable!("failures say nothing once captures matter"),
                _ => self.enter(op, at),
            };
            at = loop {
                match next {
                    Some(at) => break at,
                    None if index == 0 => return Ok(None),
                    None => index -= 1,
                }
                next = self.retry(&ops[index]);
            };
            index += 1;
        }
    }
}

/// Fills the table in one pass. An opener that still waits holds the link to the one before it.
fn pair_brackets(open: u8, close: u8, text: &[u8], table: &mut [u32]) {
    let mut waiting = NO_PARTNER;
    for (after, &byte) in (1..).zip(text) {
        if byte == close && waiting != NO_PARTNER {
            waiting = std::mem::replace(&mut table[waiting as usize - 1], after);
        }
        if byte == open {
            table[after as usize - 1] = std::mem::replace(&mut waiting, after);
        }
    }
    while waiting != NO_PARTNER {
        waiting = std::mem::replace(&mut table[waiting as usize - 1], NO_PARTNER);
    }
}

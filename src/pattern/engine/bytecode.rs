//! A program as the machine's code.

use super::budget::Outcome;
use super::machine::{Backtracker, Choice, Code, Machine};
use super::set::CompiledSet;
use crate::kernel::Kernel;
use crate::pattern::alphabet::Alphabet;
use crate::pattern::program::{BalanceOp, Kind, Op, Program, RaiseOp, RegisterOp, SetOp, TextOp};
use crate::pattern::syntax::parse::Repeat;
use crate::span::Span;

/// With `HINTS`, it makes use of what the optimiser found out. Memoizing cannot.
pub struct Bytecode<'p, const HINTS: bool> {
    program: Program<'p>,
    rest: std::slice::Iter<'p, Op>,
}

impl<'p, const HINTS: bool> Bytecode<'p, HINTS> {
    pub fn new(program: Program<'p>) -> Self {
        Self { program, rest: program.ops.iter() }
    }

    fn set<A: Alphabet>(&self, op: &Op) -> CompiledSet<'p, A> {
        CompiledSet::new(op.view(), self.program.cells)
    }

    /// What the lazy repeat that was read last heads for.
    fn goal(&self, op: &SetOp) -> &'p Op {
        &self.rest.as_slice()[usize::from(op.goal) - 1]
    }

    #[inline(always)]
    fn choice<A: Alphabet>(&self, op: &SetOp, repeat: Repeat) -> Choice<'p, CompiledSet<'p, A>> {
        let cells = self.program.cells;
        let stops = cells.get(op.stops as usize).filter(|_| HINTS);
        Choice {
            set: CompiledSet::new(op, cells),
            repeat,
            stops,
            literal: b"",
            row: op.row as usize,
        }
    }

    #[inline(always)]
    fn repeat<A: Alphabet, K: Kernel>(
        &self,
        machine: &mut Machine<A, K, impl Backtracker<usize>>,
        op: &Op,
        repeat: Repeat,
        at: usize,
    ) -> Outcome {
        let always = self.program.plan.always_nests != 0;
        machine.repeat(self.choice::<A>(op.view(), repeat), self.rest.len(), always, at)
    }

    /// The lazy run has to reach the tail. It goes first, so as to see no more than it would have.
    #[inline(always)]
    fn lazy_to_tail<A: Alphabet, K: Kernel>(
        &self,
        machine: &mut Machine<A, K, impl Backtracker<usize>>,
        op: &Op,
        at: usize,
    ) -> Outcome {
        let (tail, subject) = (self.set::<A>(self.goal(op.view())), machine.subject);
        let end = machine.run_end(self.set::<A>(op), at)?;
        if machine.run_end(tail, end)? < subject.len() {
            return Ok(None);
        }
        tail.run_start(machine.kernel, subject, Span::new(at, end), &mut machine.backtracker)
            .map(Some)
    }
}

impl<'p, A: Alphabet, const HINTS: bool> Code<'p, A> for Bytecode<'p, HINTS> {
    type Set = CompiledSet<'p, A>;
    /// How many operations follow the choice.
    type Mark = usize;

    #[inline(always)]
    fn step<K: Kernel, W: Backtracker<usize>>(
        &mut self,
        machine: &mut Machine<A, K, W>,
        at: usize,
    ) -> Option<Outcome> {
        let mut op = self.rest.next()?;
        // Half of all operations are these, and a test is cheaper than the jump below.
        while op.kind == Kind::SAVE {
            machine.backtracker.spend(1);
            machine.save(op.view::<RegisterOp>().register, at);
            op = self.rest.next()?;
        }
        Some(match op.kind {
            Kind::END => return None,
            Kind::LITERAL => Ok(machine.literal(op.view::<TextOp>().text(self.program.cells), at)),
            Kind::ONE => Ok(machine.one(self.set::<A>(op), at)),
            Kind::MAYBE => Ok(machine.one(self.set::<A>(op), at).or(Some(at))),
            Kind::OPTIONAL => self.repeat(machine, op, Repeat::Optional, at),
            Kind::RUN if HINTS => {
                let least = at + usize::from(op.view::<SetOp>().least);
                machine.run_end(self.set::<A>(op), at).map(|end| (end >= least).then_some(end))
            }
            Kind::GREEDY | Kind::RUN => {
                let is_plus = op.view::<SetOp>().least != 0;
                self.repeat(
                    machine,
                    op,
                    if is_plus { Repeat::OneOrMore } else { Repeat::ZeroOrMore },
                    at,
                )
            }
            Kind::LAZY_TO_TAIL if HINTS => self.lazy_to_tail(machine, op, at),
            Kind::LAZY | Kind::LAZY_TO_TAIL => self.repeat(machine, op, Repeat::Lazy, at),
            Kind::BALANCE => {
                let &BalanceOp { brackets, table, .. } = op.view();
                machine.balance(brackets, table as usize, at)
            }
            Kind::FRONTIER => Ok(machine.frontier(self.set::<A>(op), at)),
            Kind::REFERENCE => Ok(machine.reference(op.view::<RegisterOp>().register, at)),
            Kind::AT_END => Ok(machine.at_end(at)),
            _ => Err(op.view::<RaiseOp>().error()),
        })
    }

    #[inline(always)]
    fn rewind(&mut self, mark: usize) -> Choice<'p, Self::Set> {
        let from_choice = &self.program.ops[self.program.ops.len() - mark - 1..];
        let op: &SetOp = from_choice[0].view();
        self.rest = from_choice[1..].iter();
        let mut choice = self.choice(op, op.repeat());
        if HINTS && op.goal != 0 {
            choice.literal = self.goal(op).view::<TextOp>().text(self.program.cells);
        }
        choice
    }
}

//! The backtracking matcher, which can answer every regex.

use super::frames::{Frame, Frames, Role};
use super::memo::{Memo, Row};
use super::step::Input;
use super::{Halt, Outcome};
use crate::kernel::Kernel;
use crate::pattern::{Budget, LentBudget};
use crate::regex::program::{Kind, Nest, Op, Scope};

/// The next operation and the position there, or `None` to backtrack.
/// Both are whole words, for the reason that `error` gives.
pub type Next = Option<(usize, usize)>;

#[inline(always)]
pub fn go(op: u32, at: usize) -> Next {
    Some((op as usize, at))
}

pub struct Machine<'m, K, F> {
    pub kernel: K,
    pub input: Input<'m>,
    /// Those of the scopes, and then the two ends of each group if the groups are wanted.
    pub slots: &'m mut [usize],
    /// A slot has been set with no frame to restore it.
    pub has_stale_slots: bool,
    pub frames: F,
    pub memo: Option<Memo<'m>>,
    pub budget: LentBudget<'m>,
}

impl<'m, K: Kernel, F: Frames> Machine<'m, K, F> {
    #[inline(always)]
    pub fn new(
        kernel: K,
        input: Input<'m>,
        slots: &'m mut [usize],
        frames: F,
        budget: LentBudget<'m>,
    ) -> Self {
        Self { kernel, input, slots, has_stale_slots: false, frames, memo: None, budget }
    }

    /// Tries the regex at one place, and gives the end of the match.
    #[inline(always)]
    pub fn attempt(&mut self, start: usize) -> Outcome<Option<usize>> {
        self.budget.start_at(start);
        self.kernel.out_of_line(
            #[inline(always)]
            move || self.run(start),
        )
    }

    #[inline(always)]
    fn run(&mut self, mut at: usize) -> Outcome<Option<usize>> {
        let (ops, mut index) = (self.input.program.ops, self.input.program.head.entry);
        loop {
            let (input, op) = (&self.input, &ops[index as usize]);
            self.budget.spend(1);
            // Many operations are these, and a test is cheaper than the jump below.
            if op.kind == Kind::SAVE {
                self.slots.get_mut(op.slot as usize).into_iter().for_each(|slot| *slot = at);
                index = op.next;
                continue;
            }
            let go_on = |at: Option<usize>| go(op.next, at?);
            let next = match op.kind {
                Kind::TEXT => go_on(input.text(op, at)),
                Kind::ONE => go_on(input.one(op, at)),
                Kind::ASSERT => go_on(input.assert(op, at)),
                Kind::PEEK => go_on(input.peek(op, at)),
                Kind::POSSESSIVE_RUN => self.possessive_run(index, op, at)?,
                Kind::GREEDY_RUN => self.greedy_run(index, op, at)?,
                Kind::LAZY_RUN => self.lazy_run(index, op, at)?,
                Kind::SPLIT => self.split(index, op, at)?,
                Kind::SAVE_UNDOABLY => go_on(self.save(op.slot, at).map(|()| Some(at))?),
                Kind::ENTER => self.enter(index, op, at)?,
                Kind::LEAVE => self.leave(at)?,
                Kind::STEP_BACK => self.step_back(op, at)?,
                Kind::ENDS_AT => go_on(Some(at).filter(|_| self.slots[op.slot as usize] == at)),
                Kind::EXIT_IF_EMPTY if self.slots[op.slot as usize] == at => go(op.other, at),
                Kind::EXIT_IF_EMPTY => go_on(Some(at)),
                _ => return Ok(Some(at)),
            };
            let (next, place) = match next {
                Some(next) => next,
                None => loop {
                    let Some(frame) = self.frames.pop() else { return Ok(None) };
                    if let Some(next) = self.backtrack(frame)? {
                        break next;
                    }
                },
            };
            (index, at) = (next as u32, place);
        }
    }

    /// Goes back to a frame that has just been popped.
    #[inline(always)]
    fn backtrack(&mut self, frame: Frame) -> Outcome<Next> {
        let Frame { role, op, at, bound } = frame;
        if role == Role::RESTORE {
            self.slots[op as usize] = at;
            return Ok(None);
        }
        self.pay(1, at)?;
        let program = self.input.program;
        Ok(match role {
            Role::RESUME => go(op, at),
            Role::GIVE_BACK => self.give_back(op, bound, at)?,
            Role::TAKE_MORE => self.take_more(frame)?,
            Role::START_LATER => self.start_behind(op, at + 1, bound)?,
            Role::NESTED if Nest(program.op(op).variant).is_negative() => {
                go(program.op(op).next, at)
            }
            Role::PASSED_FIRST_WAY => {
                self.frames.push(Frame { role: Role::PASSED, ..frame })?;
                go(program.op(op).other, at)
            }
            _ => None,
        })
    }

    /// A choice is kept open only if both ways can take the next byte.
    #[inline(always)]
    fn split(&mut self, index: u32, op: &Op, at: usize) -> Outcome<Next> {
        let (first, second) = match self.input.subject.get(at) {
            // The other way will test its own first byte. It may be a lazy loop's next pass.
            Some(&byte) if !op.set.contains(byte) && !self.memoizes() => {
                return self.pay(0, at).map(|()| go(op.other, at));
            }
            Some(&byte) => (op.set.contains(byte), self.input.program.set(op.guard).contains(byte)),
            None => (true, true),
        };
        self.pay(0, at)?;
        let mut frame =
            (first && second).then_some(Frame { role: Role::RESUME, op: op.other, at, bound: 0 });
        if self.memoizes() {
            let row = self.row(index, op, at);
            if !self.memo().visit(row, at)? {
                return self.repeat_outcome(op, row, at);
            } else if op.scope != Scope::TOP {
                let role = if frame.is_some() { Role::PASSED_FIRST_WAY } else { Role::PASSED };
                frame = Some(Frame { role, op: index, at, bound: row.tag as usize });
            }
        }
        if let Some(frame) = frame {
            self.frames.push(frame)?;
        }
        Ok(if first { go(op.next, at) } else { second.then_some((op.other as usize, at)) })
    }

    /// The old position is kept only while a choice is open.
    #[inline(always)]
    pub fn save(&mut self, slot: u32, at: usize) -> Outcome<()> {
        let Some(place) = self.slots.get_mut(slot as usize) else { return Ok(()) };
        let old = std::mem::replace(place, at);
        if self.frames.all().is_empty() {
            self.has_stale_slots = true;
            return Ok(());
        }
        self.frames.push(Frame { role: Role::RESTORE, op: slot, at: old, bound: 0 })
    }

    /// Spends steps, and asks to go on from `at`. Every loop does this.
    #[inline(always)]
    pub fn pay(&mut self, steps: usize, at: usize) -> Outcome<()> {
        self.budget.pay(steps, at).map_err(|_| Halt::Steps)
    }

    #[inline(always)]
    pub fn memoizes(&self) -> bool {
        F::MAY_MEMOIZE && self.memo.is_some()
    }

    #[inline(always)]
    pub fn memo(&mut self) -> &mut Memo<'m> {
        self.memo.as_mut().expect("asked only while it memoizes")
    }

    /// The memo's row for an operation. What happens from there depends on the position and on the
    /// row's tag, and on nothing else.
    #[inline(always)]
    pub fn row(&self, index: u32, op: &Op, at: usize) -> Row {
        let scopes = &self.slots[..usize::from(op.depth)];
        let tag = match op.scope {
            // Where it must end. That is near, so the low bits tell.
            Scope::BEHIND => scopes.last().copied().unwrap_or(0),
            // How many loops have taken nothing in this pass. A run there has taken something.
            Scope::LOOP if !op.is_run() => scopes.iter().rev().take_while(|&&it| it == at).count(),
            _ => 0,
        };
        Row { op: index, tag: tag as u32 }
    }
}

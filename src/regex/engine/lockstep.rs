//! Follows every way through a regex at once, as Pike's machine does, in memory that does not grow
//! with the subject. It is several times slower than backtracking, and knows no nested matches.
//!
//! A thread is a row of numbers: the [`FIELDS`], and then its slots. One that has taken several
//! bytes keeps its place in the order, and sleeps until the others have caught up.

use super::step::Input;
use super::{Halt, Outcome};
use crate::pattern::{Budget, LentBudget};
use crate::regex::UNSET;
use crate::regex::program::{Kind, Op, Program, UNBOUNDED};
use crate::span::Span;
use crate::text;

/// Its operation, how many members it has taken if that is a run, its position, and its start.
const FIELDS: usize = 4;

/// What is left to do for one thread at one position, as two numbers after one of these.
const GO: usize = 0;
const TAKE: usize = 1;
const RESTORE: usize = 2;

pub struct Lockstep<'l> {
    input: Input<'l>,
    /// The first state of each operation. A run has one for each count that matters.
    bases: &'l [usize],
    /// For each state, one more than the position where it was last reached.
    reached: &'l mut [usize],
    tasks: &'l mut [[usize; 3]],
    /// The thread that is being followed.
    thread: &'l mut [usize],
    next: &'l mut [usize],
    next_len: usize,
}

fn states_of(op: &Op) -> usize {
    1 + if op.is_run() { (if op.max == UNBOUNDED { op.min } else { op.max }) as usize } else { 0 }
}

/// The numbers in each part of the workspace.
fn layout(program: Program, slots: usize, threads: usize) -> [usize; 6] {
    let (width, states) = (FIELDS + slots, program.ops.iter().map(states_of).sum());
    let list = threads.saturating_mul(width);
    [program.ops.len(), states, 3 * (2 * program.ops.len() + 2), width, list, list]
}

pub fn workspace_size(program: Program, slots: usize, threads: usize) -> usize {
    let numbers = layout(program, slots, threads).into_iter().fold(0, usize::saturating_add);
    numbers.saturating_mul(size_of::<usize>())
}

/// The first match that starts in a span of places.
pub fn find(
    input: Input,
    starts: Span,
    slots: &mut [usize],
    (mut room, threads): (&mut [usize], usize),
    budget: &mut LentBudget,
) -> Outcome<Option<Span>> {
    let (program, subject, width) = (input.program, input.subject, FIELDS + slots.len());
    let [bases, reached, tasks, thread, mut current, next] = layout(program, slots.len(), threads)
        .map(|len| room.split_off_mut(..len).expect("the workspace has that size"));
    let mut states = 0;
    for (base, op) in bases.iter_mut().zip(program.ops) {
        (*base, states) = (states, states + states_of(op));
    }
    reached.fill(0);
    budget.spend(states / 4);
    let tasks = tasks.as_chunks_mut().0;
    let mut this = Lockstep { input, bases, reached, tasks, thread, next, next_len: 0 };
    let (mut at, mut len, mut found) = (starts.start, 0, None);
    while at <= subject.len() && (len > 0 || found.is_none() && at < starts.end) {
        if len == 0 {
            let near = &subject[..subject.len().min(starts.end)];
            let from = std::mem::replace(&mut at, 0);
            at = text::find_in(&program.head.prefilter.first, near, from);
            budget.spend((at - from) / 8);
        }
        // Each start is a new thread, which comes after all that began earlier.
        let is_start = found.is_none() && at < starts.end;
        for index in 0..len / width + usize::from(is_start) {
            match current[..len].get(index * width..(index + 1) * width) {
                Some(thread) => this.thread.copy_from_slice(thread),
                None => {
                    this.thread[..FIELDS].copy_from_slice(&[
                        program.head.entry as usize,
                        0,
                        at,
                        at,
                    ]);
                    bytemuck::cast_slice_mut(&mut this.thread[FIELDS..]).fill(UNSET);
                }
            }
            if this.follow(at, budget)? {
                found = Some(Span::new(this.thread[3], at));
                slots.copy_from_slice(&this.thread[FIELDS..]);
                break;
            }
        }
        std::mem::swap(&mut current, &mut this.next);
        (at, len) = (at + 1, std::mem::take(&mut this.next_len));
    }
    Ok(found)
}

impl Lockstep<'_> {
    /// Keeps a copy of the thread for later.
    fn keep(&mut self, op: usize, count: usize, at: usize) -> Outcome<()> {
        let end = self.next_len + self.thread.len();
        let kept = self.next.get_mut(self.next_len..end).ok_or(Halt::Threads)?;
        kept.copy_from_slice(self.thread);
        kept[..3].copy_from_slice(&[op, count, at]);
        self.next_len = end;
        Ok(())
    }

    /// Follows the thread to each place where it takes something, the preferred ones first. Tells
    /// whether it reached the end of the regex.
    fn follow(&mut self, at: usize, budget: &mut LentBudget) -> Outcome<bool> {
        let (input, [op, count, wakes_at]) = (self.input, [0, 1, 2].map(|it| self.thread[it]));
        budget.pay(1 + self.thread.len() / 8, at).map_err(|_| Halt::Steps)?;
        if wakes_at > at {
            return self.keep(op, count, wakes_at).map(|()| false);
        }
        self.tasks[0] = [GO, op, count];
        let mut len = 1;
        while len > 0 {
            len -= 1;
            let [task, index, count] = self.tasks[len];
            if task == RESTORE {
                self.thread[index] = count;
                continue;
            }
            let op = input.program.op(index as u32);
            if task == TAKE {
                let count = (count + 1).min(states_of(op) - 1);
                input.one(op, at).map_or(Ok(()), |end| self.keep(index, count, end))?;
                continue;
            } else if std::mem::replace(&mut self.reached[self.bases[index] + count], at + 1)
                == at + 1
            {
                continue;
            }
            budget.spend(1);
            let go_on = [GO, op.next as usize, 0];
            let mut push = |tasks: &[[usize; 3]]| {
                for &task in tasks.iter().rev() {
                    (self.tasks[len], len) = (task, len + 1);
                }
                None
            };
            let end = match op.kind {
                Kind::MATCH => return Ok(true),
                Kind::TEXT => input.text(op, at),
                Kind::ONE => input.one(op, at),
                Kind::ASSERT => input.assert(op, at).and_then(|_| push(&[go_on])),
                Kind::PEEK => input.peek(op, at).and_then(|_| push(&[go_on])),
                Kind::SPLIT => push(&[go_on, [GO, op.other as usize, 0]]),
                Kind::SAVE | Kind::SAVE_UNDOABLY => {
                    let slot = FIELDS + op.slot as usize;
                    match self.thread.get_mut(slot).map(|it| std::mem::replace(it, at)) {
                        Some(old) => push(&[go_on, [RESTORE, slot, old]]),
                        None => push(&[go_on]),
                    }
                }
                kind => {
                    let take = [TAKE, index, count];
                    let can_take = count < op.max as usize && input.one(op, at).is_some();
                    match (count >= op.min as usize, can_take) {
                        (false, _) => push(&[take]),
                        (true, false) => push(&[go_on]),
                        _ if kind == Kind::GREEDY_RUN => push(&[take, go_on]),
                        _ if kind == Kind::LAZY_RUN => push(&[go_on, take]),
                        _ => push(&[take]),
                    }
                }
            };
            end.map_or(Ok(()), |end| self.keep(op.next as usize, 0, end))?;
        }
        Ok(false)
    }
}

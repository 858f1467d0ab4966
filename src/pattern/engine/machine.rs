//! What each operation means, and the backtracking that joins them. This is the only matcher.
//!
//! A [`Code`] feeds it operations, from a program or straight from the pattern's text. A [`Backtracker`]
//! decides how much it may do, and what it keeps meanwhile.

use std::marker::PhantomData;

use super::balance;
use super::budget::{Budget, Outcome};
use super::scan::scan_to;
use crate::error::PatternError;
use crate::kernel::{ByteSet, Kernel, literal, scan};
use crate::pattern::alphabet::Alphabet;
use crate::pattern::captures::Captures;
use crate::pattern::syntax::parse::Repeat;
use crate::span::Span;
use crate::text;

/// The characters that an operation takes.
pub trait Set: Copy {
    /// The end of the character at `at`, if that is one of them.
    fn take(self, subject: &[u8], at: usize, budget: &mut impl Budget) -> Option<usize>;

    /// The end of the run of them that begins at `at`.
    fn run_end<K: Kernel>(
        self,
        kernel: K,
        subject: &[u8],
        at: usize,
        budget: &mut impl Budget,
    ) -> Outcome<usize>;
}

/// A repeat that may have more than one way to go.
#[derive(Clone, Copy)]
pub struct Choice<'p, S> {
    pub set: S,
    pub repeat: Repeat,
    /// Before any other byte, the rest fails and a lazy repeat can go on.
    pub stops: Option<&'p ByteSet>,
    /// The text that must follow a lazy repeat of anything, or none.
    pub literal: &'p [u8],
    /// Tells it from the other repeats of the pattern.
    pub row: usize,
}

/// An open choice. With no alternatives or groups that repeat, each is open at most once.
#[derive(Clone, Copy)]
pub struct Frame<M> {
    pub mark: M,
    /// The lowest offset that it can go on from, and the one that it has chosen.
    pub lowest: usize,
    pub chosen: usize,
}

pub trait Code<'p, A> {
    type Set: Set;
    /// The place of a choice.
    type Mark: Copy;

    /// Has the machine do the next operation at `at`, which gives where the match then stands.
    /// The outer `None` is the end of the pattern.
    fn step<K: Kernel, W: Backtracker<Self::Mark>>(
        &mut self,
        machine: &mut Machine<A, K, W>,
        at: usize,
    ) -> Option<Outcome>;

    /// Goes back to just after a choice.
    fn rewind(&mut self, mark: Self::Mark) -> Choice<'p, Self::Set>;
}

pub trait Backtracker<M>: Budget {
    /// Whether it notes where each repeat has been. It then sees every character of every run.
    const MEMOIZES: bool = false;
    /// Whether it can keep a choice open. If not, the code for choices is left out.
    const CHOOSES: bool = true;

    /// Forgets the choices of the attempt before.
    fn begin(&mut self);

    fn push(&mut self, frame: Frame<M>) -> Outcome<()>;

    /// The choice to go back to.
    fn last(&mut self) -> Option<Frame<M>>;

    /// Moves the last choice to another offset, or closes it.
    fn revise(&mut self, chosen: Option<usize>);

    /// Whether the rest has failed from a repeat here, and from wherever that can get.
    fn has_failed(&self, _row: usize, _at: usize) -> bool {
        false
    }

    fn visit(&mut self, _row: usize, _at: usize) {}

    /// What `%b` gives at an opener, if that has been worked out.
    fn partner(&self, _table: usize, _at: usize) -> Option<Option<usize>> {
        None
    }
}

pub struct Machine<'m, A, K, W> {
    pub kernel: K,
    pub subject: &'m [u8],
    pub captures: &'m mut Captures,
    pub backtracker: W,
    alphabet: PhantomData<A>,
}

impl<'m, A: Alphabet, K: Kernel, W: Budget> Machine<'m, A, K, W> {
    #[inline(always)]
    pub fn new(kernel: K, subject: &'m [u8], captures: &'m mut Captures, backtracker: W) -> Self {
        Self { kernel, subject, captures, backtracker, alphabet: PhantomData }
    }

    /// Tries the pattern at one place, and gives the end of the match.
    #[inline(always)]
    pub fn attempt<'p, C: Code<'p, A>>(&mut self, mut code: C, start: usize) -> Outcome
    where
        W: Backtracker<C::Mark>,
    {
        self.backtracker.begin();
        self.backtracker.start_at(start);
        self.backtracker.pay(1, start)?;
        let mut at = start;
        loop {
            self.backtracker.spend(1);
            let Some(outcome) = code.step(self, at) else { return Ok(Some(at)) };
            let mut next = outcome?;
            at = loop {
                if let Some(at) = next {
                    break at;
                }
                let Some(frame) = self.backtracker.last() else { return Ok(None) };
                self.backtracker.pay(1, frame.chosen)?;
                next = self.retry(code.rewind(frame.mark), frame);
            };
        }
    }

    #[inline(always)]
    pub fn literal(&self, text: &[u8], at: usize) -> Option<usize> {
        literal::starts_with(&self.subject[at..], text).then_some(at + text.len())
    }

    pub fn one(&mut self, set: impl Set, at: usize) -> Option<usize> {
        set.take(self.subject, at, &mut self.backtracker)
    }

    #[inline(always)]
    pub fn run_end(&mut self, set: impl Set, at: usize) -> Outcome<usize> {
        set.run_end(self.kernel, self.subject, at, &mut self.backtracker)
    }

    pub fn save(&mut self, register: u32, at: usize) -> Option<usize> {
        self.captures.save(register as usize, at);
        Some(at)
    }

    pub fn at_end(&self, at: usize) -> Option<usize> {
        (at == self.subject.len()).then_some(at)
    }

    /// Both ends of the subject count as a zero.
    pub fn frontier(&mut self, set: impl Set, at: usize) -> Option<usize> {
        let (subject, backtracker) = (self.subject, &mut self.backtracker);
        let (text, here) = if at < subject.len() { (subject, at) } else { (&b"\0"[..], 0) };
        set.take(text, here, backtracker)?;
        let (text, before) = if at > 0 { (subject, at - 1) } else { (&b"\0"[..], 0) };
        set.take(text, A::start_of(text, before), backtracker).is_none().then_some(at)
    }

    pub fn balance<M>(&mut self, brackets: [u32; 2], table: usize, at: usize) -> Outcome
    where
        W: Backtracker<M>,
    {
        if at == self.subject.len() || A::decode(self.subject, at).0 != brackets[0] {
            return Ok(None);
        } else if let Some(end) = self.backtracker.partner(table, at) {
            return Ok(end);
        }
        let (end, steps) = balance::end::<A>(brackets, self.subject, at);
        self.backtracker.pay(steps, at).map(|()| end)
    }

    #[inline(always)]
    pub fn reference(&mut self, register: u32, at: usize) -> Option<usize> {
        /// How many bytes it takes to tell. An early difference is not charged the whole length.
        #[inline(never)]
        fn compare(found: &[u8], captured: &[u8]) -> (bool, usize) {
            const FIRST_PIECE: usize = 64;
            let mut same = 0;
            while same < captured.len() {
                // Each piece costs a call, so they grow.
                let end = captured.len().min(same.saturating_mul(4).max(FIRST_PIECE));
                if !literal::starts_with(&found[same..], &captured[same..end]) {
                    return (false, if same == 0 { 0 } else { end });
                }
                same = end;
            }
            (true, same)
        }
        let captured = self.captures.span(register as usize / 2).of(self.subject);
        let found = self.subject[at..].get(..captured.len())?;
        let (is_same, compared) = match captured {
            [_, _, ..] if found[0] == captured[0] => compare(found, captured),
            _ => (found.first() == captured.first(), 0),
        };
        self.backtracker.spend(usize::from(!captured.is_empty()));
        self.backtracker.scanned::<K>(compared);
        Some(at + captured.len()).filter(|&end| is_same && A::is_boundary(self.subject, end))
    }

    /// The first way for a repeat to go. It opens a frame just where the host's matcher recurses,
    /// which is when it can take a character, or in some hosts `always`.
    #[inline(always)]
    pub fn repeat<M>(
        &mut self,
        choice: Choice<impl Set>,
        mark: M,
        always: bool,
        at: usize,
    ) -> Outcome
    where
        W: Backtracker<M>,
    {
        if !W::CHOOSES {
            return Err(PatternError::TooComplex);
        }
        let Choice { set, repeat, row, .. } = choice;
        let (lowest, taken) = match (self.one(set, at), repeat) {
            (None, Repeat::OneOrMore) => return Ok(None),
            (None, _) if !always || repeat == Repeat::Optional => {
                let is_new = !self.backtracker.has_failed(row, at);
                self.backtracker.visit(row, at);
                return Ok(is_new.then_some(at));
            }
            (None, _) => (at, at),
            (Some(next), Repeat::OneOrMore) => (next, next),
            (Some(next), _) => (at, next),
        };
        if self.backtracker.has_failed(row, lowest) {
            return Ok(None);
        }
        let chosen = match repeat {
            Repeat::Optional => taken,
            Repeat::Lazy => self.next_stop(choice, at),
            _ if W::MEMOIZES => self.untried_run_end(choice, lowest)?,
            _ => self.run_end(set, taken)?,
        };
        self.backtracker.visit(row, if repeat == Repeat::Optional { at } else { chosen });
        self.backtracker.push(Frame { mark, lowest, chosen })?;
        Ok(Some(chosen))
    }

    /// The next way for a choice to go, now that the rest has failed.
    #[inline(always)]
    fn retry<M>(&mut self, choice: Choice<impl Set>, frame: Frame<M>) -> Option<usize>
    where
        W: Backtracker<M>,
    {
        let next = match choice.repeat {
            Repeat::Optional => {
                self.backtracker.revise(None);
                return Some(frame.lowest);
            }
            Repeat::Lazy => match self.untried_next(choice, frame.chosen) {
                Some(next) if choice.literal.is_empty() => Some(self.next_stop(choice, next)),
                Some(next) => self.next_literal(choice.literal, next),
                None => None,
            },
            _ => self.previous_stop(choice, Span::new(frame.lowest, frame.chosen)),
        };
        self.backtracker.revise(next);
        self.backtracker.visit(choice.row, next?);
        next
    }

    #[inline(always)]
    fn untried_next<M>(&mut self, choice: Choice<impl Set>, at: usize) -> Option<usize>
    where
        W: Backtracker<M>,
    {
        let next = self.one(choice.set, at)?;
        (!self.backtracker.has_failed(choice.row, next)).then_some(next)
    }

    fn untried_run_end<M>(&mut self, choice: Choice<impl Set>, mut at: usize) -> Outcome<usize>
    where
        W: Backtracker<M>,
    {
        while let Some(next) = self.untried_next(choice, at) {
            self.backtracker.pay(1, next)?;
            at = next;
        }
        Ok(at)
    }

    #[inline(always)]
    fn next_stop<S>(&mut self, choice: Choice<S>, at: usize) -> usize {
        match choice.stops {
            Some(stops) => scan_to(self.kernel, stops, self.subject, at, &mut self.backtracker),
            None => at,
        }
    }

    fn next_literal(&mut self, literal: &[u8], at: usize) -> Option<usize> {
        let found = text::find_near(self.subject, literal, at);
        self.backtracker.scanned::<K>(found.unwrap_or(self.subject.len()) - at);
        found
    }

    #[inline(always)]
    fn previous_stop<S>(&mut self, choice: Choice<S>, taken: Span) -> Option<usize> {
        let (last, mut end) = (*taken.of(self.subject).last()?, taken.end);
        if let Some(stops) = choice.stops.filter(|stops| !stops.contains(last)) {
            end = scan::find_back(self.kernel, stops, self.subject, taken);
            self.backtracker.scanned::<K>(taken.end - end);
        }
        (end > taken.start).then(|| A::start_of(self.subject, end - 1))
    }
}

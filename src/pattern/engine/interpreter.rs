//! The interpreter: a pattern's own text as the machine's code. That needs no set-up at all, so it
//! serves a pattern that has not earned its compilation.

use super::backtrack::{Frames, OnStack};
use super::budget::{Budget, Outcome};
use super::machine::{Backtracker, Choice, Code, Machine, Set};
use super::verdict::Verdict;
use crate::dialect::Dialect;
use crate::error::PatternError;
use crate::kernel::chars::NOT_ASCII;
use crate::kernel::{Baseline, Kernel};
use crate::pattern::alphabet::Alphabet;
use crate::pattern::captures::Captures;
use crate::pattern::syntax::class::Class;
use crate::pattern::syntax::parse::{Item, Parser, Repeat};
use crate::span::Span;
use crate::text;

/// The steps that a pattern is interpreted for: several times what it would cost to compile it.
pub fn interpreter_budget(pattern: &[u8]) -> isize {
    /// Offsets into a longer one would not fit a mark.
    const LONGEST: usize = 1 << 24;
    if pattern.len() < LONGEST { 512 + 32 * pattern.len() as isize } else { 0 }
}

/// A search for one match, which gives up when its steps run out.
pub struct Interpreter<'p, A> {
    parser: Parser<'p, A>,
    /// What the parser has matched already, if it is past an anchor.
    known: Span,
}

impl<'p, A: Alphabet> Interpreter<'p, A> {
    /// Most patterns that are tried in turn fail in their first letters, and so give `None` here.
    /// It cannot panic, so it needs no shield.
    #[inline(always)]
    #[deny(clippy::indexing_slicing)]
    pub fn start(
        (pattern, anchors): (&'p [u8], bool),
        dialect: &'p Dialect,
        subject: &[u8],
        from: usize,
        steps_left: &mut isize,
    ) -> Option<Self> {
        let (mut parser, is_anchored) = Parser::new(pattern, anchors, dialect);
        let mut at = from;
        while is_anchored && let Some(byte) = parser.plain_byte() {
            *steps_left -= 1;
            subject.get(at).filter(|&&found| found == byte)?;
            at += 1;
        }
        Some(Self { parser, known: Span::new(from, at) })
    }

    #[inline(never)]
    pub fn run(&self, subject: &[u8], steps_left: &mut isize, captures: &mut Captures) -> Verdict {
        let Self { parser, known } = self;
        let (is_anchored, mut at) = (parser.at > 0, known.end);
        loop {
            match skip(parser, subject, at, is_anchored, steps_left) {
                Some(candidate) => at = candidate,
                None => return Verdict::NoMatch,
            }
            let start = if is_anchored { known.start } else { at };
            match try_from(parser, subject, &mut at, steps_left, captures) {
                Ok(Some(end)) => {
                    return Verdict::Match(Span::new(if is_anchored { start } else { at }, end));
                }
                Ok(None) if is_anchored || at == subject.len() => return Verdict::NoMatch,
                Ok(None) => at = A::after(subject, at),
                // A search raises any error again.
                Err(_) => return Verdict::Undecided(start),
            }
        }
    }
}

/// Tries at `at`, and at the next few places if the pattern has no anchor.
#[inline(never)]
fn try_from<A: Alphabet>(
    parser: &Parser<A>,
    subject: &[u8],
    at: &mut usize,
    steps_left: &mut isize,
    captures: &mut Captures,
) -> Outcome {
    /// So many tries in a row cost about as much as the set-up that they share.
    const TRIES: usize = 3;
    let last = if parser.at > 0 { 0 } else { subject.len().min(*at + TRIES) };
    let backtracker = OnStack { frames: &mut Frames::new(), budget: FixedBudget(*steps_left) };
    let mut machine = Machine::new(Baseline, subject, captures, backtracker);
    loop {
        match machine.attempt(*parser, *at) {
            Ok(None) if *at < last => *at = A::after(subject, *at),
            outcome => {
                *steps_left = machine.backtracker.budget.0;
                return outcome;
            }
        }
    }
}

/// Moves on to where the next character of the pattern matches, while steps are left. `None` if
/// there is no such place.
fn skip<A: Alphabet>(
    &(mut parser): &Parser<A>,
    subject: &[u8],
    mut at: usize,
    is_anchored: bool,
    steps_left: &mut isize,
) -> Option<usize> {
    let (class, takes_character) = loop {
        match parser.next() {
            Item::Save(_) => {}
            Item::Literal(text) if !is_anchored => {
                let found = text::find_near(subject, text, at);
                *steps_left -= ((found.unwrap_or(subject.len()) - at) / BYTES_PER_STEP) as isize;
                return found;
            }
            Item::One(class) | Item::Repeated(class, Repeat::OneOrMore) => break (class, true),
            Item::Frontier(class) => break (class, false),
            _ => return Some(at),
        }
    };
    if class.take(subject, at, &mut FixedBudget(0)).is_some() {
        return Some(at);
    } else if !is_anchored {
        let Some((end, steps)) = pass_over(class, false, subject, at) else {
            *steps_left = -1;
            return Some(at);
        };
        (at, *steps_left) = (end, *steps_left - steps as isize);
    }
    Some(at).filter(|&at| if at < subject.len() { !is_anchored } else { !takes_character })
}

const BYTES_PER_STEP: usize = 8;

/// The end of the characters from `at` on that are `members` of the class, or that are not, and the
/// steps taken. `None` after so many wide ones that compiling would pay.
#[inline(never)]
fn pass_over<A: Alphabet>(
    class: Class<A>,
    members: bool,
    subject: &[u8],
    from: usize,
) -> Option<(usize, usize)> {
    /// So many bytes are quicker to test one by one.
    const ONE_BY_ONE: usize = 12;
    const MAX_STEPS: usize = 512;
    let mut stops = if members { class.bytes().complement() } else { class.bytes() };
    if A::IS_WIDE {
        stops = stops.union(&NOT_ASCII);
    }
    let (mut at, mut steps) = (from, class.weight());
    while steps < MAX_STEPS + class.weight() {
        let near = subject.len().min(at + ONE_BY_ONE);
        at = match subject[at..near].iter().position(|&byte| stops.contains(byte)) {
            Some(distance) => at + distance,
            None if near == subject.len() => near,
            None => text::find_in(&stops, subject, near),
        };
        let wide = subject.get(at).filter(|byte| A::IS_WIDE && !byte.is_ascii());
        match wide.map(|_| A::decode(subject, at)) {
            Some((character, len)) if class.has(character) == members => at += len,
            _ => {
                return Some((
                    at,
                    steps + (at - from).min(ONE_BY_ONE) + (at - from) / BYTES_PER_STEP,
                ));
            }
        }
        steps += 4 * class.weight();
    }
    None
}

#[derive(Clone, Copy)]
struct FixedBudget(isize);

impl Budget for FixedBudget {
    fn spend(&mut self, steps: usize) {
        self.0 -= steps as isize;
    }

    #[inline(always)]
    fn scanned<K: Kernel>(&mut self, bytes: usize) {
        self.spend(bytes / BYTES_PER_STEP);
    }

    fn pay(&mut self, steps: usize, _: usize) -> Outcome<()> {
        self.spend(steps);
        if self.0 < 0 { Err(PatternError::WorkLimit) } else { Ok(()) }
    }
}

impl<A: Alphabet> Set for Class<'_, A> {
    fn take(self, subject: &[u8], at: usize, budget: &mut impl Budget) -> Option<usize> {
        subject.get(at)?;
        budget.spend(self.weight());
        let (character, len) = A::decode(subject, at);
        self.has(character).then_some(at + len)
    }

    #[inline(always)]
    fn run_end<K: Kernel>(
        self,
        _: K,
        subject: &[u8],
        at: usize,
        budget: &mut impl Budget,
    ) -> Outcome<usize> {
        if self.is_any() {
            return Ok(subject.len());
        }
        let Some(next) = self.take(subject, at, budget) else { return Ok(at) };
        let (end, steps) = pass_over(self, true, subject, next).ok_or(PatternError::WorkLimit)?;
        budget.pay(steps, end).map(|()| end)
    }
}

/// Where a repeated class stands in the text, and which captures were open there.
#[derive(Clone, Copy)]
pub struct Mark {
    start: u32,
    end: u32,
    count: u32,
    unfinished: u32,
}

impl<'p, A: Alphabet> Code<'p, A> for Parser<'p, A> {
    type Set = Class<'p, A>;
    type Mark = Mark;

    #[inline(always)]
    fn step<K: Kernel, W: Backtracker<Mark>>(
        &mut self,
        machine: &mut Machine<A, K, W>,
        at: usize,
    ) -> Option<Outcome> {
        let start = self.at as u32;
        Some(match self.next() {
            Item::End => {
                machine.captures.kinds = self.captures;
                return None;
            }
            Item::Literal(text) => Ok(machine.literal(text, at)),
            Item::One(class) => Ok(machine.one(class, at)),
            Item::Repeated(set, repeat) => {
                let (count, unfinished) = (self.captures.count, self.captures.unfinished);
                let mark = Mark { start, end: self.at as u32 - 1, count, unfinished };
                let always =
                    self.text.len() >= self.dialect.max_nesting && self.dialect.repeats_always_nest;
                machine.repeat(
                    Choice { set, repeat, stops: None, literal: b"", row: 0 },
                    mark,
                    always,
                    at,
                )
            }
            Item::Save(register) => Ok(machine.save(register, at)),
            Item::Balance(open, close) => machine.balance([open, close], 0, at),
            Item::Frontier(class) => Ok(machine.frontier(class, at)),
            Item::Reference(register) => Ok(machine.reference(register, at)),
            Item::AtEnd => Ok(machine.at_end(at)),
            Item::Malformed(error) => Err(error),
        })
    }

    #[inline(always)]
    fn rewind(&mut self, mark: Mark) -> Choice<'p, Self::Set> {
        let (start, end) = (mark.start as usize, mark.end as usize);
        self.at = end + 1;
        (self.captures.count, self.captures.unfinished) = (mark.count, mark.unfinished);
        let repeat = Repeat::of(self.text[end]).unwrap_or(Repeat::Optional);
        // Only a lazy repeat looks at its class again.
        let set = Class::new(
            if repeat == Repeat::Lazy { &self.text[start..end] } else { b"." },
            self.dialect,
        );
        let mut literal = &b""[..];
        if repeat == Repeat::Lazy && set.is_any() {
            // The first try has shown that closing a capture here raises nothing.
            let mut ahead = *self;
            ahead.at += usize::from(self.text.get(self.at) == Some(&b')'));
            let first = ahead.at;
            if ahead.plain_byte().is_some() {
                literal = &self.text[first..ahead.at];
            }
        }
        Choice { set, repeat, stops: None, literal, row: 0 }
    }
}

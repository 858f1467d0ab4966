//! Many regexes at once. One DFA tells which of them match, and only those are then run alone.

use super::measure::Measure;
use super::metered::{Role, Walker};
use super::single::Single;
use super::{Budget, Fault, Options, Result, Shape, UNSET, list, syntax};
use crate::span::Span;

const MAX_MEMBERS: usize = 100_000;
const MAX_BYTES: usize = 4 << 20;
const MAX_SIZE: usize = 1_000_000;

pub struct Set {
    members: Vec<Member>,
    options: Options,
    shape: Shape,
    /// None once it has proved slower than trying each member.
    together: Option<Walker>,
    /// The members that the last search found, and a mark for each of them.
    found: Vec<usize>,
    is_found: Vec<bool>,
}

struct Member {
    source: Box<[u8]>,
    regex: Option<Box<Single>>,
}

impl Member {
    fn regex(&mut self, options: Options, budget: &Budget) -> Result<&mut Single> {
        match &mut self.regex {
            Some(regex) => Ok(regex),
            none => {
                let regex = Single::new(&self.source, options, &mut budget.without_cap())?;
                Ok(none.insert(Box::new(regex)))
            }
        }
    }
}

impl Set {
    /// `sources` is a [`list`].
    pub fn new(sources: &[u8], options: Options, budget: &mut Budget) -> Result<Self> {
        let count = list::items(sources).count();
        if count > MAX_MEMBERS {
            return Err(Fault::whole("too large (the limit is 100,000 regexes in a set)"));
        } else if sources.len() > MAX_BYTES + count * list::header(b"").len() {
            return Err(Fault::whole("too large (the limit is 4 MB of text in a set)"));
        }
        budget.reserve(4096 + sources.len() + 256 * count)?;
        let member = |source: &[u8]| Member { source: source.into(), regex: None };
        let members: Vec<_> = list::items(sources).map(member).collect();
        let (found, is_found) = (Vec::with_capacity(count), vec![false; count]);
        let mut hirs = Vec::with_capacity(count);
        let (mut measure, mut shape) =
            (Measure::default(), Shape { members: count, ..Shape::default() });
        for (index, source) in list::items(sources).enumerate() {
            let parsed =
                syntax::parse(source, options, budget).map_err(|it| it.in_member(index))?;
            // Each member has a state for its match, and a branch that leads to it.
            measure = measure.plus(parsed.measure).plus(Measure { size: 2, threads: 2, ascii: 0 });
            if measure.size > MAX_SIZE {
                return Err(Fault::whole("too large (the limit is 1,000,000 states in a set)"));
            }
            shape.groups = shape.groups.max(parsed.shape.groups);
            hirs.push(parsed.hir);
        }
        let together = Some(Walker::new(&hirs, measure, Role::Members, budget)?);
        Ok(Self { members, options, shape, together, found, is_found })
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The ascending indexes, from 0, of the members that match.
    pub fn which(&mut self, subject: &[u8], from: usize, budget: &mut Budget) -> Result<&[usize]> {
        let Self { members, together, found, is_found, .. } = self;
        found.drain(..).for_each(|index| is_found[index] = false);
        if from > subject.len() {
            return Ok(found);
        }
        let mut note = |_, index: usize| {
            if !std::mem::replace(&mut is_found[index], true) {
                found.push(index);
            }
        };
        together.take_if(|walker| walker.is_thrashing());
        let is_done = match together {
            Some(walker) => {
                walker.walk(subject, Span::new(from, subject.len()), budget, &mut note)?
            }
            None => false,
        };
        if !is_done {
            for (index, member) in members.iter_mut().enumerate() {
                if member.regex(self.options, budget)?.test(subject, from, budget)? {
                    note(0, index);
                }
            }
        }
        found.sort_unstable();
        Ok(found)
    }

    /// The member with the leftmost match, and how many groups it has. `spans` takes the match.
    pub fn find(
        &mut self,
        subject: &[u8],
        from: usize,
        spans: &mut [Span],
        budget: &mut Budget,
    ) -> Result<Option<(usize, usize)>> {
        let index = match *self.which(subject, from, budget)? {
            [only] => Some(only),
            _ => self.leftmost(subject, from, budget)?,
        };
        let Some(index) = index else { return Ok(None) };
        let regex = self.members[index].regex(self.options, budget)?;
        Ok(regex.find(subject, from, spans, budget)?.then(|| (index, regex.shape().groups)))
    }

    fn leftmost(
        &mut self,
        subject: &[u8],
        from: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>> {
        let (mut best, mut start) = (None, usize::MAX);
        for &index in &self.found {
            let (regex, whole) = (self.members[index].regex(self.options, budget)?, &mut [UNSET]);
            if regex.find(subject, from, whole, budget)? && whole[0].start < start {
                (best, start) = (Some(index), whole[0].start);
            }
            if start == from {
                break;
            }
        }
        Ok(best)
    }
}

//! One regex, and the choice among its engines. Each is built when it is first needed.

use regex_syntax::hir::Look;

use super::finder::Finder;
use super::groups::Groups;
use super::measure::Measure;
use super::metered::Metered;
use super::syntax::{self, Parsed};
use super::{Budget, Options, Result, Shape, UNSET};
use crate::span::Span;

pub struct Single {
    /// It is parsed again for a later engine. A tree would be larger, and allocates as it drops.
    source: Box<[u8]>,
    options: Options,
    shape: Shape,
    measure: Measure,
    search_bytes: usize,
    names: Vec<u8>,
    is_anchored: bool,
    /// It goes by character, and could match nothing inside one.
    may_split_character: bool,
    finder: Option<Box<Finder>>,
    groups: Option<Box<Groups>>,
    metered: Option<Box<Metered>>,
}

impl Single {
    pub fn new(source: &[u8], options: Options, budget: &mut Budget) -> Result<Self> {
        let parsed = syntax::parse(source, options, budget)?;
        let (properties, source) = (parsed.hir.properties(), source.into());
        let is_anchored = properties.look_set_prefix().contains(Look::Start);
        let (finder, groups) = match is_anchored && parsed.shape.groups > 0 {
            true => (None, Some(Groups::new(&parsed, budget)?)),
            false => (Some(Finder::new(&parsed, budget)?), None),
        };
        Ok(Self {
            source,
            options,
            shape: parsed.shape,
            measure: parsed.measure,
            search_bytes: parsed.measure.search_bytes(3),
            is_anchored,
            may_split_character: parsed.is_unicode && properties.minimum_len().unwrap_or(0) == 0,
            names: parsed.names,
            finder,
            groups,
            metered: None,
        })
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub fn names(&self) -> &[u8] {
        &self.names
    }

    pub fn test(&mut self, subject: &[u8], from: usize, budget: &mut Budget) -> Result<bool> {
        if budget.steps.is_some() || self.may_split_character {
            return self.find(subject, from, &mut [UNSET], budget);
        }
        Ok(self.finder(budget)?.test(subject, from))
    }

    /// `spans` takes the whole match, and each group if it has room.
    #[inline]
    pub fn find(
        &mut self,
        subject: &[u8],
        mut from: usize,
        spans: &mut [Span],
        budget: &mut Budget,
    ) -> Result<bool> {
        let wants_groups = self.shape.groups > 0 && spans.len() > 1;
        if wants_groups && self.is_anchored && budget.steps.is_none() {
            // With nothing to look for but the groups, a pass for the match would be wasted.
            let (groups, rest) = (self.groups(budget)?, Span::new(from, subject.len()));
            if groups.is_quick_for(rest) {
                return groups.find(subject, rest, spans, budget);
            }
        }
        let whole = loop {
            match self.find_whole(subject, from, budget)? {
                None => return Ok(false),
                Some(it) if self.may_split_character && splits_character(subject, it) => {
                    from = it.end + 1;
                }
                Some(whole) => break whole,
            }
        };
        spans[0] = whole;
        if wants_groups {
            self.groups(budget)?.find(subject, whole, spans, budget)
        } else {
            Ok(true)
        }
    }

    #[inline]
    fn find_whole(&mut self, subject: &[u8], from: usize, budget: &mut Budget) -> Outcome {
        if budget.steps.is_some() {
            return self.find_under_cap(subject, from, budget);
        }
        Ok(self.finder(budget)?.find(subject, Span::new(from, subject.len())))
    }

    #[cold]
    fn find_under_cap(&mut self, subject: &[u8], mut from: usize, budget: &mut Budget) -> Outcome {
        let recipe = (&*self.source, self.options);
        let metered = built(&mut self.metered, recipe, budget, Metered::new)?;
        if let Some(found) = metered.find(subject, from, budget)? {
            return Ok(found);
        }
        // The other engines do not tell how far they read. So they get one stretch at a time, paid
        // in advance, which ends at a byte that no match can hold.
        let Measure { ascii, threads, .. } = self.measure;
        while from <= subject.len() {
            let ends_stretch = |&byte: &u8| byte.is_ascii() && ascii >> byte & 1 == 0;
            let len = subject[from..].iter().position(ends_stretch).unwrap_or(subject.len() - from);
            budget.charge_scan(len + 1, threads)?;
            if let Some(found) = self.finder(budget)?.find(subject, Span::new(from, from + len)) {
                return Ok(Some(found));
            }
            from += len + 1;
        }
        Ok(None)
    }

    /// With the memory reserved for one search.
    #[inline]
    fn finder(&mut self, budget: &Budget) -> Result<&mut Finder> {
        let finder = built(&mut self.finder, (&self.source, self.options), budget, Finder::new)?;
        budget.reserve(self.search_bytes)?;
        Ok(finder)
    }

    #[inline]
    fn groups(&mut self, budget: &Budget) -> Result<&mut Groups> {
        built(&mut self.groups, (&self.source, self.options), budget, Groups::new)
    }
}

type Outcome = Result<Option<Span>>;

#[inline]
fn built<'e, E>(
    engine: &'e mut Option<Box<E>>,
    (source, options): (&[u8], Options),
    budget: &Budget,
    build: fn(&Parsed, &Budget) -> Result<Box<E>>,
) -> Result<&'e mut E> {
    match engine {
        Some(engine) => Ok(engine),
        None => Ok(engine.insert(build_again(source, options, budget, build)?)),
    }
}

#[cold]
fn build_again<E>(
    source: &[u8],
    options: Options,
    budget: &Budget,
    build: fn(&Parsed, &Budget) -> Result<E>,
) -> Result<E> {
    build(&syntax::parse(source, options, &mut budget.without_cap())?, budget)
}

/// Whether a match is empty, and lies between the bytes of a valid character.
fn splits_character(subject: &[u8], found: Span) -> bool {
    let covers = |back: usize| {
        let (character, len) = bstr::decode_utf8(&subject[found.end - back..]);
        character.is_some() && len > back
    };
    found.is_empty() && (1..=found.end.min(3)).any(covers)
}

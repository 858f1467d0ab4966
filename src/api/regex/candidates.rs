//! Trying the members of a set on one subject.

use super::found::Found;
use super::matches::{FEW_SPANS, RegexMatches};
use super::search::NOT_COMPILED;
use crate::error::Result;
use crate::host::regex::Compiled;
use crate::host::{Args, Stack, Workspace, shield, with_room};
use crate::regex::strategy::Settings;
use crate::regex::{Regex, Search, Set, UNSET, first_match};
use crate::span::Span;

/// The regexes of a set that may match a subject, which are tried one after another. They share
/// one cap and one workspace.
pub struct Candidates<'a, 'c> {
    args: Args<'a>,
    pub set: Set<'a>,
    subject: &'c [u8],
    pub from: usize,
    settings: Settings,
    /// A bit for each that is still to come, and the index of the first word that may have one.
    bits: &'c mut [u64],
    word: usize,
    spans: &'c mut [Span],
    workspace: Option<Workspace<'a>>,
}

#[inline(always)]
pub fn with_candidates<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    (compiled, mut settings): Compiled<'a>,
    (subject, from): (&[u8], usize),
    body: impl FnOnce(&mut Candidates<'a, '_>, &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    let set = Set::new(compiled.bytes()).ok_or(NOT_COMPILED)?;
    with_room::<256, _, _>(stack, (set.room(), 0), |room, stack| {
        let bits = shield(|| set.candidates(subject, from, &mut settings.limit, room))??;
        with_room::<FEW_SPANS, _, _>(stack, (set.most_spans(), UNSET), |spans, stack| {
            let (word, workspace) = (0, None);
            body(
                &mut Candidates {
                    args,
                    set,
                    subject,
                    from,
                    settings,
                    bits,
                    word,
                    spans,
                    workspace,
                },
                stack,
            )
        })
    })
}

impl<'a> Candidates<'a, '_> {
    /// With its index from 0.
    #[inline]
    pub fn next(&mut self) -> Option<(usize, Regex<'a>)> {
        loop {
            match self.bits.get_mut(self.word)? {
                0 => self.word += 1,
                word => {
                    let index = 64 * self.word + word.trailing_zeros() as usize;
                    *word &= *word - 1;
                    return Some((index, self.set.member(index)?));
                }
            }
        }
    }

    /// A regex's first match between two places. The subject is cut at the second, if it is longer.
    #[inline]
    pub fn find(
        &mut self,
        stack: &mut Stack<'a>,
        regex: Regex<'a>,
        from: usize,
        end: usize,
    ) -> Result<Option<Span>> {
        let subject = self.subject.get(..end).unwrap_or(self.subject);
        self.search(stack, regex, (subject, from), false, usize::MAX)
    }

    /// A regex's first match, if that starts before some place.
    #[inline]
    pub fn locate(
        &mut self,
        stack: &mut Stack<'a>,
        regex: Regex<'a>,
        wants_groups: bool,
        starts_end: usize,
    ) -> Result<Option<Span>> {
        self.search(stack, regex, (self.subject, self.from), wants_groups, starts_end)
    }

    fn search(
        &mut self,
        stack: &mut Stack<'a>,
        regex: Regex<'a>,
        (subject, from): (&[u8], usize),
        wants_groups: bool,
        starts_end: usize,
    ) -> Result<Option<Span>> {
        let Self { args, settings, .. } = *self;
        let spans = self.spans.get_mut(..regex.spans(wants_groups)).ok_or(NOT_COMPILED)?;
        spans.fill(UNSET);
        if starts_end == usize::MAX
            && let Some(whole) = shield(|| first_match(regex, subject, from, settings, spans))?
        {
            return Ok(whole);
        }
        let search = Search::new(regex, subject, from, settings).before(starts_end);
        let mut matches = RegexMatches::new(args, regex, subject, search, spans);
        matches.workspace = self.workspace.take();
        let whole;
        (whole, self.settings.limit) = matches.locate_once(stack, self.settings.limit)?;
        self.workspace = matches.workspace;
        self.settings.limit = self.settings.limit.after(1)?;
        Ok(whole)
    }

    /// Pushes a regex's index, and then what `push` makes of the match that it has just found.
    #[inline]
    pub fn push_match(
        &self,
        stack: &mut Stack<'a>,
        (index, regex, whole): (usize, Regex, Span),
        push: impl FnOnce(Found, &mut Stack<'a>) -> Result<usize>,
    ) -> Result<usize> {
        let spans = self.spans.get(..regex.spans(true)).ok_or(NOT_COMPILED)?;
        let found = Found::new(regex, self.subject, whole, spans);
        self.settings.limit.after(found.copying_steps())?;
        stack.push_size(index + 1);
        Ok(1 + push(found, stack)?)
    }
}

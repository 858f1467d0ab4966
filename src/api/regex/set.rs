//! The methods of a set.

use super::SET;
use super::found::Found;
use super::matches::{FEW_SPANS, RegexMatches};
use super::search::{NOT_COMPILED, start};
use crate::api::matching::Match;
use crate::error::{Error, Result};
use crate::host::{Args, Stack, Workspace, regex, shield, with_room};
use crate::regex::strategy::Settings;
use crate::regex::{Regex, Search, Set, UNSET, first_match};
use crate::span::Span;

/// The regexes of a set that may match a subject, which are tried one after another. They share
/// one cap and one workspace.
struct Candidates<'a, 'c> {
    args: Args<'a>,
    set: Set<'a>,
    subject: &'a [u8],
    from: usize,
    settings: Settings,
    /// A bit for each that is still to come, and the index of the first word that may have one.
    bits: &'c mut [u64],
    word: usize,
    spans: &'c mut [Span],
    workspace: Option<Workspace<'a>>,
}

#[inline(always)]
fn with_candidates<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    body: impl FnOnce(&mut Candidates<'a, '_>, &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    let (compiled, mut settings) =
        regex::argument(args, stack, 1, &SET).ok_or(Error::Type(1, "regex set"))?;
    let (set, subject) = (Set::new(compiled.bytes()).ok_or(NOT_COMPILED)?, args.string(2)?);
    let from = start(args, subject)?;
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
    fn next(&mut self) -> Option<(usize, Regex<'a>)> {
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

    /// A regex's first match, if that starts before some place.
    fn locate(
        &mut self,
        stack: &mut Stack<'a>,
        regex: Regex<'a>,
        wants_groups: bool,
        starts_end: usize,
    ) -> Result<Option<Span>> {
        let Self { args, subject, from, settings, .. } = *self;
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
    fn push_match(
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

pub fn which<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    with_candidates(args, stack, |candidates, stack| {
        let (indexes, mut len) = (args.new_table(stack), 0);
        while let Some((index, regex)) = candidates.next() {
            if candidates.locate(stack, regex, false, usize::MAX)?.is_some() {
                len += 1;
                stack.push_size(index + 1);
                indexes.set_raw(stack, len)?;
            }
        }
        // A workspace may lie above it.
        stack.push_value(indexes.value());
        Ok(1)
    })
}

pub fn r#match<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    with_candidates(args, stack, |candidates, stack| {
        let (mut best, mut starts_end, mut has_groups) = (None, usize::MAX, false);
        while starts_end > candidates.from
            && let Some((index, regex)) = candidates.next()
        {
            let whole = candidates.locate(stack, regex, true, starts_end)?;
            has_groups = whole.is_some();
            if let Some(whole) = whole {
                (best, starts_end) = (Some((index, regex, whole)), whole.start);
            }
        }
        let Some(best) = best else {
            stack.push_nil();
            return Ok(1);
        };
        // A later regex has used the spans.
        if !has_groups {
            candidates.locate(stack, best.1, true, starts_end + 1)?;
        }
        candidates.push_match(stack, best, |found, stack| found.push_captures(stack))
    })
}

/// Pushes the index of the first regex that matches and what `push` makes of its match, or `nil`.
#[inline(always)]
fn first_in_order<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    push: impl FnOnce(Found, &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    with_candidates(args, stack, |candidates, stack| {
        while let Some((index, regex)) = candidates.next() {
            if let Some(whole) = candidates.locate(stack, regex, true, usize::MAX)? {
                return candidates.push_match(stack, (index, regex, whole), push);
            }
        }
        stack.push_nil();
        Ok(1)
    })
}

pub fn first<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    first_in_order(args, stack, |found, stack| found.push_captures(stack))
}

pub fn groups<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    first_in_order(args, stack, |found, stack| found.push_table(args, stack).map(|()| 1))
}

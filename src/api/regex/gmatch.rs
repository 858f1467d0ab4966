//! `gmatch`.

use std::iter::repeat_n;

use arrayvec::ArrayVec;

use super::found::Found;
use super::matches::{FEW_SPANS, with_spans};
use super::search::{Call, NOT_COMPILED, Order, start};
use crate::api::matching::Match;
use crate::error::{Result, Stop};
use crate::host::{Args, Bounds, Iterate, Iteration, Stack};
use crate::regex::{Regex, Search, UNSET};
use crate::span::Span;

pub fn gmatch<'a>(args: Args<'a>, stack: &mut Stack<'a>, order: Order) -> Result<usize> {
    let call = Call::read(args, stack, order)?;
    let search = call.search(start(args, call.subject.bytes())?);
    args.push_iterator(stack, EachMatch(search), call.subject, Some(call.compiled))?;
    Ok(1)
}

#[derive(Clone, Copy)]
struct EachMatch(Search);

impl EachMatch {
    #[inline(always)]
    fn next(
        &mut self,
        regex: Regex,
        subject: &[u8],
        spans: &mut [Span],
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        let whole = self.0.next(regex, subject, spans, workspace)?;
        if let Some(whole) = whole.filter(|_| self.0.is_capped()) {
            self.0.charge(Found::new(regex, subject, whole, spans).copying_steps())?;
        }
        Ok(whole)
    }
}

impl Iterate for EachMatch {
    #[inline(always)]
    fn step<'a>(iteration: &'a Iteration<Self>, stack: &mut Stack<'a>) -> Result<usize> {
        let regex = Regex::at(iteration.other().unwrap_or_default(), 0).ok_or(NOT_COMPILED)?;
        let subject = iteration.subject();
        with_spans(stack, regex, true, |spans, stack| {
            match iteration.advance(stack, |each, room| each.next(regex, subject, spans, room))? {
                Some(whole) => Found::new(regex, subject, whole, spans).push_captures(stack),
                None => Ok(0),
            }
        })
    }

    #[inline(always)]
    fn step_to_bounds(
        &mut self,
        subject: &[u8],
        compiled: Option<&[u8]>,
        workspace: &mut [u8],
    ) -> Option<Bounds> {
        let regex = Regex::at(compiled?, 0).filter(|regex| regex.groups() <= Bounds::CAPACITY)?;
        // Collecting would copy the whole array, at each step.
        let mut spans = ArrayVec::<_, FEW_SPANS>::new();
        spans.extend(repeat_n(UNSET, regex.spans(true)));
        let Some(whole) = self.next(regex, subject, &mut spans, workspace).ok()? else {
            return Some(Bounds::NOTHING);
        };
        let with = |bounds: Bounds, &span| {
            if span == UNSET { bounds.with_false() } else { bounds.with_text(span) }
        };
        Some(match spans.get(regex.spans(false)..)? {
            [] => Bounds::NOTHING.with_text(whole),
            groups => groups.iter().fold(Bounds::NOTHING, with),
        })
    }
}

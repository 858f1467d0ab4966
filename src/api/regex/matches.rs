//! The matches of a regex in a subject, one after another.

use super::found::Found;
use crate::api::matching::Matches;
use crate::error::{PatternError, Result};
use crate::host::Stack;
use crate::host::regex::{Compiled, Progress, Steps};
use crate::pattern::Limit;
use crate::span::Span;

pub struct RegexMatches<'a, 'm> {
    pub regex: Compiled<'a>,
    pub subject: &'a [u8],
    pub progress: Progress,
    /// Takes the whole match, and each group if it has room.
    pub spans: &'m mut [Span],
    /// As `Regex::names` has them, if they are needed.
    pub names: &'m [u8],
}

impl<'a> Matches<'a> for RegexMatches<'a, '_> {
    type Match<'m>
        = Found<'m>
    where
        Self: 'm;

    #[inline]
    fn advance(&mut self, stack: &mut Stack<'a>) -> Result<Option<Span>> {
        let Self { regex, subject, progress: Progress { cursor, steps }, spans, .. } = self;
        let is_found;
        (is_found, *cursor) = regex.with_regex(stack, steps, |regex, budget| {
            let mut cursor = *cursor;
            Ok((regex.next(subject, &mut cursor, spans, budget)?, cursor))
        })?;
        if !is_found {
            return Ok(None);
        }
        charge_copies(steps, spans)?;
        Ok(spans.first().copied())
    }

    #[inline]
    fn found(&mut self, _: Span) -> Result<Found<'_>> {
        Ok(Found::new(self.subject, self.spans).with_names(self.names))
    }

    fn is_capped(&self) -> bool {
        self.progress.steps.is_some()
    }

    fn charge(&mut self, cost: usize) -> Result<()> {
        charge(&mut self.progress.steps, cost)
    }
}

#[inline]
pub fn charge(steps: &mut Steps, cost: usize) -> Result<()> {
    if let Some(left) = steps {
        *left = left.checked_sub(cost as u64).ok_or(PatternError::WorkLimit)?;
    }
    Ok(())
}

/// Charges for making strings of a match and its groups.
#[inline]
pub fn charge_copies(steps: &mut Steps, spans: &[Span]) -> Result<()> {
    if steps.is_none() {
        return Ok(());
    }
    spans.iter().try_for_each(|span| charge(steps, 1 + span.len() / Limit::BYTES_PER_STEP))
}

//! Running a [`Transcoder`], for every function that reads a file's bytes.

use crate::error::Result;
use crate::formats::charset::{Progress, Transcoder};
use crate::host::{Anchored, Args, Stack, shield};

/// The text that some bytes make.
pub struct Text<'a, 't> {
    pub bytes: &'t [u8],
    /// The end of the source, which is invalid or needs more bytes.
    pub left_over: &'a [u8],
    /// The string that the text is a part of, unless it was converted.
    source: Option<Anchored<'a>>,
}

impl<'a> Text<'a, '_> {
    pub fn push(&self, stack: &mut Stack<'a>) {
        match self.source {
            Some(source) => stack.push_part(source, self.bytes),
            None => stack.push_string(self.bytes),
        }
    }
}

/// Visits as much text as the source makes, with the transcoder as that has left it.
#[inline(always)]
pub fn with_decoded<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    mut transcoder: Transcoder,
    (source, is_last): (Anchored<'a>, bool),
    visit: impl FnOnce(&mut Stack<'a>, Transcoder, Text<'a, '_>) -> Result<usize>,
) -> Result<usize> {
    let all = source.bytes();
    let last = |count: usize| all.get(all.len() - count..).unwrap_or_default();
    let plan = shield(|| transcoder.plan(all, is_last))?;
    let Some(mut decoder) = plan.decoder else {
        let text = Text { bytes: plan.text, left_over: last(plan.waiting), source: Some(source) };
        return visit(stack, transcoder, text);
    };
    args.with_builder(stack, |out, stack| {
        out.expect(all.len() + all.len() / 8);
        out.extend(plan.text)?;
        while out.write(decoder.room(), |out| decoder.step(out))? == Progress::More {}
        let left_over = last(shield(|| transcoder.finish(&decoder))?);
        visit(stack, transcoder, Text { bytes: out.bytes(), left_over, source: None })
    })
}

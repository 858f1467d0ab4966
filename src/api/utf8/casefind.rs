//! `casefind`: searching without case, and perhaps without accents.

use super::rewrite::rewrite;
use crate::api::options;
use crate::error::Result;
use crate::host::{Args, Stack, Workspace, positions, shield};
use crate::span::{Span, start_offset};
use crate::utf8::case::{self, Case};
use crate::utf8::unaccent::{self, Purpose};
use crate::utf8::{casefind, lenient};

pub fn casefind<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (subject, needle) = (args.anchored(1)?, args.string(2)?);
    let init = args.optional(3, Args::position)?.unwrap_or(1);
    let (mut accents, mut by_bytes) = (true, false);
    options::read(args, stack, 4, |setting| {
        match setting.name {
            b"accents" => accents = setting.flag()?,
            b"bytes" => by_bytes = setting.flag()?,
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    let text = subject.bytes();
    let from = if by_bytes {
        let offsets = start_offset(init, text.len())..=text.len();
        shield(|| offsets.into_iter().find(|&at| lenient::is_boundary(text, at)))?
    } else {
        positions::char_start(args, stack, subject, init)?
    };
    let found = match from {
        Some(from) => find(args, stack, Span::new(from, text.len()).of(text), needle, accents)?
            .map(|found| Span::new(from + found.start, from + found.end)),
        None => None,
    };
    let Some(mut found) = found else {
        stack.push_nil();
        return Ok(1);
    };
    if !by_bytes {
        let before = positions::chars_before(args, stack, subject, found.start)?;
        found = Span::new(before, before + shield(|| lenient::count(found.of(text)))?);
    }
    stack.push_size(found.start + 1);
    stack.push_size(found.end);
    Ok(2)
}

fn find<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: &[u8],
    needle: &[u8],
    accents: bool,
) -> Result<Option<Span>> {
    let mut workspace = Workspace::new(args, stack);
    args.with_builder(stack, |folded, _| {
        rewrite(folded, needle.len(), |out| match accents {
            true => case::convert(needle, Span::new(0, needle.len()), Case::Fold, out),
            false => unaccent::write_folded(needle, Purpose::Search, out),
        })?;
        let needle = folded.bytes();
        workspace.run(|workspace| casefind::find(text, needle, accents, workspace))
    })
}

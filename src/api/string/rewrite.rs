//! The kinds of `gsub` that need no matcher: of single bytes or runs by short texts, and of nothing.

use super::found::Found;
use crate::api::matching::{Replacement, Splice};
use crate::error::{Error, Result};
use crate::host::{Anchored, Args, Builder, Stack, Table, shield};
use crate::kernel::rewrite::{Pause, ROOM, Rewrite, Short, ShortTable};
use crate::kernel::{ByteSet, Sink};
use crate::pattern::strategy::ByteClass;
use crate::pattern::{self, Alphabet, Bytes, Captures, Origin};
use crate::span::Span;
use crate::text;

/// Pushes the subject with each byte of a class replaced, or each run, and counts them.
#[inline(always)]
pub fn rewrite<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    subject: Anchored<'a>,
    class: ByteClass,
    replacement: Replacement<'a>,
) -> Result<usize> {
    let (text, class) = (subject.bytes(), &class);
    let from = shield(|| text::find_in(&class.set, text, 0))?;
    if from == text.len() {
        stack.push_part(subject, text);
        return Ok(0);
    }
    stack.out_of_line(|stack| match replacement {
        Replacement::Text(new) => {
            let new = Short::new(new).ok_or(Error::Internal("too long a text to rewrite by"))?;
            by_text(args, stack, text, class, from, new)
        }
        Replacement::Table(table) => by_table(args, stack, subject, &class.set, from, table),
        _ => Err(Error::Internal("no replacement to rewrite by")),
    })
}

/// Pushes the result for the empty pattern, which matches before each character and at the end, and
/// counts the matches.
#[inline(never)]
pub fn interleave<'a, A: Alphabet>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    whole: Anchored<'a>,
    new: &[u8],
) -> Result<usize> {
    let subject = whole.bytes();
    let count = shield(|| Origin::default().moved::<A>(subject, subject.len()).count + 1)?;
    if new.is_empty() {
        stack.push_part(whole, subject);
    } else {
        let len = count.checked_mul(new.len()).and_then(|len| len.checked_add(subject.len()));
        args.push_written(stack, len.ok_or(Error::OUT_OF_MEMORY)?, |out| {
            pattern::write_between::<A>(subject, new, out)
        })?;
    }
    Ok(count)
}

fn by_text<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    subject: &[u8],
    &ByteClass { ref set, is_runs }: &ByteClass,
    from: usize,
    text: Short,
) -> Result<usize> {
    let mut rewrite = Rewrite::from(from);
    args.push_built(stack, |out, _| {
        start_result(subject, from, out)?;
        let mut resume =
            |out: &mut Sink| text::rewrite_by_text(&mut rewrite, subject, set, is_runs, text, out);
        while out.write_at_will(ROOM, &mut resume)? != Pause::Finished {}
        Ok(())
    })?;
    Ok(rewrite.count)
}

/// With no metatable, only a finalizer could change the table, so each byte is looked up once.
#[inline(always)]
fn by_table<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    subject: Anchored<'a>,
    set: &ByteSet,
    first: usize,
    table: Table<'a>,
) -> Result<usize> {
    let text = subject.bytes();
    let from = first_change(stack, text, *set, first, table)?;
    let unchanged = shield(|| text::count_in(set, Span::new(first, from).of(text)))?;
    if from == text.len() {
        stack.push_part(subject, text);
        return Ok(unchanged);
    }
    let (mut rewrite, mut known) = (Rewrite::from(from), ShortTable::default());
    args.push_built(stack, |out, stack| {
        start_result(text, from, out)?;
        loop {
            let resume =
                |out: &mut Sink| text::rewrite_by_table(&mut rewrite, text, set, &known, out);
            let whole = match out.write_at_will(ROOM, resume)? {
                Pause::Finished => return Ok(()),
                Pause::Full => continue,
                Pause::Declined(at) => Span::new(at, at + 1),
            };
            let before = out.bytes().len();
            let mut splice = Splice::from(subject, whole.start, out);
            let captures = Captures::default();
            let found = Found::<Bytes>::new(text, whole, &captures, &mut Origin::default())?;
            Replacement::Table(table).apply(found, &mut splice, stack)?;
            splice.copy_to(whole.end)?;
            let short = out.bytes().get(before..).and_then(Short::new);
            if let (&[byte], Some(short)) = (whole.of(text), short) {
                known.set(byte, short);
            }
        }
    })?;
    Ok(unchanged + rewrite.count)
}

/// The first match that the table has a value for, or else the length.
#[inline(always)]
fn first_change<'a>(
    stack: &mut Stack<'a>,
    text: &[u8],
    mut set: ByteSet,
    mut from: usize,
    table: Table<'a>,
) -> Result<usize> {
    while let Some(&byte) = text.get(from) {
        stack.push_string(&[byte]);
        stack.look_up(table)?;
        let changes = stack.top().is_true();
        stack.pop();
        if changes {
            break;
        }
        set = set.intersection(&ByteSet::single(byte).complement());
        from = shield(|| text::find_in(&set, text, from))?;
    }
    Ok(from)
}

#[inline(always)]
fn start_result(subject: &[u8], from: usize, out: &mut Builder) -> Result<()> {
    out.guess(text::likely_len(subject));
    out.extend_from(subject, Span::new(0, from))
}

//! The methods of a set.

use super::SET;
use super::found::{Found, with_spans};
use super::matches::charge_copies;
use super::search::start;
use crate::api::matching::Match;
use crate::error::{Error, Result};
use crate::host::regex::Compiled;
use crate::host::{Args, Stack, with_room};

#[inline]
fn read<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<(Compiled<'a>, &'a [u8])> {
    let set = Compiled::argument(args, stack, 1, &SET).ok_or(Error::Type(1, "regex set"))?;
    Ok((set, args.string(2)?))
}

pub fn which<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (set, subject) = read(args, stack)?;
    with_room::<512, _, _>(args, stack, (set.shape().members.div_ceil(64), 0u64), |bits, stack| {
        let count = set.with_set(stack, &mut set.cap(), |set, budget| {
            let found = set.which(subject, 0, budget)?;
            for index in found {
                bits.get_mut(index / 64).into_iter().for_each(|word| *word |= 1 << (index % 64));
            }
            Ok(found.len())
        })?;
        let (indexes, mut len) = (args.new_sized_table(stack, count, 0), 0);
        for (mut word, first) in bits.iter().copied().zip((1..).step_by(64)) {
            while word != 0 {
                len += 1;
                stack.push_size(first + word.trailing_zeros() as usize);
                indexes.set_raw(stack, len)?;
                word &= word - 1;
            }
        }
        Ok(1)
    })
}

pub fn r#match<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (set, subject) = read(args, stack)?;
    let (from, mut steps) = (start(args, subject)?, set.cap());
    with_spans(args, stack, set, |spans, stack| {
        let found =
            set.with_set(stack, &mut steps, |set, budget| set.find(subject, from, spans, budget))?;
        let Some((index, groups)) = found else {
            stack.push_nil();
            return Ok(1);
        };
        let spans = spans.get(..=groups).unwrap_or_default();
        charge_copies(&mut steps, spans)?;
        stack.push_size(index + 1);
        Ok(1 + Found::new(subject, spans).push_captures(stack)?)
    })
}

//! `new`, `words`, `set` and `escape`.

use super::{REGEX, SET};
use crate::api::options;
use crate::error::{Error, Problem, Result};
use crate::host::regex::push_object;
use crate::host::{Args, Builder, Stack, Table, shield};
use crate::regex::{self, Form, Mode, Options, Recipe, Refusal, list};

pub fn new<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let recipe =
        Recipe { form: Form::Regex, source: args.string(1)?, options: read_options(args, stack)? };
    let compiled = push_object(args, stack, &REGEX, recipe)?;
    push_outcome(stack, compiled)
}

pub fn words<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    match of_array(args, stack, Form::Words)? {
        Ok(()) => Ok(1),
        Err(refusal) => Err(stack.error(refusal)),
    }
}

pub fn set<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let compiled = of_array(args, stack, Form::Set)?;
    push_outcome(stack, compiled)
}

pub fn escape<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let len = shield(|| regex::escaped_len(text))?;
    args.push_written(stack, len, |out| regex::escape(text, |piece| out.extend(piece)))?;
    Ok(1)
}

/// A compiled one is on top already.
pub fn push_outcome(stack: &mut Stack, compiled: Result<(), Refusal>) -> Result<usize> {
    compiled.map_or_else(|refusal| stack.push_failure(refusal), |()| Ok(1))
}

fn of_array<'a>(args: Args<'a>, stack: &mut Stack<'a>, form: Form) -> Result<Result<(), Refusal>> {
    let (array, options) = (args.table(1)?, read_options(args, stack)?);
    let class = if form == Form::Set { &SET } else { &REGEX };
    args.with_builder(stack, |items, stack| {
        append_items(array, array.raw_len(), stack, items)?;
        push_object(args, stack, class, Recipe { form, source: items.bytes(), options })
    })
}

/// Makes a [`list`] of the first argument.
pub fn append_items<'a>(
    array: Table<'a>,
    count: usize,
    stack: &mut Stack<'a>,
    items: &mut Builder,
) -> Result<()> {
    for index in 1..=count {
        array.push_raw(stack, index);
        let item = stack.top().string().ok_or(Error::Argument(1, Problem::NotAString(index)))?;
        items.extend(&list::header(item.len()))?;
        items.extend(item)?;
        stack.pop();
        if items.bytes().len() > list::MAX_BYTES {
            break;
        }
    }
    Ok(())
}

fn read_options<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<Options> {
    let mut chosen = Options::default();
    options::read(args, stack, 2, |setting| {
        let flag = match setting.name {
            b"unicode" => {
                let mode = |is_on| if is_on { Mode::Unicode } else { Mode::Bytes };
                return setting.flag().map(|is_on| chosen.mode = mode(is_on));
            }
            b"ignorecase" => &mut chosen.ignore_case,
            b"multiline" => &mut chosen.multiline,
            b"dotall" => &mut chosen.dot_all,
            b"extended" => &mut chosen.extended,
            _ => return Err(setting.unknown()),
        };
        setting.flag().map(|value| *flag = value)
    })?;
    Ok(chosen)
}

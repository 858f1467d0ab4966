//! `quickstring.shell`.

use bstr::ByteSlice;

use super::arrays::count_items;
use super::scalar::with_text;
use crate::error::{Error, Problem, Result};
use crate::formats::shell::quote::{needs_quotes, quoted_len, write_quoted};
use crate::formats::shell::split::{self, Words};
use crate::host::{Args, Builder, Function, Kind, Stack, Table, Walk, function, shield};

pub const FUNCTIONS: &[Function] = &[function!(c"quote", quote), function!(c"split", split)];

fn quote<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let given = args.get(1);
    args.push_built(stack, |out, stack| match given.table() {
        Some(words) => write_words(&mut args.walk(stack), words, out),
        None => with_text(given, |word| write_word(word, out))?
            .ok_or(Error::Type(1, "string or table"))?
            .ok_or_else(|| Error::argument(1, "string contains a zero byte")),
    })?;
    Ok(1)
}

/// Gives `None` for a word with a zero byte, which no program can be given.
#[inline(always)]
fn write_word(word: &[u8], out: &mut Builder) -> Result<Option<()>> {
    if !shield(|| needs_quotes(word))? {
        return out.extend(word).map(Some);
    }
    let len = shield(|| word.find_byte(0).is_none().then(|| quoted_len(word)))?;
    len.map(|len| out.write(len, |out| write_quoted(word, out))).transpose()
}

fn write_words(walk: &mut Walk, words: Table, out: &mut Builder) -> Result<()> {
    (1..=count_items(walk, words)?).try_for_each(|index| {
        let bad_item = |problem| Error::Argument(1, Problem::BadItem(index, problem));
        if index > 1 {
            out.extend(b" ")?;
        }
        walk.item(words, index, |_, item| match with_text(item, |word| write_word(word, out))? {
            Some(written) => written.ok_or_else(|| bad_item("contains a zero byte")),
            None if item.kind() == Kind::Nil => Err(bad_item("is nil")),
            None => Err(bad_item("is not a string")),
        })
    })
}

fn split<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let count = match shield(|| split::count(text))? {
        Ok(count) => count,
        Err(fault) => return stack.push_failure(fault),
    };
    args.with_builder(stack, |word, stack| {
        let (mut array, mut words) = (stack.push_array(count), Words::new(text));
        while word.write(text.len(), |out| words.read(|piece| out.extend(piece)))? == Ok(true) {
            array.append_string(word.bytes());
            word.clear();
        }
        Ok(1)
    })
}

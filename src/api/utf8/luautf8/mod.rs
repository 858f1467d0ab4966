//! The functions of `quickstring.luautf8` that `quickstring.utf8` lacks, or means otherwise.

mod arguments;
mod widths;

use arguments::{byte_range, code_argument, integer_or};

use super::characters::{self, Clusters, between, code_point};
use super::convert;
use super::rewrite::rewrite;
use super::standard::{self, check};
use crate::api::string::{gmatch, gsub, search};
use crate::error::{Error, Result};
use crate::host::{Anchored, Args, Function, Stack, function, positions, shield};
use crate::pattern::Luautf8;
use crate::span::{Span, start_offset};
use crate::utf8::case::{self, Case};
use crate::utf8::normalize::NFC;
use crate::utf8::{self, lenient, luautf8, sequences};

pub const FUNCTIONS: &[Function] = &[
    function!(c"find", search::find::<Luautf8>),
    function!(c"gmatch", gmatch::gmatch::<Luautf8>),
    function!(c"gsub", gsub::gsub::<Luautf8>),
    function!(c"match", search::r#match::<Luautf8>),
    function!(c"len", len),
    function!(c"offset", offset),
    function!(c"reverse", reverse),
    function!(c"clean", clean),
    function!(c"upper", |args, stack| to_case(args, stack, Case::Upper)),
    function!(c"lower", |args, stack| to_case(args, stack, Case::Lower)),
    function!(c"title", |args, stack| to_case(args, stack, Case::Title)),
    function!(c"fold", |args, stack| to_case(args, stack, Case::Fold)),
    function!(c"ncasecmp", ncasecmp),
    function!(c"escape", escape),
    function!(c"charpos", charpos),
    function!(c"next", next),
    function!(c"insert", insert),
    function!(c"remove", remove),
    function!(c"width", widths::width),
    function!(c"widthindex", widths::widthindex),
    function!(c"widthlimit", widths::widthlimit),
    function!(c"invalidoffset", invalidoffset),
    function!(c"isnfc", |args, stack| normalize_nfc(args, stack).map(|_| 1)),
    function!(c"normalize_nfc", normalize_nfc),
    function!(c"grapheme_indices", grapheme_indices),
];

fn len<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    if !args.get(4).is_true() {
        return standard::len(args, stack);
    }
    let text = args.string(1)?;
    let rest = standard::len_range(args, text)?.of(text).split_first();
    stack.push_size(shield(|| rest.map_or(0, |(_, rest)| 1 + sequences::count_leads(rest)))?);
    Ok(1)
}

fn offset<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let Some(start) = standard::find_offset(args, stack)? else {
        stack.push_nil();
        return Ok(1);
    };
    let (text, mut end) = (args.string(1)?, start + 1);
    while utf8::continues_at(text, end) {
        end += 1;
    }
    stack.push_size(start + 1);
    stack.push_size(end);
    Ok(2)
}

fn is_valid(text: &[u8]) -> Result<bool> {
    shield(|| utf8::valid_len(text) == text.len())
}

fn reverse<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, lax) = (args.string(1)?, args.get(2).is_true());
    // Gain: 4 times on a line of ASCII.
    if text.is_ascii() {
        return characters::reverse(args, stack);
    }
    check(lax || is_valid(text)?, 1, "invalid UTF-8 code")?;
    let write = if lax { luautf8::reverse_lax } else { luautf8::reverse };
    args.push_written(stack, text.len(), |out| write(text, out))?;
    Ok(1)
}

fn clean<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let replacement = args.optional(2, Args::string)?.unwrap_or_default();
    check(is_valid(replacement)?, 2, "replacement string must be valid UTF-8")?;
    convert::clean(args, stack)
}

fn to_case<'a>(args: Args<'a>, stack: &mut Stack<'a>, case: Case) -> Result<usize> {
    match code_argument(args)? {
        Some(code) => stack.push_integer(shield(|| case.simple(code))?.into()),
        None if case == Case::Title => {
            let text = args.string(1)?;
            args.push_built(stack, |out, _| {
                rewrite(out, text.len(), |out| luautf8::title(text, out))
            })?;
        }
        None => return convert::to_case(args, stack, case),
    }
    Ok(1)
}

fn ncasecmp<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (a, b) = (args.string(1)?, args.string(2)?);
    stack.push_integer(shield(|| case::compare_folded(a, b))? as i64);
    Ok(1)
}

fn escape<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, mut outcome) = (args.string(1)?, Ok(()));
    args.push_built(stack, |out, _| {
        rewrite(out, text.len(), |out| outcome = luautf8::expand_escapes(text, out))?;
        outcome.map_err(|problem| Error::Argument(1, problem))
    })?;
    Ok(1)
}

/// Where character `n` starts, if there is one or it would be the next.
fn exact_start<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: Anchored<'a>,
    n: i64,
) -> Result<Option<usize>> {
    let (start, bytes) = (positions::char_start(args, stack, text, n)?, text.bytes());
    let is_before = start == Some(0) && n < 0 && n < -(shield(|| lenient::count(bytes))? as i64);
    Ok(start.filter(|_| !is_before))
}

/// Where the character starts that is `steps` on from the one that holds byte `position`.
fn step_from(text: &[u8], position: i64, steps: i64) -> Result<Option<usize>> {
    let at = start_offset(position, text.len());
    let count = steps.unsigned_abs().try_into().unwrap_or(usize::MAX);
    shield(|| {
        let start = (at <= text.len()).then(|| lenient::floor_boundary(text, at))?;
        let (at, lacking) = match steps {
            // From inside a character, the first step back goes to its start.
            ..0 => lenient::skip_back(text, start, count - usize::from(start < at)),
            _ => lenient::skip(text, start, count),
        };
        (lacking == 0).then_some(at)
    })
}

/// Pushes the position and the code point of a character, or nothing.
fn push_character(stack: &mut Stack, text: &[u8], at: Option<usize>) -> Result<usize> {
    let Some(at) = at.filter(|&at| at < text.len()) else { return Ok(0) };
    stack.push_size(at + 1);
    stack.push_integer(code_point(shield(|| lenient::decode(text, at))?.0));
    Ok(2)
}

fn charpos<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, second) = (args.anchored(1)?, integer_or(args, 2, 1)?);
    let at = match args.optional(3, Args::integer)? {
        Some(steps) => step_from(text.bytes(), second, steps)?,
        None => exact_start(args, stack, text, second)?,
    };
    push_character(stack, text.bytes(), at)
}

fn next<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, position) = (args.string(1)?, integer_or(args, 2, 0)?);
    let steps = integer_or(args, 3, (position != 0).into())?;
    push_character(stack, text, step_from(text, position, steps)?)
}

/// Pushes the text with a part of it replaced.
fn push_spliced<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: &[u8],
    part: Span,
    new: &[u8],
) -> Result<usize> {
    let (before, after) = (Span::new(0, part.start), Span::new(part.end, text.len()));
    args.push_written(stack, before.len() + new.len() + after.len(), |out| {
        [before.of(text), new, after.of(text)].into_iter().for_each(|piece| out.extend(piece));
    })?;
    Ok(1)
}

fn insert<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.anchored(1)?;
    let (n, new) = match args.optional(3, Args::string)? {
        Some(new) => (integer_or(args, 2, 0)?, new),
        None => (0, args.string(2)?),
    };
    let at = if n == 0 { Some(text.bytes().len()) } else { exact_start(args, stack, text, n)? };
    let at = at.ok_or_else(|| Error::argument(2, "position out of bounds"))?;
    push_spliced(args, stack, text.bytes(), Span::new(at, at), new)
}

fn remove<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.anchored(1)?;
    let part = between(args, stack, text, (integer_or(args, 2, -1)?, integer_or(args, 3, -1)?))?;
    push_spliced(args, stack, text.bytes(), part, b"")
}

fn invalidoffset<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let part = Span::between(integer_or(args, 2, 1)?, -1, text.len());
    match part.start + shield(|| utf8::valid_len(part.of(text)))? {
        end if end == text.len() => stack.push_nil(),
        invalid => stack.push_size(invalid + 1),
    }
    Ok(1)
}

fn normalize_nfc<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let was_normal = convert::push_normalized(args, stack, &NFC)?;
    stack.push_boolean(was_normal);
    Ok(2)
}

fn grapheme_indices<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.anchored(1)?;
    args.push_iterator(stack, Clusters::<true>(byte_range(args, 2, text.bytes())?), text, None)?;
    Ok(1)
}

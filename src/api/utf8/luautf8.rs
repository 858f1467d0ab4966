//! The functions of `quickstring.luautf8` that `quickstring.utf8` lacks, or means otherwise.

use super::characters::{Clusters, between, code_point};
use super::rewrite::rewrite;
use super::standard::check;
use super::{columns, convert};
use crate::error::{Error, Result};
use crate::host::{Anchored, Args, Function, Kind, Stack, function, shield};
use crate::span::{Span, start_offset};
use crate::utf8::case::{self, Case};
use crate::utf8::lenient::{self, Chars};
use crate::utf8::normalize::NFC;
use crate::utf8::width::Ruler;
use crate::utf8::{self, edit};

pub const FUNCTIONS: &[Function] = &[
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
    function!(c"width", width),
    function!(c"widthindex", widthindex),
    function!(c"widthlimit", widthlimit),
    function!(c"invalidoffset", invalidoffset),
    function!(c"isnfc", |args, stack| normalize_nfc(args, stack).map(|_| 1)),
    function!(c"normalize_nfc", normalize_nfc),
    function!(c"grapheme_indices", grapheme_indices),
];

/// The first argument, if it is a number: here that is a code point, not a text.
fn code_argument(args: Args) -> Result<Option<u32>> {
    if args.get(1).kind() != Kind::Number {
        return Ok(None);
    }
    let code = args.integer(1)?;
    check((0..=utf8::MAX_CODE.into()).contains(&code), 1, "value out of range")?;
    Ok(Some(code as u32))
}

fn integer_or(args: Args, index: usize, default: i64) -> Result<i64> {
    Ok(args.optional(index, Args::integer)?.unwrap_or(default))
}

/// The bytes from the position at `index` to the one after it.
fn byte_range(args: Args, index: usize, text: &[u8]) -> Result<Span> {
    Ok(Span::between(integer_or(args, index, 1)?, integer_or(args, index + 1, -1)?, text.len()))
}

fn to_case<'a>(args: Args<'a>, stack: &mut Stack<'a>, case: Case) -> Result<usize> {
    let Some(code) = code_argument(args)? else { return convert::to_case(args, stack, case) };
    stack.push_integer(shield(|| case.simple(code))?.into());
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
        rewrite(out, text.len(), |out| outcome = edit::expand_escapes(text, out))?;
        outcome.map_err(|problem| Error::argument(1, problem))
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
    let (start, bytes) = (args.char_start(stack, text, n)?, text.bytes());
    let is_before = start == Some(0) && n < 0 && n < -(shield(|| lenient::count(bytes))? as i64);
    Ok(start.filter(|_| !is_before))
}

/// Where the character starts that is `steps` on from the one that holds byte `position`.
fn step_from(text: &[u8], position: i64, steps: i64) -> Result<Option<usize>> {
    let at = start_offset(position, text.len());
    let count = steps.unsigned_abs().try_into().unwrap_or(usize::MAX);
    shield(|| {
        let at = (at <= text.len()).then(|| lenient::floor_boundary(text, at))?;
        let skip = if steps < 0 { lenient::skip_back } else { lenient::skip };
        let (at, lacking) = skip(text, at, count);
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

/// The arguments `ambiwidth` and `default`, from `index` on.
fn ruler(args: Args, index: usize) -> Result<Ruler> {
    let (ambiguous, unprintable) =
        (columns::ambiguous(args, index)?, integer_or(args, index + 1, 0)?);
    check((0..=u8::MAX.into()).contains(&unprintable), index + 1, "value out of range")?;
    Ok(Ruler { ambiguous, unprintable: unprintable as usize })
}

fn width<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let total = if let Some(code) = code_argument(args)? {
        // A code point has no range of bytes, so those arguments may be left out.
        let ruler = ruler(args, if args.count() > 3 { 4 } else { 2 })?;
        shield(|| ruler.measure(code) as i64)?
    } else {
        let text = args.string(1)?;
        let (part, ruler) = (byte_range(args, 2, text)?.of(text), ruler(args, 4)?);
        shield(|| Chars(part).map(|character| ruler.measure(character) as i64).sum())?
    };
    stack.push_integer(total);
    Ok(1)
}

/// Takes characters off one end while they fit. Gives how many, and the room that is left.
fn take_fitting(rest: &mut Chars, mut room: u64, ruler: Ruler, from_back: bool) -> (usize, u64) {
    let (mut ahead, mut count) = (rest.clone(), 0);
    while let Some(character) = if from_back { ahead.next_back() } else { ahead.next() }
        && let Some(left) = room.checked_sub(ruler.measure(character) as u64)
    {
        (*rest, count, room) = (ahead.clone(), count + 1, left);
    }
    (count, room)
}

fn widthindex<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, column) = (args.string(1)?, args.integer(2)?.max(1));
    let (mut rest, ruler) = (Chars(byte_range(args, 3, text)?.of(text)), ruler(args, 5)?);
    let (before, into) = shield(|| take_fitting(&mut rest, column as u64 - 1, ruler, false))?;
    stack.push_size(before + 1);
    let Some(width) = shield(|| rest.next().map(|character| ruler.measure(character)))? else {
        return Ok(1);
    };
    stack.push_integer(into as i64 + 1);
    stack.push_size(width);
    Ok(3)
}

fn widthlimit<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, limit) = (args.string(1)?, args.integer(2)?);
    let (part, ruler) = (byte_range(args, 3, text)?, ruler(args, 5)?);
    let mut rest = Chars(part.of(text));
    let (_, left) = shield(|| take_fitting(&mut rest, limit.unsigned_abs(), ruler, limit < 0))?;
    stack.push_size(if limit < 0 {
        part.start + rest.0.len() + 1
    } else {
        part.end - rest.0.len()
    });
    stack.push_integer((left as i64).wrapping_mul(limit.signum()));
    Ok(2)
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

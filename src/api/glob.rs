//! `quickstring.glob`. A glob is compiled as a regex is, and several of them as a set.

use super::arrays::count_items;
use super::options;
use super::regex::candidates::{Candidates, with_candidates};
use super::regex::compile::{append_items, push_outcome};
use super::regex::search::Call;
use crate::error::{Error, Result};
use crate::formats::glob::path::Path;
use crate::formats::glob::rules::{self, label};
use crate::host::regex::{self, Class, push_object};
use crate::host::{Args, Builder, Function, Kept, Stack, function, shield, with_room};
use crate::regex::{Form, Options, Recipe, Regex, Syntax, list};
use crate::span::Span;

pub const FUNCTIONS: &[Function] =
    &[function!(c"test", test), function!(c"new", new), function!(c"ignore", ignore)];

static GLOB: Class = Class {
    name: c"glob",
    metatable: Kept::GlobMetatable,
    methods: &[function!(c"test", test_compiled)],
};

static RULES: Class = Class {
    name: c"ignore rules",
    metatable: Kept::IgnoreMetatable,
    methods: &[function!(c"test", test_rules)],
};

fn read_options<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    argument: usize,
    syntax: Syntax,
) -> Result<Options> {
    let mut chosen = Options { syntax, ..Options::default() };
    options::read(args, stack, argument, |setting| match setting.name {
        b"ignorecase" => setting.flag().map(|is_on| chosen.ignore_case = is_on),
        _ => Err(setting.unknown()),
    })?;
    Ok(chosen)
}

fn test<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (path, glob) = (args.anchored(1)?, args.anchored(2)?);
    let options = read_options(args, stack, 3, Syntax::Glob)?;
    let compiled = regex::from_string(args, stack, glob, options)?;
    Call::new(args, compiled, path, true)?.push_whether_found(stack, 0)
}

fn new<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let one = args.get(1).string();
    if one.is_none() && args.get(1).table().is_none() {
        return Err(Error::Type(1, "string or table"));
    }
    let options = read_options(args, stack, 2, Syntax::Glob)?;
    let compiled = args.with_builder(stack, |items, stack| {
        match one {
            Some(glob) => items.extend(&list::header(glob.len())).and_then(|()| items.extend(glob)),
            None => {
                let array = args.table(1)?;
                append_items(array, count_items(&mut args.walk(stack), array)?, stack, items)
            }
        }?;
        push_object(args, stack, &GLOB, Recipe { form: Form::Set, source: items.bytes(), options })
    })?;
    push_outcome(stack, compiled.map_err(|it| if one.is_some() { it.without_index() } else { it }))
}

fn test_compiled<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let compiled = regex::argument(args, stack, 1, &GLOB).ok_or(Error::Type(1, "glob"))?;
    with_candidates(args, stack, compiled, (args.string(2)?, 0), |candidates, stack| {
        let mut is_found = false;
        while !is_found && let Some((_, glob)) = candidates.next() {
            is_found = candidates.find(stack, glob, 0, usize::MAX)?.is_some();
        }
        stack.push_boolean(is_found);
        Ok(1)
    })
}

fn ignore<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, options) = (args.string(1)?, read_options(args, stack, 2, Syntax::Segments)?);
    let compiled = args.with_builder(stack, |items, stack| {
        append_pieces(text, items)?;
        push_object(args, stack, &RULES, Recipe { form: Form::Set, source: items.bytes(), options })
    })?;
    push_outcome(stack, compiled.map_err(|refusal| refusal.without_index()))
}

fn append_pieces(text: &[u8], items: &mut Builder) -> Result<()> {
    let mut pieces = rules::pieces(text);
    while items.bytes().len() <= list::MAX_BYTES
        && let Some(piece) = shield(|| pieces.next())?
    {
        let lead: &[u8] = if piece.is_at_root { &[piece.label, b'/'] } else { &[piece.label] };
        items.extend(&list::header(lead.len() + piece.glob.len()))?;
        items.extend(lead)?;
        items.extend(piece.glob)?;
    }
    Ok(())
}

fn test_rules<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    const OUTSIDE: &str = "the path must be relative to the rules' directory, and stay inside it";
    let compiled = regex::argument(args, stack, 1, &RULES).ok_or(Error::Type(1, "ignore rules"))?;
    let given = args.string(2)?;
    let len = Path::room(given);
    with_room::<1024, u8, _>(stack, (2 * len, 0), |room, stack| {
        let (room, is_included) = room.split_at_mut(len);
        let path = shield(|| Path::read(given, room))?.ok_or(Error::argument(2, OUTSIDE))?;
        with_candidates(args, stack, compiled, (path.text, 0), |candidates, stack| {
            let answer = is_ignored(candidates, stack, path, is_included)?;
            stack.push_boolean(answer);
            Ok(1)
        })
    })
}

/// A path is ignored if, for it or for a directory above it, the last rule that matches has no `!`.
/// `is_included` marks the `/` after each of those for which a rule with `!` has won.
fn is_ignored<'a>(
    candidates: &mut Candidates<'a, '_>,
    stack: &mut Stack<'a>,
    path: Path,
    is_included: &mut [u8],
) -> Result<bool> {
    while let Some((index, piece)) = candidates.next() {
        if has(piece, label::CONTINUES) {
            continue;
        }
        let Some(from) = pass_earlier_pieces(candidates, stack, index)? else { continue };
        let Some(first) = candidates.find(stack, piece, from, usize::MAX)? else { continue };
        let needs_more = has(piece, label::DIRECTORY) && !path.is_directory;
        // Any later match has as many segments. A search of just those keeps this loop linear.
        for Span { start, end } in path.windows(first) {
            let is_match = !(needs_more && end == path.text.len())
                && (start == first.start || candidates.find(stack, piece, start, end)?.is_some());
            match is_included.get_mut(end - 1).filter(|_| is_match) {
                Some(mark) if has(piece, label::NEGATED) => *mark = 1,
                Some(0) => return Ok(true),
                _ => {}
            }
        }
    }
    Ok(false)
}

/// The first place where the last piece of a rule may start, if the pieces before it are found.
fn pass_earlier_pieces<'a>(
    candidates: &mut Candidates<'a, '_>,
    stack: &mut Stack<'a>,
    last: usize,
) -> Result<Option<usize>> {
    let (set, mut from) = (candidates.set, 0);
    let earlier = |index| set.member(index).filter(|&piece| has(piece, label::CONTINUES));
    let count = (0..last).rev().map_while(earlier).count();
    for piece in (last - count..last).filter_map(earlier) {
        let Some(found) = candidates.find(stack, piece, from, usize::MAX)? else { return Ok(None) };
        from = found.end - 1;
    }
    Ok(Some(from))
}

fn has(piece: Regex, bit: u8) -> bool {
    piece.label() & bit != 0
}

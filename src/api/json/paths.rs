//! From a path, or a table of them, to the block that `Paths` reads.

use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::json::paths::{BadPath, Paths, Size};
use crate::host::{Args, Builder, Kind, Stack, Table, Value, shield};

const NOT_PATHS: &str = "option 'only' must be an array of strings";

/// Compiles the path that an argument is, or has as an option, into an empty builder.
#[inline(always)]
pub fn compile(block: &mut Builder, argument: usize, path: &[u8], wildcards: bool) -> Result<()> {
    prepare(block, argument, Size::EMPTY.with(path))?;
    add(block, argument, path, wildcards)
}

/// The same for the option `only`, of the options at `argument`.
pub fn compile_only<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    block: &mut Builder,
    argument: usize,
) -> Result<()> {
    let paths = args.keep_field(stack, argument, c"only").and_then(Value::table);
    let paths = paths.ok_or(Error::argument(argument, NOT_PATHS))?;
    let mut size = Size::EMPTY;
    for_each(stack, paths, argument, |path| {
        size = size.with(path);
        Ok(())
    })?;
    prepare(block, argument, size)?;
    // A finalizer may have changed the table meanwhile.
    let mut added = Size::EMPTY;
    for_each(stack, paths, argument, |path| {
        added = added.with(path);
        match added.fits(size) {
            true => add(block, argument, path, true),
            false => Err(Error::argument(argument, "option 'only' changed while it was read")),
        }
    })
}

/// Lends the paths of that option, if it is `given`.
#[inline(always)]
pub fn with_only<'a, R>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    given: Option<usize>,
    body: impl FnOnce(&mut Stack<'a>, Option<Paths>) -> Result<R>,
) -> Result<R> {
    args.with_builder(stack, |block, stack| {
        given.map_or(Ok(()), |argument| compile_only(args, stack, block, argument))?;
        body(stack, opened(block.bytes_mut())?)
    })
}

/// The paths in a block, unless that is empty.
#[inline(always)]
pub fn opened(block: &mut [u8]) -> Result<Option<Paths<'_>>> {
    shield(|| (!block.is_empty()).then(|| Paths::of(block)))
}

/// Lends the single path that an argument is.
#[inline(always)]
pub fn with_path<'a, R>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    (argument, path): (usize, &[u8]),
    body: impl FnOnce(&mut Stack<'a>, &mut Paths) -> Result<R>,
) -> Result<R> {
    args.with_builder(stack, |block, stack| {
        compile(block, argument, path, false)?;
        let block = block.bytes_mut();
        body(stack, &mut shield(|| Paths::of(block))?)
    })
}

fn for_each<'a>(
    stack: &mut Stack<'a>,
    paths: Table<'a>,
    argument: usize,
    mut visit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    paths.for_each(stack, |key, path| match (key.kind(), path.kind()) {
        (Kind::Number, Kind::String) => visit(path.string().unwrap_or_default()),
        _ => Err(Error::argument(argument, NOT_PATHS)),
    })
}

#[inline(always)]
fn prepare(block: &mut Builder, argument: usize, size: Size) -> Result<()> {
    let len = size.bytes().ok_or(Error::argument(argument, "path too long"))?;
    block.write(len, |out| Paths::write_none(size, len, out))
}

#[inline(always)]
fn add(block: &mut Builder, argument: usize, path: &[u8], wildcards: bool) -> Result<()> {
    let bytes = block.bytes_mut();
    shield(|| Paths::of(bytes).add(path, wildcards))?.map_err(|bad| match bad {
        BadPath::Malformed(at) => {
            Error::Argument(argument, Problem::BadPath(at + 1, Excerpt::new(path)))
        }
        BadPath::Wildcard => {
            Error::argument(argument, "'*' is only for the options 'only' and 'at'")
        }
    })
}

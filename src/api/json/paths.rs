//! From a path, or a table of them, to the block that `Paths` reads.

use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::json::paths::{BadPath, Compiler, Paths, Size};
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
        let mut only = None;
        if let Some(argument) = given {
            compile_only(args, stack, block, argument)?;
            only = Some(with_trail(block)?);
        }
        body(stack, only)
    })
}

/// Appends a new trail for the paths in a block.
#[inline(always)]
pub fn append_trail(out: &mut Builder, block: &[u8]) -> Result<()> {
    let len = shield(|| Paths::trail_len(block))?;
    out.write(len, |out| out.fill(0, len))
}

/// The paths in a builder, with a new trail after them.
#[inline(always)]
pub fn with_trail<'b>(block: &'b mut Builder) -> Result<Paths<'b>> {
    let compiled = block.bytes();
    let (end, len) = (compiled.len(), shield(|| Paths::trail_len(compiled))?);
    block.write(len, |out| out.fill(0, len))?;
    let both = block.bytes_mut();
    shield(|| {
        let (block, trail) = both.split_at_mut(end);
        Paths::new(block, trail)
    })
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
        body(stack, &mut with_trail(block)?)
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
    block.write(len, |out| Compiler::write_none(size, len, out))
}

#[inline(always)]
fn add(block: &mut Builder, argument: usize, path: &[u8], wildcards: bool) -> Result<()> {
    let bytes = block.bytes_mut();
    shield(|| Compiler::of(bytes).add(path, wildcards))?.map_err(|bad| match bad {
        BadPath::Malformed(at) => {
            Error::Argument(argument, Problem::BadPath(at + 1, Excerpt::new(path)))
        }
        BadPath::Wildcard => {
            Error::argument(argument, "'*' is only for the options 'only' and 'at'")
        }
    })
}

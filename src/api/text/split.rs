//! `split`, `gsplit` and `lines`.

use std::convert::Infallible;

use crate::api::options::{self, Setting};
use crate::error::{Error, Result, Stop};
use crate::host::{
    Anchored, Args, Bounds, Iterate, Iteration, Kind, Pattern, Stack, Workspace, shield,
};
use crate::pattern::{BatchedSearch, Bytes, Captures, Cursor, Program};
use crate::span::Span;
use crate::text;
use crate::text::split::{Cutter, Separator, Separators, write_piece_lengths};

const OPTIONS: usize = 3;

/// The options that hold for any kind of separator.
#[derive(Clone, Copy)]
pub struct Cuts {
    pub max: usize,
    pub trim_empty: bool,
}

impl Cuts {
    #[inline(always)]
    pub fn read<'a>(
        args: Args<'a>,
        stack: &mut Stack<'a>,
        mut set_other: impl FnMut(Setting) -> Result<()>,
    ) -> Result<Self> {
        let (mut max, mut trim_empty) = (usize::MAX, false);
        match args.get(OPTIONS).kind() {
            Kind::Nil => {}
            Kind::Table => options::read(args, stack, OPTIONS, |setting| match setting.name {
                b"max" => setting.limit().map(|limit| max = limit),
                b"trimempty" => setting.flag().map(|flag| trim_empty = flag),
                _ => set_other(setting),
            })?,
            _ if args.get(OPTIONS).number().is_some() => {
                max = options::limit(args.get(OPTIONS), OPTIONS, b"max")?
            }
            _ => return Err(Error::Type(OPTIONS, "number or table")),
        }
        Ok(Self { max, trim_empty })
    }
}

struct Request<'a> {
    text: Anchored<'a>,
    separator: Option<Anchored<'a>>,
    max: usize,
    trim_empty: bool,
    is_pattern: bool,
}

impl<'a> Request<'a> {
    #[inline(always)]
    fn read(args: Args<'a>, stack: &mut Stack<'a>) -> Result<Self> {
        let (text, separator) = (args.anchored(1)?, args.optional(2, Args::anchored)?);
        let mut is_pattern = false;
        let Cuts { max, trim_empty } = Cuts::read(args, stack, |setting| match setting.name {
            b"pattern" => setting.flag().map(|flag| is_pattern = flag),
            _ => Err(setting.unknown()),
        })?;
        Ok(Self { text, separator, max, trim_empty, is_pattern })
    }

    /// The pieces and the compiled separator, if that is a pattern.
    fn by_pattern(
        &self,
        args: Args<'a>,
        stack: &mut Stack<'a>,
    ) -> Result<Option<(PatternPieces, Anchored<'a>)>> {
        let Some(pattern) = self.separator.filter(|_| self.is_pattern) else { return Ok(None) };
        let pattern = Pattern::<Bytes>::new(args, pattern, true);
        let (compiled, search) = pattern.search(stack, self.text.bytes(), Cursor::at(0))?;
        Ok(Some((
            PatternPieces(Cutter::new(self.max, self.trim_empty), BatchedSearch::new(search)),
            compiled,
        )))
    }

    #[inline(always)]
    fn by_literal(&self) -> Result<(Pieces, Separator<'a>)> {
        let (text, max, trim_empty) = (self.text.bytes(), self.max, self.trim_empty);
        let separator = Separator::new(self.separator.map(Anchored::bytes));
        let cutter = shield(|| Cutter::for_separator(text, separator, max, trim_empty))?;
        Ok((Pieces(cutter, Separators::from(cutter.start())), separator))
    }
}

#[derive(Clone, Copy)]
struct Pieces(Cutter, Separators);

impl Pieces {
    #[inline(always)]
    fn next(&mut self, text: &[u8], separator: Separator) -> Option<Span> {
        let Ok(piece) = self.0.next(
            text.len(),
            #[inline(always)]
            || Ok::<_, Infallible>(self.1.next(text, separator)),
        );
        piece
    }
}

#[derive(Clone, Copy)]
struct PatternPieces(Cutter, BatchedSearch);

impl PatternPieces {
    fn next(
        &mut self,
        text: &[u8],
        compiled: &[u8],
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        let mut captures = Captures::default();
        self.0.next(text.len(), || {
            while let Some(found) =
                self.1.next::<Bytes>(compiled, text, &mut captures, workspace)?
            {
                // Captures are ignored, but an unfinished one is still a mistake.
                (0..captures.count()).try_for_each(|index| captures.get(index, found).map(drop))?;
                if !found.is_empty() {
                    return Ok(Some(found));
                }
            }
            Ok(None)
        })
    }
}

pub fn split<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let request = Request::read(args, stack)?;
    let (text, max) = (request.text.bytes(), request.max);
    if let Some((mut pieces, compiled)) = request.by_pattern(args, stack)? {
        let (compiled, mut workspace) = (compiled.bytes(), Workspace::new(args, stack));
        let mut array = stack.push_array(0);
        while let Some(piece) = workspace.run(|workspace| pieces.next(text, compiled, workspace))? {
            array.append_string(piece.of(text));
        }
        return Ok(1);
    }
    let (mut pieces, separator) = request.by_literal()?;
    // Counting first spares the table its growth, but a few pieces of a long text need neither.
    // Any number of them could be empty ones that are trimmed.
    let capacity = match max {
        ..=64 => max,
        _ if request.trim_empty => 0,
        _ => max.min(1 + shield(|| pieces.1.remaining(text, separator))?),
    };
    let mut array = stack.push_array(capacity.min(text.len() + 1));
    // With no options, the pieces are just what lies between the separators.
    if let (Separator::Literal(_), usize::MAX, false) = (separator, max, request.trim_empty) {
        let (Pieces(_, mut separators), mut start) = (pieces, 0);
        while let Some(found) = shield(
            #[inline(always)]
            || separators.next(text, separator),
        )? {
            array.append_string(Span::new(start, found.start).of(text));
            start = found.end;
        }
        array.append_string(Span::new(start, text.len()).of(text));
        return Ok(1);
    }
    while let Some(piece) = shield(
        #[inline(always)]
        || pieces.next(text, separator),
    )? {
        array.append_string(piece.of(text));
    }
    Ok(1)
}

/// For LuaJIT, whose compiled code makes the pieces faster than its C API can. Returns their
/// lengths and a table with room for them.
pub fn piece_lengths<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, separator @ &[byte]) = (args.string(1)?, args.string(2)?) else {
        return Err(Error::argument(2, "one byte expected"));
    };
    let count = shield(|| text::count(text, separator))? + 1;
    args.push_built(stack, |out, _| {
        out.write(count + text.len() / 255, |out| write_piece_lengths(text, byte, out))
    })?;
    stack.push_table(count);
    Ok(2)
}

pub fn gsplit<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let request = Request::read(args, stack)?;
    match request.by_pattern(args, stack)? {
        Some((pieces, compiled)) => args.push_iterator(stack, pieces, request.text, Some(compiled)),
        None => args.push_iterator(stack, request.by_literal()?.0, request.text, request.separator),
    }?;
    Ok(1)
}

pub fn lines<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    args.push_iterator(stack, Lines { next_start: 0 }, args.anchored(1)?, None)?;
    Ok(1)
}

fn push_piece(stack: &mut Stack, text: &[u8], piece: Option<Span>) -> Result<usize> {
    match piece {
        Some(piece) => stack.push_string(piece.of(text)),
        None => stack.push_nil(),
    }
    Ok(1)
}

fn bounds_of(piece: Option<Span>) -> Bounds {
    piece.map_or(Bounds::NIL, |piece| Bounds::NOTHING.with_text(piece))
}

impl Iterate for Pieces {
    fn step<'a>(iteration: &'a Iteration<Self>, stack: &mut Stack<'a>) -> Result<usize> {
        let (text, separator) = (iteration.subject(), Separator::new(iteration.other()));
        let piece = iteration.advance(stack, |pieces, _| Ok(pieces.next(text, separator)))?;
        push_piece(stack, text, piece)
    }

    fn step_to_bounds(
        &mut self,
        text: &[u8],
        other: Option<&[u8]>,
        _: &mut [u8],
    ) -> Option<Bounds> {
        Some(bounds_of(self.next(text, Separator::new(other))))
    }
}

impl Iterate for PatternPieces {
    fn step<'a>(iteration: &'a Iteration<Self>, stack: &mut Stack<'a>) -> Result<usize> {
        let (text, compiled) = (iteration.subject(), iteration.other().unwrap_or_default());
        let piece =
            iteration.advance(stack, |pieces, workspace| pieces.next(text, compiled, workspace))?;
        push_piece(stack, text, piece)
    }

    fn step_to_bounds(
        &mut self,
        text: &[u8],
        compiled: Option<&[u8]>,
        workspace: &mut [u8],
    ) -> Option<Bounds> {
        // An unfinished capture raises after the search has moved, so it could not be tried again.
        Program::closed_captures(compiled?)?;
        self.next(text, compiled?, workspace).ok().map(bounds_of)
    }
}

#[derive(Clone, Copy)]
struct Lines {
    next_start: usize,
}

impl Iterate for Lines {
    fn step<'a>(iteration: &'a Iteration<Self>, stack: &mut Stack<'a>) -> Result<usize> {
        let text = iteration.subject();
        let line = iteration
            .advance(stack, |lines, _| Ok(text::next_line(text, &mut lines.next_start)))?;
        push_piece(stack, text, line)
    }

    fn step_to_bounds(&mut self, text: &[u8], _: Option<&[u8]>, _: &mut [u8]) -> Option<Bounds> {
        Some(bounds_of(text::next_line(text, &mut self.next_start)))
    }
}

//! `gsub`.

use super::search::{push_capture, push_captures, start};
use crate::error::{Error, PatternError, Result};
use crate::format;
use crate::pattern::template::{self, Piece};
use crate::pattern::{Capture, Captures, Matches, Program};
use crate::span::Span;
use crate::stack::{Args, Builder, Kind, Stack, Table, Value, Workspace, dialect, shield};

const REPLACEMENT: usize = 3;

#[derive(Clone, Copy)]
enum Replacement<'a> {
    /// A string with no `%` in it.
    Text(&'a [u8]),
    Template(&'a [u8]),
    /// A table with no metatable, so that a lookup can be remembered.
    PlainTable(Table<'a>),
    Table(Table<'a>),
    Function(Value<'a>),
}

impl<'a> Replacement<'a> {
    #[inline(always)]
    fn read(args: Args<'a>, stack: &mut Stack<'a>) -> Result<Self> {
        match args.get(REPLACEMENT).kind() {
            Kind::String | Kind::Number => {
                let text = args.string(REPLACEMENT)?;
                Ok(if text.contains(&b'%') { Self::Template(text) } else { Self::Text(text) })
            }
            Kind::Table => match args.table(REPLACEMENT)? {
                table if table.is_plain(stack) => Ok(Self::PlainTable(table)),
                table => args.guard_callbacks().map(|()| Self::Table(table)),
            },
            Kind::Function => {
                args.guard_callbacks().map(|()| Self::Function(args.get(REPLACEMENT)))
            }
            _ if dialect().names_bad_replacement => {
                Err(Error::Type(REPLACEMENT, "string/function/table"))
            }
            _ => Err(Error::argument(REPLACEMENT, "string/function/table expected")),
        }
    }
}

#[inline(always)]
fn limit(args: Args) -> Result<usize> {
    Ok(match args.optional(4, Args::integer)?.map(|limit| dialect().gsub_limit.apply(limit)) {
        Some(..0) if !dialect().negative_gsub_limit_is_none => 0,
        Some(limit) => limit.try_into().unwrap_or(usize::MAX),
        None => usize::MAX,
    })
}

#[inline(always)]
pub fn gsub<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (subject, pattern) = (args.string(1)?, args.anchored(2)?);
    let limit = limit(args)?;
    let replacement = Replacement::read(args, stack)?;
    let (compiled, search) = start(args, stack, (subject, 0), pattern, true)?;
    let compiled = compiled.bytes();
    let program = shield(|| Program::view(compiled))?;
    let (mut matches, mut captures) = (Matches::new(search), Captures::default());
    let mut workspace = Workspace::new(args, stack);
    let mut lookups = None;

    let count = args.with_builder(
        stack,
        #[inline(always)]
        |out, stack| {
            out.expect(subject.len() + subject.len() / 8);
            let (mut count, mut copied) = (0, 0);
            while count < limit {
                let found = match matches.ready() {
                    None => workspace.run(
                        #[inline(always)]
                        |workspace| matches.next(program, subject, &mut captures, workspace),
                    )?,
                    ready => ready,
                };
                let Some(whole) = found else { break };
                out.extend_from(subject, Span::new(copied, whole.start))?;
                let found = Found { subject, whole, captures: &captures };
                match replacement {
                    Replacement::Text(text) => out.extend(text)?,
                    Replacement::Template(template) => found.expand(template, out)?,
                    Replacement::PlainTable(table) => {
                        found.look_up_plain(table, &mut lookups, out, stack)?
                    }
                    Replacement::Table(table) => found.look_up(table, out, stack)?,
                    Replacement::Function(function) => found.call(function, out, stack)?,
                }
                (count, copied) = (count + 1, whole.end);
            }
            if count == 0 {
                stack.push_value(args.get(1));
            } else {
                out.extend(Span::new(copied, subject.len()).of(subject))?;
                out.push_to(stack)?;
            }
            Ok(count)
        },
    )?;
    stack.push_size(count);
    Ok(2)
}

/// What single bytes were replaced by, for the usual table of escapes.
type Lookups = [Lookup; 16];

#[derive(Clone, Copy, Default)]
struct Lookup {
    key: Option<u8>,
    len: u8,
    text: [u8; 8],
}

/// One match, whose replacement is to be appended.
#[derive(Clone, Copy)]
struct Found<'m> {
    subject: &'m [u8],
    whole: Span,
    captures: &'m Captures,
}

impl Found<'_> {
    #[inline(always)]
    fn expand(self, mut template: &[u8], out: &mut Builder) -> Result<()> {
        while let Some(piece) = template::next_piece(&mut template, dialect()) {
            match piece? {
                Piece::Text(text) => out.extend(text)?,
                Piece::Whole => out.extend_from(self.subject, self.whole)?,
                Piece::Capture(number) => match self
                    .captures
                    .get(usize::from(number) - 1, self.whole)
                {
                    Ok(Capture::Text(span)) => out.extend_from(self.subject, span)?,
                    Ok(Capture::Position(at)) => {
                        out.write(format::MAX_NUMBER, |out| {
                            format::write_decimal(at as i64 + 1, out)
                        })?;
                    }
                    Err(PatternError::BadCapture) => {
                        Err(PatternError::bad_capture(number, dialect().numbers_bad_replacement))?;
                    }
                    Err(error) => Err(error)?,
                },
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn look_up_plain<'a>(
        self,
        table: Table<'a>,
        lookups: &mut Option<Lookups>,
        out: &mut Builder,
        stack: &mut Stack<'a>,
    ) -> Result<()> {
        let is_keyed_by_match = self.captures.get(0, self.whole) == Ok(Capture::Text(self.whole));
        let (&[byte], true) = (self.whole.of(self.subject), is_keyed_by_match) else {
            return self.look_up(table, out, stack);
        };
        let slot = lookups.get_or_insert_default().get_mut(usize::from(byte) % 16);
        if let Some(known) = slot.as_ref().filter(|known| known.key == Some(byte)) {
            return out.extend_prefix(&known.text, known.len.into());
        }
        let before = out.bytes().len();
        self.look_up(table, out, stack)?;
        let text = out.bytes().get(before..).unwrap_or_default();
        if let Some(slot) = slot.filter(|slot| text.len() <= slot.text.len()) {
            (slot.key, slot.len) = (Some(byte), text.len() as u8);
            slot.text.iter_mut().zip(text).for_each(|(to, &from)| *to = from);
        }
        Ok(())
    }

    #[inline(always)]
    fn look_up<'a>(self, table: Table<'a>, out: &mut Builder, stack: &mut Stack<'a>) -> Result<()> {
        push_capture(stack, self.subject, self.captures.get(0, self.whole)?);
        stack.look_up(table)?;
        self.take_result(out, stack)
    }

    #[inline(always)]
    fn call<'a>(self, function: Value<'a>, out: &mut Builder, stack: &mut Stack<'a>) -> Result<()> {
        stack.push_value(function);
        let count = push_captures(
            stack,
            self.subject,
            self.captures,
            self.whole,
            self.captures.count().max(1),
        )?;
        stack.call(count)?;
        self.take_result(out, stack)
    }

    #[inline(always)]
    fn take_result(self, out: &mut Builder, stack: &mut Stack) -> Result<()> {
        match stack.top().string() {
            Some(text) => out.extend(text)?,
            None if !stack.top().is_true() => out.extend_from(self.subject, self.whole)?,
            None => return Err(Error::BadReplacementValue(stack.top().type_name())),
        }
        stack.pop();
        Ok(())
    }
}

//! What `gsub` puts in the place of a match, and its loop.

use super::splice::Splice;
use super::{Group, Match, Matches};
use crate::error::{Error, PatternError, Result};
use crate::host::{Anchored, Args, Builder, Kind, Stack, Table, Value, dialect};
use crate::pattern::Limit;
use crate::pattern::strategy::Replacing;
use crate::pattern::template::{self, Piece};
use crate::printf;
use crate::span::Span;

const REPLACEMENT: usize = 3;

#[derive(Clone, Copy)]
pub enum Replacement<'a> {
    /// A string with no `%` in it.
    Text(&'a [u8]),
    Template(&'a [u8]),
    Table(Table<'a>),
    Function(Value<'a>),
}

impl<'a> Replacement<'a> {
    #[inline(always)]
    pub fn read(args: Args<'a>) -> Result<Self> {
        match args.get(REPLACEMENT).kind() {
            Kind::String | Kind::Number => {
                let text = args.string(REPLACEMENT)?;
                let is_plain = printf::plain_len(text) == text.len();
                Ok(if is_plain { Self::Text(text) } else { Self::Template(text) })
            }
            Kind::Table => args.guard_callbacks().and(args.table(REPLACEMENT).map(Self::Table)),
            Kind::Function => {
                args.guard_callbacks().map(|()| Self::Function(args.get(REPLACEMENT)))
            }
            _ if dialect().names_bad_replacement => {
                Err(Error::Type(REPLACEMENT, "string/function/table"))
            }
            _ => Err(Error::argument(REPLACEMENT, "string/function/table expected")),
        }
    }

    /// What the strategy needs to know of it, if it may replace every match without the loop.
    #[inline]
    pub fn describe(
        self,
        stack: &mut Stack<'a>,
        subject: &[u8],
        limit: usize,
    ) -> Option<Replacing> {
        match self {
            _ if limit <= subject.len() => None,
            Self::Text(text) => Some(Replacing::Text(text.len())),
            Self::Table(table)
                if subject.len() >= Replacing::LOOKUP_SUBJECT && table.is_plain(stack) =>
            {
                Some(Replacing::Lookup)
            }
            _ => None,
        }
    }

    /// What a match is charged under a cap, before it is replaced.
    #[cold]
    fn steps(self, whole: Span) -> usize {
        const CALLBACK: usize = 16;
        match self {
            Self::Text(text) => 2 + text.len() / Limit::BYTES_PER_STEP,
            Self::Template(template) => {
                let copies = template.iter().filter(|&&byte| byte == b'%').count();
                copies
                    .saturating_mul(whole.len() / Limit::BYTES_PER_STEP)
                    .saturating_add(template.len())
            }
            _ => CALLBACK + whole.len() / Limit::BYTES_PER_STEP,
        }
    }

    /// Replaces one match. Gives the length of what a table or a function put there.
    #[inline(always)]
    pub fn apply(
        self,
        found: impl Match,
        splice: &mut Splice,
        stack: &mut Stack<'a>,
    ) -> Result<usize> {
        match self {
            Self::Text([]) => return splice.cut(found.whole()).map(|_| 0),
            Self::Text(&[byte]) => {
                return splice.cut(found.whole())?.extend_prefix(&[byte], 1).map(|()| 0);
            }
            Self::Text(text) => return splice.cut(found.whole())?.extend(text).map(|()| 0),
            Self::Template(template) => {
                return expand(template, found, splice.cut(found.whole())?).map(|()| 0);
            }
            Self::Table(table) => {
                found.push_capture(0, stack)?;
                stack.look_up(table)?;
            }
            Self::Function(function) => {
                stack.push_value(function);
                let count = found.push_captures(stack)?;
                stack.call(count)?;
            }
        }
        let len = match stack.top().string() {
            Some(text) => splice.cut(found.whole())?.extend(text).map(|()| text.len())?,
            None if !stack.top().is_true() => 0,
            None => return Err(Error::BadReplacementValue(stack.top().type_name())),
        };
        stack.pop();
        Ok(len)
    }
}

/// Pushes the subject with up to `limit` matches replaced, and counts those.
#[inline(always)]
pub fn replace_each<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    subject: Anchored<'a>,
    matches: &mut impl Matches<'a>,
    replacement: Replacement<'a>,
    limit: usize,
) -> Result<usize> {
    let mut next = if limit > 0 { matches.advance(stack)? } else { None };
    // Most calls in real programs end here.
    if next.is_none() {
        stack.push_part(subject, subject.bytes());
        return Ok(0);
    }
    stack.out_of_line(|stack| {
        args.with_builder(stack, |out, stack| {
            let (mut splice, mut count) = (Splice::new(subject, out), 0);
            while let Some(whole) = next {
                if matches.is_capped() {
                    matches.charge(replacement.steps(whole))?;
                }
                let added = replacement.apply(matches.found(whole)?, &mut splice, stack)?;
                matches.charge(added / Limit::BYTES_PER_STEP)?;
                count += 1;
                next = if count < limit { matches.advance(stack)? } else { None };
            }
            matches.charge(splice.left_to_copy() / Limit::BYTES_PER_STEP)?;
            splice.finish(stack)?;
            Ok(count)
        })
    })
}

#[inline(always)]
fn expand<M: Match>(mut template: &[u8], found: M, out: &mut Builder) -> Result<()> {
    while let Some(piece) = template::next_piece(&mut template, M::dialect(), M::HAS_NAMES) {
        match piece? {
            Piece::Byte(byte) => out.extend_prefix(&[byte], 1)?,
            Piece::Word(word, len) => out.extend_prefix(word, len)?,
            Piece::Named(name) => out.extend_from(found.subject(), found.named(name)?)?,
            Piece::Capture(0) => out.extend_from(found.subject(), found.whole())?,
            Piece::Capture(number) => match found.group(usize::from(number) - 1) {
                Ok(Group::Text(span)) => out.extend_from(found.subject(), span)?,
                Ok(Group::Position(at)) => {
                    out.write(printf::MAX_NUMBER, |out| printf::write_decimal(at as i64, out))?;
                }
                Err(Error::Pattern(PatternError::BadCapture)) => {
                    Err(PatternError::bad_capture(number, M::dialect().numbers_bad_replacement))?;
                }
                Err(error) => Err(error)?,
            },
        }
    }
    Ok(())
}

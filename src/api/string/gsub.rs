//! `gsub`.

use super::replacement::{Replacement, Splice};
use super::rewrite;
use super::search::{Found, take_over};
use crate::error::Result;
use crate::host::{Anchored, Args, Kind, Pattern, Stack, Workspace, dialect, shield};
use crate::pattern::{self, Alphabet, Captures, Cursor, Limit, Matches, Origin, Verdict};

#[inline(always)]
fn limit(args: Args) -> Result<usize> {
    Ok(match args.optional(4, Args::integer)?.map(|limit| dialect().gsub_limit.apply(limit)) {
        Some(..0) if !dialect().negative_gsub_limit_is_none => 0,
        Some(limit) => limit.try_into().unwrap_or(usize::MAX),
        None => usize::MAX,
    })
}

#[inline(always)]
pub fn gsub<'a, A: Alphabet>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (subject, pattern) = (args.anchored(1)?, Pattern::<A>::new(args.anchored(2)?, true));
    let (text, limit, kind) = (subject.bytes(), limit(args)?, Replacement::kind(args)?);
    if let ([], Kind::String, true) = (pattern.source.bytes(), kind, limit > text.len())
        && !args.limit().is_cap
        && let Replacement::Text(new) = Replacement::read(args, kind)?
    {
        return stack.out_of_line(move |stack| rewrite::between_all::<A>(args, stack, text, new));
    }
    let (mut captures, mut simple) = (Captures::default(), None);
    let mut fuel = pattern::reading_allowance(pattern.source.bytes());
    let first = match limit {
        0 => Verdict::NoMatch,
        _ => args.look(
            stack,
            pattern,
            (text, 0),
            (&mut fuel, &mut captures),
            // A pattern of one byte has a better way than match by match.
            |verdict| *verdict == Verdict::NoMatch,
            #[inline(always)]
            |compiled, steps, captures| {
                if limit >= text.len() && rewrite::may_suit(kind, text) {
                    simple = pattern::as_simple::<A>(compiled, text);
                }
                match &simple {
                    Some(simple) if simple.from == text.len() => Verdict::NoMatch,
                    Some(simple) => Verdict::Open(simple.from),
                    None => pattern::look_closer::<A>(compiled, text, 0, steps, captures),
                }
            },
        )?,
    };
    if first == Verdict::NoMatch {
        stack.push_value(args.get(1));
        stack.push_size(0);
        return Ok(2);
    }
    let replacement = Replacement::read(args, kind)?;
    let rewritten = match &simple {
        Some(simple) => rewrite::all(args, stack, subject, simple, replacement)?,
        None => strip_prefix(stack, subject, pattern.source, first, replacement),
    };
    let count = match rewritten {
        Some(count) => count,
        None => {
            let job = &Job { args, subject, pattern, replacement, limit };
            let (fuel, captures) = (&mut fuel, &mut captures);
            stack.out_of_line(move |stack| job.replace_each(stack, first, fuel, captures))?
        }
    };
    stack.push_size(count);
    Ok(2)
}

/// An anchored match that is replaced by nothing leaves a part of the subject, and needs no builder.
#[inline(always)]
fn strip_prefix<'a>(
    stack: &mut Stack<'a>,
    subject: Anchored<'a>,
    pattern: Anchored,
    first: Verdict,
    replacement: Replacement,
) -> Option<usize> {
    let (Verdict::Match(prefix), Replacement::Text([]), [b'^', ..]) =
        (first, replacement, pattern.bytes())
    else {
        return None;
    };
    stack.push_part(subject, subject.bytes().get(prefix.end..)?);
    Some(1)
}

/// Matches take one look at a time for this many bytes, at each end of a subject. Between them a
/// search pays for its set-up.
const SHORT_LOOP: usize = 8;
/// So it does where the matches have come at every other byte, with more than these bytes to go.
const FEW_BYTES: usize = 3;
/// For a pattern with no batches, that takes more than these matches to show.
const FEW_MATCHES: usize = 3;

struct Job<'a, A> {
    args: Args<'a>,
    subject: Anchored<'a>,
    pattern: Pattern<'a, A>,
    replacement: Replacement<'a>,
    limit: usize,
}

/// How far the replacing has got.
#[derive(Clone, Copy)]
struct Progress {
    cursor: Cursor,
    origin: Origin,
    count: usize,
}

impl<'a, A: Alphabet> Job<'a, A> {
    /// Pushes the result, and counts the matches. They come by looks while the loop is short and
    /// easy, and then by a search.
    #[inline(always)]
    fn replace_each(
        &self,
        stack: &mut Stack<'a>,
        mut verdict: Verdict,
        fuel: &mut isize,
        captures: &mut Captures,
    ) -> Result<usize> {
        let text = self.subject.bytes();
        self.args.with_builder(
            stack,
            #[inline(always)]
            |out, stack| {
                let mut splice = Splice::new(self.subject, out);
                let mut done =
                    Progress { cursor: Cursor::at(0), origin: Origin::default(), count: 0 };
                while let Verdict::Match(whole) = verdict {
                    if shield(|| done.cursor.accept::<A>(whole, text, dialect()))? {
                        let found = Found::<A>::new(text, whole, captures, &mut done.origin)?;
                        self.replacement.apply(found, &mut splice, stack)?;
                        done.count += 1;
                    }
                    verdict = self.look_again(stack, &done, fuel, captures)?;
                }
                if verdict != Verdict::NoMatch {
                    let splice = &mut splice;
                    done.count = stack.out_of_line(|stack| {
                        self.search_on(stack, verdict, done, captures, splice)
                    })?;
                }
                splice.finish(stack)?;
                Ok(done.count)
            },
        )
    }

    #[inline(always)]
    fn look_again(
        &self,
        stack: &mut Stack<'a>,
        &Progress { cursor, count, .. }: &Progress,
        fuel: &mut isize,
        captures: &mut Captures,
    ) -> Result<Verdict> {
        let (text, pattern) = (self.subject.bytes(), self.pattern);
        if pattern.source.bytes().starts_with(b"^") || count == self.limit || cursor.at > text.len()
        {
            return Ok(Verdict::NoMatch);
        }
        let is_long = cursor.is_amid(text, SHORT_LOOP);
        let is_dense = cursor.at <= 2 * count && text.len() - cursor.at > FEW_BYTES;
        self.args.look(
            stack,
            pattern,
            (text, cursor.at),
            (fuel, captures),
            |verdict| !is_long || *verdict == Verdict::NoMatch,
            #[inline(always)]
            move |compiled, steps, captures| match is_long
                || is_dense && (count > FEW_MATCHES || pattern::has_batches(compiled))
            {
                true => Verdict::Open(cursor.at),
                false => pattern::look_closer::<A>(compiled, text, cursor.at, steps, captures),
            },
        )
    }

    /// Replaces the remaining matches, and counts all.
    #[inline(always)]
    fn search_on(
        &self,
        stack: &mut Stack<'a>,
        open: Verdict,
        Progress { cursor, mut origin, mut count }: Progress,
        captures: &mut Captures,
        splice: &mut Splice,
    ) -> Result<usize> {
        let (args, text, replacement) = (self.args, self.subject.bytes(), self.replacement);
        let (compiled, search) = take_over(args, stack, (text, cursor), self.pattern, open)?;
        let (is_capped, mut matches) = (search.is_capped(), Matches::new(search));
        let mut workspace = Workspace::new(args, stack);
        let looks_ahead = self.limit > text.len() && replacement.takes_spans(compiled);
        while count < self.limit {
            let found = match matches.ready() {
                None => workspace.run(
                    #[inline(always)]
                    |workspace| {
                        if looks_ahead && let Some(found) = matches.ahead::<A>(compiled, text) {
                            return Ok(Some(found));
                        }
                        matches.next::<A>(compiled, text, captures, workspace)
                    },
                )?,
                ready => ready,
            };
            let Some(whole) = found else { break };
            if is_capped {
                matches.search.charge(replacement.steps(whole))?;
            }
            let added = replacement.apply(
                Found::<A>::new(text, whole, captures, &mut origin)?,
                splice,
                stack,
            )?;
            if is_capped {
                matches.search.charge(added / Limit::BYTES_PER_STEP)?;
            }
            count += 1;
        }
        matches.search.charge(splice.left_to_copy() / Limit::BYTES_PER_STEP)?;
        Ok(count)
    }
}

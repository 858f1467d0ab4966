//! One match, and the results that are made of it.

use std::marker::PhantomData;

use crate::dialect::Dialect;
use crate::error::{PatternError, Result};
use crate::host::{Stack, dialect, dialect_of, shield};
use crate::pattern::{Alphabet, Capture, Captures, Origin};
use crate::span::Span;

/// The value of one capture.
pub enum Group {
    Text(Span),
    /// What `()` gives.
    Position(usize),
}

/// A match, whatever found it.
pub trait Match: Copy {
    /// Whether a replacement text may have `%{name}`.
    const HAS_NAMES: bool = false;

    fn subject(&self) -> &[u8];

    fn whole(self) -> Span;

    fn count(self) -> usize;

    /// A capture by its index from 0. Where there are none, the first is the whole match. One that
    /// does not exist is `PatternError::BadCapture`.
    fn group(self, index: usize) -> Result<Group>;

    fn named(self, _name: &[u8]) -> Result<Span> {
        Err(PatternError::BadCapture.into())
    }

    /// The rules that a replacement text follows.
    fn dialect() -> &'static Dialect {
        dialect()
    }

    #[inline(always)]
    fn push_capture(self, index: usize, stack: &mut Stack) -> Result<()> {
        match self.group(index)? {
            Group::Text(span) => stack.push_string(span.of(self.subject())),
            Group::Position(position) => stack.push_size(position),
        }
        Ok(())
    }

    /// Pushes the captures, or the whole match if there are none.
    #[inline(always)]
    fn push_captures(self, stack: &mut Stack) -> Result<usize> {
        let count = self.count();
        if count == 0 {
            stack.push_string(self.whole().of(self.subject()));
            return Ok(1);
        }
        stack.reserve(count, "too many captures")?;
        for index in 0..count {
            self.push_capture(index, stack)?;
        }
        Ok(count)
    }
}

/// A match of a Lua pattern.
#[derive(Clone, Copy)]
pub struct Found<'m, A> {
    subject: &'m [u8],
    whole: Span,
    captures: &'m Captures,
    /// No later than the match.
    origin: Origin,
    alphabet: PhantomData<A>,
}

impl<'m, A: Alphabet> Found<'m, A> {
    /// A loop passes the same origin each time, so that no character is counted twice.
    #[inline]
    pub fn new(
        subject: &'m [u8],
        whole: Span,
        captures: &'m Captures,
        origin: &mut Origin,
    ) -> Result<Self> {
        if A::IS_WIDE && captures.has_positions() {
            *origin = shield(|| origin.moved::<A>(subject, whole.start))?;
        }
        Ok(Self { subject, whole, captures, origin: *origin, alphabet: PhantomData })
    }
}

impl<A: Alphabet> Match for Found<'_, A> {
    fn dialect() -> &'static Dialect {
        dialect_of::<A>()
    }

    fn subject(&self) -> &[u8] {
        self.subject
    }

    fn whole(self) -> Span {
        self.whole
    }

    fn count(self) -> usize {
        self.captures.count()
    }

    fn group(self, index: usize) -> Result<Group> {
        Ok(match self.captures.get(index, self.whole)? {
            Capture::Text(span) => Group::Text(span),
            Capture::Position(at) => {
                Group::Position(shield(|| self.origin.moved::<A>(self.subject, at).count + 1)?)
            }
        })
    }
}

//! One match of a Lua pattern.

use std::marker::PhantomData;

use crate::api::matching::{Group, Match};
use crate::dialect::Dialect;
use crate::error::Result;
use crate::host::{dialect_of, shield};
use crate::pattern::{Alphabet, Capture, Captures, Origin};
use crate::span::Span;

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

//! The place between two matches.

use crate::dialect::Dialect;
use crate::pattern::alphabet::Alphabet;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// Past the end of the subject once there are no more.
    pub at: usize,
    /// The last match ended here, so the next cannot be an empty one here.
    pub is_after_match: bool,
}

impl Cursor {
    pub const FINISHED: Self = Self::at(usize::MAX);

    pub const fn at(at: usize) -> Self {
        Self { at, is_after_match: false }
    }

    pub fn move_to(&mut self, at: usize) {
        *self = Self { at, is_after_match: self.is_after_match && at == self.at };
    }

    /// Moves past the first match from here, and tells whether that one counts.
    #[inline(always)]
    pub fn accept<A: Alphabet>(&mut self, found: Span, subject: &[u8], dialect: &Dialect) -> bool {
        let counts = !(self.is_after_match && found.end == self.at);
        // After an empty match the same place would only give the same one.
        *self = match found.is_empty() {
            true => Self::at(A::after(subject, found.end)),
            false => Self { at: found.end, is_after_match: !dialect.empty_match_after_match },
        };
        counts
    }
}

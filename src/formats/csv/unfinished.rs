//! Following a long record through the chunks that it comes in, which are joined only once it ends.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::scan::{Quotes, Syntax, ends_line};
use crate::kernel::dispatch;
use crate::kernel::scan::find;

/// Where the text so far ends in a record.
#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
pub enum Place {
    /// The record has ended, or none is followed.
    Outside,
    FieldStart,
    Bare,
    InQuotes,
    AfterEscape,
    /// After a quote that closes the field, unless another follows.
    AfterQuote,
}

impl Place {
    pub fn is_in_quotes(self) -> bool {
        matches!(self, Self::InQuotes | Self::AfterEscape)
    }

    /// Moves through more of the text, and tells whether it passed a quote that closes a field or
    /// follows a backslash.
    pub fn advance(&mut self, syntax: Syntax, text: &[u8]) -> bool {
        let (mut at, mut has_passed) = (0, false);
        dispatch!(|kernel| {
            while *self != Self::Outside {
                at = match *self {
                    Self::InQuotes => syntax.find_in_quotes(kernel, text, at),
                    Self::Bare => find(kernel, syntax, text, at),
                    _ => at,
                };
                let Some(&byte) = text.get(at) else { break };
                has_passed |= match byte {
                    b'"' => text[..at].ends_with(b"\\"),
                    _ => *self == Self::AfterQuote,
                };
                (*self, at) = (self.after(syntax, byte), at + 1);
            }
        });
        has_passed
    }

    #[inline(always)]
    fn after(self, syntax: Syntax, byte: u8) -> Self {
        match (self, byte) {
            (Self::AfterEscape, _) | (Self::AfterQuote, b'"') => Self::InQuotes,
            (Self::InQuotes, b'"') => Self::AfterQuote,
            (Self::InQuotes, _) => Self::AfterEscape,
            _ if ends_line(byte) => Self::Outside,
            _ if byte == syntax.separator => Self::FieldStart,
            (Self::FieldStart, b'"') if syntax.quotes == Quotes::All => Self::InQuotes,
            (Self::FieldStart, _) if syntax.trims && syntax.is_blank(byte) => Self::FieldStart,
            _ => Self::Bare,
        }
    }
}

//! Cutting text into pieces, one at a time, for both `split` and `gsplit`.

use crate::kernel::scan::{self, Not};
use crate::kernel::{BLOCK, ByteSet, Sink, dispatch};
use crate::span::{Batch, Span};

/// Where the text is cut. Its separators are never empty, except between single bytes.
#[derive(Clone, Copy)]
pub enum Separator<'a> {
    Literal(&'a [u8]),
    /// Runs of white space. Those at the ends of the text make no piece.
    Space,
    BetweenBytes,
}

impl<'a> Separator<'a> {
    #[inline]
    pub fn new(literal: Option<&'a [u8]>) -> Self {
        match literal {
            None => Self::Space,
            Some([]) => Self::BetweenBytes,
            Some(literal) => Self::Literal(literal),
        }
    }
}

/// The separators of a text, in order.
#[derive(Clone, Copy)]
pub struct Separators {
    batch: Batch,
    at: usize,
}

impl Separators {
    pub fn from(at: usize) -> Self {
        Self { batch: Batch::default(), at }
    }

    #[inline(always)]
    pub fn next(&mut self, text: &[u8], separator: Separator) -> Option<Span> {
        if self.batch.is_empty() && self.at < text.len() {
            self.refill(text, separator);
        }
        self.batch.pop()
    }

    fn refill(&mut self, text: &[u8], separator: Separator) {
        let Self { batch, at } = self;
        *at = match separator {
            Separator::Literal(needle) => super::batch_occurrences(text, needle, *at, batch),
            Separator::Space => {
                dispatch!(|kernel| scan::batch_runs(kernel, &ByteSet::SPACE, text, *at, batch))
            }
            Separator::BetweenBytes => {
                let last = text.len().min(*at + Batch::CAPACITY);
                batch.clear();
                (*at + 1..=last).for_each(|cut| batch.push(Span::new(cut, cut)));
                last
            }
        };
    }

    /// How many are left, to size a table. They are counted without being kept.
    #[inline]
    pub fn remaining(&mut self, text: &[u8], separator: Separator) -> usize {
        if self.batch.is_empty() {
            self.refill(text, separator);
        }
        let rest = &text[self.at..];
        self.batch.len()
            + match separator {
                _ if rest.is_empty() => 0,
                Separator::Literal(needle) => super::count(rest, needle),
                Separator::Space => {
                    dispatch!(|kernel| scan::count_runs(kernel, &ByteSet::SPACE, rest))
                }
                Separator::BetweenBytes => rest.len(),
            }
    }
}

/// Writes the length of each piece between single bytes: a 255 for each 255 bytes of it, then the
/// rest. That takes at most one byte for each piece and for each 255 of the text.
pub fn write_piece_lengths(text: &[u8], separator: u8, out: &mut Sink) {
    const MORE: usize = u8::MAX as usize;
    dispatch!(move |kernel| out.in_registers(
        #[inline(always)]
        |out| {
            let mut start = 0;
            let mut end_piece = |end: usize| {
                while end - start >= MORE {
                    out.push(MORE as u8);
                    start += MORE;
                }
                out.push((end - start) as u8);
                start = end + 1;
            };
            for at in (0..text.len()).step_by(BLOCK) {
                let mut mask = scan::window(kernel, separator, text, at);
                while mask != 0 {
                    end_piece(at + mask.trailing_zeros() as usize);
                    mask &= mask - 1;
                }
            }
            end_piece(text.len());
        }
    ))
}

/// Turns separators into the pieces between them.
#[derive(Clone, Copy)]
pub struct Cutter {
    start: usize,
    /// Pieces that may still be cut. The last one holds the rest.
    allowed: usize,
    trims_start: bool,
    trims_end: bool,
    /// Empty pieces held back until a later piece shows that they are not at the end.
    withheld: usize,
    after_withheld: Option<Span>,
}

impl Cutter {
    #[inline]
    pub fn new(max: usize, trim_empty: bool) -> Self {
        Self {
            start: 0,
            allowed: max,
            trims_start: trim_empty,
            trims_end: trim_empty,
            withheld: 0,
            after_withheld: None,
        }
    }

    /// For anything but a pattern.
    #[inline]
    pub fn for_separator(text: &[u8], separator: Separator, max: usize, trim_empty: bool) -> Self {
        let is_literal = matches!(separator, Separator::Literal(_));
        let mut cutter = Self::new(max, trim_empty || !is_literal);
        // Leading white space makes no piece, so it must not use one up.
        if let Separator::Space = separator {
            cutter.start = dispatch!(|kernel| scan::find(kernel, Not(&ByteSet::SPACE), text, 0));
        }
        cutter
    }

    /// Where the next piece begins.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The next piece of a text of `len` bytes. After an error from `next_separator`, the call
    /// can be made again.
    #[inline(always)]
    pub fn next<E>(
        &mut self,
        len: usize,
        mut next_separator: impl FnMut() -> Result<Option<Span>, E>,
    ) -> Result<Option<Span>, E> {
        while self.after_withheld.is_none() {
            if self.allowed == 0 {
                return Ok(None);
            }
            let separator = if self.allowed > 1 { next_separator()? } else { None };
            self.allowed = if separator.is_some() { self.allowed - 1 } else { 0 };
            let separator = separator.unwrap_or(Span::new(len, len));
            let piece = Span::new(self.start, separator.start);
            self.start = separator.end;
            if !self.trims_end {
                return Ok(Some(piece));
            } else if !piece.is_empty() {
                (self.after_withheld, self.trims_start) = (Some(piece), false);
            } else if !self.trims_start {
                self.withheld += 1;
            }
        }
        if self.withheld == 0 {
            return Ok(self.after_withheld.take());
        }
        self.withheld -= 1;
        Ok(Some(Span::default()))
    }
}

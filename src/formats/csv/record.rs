//! One record, measured whole before any of it is handed on.

use super::scan::{Field, Syntax};
use crate::kernel::{Kernel, dispatch};
use crate::span::Span;

/// Fields that are kept from the first scan. A wider record is scanned again in such batches.
const BATCH: usize = 32;

pub struct Record {
    /// Without its line end. It reaches the end of the text if a quote is open.
    pub(super) span: Span,
    pub(super) open_quote: Option<usize>,
    /// Whether any field [is odd](Field::is_odd).
    pub(super) is_odd: bool,
    pub(super) filled: usize,
    pub count: usize,
    pub syntax: Syntax,
    batch: [Field; BATCH],
    /// The fields before this batch.
    passed: usize,
    /// Where the field after this batch starts.
    resume: usize,
}

impl Default for Record {
    #[inline(always)]
    fn default() -> Self {
        Self {
            span: Span::default(),
            open_quote: None,
            is_odd: false,
            filled: 0,
            count: 0,
            syntax: Syntax::RFC_4180,
            batch: [Field::default(); BATCH],
            passed: 0,
            resume: 0,
        }
    }
}

impl Record {
    /// Becomes the record that starts at `start`.
    #[inline(always)]
    pub(super) fn scan<K: Kernel>(&mut self, kernel: K, syntax: Syntax, text: &[u8], start: usize) {
        let (mut count, mut filled) = (0, 0);
        self.is_odd = false;
        let end = syntax.fields(
            kernel,
            text,
            start,
            #[inline(always)]
            |field, whole| {
                if let Some(slot) = self.batch.get_mut(count) {
                    *slot = field;
                } else if count == BATCH {
                    self.resume = whole.start;
                }
                self.is_odd |= field.is_odd;
                (count, filled) = (count + 1, filled + usize::from(field.is_filled()));
                true
            },
        );
        (self.span, self.open_quote) = (Span::new(start, end.unwrap_or(text.len())), end.err());
        (self.count, self.filled, self.syntax, self.passed) = (count, filled, syntax, 0);
    }

    /// Whether the line holds nothing, or only white space.
    #[inline(always)]
    pub(super) fn is_blank(&self, text: &[u8]) -> bool {
        self.count == 1 && self.span.of(text).iter().all(|&byte| self.syntax.is_blank(byte))
    }

    /// The first fields, or those that [`Record::advance`] has moved on to.
    #[inline(always)]
    pub fn batch(&self) -> &[Field] {
        &self.batch[..BATCH.min(self.count - self.passed)]
    }

    /// The position of the batch's first field, from 1 on.
    #[inline(always)]
    pub fn batch_start(&self) -> usize {
        self.passed + 1
    }

    #[inline(always)]
    pub fn has_more(&self) -> bool {
        self.passed + BATCH < self.count
    }

    /// Moves on to the next batch, of a record that has more.
    pub fn advance(&mut self, text: &[u8]) {
        let (syntax, start, mut count) = (self.syntax, self.resume, 0);
        self.passed += BATCH;
        let end = dispatch!(|kernel| syntax.fields(kernel, text, start, |field, _| {
            self.batch[count] = field;
            count += 1;
            count < BATCH
        }));
        self.resume = end.expect("the first scan closed every quote") + 1;
    }
}

//! Fills each line with as many pieces as fit. This is here, and not among the algorithms, because
//! measuring a piece may call Lua.

use super::measure::Measure;
use crate::api::utf8::rewrite::rewrite;
use crate::error::Result;
use crate::host::{Builder, Stack, Table, shield};
use crate::span::Span;
use crate::utf8::ansi;
use crate::utf8::pieces::{Paragraph, Piece, Unit};

/// What a line starts with, and the width that is left after it.
#[derive(Clone, Copy)]
pub struct Margin<'a> {
    pub text: &'a [u8],
    pub room: f64,
}

/// The line that is being filled.
struct Line<'a> {
    margin: Margin<'a>,
    /// Where the last line ended. Between there and `kept` are dropped spaces.
    from: usize,
    /// Up to the end of the last word.
    kept: Span,
    /// The width of that, and of the spaces after it.
    used: f64,
    gap: f64,
}

impl<'a> Line<'a> {
    fn new(margin: Margin<'a>, at: usize) -> Self {
        Self { margin, from: at, kept: Span::new(at, at), used: 0.0, gap: 0.0 }
    }

    fn fits(&self, width: f64) -> bool {
        self.used + self.gap + width <= self.margin.room || self.gap + width == 0.0
    }
}

pub struct Filler<'f, 'b, 'a> {
    stack: &'f mut Stack<'a>,
    scratch: &'f mut Builder<'b>,
    lines: Table<'a>,
    count: usize,
    measure: Measure<'a>,
    indent: Margin<'a>,
    hanging: Margin<'a>,
    paragraph: Paragraph<'a>,
    line: Line<'a>,
}

impl<'f, 'b, 'a> Filler<'f, 'b, 'a> {
    pub fn new(
        stack: &'f mut Stack<'a>,
        scratch: &'f mut Builder<'b>,
        lines: Table<'a>,
        measure: Measure<'a>,
        [indent, hanging]: [Margin<'a>; 2],
    ) -> Self {
        let paragraph = Paragraph { text: b"", ansi: measure.terminal.ansi };
        let line = Line::new(indent, 0);
        Self { stack, scratch, lines, count: 0, measure, indent, hanging, paragraph, line }
    }

    pub fn add_paragraph(&mut self, text: &'a [u8]) -> Result<()> {
        (self.paragraph.text, self.line) = (text, Line::new(self.indent, 0));
        let paragraph = self.paragraph;
        let mut at = 0;
        // Before this offset, words are taken one by one.
        let mut singly = if self.measure.is_by_columns() { 0 } else { usize::MAX };
        while at < text.len() {
            let left = (self.line.margin.room - self.line.used - self.line.gap) as usize;
            let piece = shield(|| {
                // Words that surely fit go in as one piece: 4x on English.
                if at >= singly {
                    match paragraph.words_within(at, left) {
                        Ok(words) => return words,
                        Err(limit) => singly = limit,
                    }
                }
                paragraph.piece(at, Unit::Word)
            })?;
            self.add(piece, Unit::Word)?;
            at = piece.gap.end;
        }
        self.push_line(text.len())
    }

    fn add(&mut self, Piece { word, gap }: Piece, unit: Unit) -> Result<()> {
        if !word.is_empty() {
            self.add_word(word, unit)?;
        }
        self.line.gap += self.measure.width(self.stack, gap.of(self.paragraph.text))?;
        Ok(())
    }

    fn add_word(&mut self, word: Span, unit: Unit) -> Result<()> {
        let text = self.paragraph.text;
        let width = self.measure.width(self.stack, word.of(text))?;
        // Punctuation that must be cut anyway goes on filling this line.
        if !self.line.fits(width) && (unit != Unit::Punctuated || width <= self.hanging.room) {
            self.break_at(word.start)?;
        }
        if let Some(smaller) = unit.smaller().filter(|_| !self.line.fits(width)) {
            let within = Paragraph { text: Span::new(0, word.end).of(text), ..self.paragraph };
            let mut at = word.start;
            while at < word.end {
                let part = shield(|| within.piece(at, smaller))?;
                self.add(part, smaller)?;
                at = part.gap.end;
            }
        } else {
            self.line.used += self.line.gap + width;
            (self.line.kept.end, self.line.gap) = (word.end, 0.0);
        }
        Ok(())
    }

    /// Starts a new line, or drops the spaces of one that has nothing else.
    fn break_at(&mut self, at: usize) -> Result<()> {
        if self.line.kept.is_empty() {
            self.line = Line { from: self.line.from, ..Line::new(self.line.margin, at) };
        } else {
            self.push_line(at)?;
            self.line = Line::new(self.hanging, at);
        }
        Ok(())
    }

    /// Appends the line to the result, with the escape sequences among its dropped spaces.
    fn push_line(&mut self, end: usize) -> Result<()> {
        let (Paragraph { text, ansi }, Line { from, kept, .. }) = (self.paragraph, &self.line);
        let margin = if kept.is_empty() { b"" } else { self.line.margin.text };
        if margin.is_empty() && !ansi {
            self.stack.push_string(kept.of(text));
        } else {
            let (before, after) = (Span::new(*from, kept.start), Span::new(kept.end, end));
            self.scratch.clear();
            rewrite(self.scratch, margin.len() + kept.len(), |out| {
                out.put(margin);
                ansi::keep_sequences(before.of(text), out);
                out.put(kept.of(text));
                ansi::keep_sequences(after.of(text), out);
            })?;
            self.stack.push_string(self.scratch.bytes());
        }
        self.count += 1;
        self.lines.set_raw(self.stack, self.count)
    }
}

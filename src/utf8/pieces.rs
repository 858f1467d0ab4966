//! Cuts a paragraph into the pieces that wrapping fills lines with.

use bstr::ByteSlice;

use super::lenient::{decode, decode_back};
use super::tables::CLUSTERS;
use super::{ansi, grapheme, linebreak};
use crate::span::Span;

/// The places where a piece may end, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// Where Unicode allows a break, unless that is inside a grapheme.
    Word,
    /// After a grapheme and the closing punctuation that follows it.
    Punctuated,
    Grapheme,
}

impl Unit {
    /// What a piece is cut into when no line can hold it.
    pub fn smaller(self) -> Option<Self> {
        match self {
            Self::Word => Some(Self::Punctuated),
            Self::Punctuated => Some(Self::Grapheme),
            Self::Grapheme => None,
        }
    }
}

/// Some text, and the spaces after it that a break would drop. Either may be empty, and either may
/// hold escape sequences.
#[derive(Clone, Copy)]
pub struct Piece {
    pub word: Span,
    pub gap: Span,
}

/// A text with no line end in it.
#[derive(Clone, Copy)]
pub struct Paragraph<'t> {
    pub text: &'t [u8],
    /// Whether escape sequences are recognised.
    pub ansi: bool,
}

impl Paragraph<'_> {
    /// The piece that starts at `at`, which is inside the text.
    pub fn piece(self, at: usize, unit: Unit) -> Piece {
        let end = match unit {
            Unit::Word => self.word_end(at),
            Unit::Punctuated => self.punctuation_end(self.grapheme_end(at)),
            Unit::Grapheme => self.grapheme_end(at),
        };
        self.split(at, end)
    }

    /// Many words as one piece of at most `len` bytes, found without reading each. Or else the
    /// offset before which it is no use asking again.
    pub fn words_within(self, at: usize, len: usize) -> Result<Piece, usize> {
        let text = self.text;
        let mut limit = at.saturating_add(len);
        if limit >= text.len() {
            return Ok(self.split(at, text.len()));
        } else if self.ansi {
            limit = ansi::find(&text[..limit], at);
        }
        let is_letter = |(character, _): (u32, usize)| {
            linebreak::is_letter(character) && CLUSTERS.get(character) == 0
        };
        let space = (at + 1..limit).rfind(|&i| {
            text[i] == b' ' && is_letter(decode_back(text, i)) && is_letter(decode(text, i + 1))
        });
        space.map(|i| Piece { word: Span::new(at, i), gap: Span::new(i, i + 1) }).ok_or(limit)
    }

    fn word_end(self, at: usize) -> usize {
        let (mut end, mut boundary) = (at, at);
        loop {
            end = linebreak::next(self.text, end, self.ansi);
            if self.is_between_plain(end) {
                return end;
            }
            while boundary < end {
                boundary = self.grapheme_end(boundary);
            }
            if boundary == end {
                return end;
            }
        }
    }

    /// Whether no rule for graphemes concerns the characters on either side. Not
    /// reading a word's graphemes then gives 1.3x on Russian.
    fn is_between_plain(self, at: usize) -> bool {
        at < self.text.len()
            && CLUSTERS.get(decode_back(self.text, at).0) | CLUSTERS.get(decode(self.text, at).0)
                == 0
    }

    fn punctuation_end(self, mut end: usize) -> usize {
        while let next = self.next_visible(end)
            && next < self.text.len()
            && linebreak::is_closing(decode(self.text, next).0)
        {
            end = grapheme::end(self.text, next);
        }
        end
    }

    /// Escape sequences go with the grapheme after them.
    fn grapheme_end(self, at: usize) -> usize {
        let start = self.next_visible(at);
        if start < self.text.len() { grapheme::end(self.text, start) } else { start }
    }

    fn next_visible(self, at: usize) -> usize {
        if self.ansi { ansi::skip(self.text, at) } else { at }
    }

    fn split(self, start: usize, end: usize) -> Piece {
        let bytes = &self.text[start..end];
        let word_end =
            |run: Span| run.of(bytes).rfind_not_byteset(b" ").map(|last| run.start + last + 1);
        let len = match self.ansi {
            true => ansi::plain_runs(bytes).filter_map(word_end).last(),
            false => word_end(Span::new(0, bytes.len())),
        };
        let middle = start + len.unwrap_or(0);
        Piece { word: Span::new(start, middle), gap: Span::new(middle, end) }
    }
}

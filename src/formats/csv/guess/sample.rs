//! The start of a text, on which guesses rest, and what its lines look like.

use crate::formats::csv::scan::{Form, Syntax, count_line_ends, ends_line, skip_line_ends};
use crate::formats::csv::{CommentPrefix, END_OF_FILE, MARK};
use crate::kernel::dispatch;
use crate::span::Span;

pub const SAMPLE: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct Sample<'t> {
    pub text: &'t [u8],
    /// If not, its last line may be cut short.
    pub is_whole: bool,
    pub syntax: Syntax,
    pub comment: &'t CommentPrefix,
}

impl<'t> Sample<'t> {
    pub fn first(self, len: usize) -> Self {
        let is_whole = self.is_whole && self.text.len() <= len;
        Self { text: self.text.get(..len).unwrap_or(self.text), is_whole, ..self }
    }

    /// Where the next record starts, past empty lines, comments and byte-order marks.
    #[inline]
    pub fn next_start(&self, mut at: usize) -> usize {
        loop {
            at = skip_line_ends(self.text, at);
            let rest = &self.text[at..];
            if self.syntax.starts_with_mark(rest) {
                at += MARK.len();
                continue;
            } else if !(self.comment.starts(rest) || rest.first() == Some(&END_OF_FILE)) {
                return at;
            }
            at += rest.iter().position(|&byte| ends_line(byte)).unwrap_or(rest.len());
        }
    }

    /// The record that starts here, and may be cut short.
    #[inline]
    pub fn line_at(&self, at: usize) -> Line {
        let (text, syntax, mut line) = (self.text, self.syntax, Line::default());
        let end = dispatch!(|kernel| syntax.fields(kernel, text, at, |field, Span { end, .. }| {
            (line.width, line.form) = (line.width + 1, line.form.max(field.form));
            if line.role < Role::Parting && text.get(end) == Some(&syntax.separator) {
                line.role = line.role.max(Role::of(text, end));
            }
            true
        }));
        line.width += usize::from(end.is_err());
        if end.is_err() && !self.is_whole {
            // A quoted field may be longer than the sample.
            line.form = line.form.max(Form::Quoted);
        }
        line.span = Span::new(at, end.unwrap_or(text.len()));
        line
    }

    /// The whole records from `at` on that have a filled field.
    pub fn rows(self, mut at: usize) -> impl Iterator<Item = Row> + Clone + 't {
        std::iter::from_fn(move || {
            let last_end = at;
            loop {
                let line = self.line_at(self.next_start(at));
                at = line.span.end;
                if line.span.is_empty() || at == self.text.len() && !self.is_whole {
                    return None;
                }
                let row = self.row(line);
                if row.filled > 0 {
                    let line_ends = count_line_ends(&self.text[last_end..line.span.start]);
                    return Some(Row { gap: line_ends.saturating_sub(1), ..row });
                }
            }
        })
    }

    pub fn row(&self, line: Line) -> Row {
        let mut row = Row { line, ..Row::default() };
        let mut is_first = true;
        self.each_value(line, |value| {
            row.lacks_first |= std::mem::take(&mut is_first) && value.is_empty();
            row.filled += usize::from(!value.is_empty());
            row.data += usize::from(is_data(value));
            row.years += usize::from(is_year(value));
        });
        row
    }

    pub fn each_value(&self, line: Line, mut visit: impl FnMut(&'t [u8])) {
        let (text, start) = (self.text, line.span.start);
        let _ = dispatch!(|kernel| self.syntax.fields(kernel, text, start, |field, _| {
            visit(field.span.of(text).trim_ascii());
            true
        }));
    }

    pub fn is_comment(&self, line: Line) -> bool {
        is_comment(line.span.of(self.text), self.syntax.separator)
    }

    /// Whether the line reads as a title or a footer does, and not as the name of a column: it has
    /// so many words, or several and a number or a colon.
    pub fn is_phrase(&self, line: Line, enough_words: usize) -> bool {
        let text = line.span.of(self.text);
        let words = text.split(|&byte| byte == b' ').filter(|word| !word.is_empty()).count();
        let is_dated = text.iter().any(|&byte| byte.is_ascii_digit() || byte == b':');
        !text.starts_with(b"# of ") && (words >= enough_words || words > 1 && is_dated)
    }
}

/// Whether a line starts as comments do, and as few names or values do.
#[inline(always)]
pub fn is_comment(line: &[u8], separator: u8) -> bool {
    match *line {
        // As in `# of items`.
        [b'#', b' ', b'o' | b'O', b'f', b' ', ..] => false,
        [b'#'] | [b'/', b'/', b' ', ..] => true,
        [b'#', next @ (b' ' | b'#' | b'!'), ..] => next != separator,
        _ => false,
    }
}

/// How surely the separators of a record part fields, by the surest of them.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    #[default]
    Absent,
    /// As in `1,5` or `1,234,567`.
    InNumber,
    /// As in `Lovelace, Ada`.
    InProse,
    Parting,
}

impl Role {
    fn of(text: &[u8], at: usize) -> Self {
        let (before, after) = (&text[..at], &text[at + 1..]);
        match (text[at], after.first()) {
            (b',' | b';', Some(b' ')) if before.last().is_some_and(|&byte| byte != b' ') => {
                Self::InProse
            }
            (b',', _) if is_inside_number(before, after) => Self::InNumber,
            _ => Self::Parting,
        }
    }
}

/// Whether a comma between these could be a decimal mark or part thousands. It cannot in a list of
/// numbers, or beside a date or a time.
fn is_inside_number(before: &[u8], after: &[u8]) -> bool {
    let whole = before.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let fraction = after.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let ends_date = matches!(before[..before.len() - whole], [.., b'0'..=b'9', b'-' | b'/']);
    let goes_on = match after[fraction..] {
        [b',', ..] | [b'.', b'0'..=b'9', ..] => fraction != 3,
        [b'-' | b'/' | b':', b'0'..=b'9', ..] => true,
        _ => false,
    };
    whole > 0 && fraction > 0 && !ends_date && !goes_on
}

/// What one separator makes of one line, or of several where quotes join them.
#[derive(Clone, Copy, Default)]
pub struct Line {
    pub span: Span,
    pub width: usize,
    pub role: Role,
    /// The latest among its fields' forms.
    pub form: Form,
}

/// A line, and what its fields hold.
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub line: Line,
    /// Blank lines between it and the row before.
    pub gap: u64,
    pub filled: usize,
    pub lacks_first: bool,
    /// Fields that look like data, not like names, and the years among them.
    pub data: usize,
    pub years: usize,
}

impl Row {
    /// Whether it shows itself a header by the rows below: it has names where most have data.
    pub fn heads(&self, below: impl Iterator<Item = Row>) -> bool {
        const ENOUGH: usize = 8;
        let (mut rows, mut with_data) = (0, 0);
        for row in below.filter(|row| row.line.width > 1).take(ENOUGH) {
            let has_data = row.data > if self.years > 0 { row.years } else { 0 };
            (rows, with_data) = (rows + 1, with_data + usize::from(has_data));
        }
        // One year is more often a value than the name of a column.
        (self.data == 0 || self.data == self.years && self.years > 1) && 2 * with_data > rows
    }
}

/// A number, an amount, a date or a time, or what stands for a missing one.
fn is_data(value: &[u8]) -> bool {
    const WORDS: [&[u8]; 8] = [b"-", b"?", b"na", b"n/a", b"nan", b"null", b"true", b"false"];
    let digits = value.iter().filter(|byte| byte.is_ascii_digit()).count();
    let letters = value.iter().filter(|byte| byte.is_ascii_alphabetic() || **byte >= 0xc0).count();
    digits > letters || WORDS.iter().any(|word| value.eq_ignore_ascii_case(word))
}

fn is_year(value: &[u8]) -> bool {
    matches!(value, [b'1', b'9', a, b] | [b'2', b'0', a, b] if a.is_ascii_digit() && b.is_ascii_digit())
}

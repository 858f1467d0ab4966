//! The syntax of one record: where its fields are, and what they hold.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::MARK;
use crate::kernel::scan::{self, Class, Either};
use crate::kernel::{BLOCK, Kernel, Sink, dispatch};
use crate::span::Span;

/// The separator of a text of one column. A line end is never taken for a separator.
pub const NO_SEPARATOR: u8 = b'\n';

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Syntax {
    pub separator: u8,
    pub trims: bool,
    pub quotes: Quotes,
    /// Inside quotes, it makes the next byte literal. A quote stands for none.
    pub escape: u8,
}

/// Which quotes at the start of a field open it.
#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
pub enum Quotes {
    All,
    None,
    /// All but those that stand alone, as ditto marks do.
    NotDittos,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    #[default]
    Bare,
    Quoted,
    /// Quoted, with doubled quotes.
    Escaped,
    /// Text follows the closing quote, and joins the value.
    Joined,
}

#[derive(Clone, Copy, Default)]
pub struct Field {
    /// The value, or what [`unescape`] makes it from.
    pub span: Span,
    pub form: Form,
    /// Whether a quote in it may have been meant otherwise than it is read.
    pub is_odd: bool,
}

impl Field {
    #[inline(always)]
    fn bare(span: Span) -> Self {
        Self { span, form: Form::Bare, is_odd: false }
    }

    #[inline(always)]
    pub fn is_filled(self) -> bool {
        !self.span.is_empty()
    }

    #[inline(always)]
    pub fn needs_unescaping(self) -> bool {
        self.form >= Form::Escaped
    }
}

#[inline(always)]
pub fn ends_line(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// A quote or a line end.
#[derive(Clone, Copy)]
pub struct Stops;

impl Class for Stops {
    const IS_SET: bool = false;

    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        byte == b'"' || ends_line(byte)
    }

    #[inline(always)]
    fn hits<K: Kernel>(self, kernel: K, block: K::Block) -> K::Hits {
        b'"'.hits(kernel, block) | Either(b'\n', b'\r').hits(kernel, block)
    }
}

/// The bytes that end a field.
impl Class for Syntax {
    const IS_SET: bool = false;

    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        byte == self.separator || ends_line(byte)
    }

    #[inline(always)]
    fn hits<K: Kernel>(self, kernel: K, block: K::Block) -> K::Hits {
        self.separator.hits(kernel, block) | Either(b'\n', b'\r').hits(kernel, block)
    }
}

impl Syntax {
    pub const RFC_4180: Self =
        Self { separator: b',', trims: false, quotes: Quotes::All, escape: b'"' };

    #[inline(always)]
    pub fn is_blank(self, byte: u8) -> bool {
        matches!(byte, b' ' | b'\t' | 0x0b | 0x0c) && byte != self.separator
    }

    pub fn starts_with_mark(self, line: &[u8]) -> bool {
        line.starts_with(MARK) && !MARK.contains(&self.separator)
    }

    #[inline(always)]
    fn trimmed(self, text: &[u8], Span { mut start, mut end }: Span) -> Span {
        while self.trims && start < end && self.is_blank(text[start]) {
            start += 1;
        }
        while self.trims && start < end && self.is_blank(text[end - 1]) {
            end -= 1;
        }
        Span::new(start, end)
    }

    /// Visits each field from `at` on, and all that lies between its separators, for as long as
    /// `visit` says. Returns where the last one ends, or where a quote opens that does not close.
    #[inline(always)]
    pub fn fields<K: Kernel>(
        self,
        kernel: K,
        text: &[u8],
        mut at: usize,
        mut visit: impl FnMut(Field, Span) -> bool,
    ) -> Result<usize, usize> {
        let mut base = at;
        loop {
            // Up to a quote or a line end, each separator ends a bare field.
            let stops = scan::window(kernel, Stops, text, base);
            let before_stop = !stops & stops.wrapping_sub(1);
            let mut separators = scan::window(kernel, self.separator, text, base) & before_stop;
            while separators != 0 {
                let whole = Span::new(at, base + separators.trailing_zeros() as usize);
                if !visit(Field::bare(self.trimmed(text, whole)), whole) {
                    return Ok(whole.end);
                }
                (at, separators) = (whole.end + 1, separators & (separators - 1));
            }
            if stops == 0 && base + BLOCK < text.len() {
                base += BLOCK;
                continue;
            }
            let stop = text.len().min(base + stops.trailing_zeros() as usize);
            let (field, end) = match text.get(stop) {
                Some(b'"') => self.field_with_quote(kernel, text, at, stop).ok_or(stop)?,
                _ => (Field::bare(self.trimmed(text, Span::new(at, stop))), stop),
            };
            if !visit(field, Span::new(at, end)) || text.get(end).is_none_or(|&end| ends_line(end))
            {
                return Ok(end);
            }
            (at, base) = (end + 1, end + 1);
        }
    }

    /// The field that starts at `at` and has its first quote at `quote`, and where it ends.
    #[inline(always)]
    fn field_with_quote<K: Kernel>(
        self,
        kernel: K,
        text: &[u8],
        at: usize,
        quote: usize,
    ) -> Option<(Field, usize)> {
        let may_be_ditto = text.get(quote + 1).is_none_or(|&next| self.has(next));
        let opens = self.quotes == Quotes::All || self.quotes == Quotes::NotDittos && !may_be_ditto;
        if !opens || !self.trimmed(text, Span::new(at, quote)).is_empty() {
            let end = scan::find(kernel, self, text, quote);
            let span = self.trimmed(text, Span::new(at, end));
            return Some((Field { span, form: Form::Bare, is_odd: true }, end));
        }
        let (close, form) = self.closing_quote(kernel, text, quote + 1)?;
        let end = match text.get(close + 1) {
            Some(&byte) if !self.has(byte) => scan::find(kernel, self, text, close + 1),
            _ => close + 1,
        };
        let (value_end, form, is_odd) = match self.trimmed(text, Span::new(close, end)) {
            rest if rest.len() == 1 => (close, form, may_be_ditto),
            rest => (rest.end, Form::Joined, true),
        };
        Some((Field { span: Span::new(quote + 1, value_end), form, is_odd }, end))
    }

    /// The next quote or escape from `at` on, or the end of the text.
    #[inline(always)]
    pub fn find_in_quotes<K: Kernel>(self, kernel: K, text: &[u8], at: usize) -> usize {
        scan::find(kernel, Either(b'"', self.escape), text, at)
    }

    #[inline(always)]
    pub fn closing_quote<K: Kernel>(
        self,
        kernel: K,
        text: &[u8],
        mut at: usize,
    ) -> Option<(usize, Form)> {
        let mut form = Form::Quoted;
        loop {
            at = self.find_in_quotes(kernel, text, at);
            match text[at..] {
                [b'"'] => return Some((at, form)),
                [b'"', next, ..] if next != b'"' => return Some((at, form)),
                [_, _, ..] => (at, form) = (at + 2, Form::Escaped),
                _ => return None,
            }
        }
    }

    /// Writes the value of a field that needs it, which is shorter than its text.
    pub fn unescape(self, text: &[u8], out: &mut Sink) {
        dispatch!(|kernel| {
            let mut at = 0;
            loop {
                let stop = self.find_in_quotes(kernel, text, at);
                out.extend(&text[at..stop]);
                match text[stop..] {
                    [b'"', next, ..] if next != b'"' => return out.extend(&text[stop + 1..]),
                    [_, literal, ..] => out.push(literal),
                    _ => return,
                }
                at = stop + 2;
            }
        })
    }
}

/// The first offset from `at` on that is not a line end.
#[inline(always)]
pub fn skip_line_ends(text: &[u8], mut at: usize) -> usize {
    while text.get(at).is_some_and(|&byte| ends_line(byte)) {
        at += 1;
    }
    at
}

/// Counts `\n`, `\r` and `\r\n` as one each.
pub fn count_line_ends(text: &[u8]) -> u64 {
    dispatch!(|kernel| {
        let (mut total, mut after_return) = (0, 0);
        for at in (0..text.len()).step_by(BLOCK) {
            let returns = scan::window(kernel, b'\r', text, at);
            let feeds = scan::window(kernel, b'\n', text, at) & !(returns << 1 | after_return);
            total += u64::from((returns | feeds).count_ones());
            after_return = returns >> (BLOCK - 1);
        }
        total
    })
}

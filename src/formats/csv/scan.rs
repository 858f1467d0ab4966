//! The syntax of one record: where its fields are, and what they hold.

use crate::kernel::scan::{self, Class, Either};
use crate::kernel::{BLOCK, Kernel, Sink, dispatch};
use crate::span::Span;

/// The separator of a text of one column. A line end is never taken for a separator.
pub const NO_SEPARATOR: u8 = b'\n';

#[derive(Clone, Copy)]
pub struct Syntax {
    pub separator: u8,
    pub trims: bool,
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
}

impl Field {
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
    #[inline(always)]
    pub fn is_blank(self, byte: u8) -> bool {
        matches!(byte, b' ' | b'\t' | 0x0b | 0x0c) && byte != self.separator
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
                if !visit(Field { span: self.trimmed(text, whole), form: Form::Bare }, whole) {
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
                _ => (
                    Field { span: self.trimmed(text, Span::new(at, stop)), form: Form::Bare },
                    stop,
                ),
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
        if !self.trimmed(text, Span::new(at, quote)).is_empty() {
            let end = scan::find(kernel, self, text, quote);
            let span = self.trimmed(text, Span::new(at, end));
            return Some((Field { span, form: Form::Bare }, end));
        }
        let (close, form) = closing_quote(kernel, text, quote + 1)?;
        let end = match text.get(close + 1) {
            Some(&byte) if !self.has(byte) => scan::find(kernel, self, text, close),
            _ => close + 1,
        };
        let field = match self.trimmed(text, Span::new(close, end)) {
            rest if rest.len() == 1 => Field { span: Span::new(quote + 1, close), form },
            rest => Field { span: Span::new(quote + 1, rest.end), form: Form::Joined },
        };
        Some((field, end))
    }
}

#[inline(always)]
fn closing_quote<K: Kernel>(kernel: K, text: &[u8], mut at: usize) -> Option<(usize, Form)> {
    let mut form = Form::Quoted;
    loop {
        at = scan::find(kernel, b'"', text, at);
        match text[at..] {
            [] => return None,
            [_, b'"', ..] => (at, form) = (at + 2, Form::Escaped),
            _ => return Some((at, form)),
        }
    }
}

/// Writes the value of a field that needs it, which is shorter than its text.
pub fn unescape(text: &[u8], out: &mut Sink) {
    dispatch!(|kernel| {
        let mut at = 0;
        loop {
            let quote = scan::find(kernel, b'"', text, at);
            out.extend(&text[at..quote]);
            match &text[quote..] {
                [] => return,
                [_, b'"', ..] => out.push(b'"'),
                [_, rest @ ..] => return out.extend(rest),
            }
            at = quote + 2;
        }
    })
}

/// Where a joined field's quotes close, if that is on a later line and more than white space
/// follows. That quote surely opens another field, so this one's own is missing.
#[cold]
pub fn stolen_quote(text: &[u8], field: Span) -> Option<usize> {
    let (close, _) = dispatch!(|kernel| closing_quote(kernel, text, field.start))?;
    let spans_lines = text[field.start..close].iter().any(|&byte| ends_line(byte));
    (spans_lines && !text[close + 1..field.end].trim_ascii().is_empty()).then_some(close)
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

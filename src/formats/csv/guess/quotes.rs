//! Quotes that were probably not meant as they are read.

use memchr::memmem;

use crate::formats::csv::Record;
use crate::formats::csv::scan::{Field, Form, Quotes, Syntax, ends_line, skip_line_ends};
use crate::kernel::dispatch;
use crate::span::Span;

/// Visits the fields of a record, and gives where it ends.
fn each_field(syntax: Syntax, text: &[u8], at: usize, mut visit: impl FnMut(Field)) -> usize {
    let end = dispatch!(|kernel| syntax.fields(kernel, text, at, |field, _| {
        visit(field);
        true
    }));
    end.unwrap_or(text.len())
}

/// The first opening quote that has lost its own closing one, and the one that it took: that is on
/// a later line, and more than white space follows it, so it surely opens another field.
pub fn lost_quote(syntax: Syntax, text: &[u8], start: usize) -> Option<Span> {
    let mut lost = None;
    each_field(syntax, text, start, |Field { span, form, .. }| {
        if form == Form::Joined
            && lost.is_none()
            && let Some((close, _)) =
                dispatch!(|kernel| syntax.closing_quote(kernel, text, span.start))
            && text[span.start..close].iter().any(|&byte| ends_line(byte))
            && !text[close + 1..span.end].trim_ascii().is_empty()
        {
            lost = Some(Span::new(span.start, close));
        }
    });
    lost
}

/// Whether white space stands before a quote that seems meant to open a field, as in `a, "b, c"`.
/// One that closes before more text, as in `a, "Al" Jones`, is more likely part of that text.
pub fn has_padded_quote(text: &[u8], record: &Record) -> bool {
    let (syntax, mut is_found) = (record.syntax, false);
    each_field(syntax, text, record.span.start, |Field { span, form, is_odd }| {
        let value = span.of(text);
        let quote = value.iter().take_while(|&&byte| syntax.is_blank(byte)).count();
        if form == Form::Bare && is_odd && quote > 0 && value.get(quote) == Some(&b'"') {
            let close = dispatch!(|kernel| syntax.closing_quote(kernel, value, quote + 1));
            is_found |= close.is_none_or(|(close, _)| value[close + 1..].trim_ascii().is_empty());
        }
    });
    is_found
}

pub fn has_backslash_quote(text: &[u8]) -> bool {
    memmem::find(text, b"\\\"").is_some()
}

/// Whether a quote after a backslash, inside quotes, is followed by one that is out of place.
/// `"C:\dir\"` is not.
pub fn seems_escaped(text: &[u8], record: &Record) -> bool {
    if !has_backslash_quote(record.span.of(text)) {
        return false;
    }
    let (mut has_escape, mut is_misplaced) = (false, false);
    each_field(record.syntax, text, record.span.start, |Field { span, form, is_odd }| {
        let with_closing_quote = &text[span.start..text.len().min(span.end + 1)];
        has_escape |= form != Form::Bare && has_backslash_quote(with_closing_quote);
        is_misplaced |= has_escape && is_odd && matches!(form, Form::Bare | Form::Joined);
    });
    let is_open = |quote| has_escape || has_backslash_quote(&text[quote..record.span.end]);
    is_misplaced || record.open_quote.is_some_and(is_open)
}

/// Whether taking the quotes that stand alone as text gives another reading, in which each line is
/// a record of the usual width.
pub fn has_ditto_marks(text: &[u8], record: &Record, usual_width: usize) -> bool {
    let (text, mut at) = (&text[..record.span.end], record.span.start);
    let (mut has_bare, mut has_lone_quote) = (false, false);
    each_field(record.syntax, text, at, |field| {
        has_bare |= field.form == Form::Bare;
        has_lone_quote |= field.form == Form::Quoted && field.is_odd;
    });
    // Whoever quotes every field means these too.
    if !has_bare || !has_lone_quote {
        return false;
    }
    let syntax = Syntax { quotes: Quotes::NotDittos, ..record.syntax };
    while at < text.len() {
        let (mut width, mut has_value, mut has_stray_quote) = (0, false, false);
        let end = each_field(syntax, text, at, |field| {
            width += 1;
            has_value |= !field.is_odd && !field.span.of(text).trim_ascii().is_empty();
            has_stray_quote |= field.is_odd && field.span.len() > 1;
        });
        if width != usual_width || !has_value || has_stray_quote {
            return false;
        }
        at = skip_line_ends(text, end);
    }
    true
}

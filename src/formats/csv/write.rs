//! Writing a field so that the reader gets it back.

use super::guess::sample::is_comment;
use super::prologue::{HINT, hint, is_type_line, may_become_hint, may_have_signature};
use super::scan::{Stops, ends_line};
use super::{END_OF_FILE, MARK};
use crate::formats::charset::{Charset, Encoder};
use crate::kernel::scan::{self, Class};
use crate::kernel::{Kernel, Room, Sink, dispatch};

#[derive(Clone, Copy)]
pub struct Style {
    pub separator: u8,
    pub newline: &'static [u8],
    /// Whether to write a text that a spreadsheet would run, as it is.
    pub allows_formulas: bool,
    /// Whether it will be read with a header.
    pub has_header: bool,
    pub charset: Option<Charset>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            separator: b',',
            newline: b"\r\n",
            allows_formulas: false,
            has_header: false,
            charset: None,
        }
    }
}

/// The bytes that only a quoted field can hold.
impl Class for Style {
    const IS_SET: bool = false;

    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        byte == self.separator || Stops.has(byte)
    }

    #[inline(always)]
    fn hits<K: Kernel>(self, kernel: K, block: K::Block) -> K::Hits {
        self.separator.hits(kernel, block) | Stops.hits(kernel, block)
    }
}

/// The most that [`Style::write_field`] writes, with a separator.
pub fn room_for(value: &[u8]) -> usize {
    let quotes = if value.len() <= 256 { value.len() } else { crate::text::count(value, b"\"") };
    value.len() + quotes + ",\"'\"".len()
}

impl Style {
    /// Whether a string needs a `'` in front to stay text in a spreadsheet.
    #[inline(always)]
    pub fn must_defuse(self, value: &[u8]) -> bool {
        !self.allows_formulas
            && match value {
                [b'+' | b'-', rest @ ..] => !self.is_number(rest),
                [b'=' | b'@' | b'\t' | b'\r', ..] => true,
                _ => false,
            }
    }

    /// Digits with at most a decimal mark and an exponent. Where a comma parts no fields, it is a
    /// decimal mark too.
    fn is_number(self, text: &[u8]) -> bool {
        let are_digits = |part: &[u8]| part.iter().all(u8::is_ascii_digit);
        let is_mark = |&byte: &u8| byte == b'.' || byte == b',' && self.separator != b',';
        let mut parts = text.splitn(2, |byte| matches!(byte, b'e' | b'E'));
        let mantissa = parts.next().unwrap_or_default();
        let has_sound_exponent = parts.next().is_none_or(|exponent| {
            let ([b'+' | b'-', digits @ ..] | digits) = exponent;
            !digits.is_empty() && are_digits(digits)
        });
        has_sound_exponent
            && mantissa.iter().any(u8::is_ascii_digit)
            && mantissa.splitn(2, is_mark).all(are_digits)
    }

    /// Whether a line that starts with this field, bare, would not be read as it is meant. `is_alone`
    /// tells that its record has no other field, and `is_first` that it starts the text.
    #[inline(always)]
    pub fn misleads(self, value: &[u8], is_alone: bool, is_first: bool) -> bool {
        self.has_header && value.len() > 1 && is_comment(value, self.separator)
            || value.starts_with(MARK)
            || is_alone && value.iter().all(|&byte| byte == END_OF_FILE)
            || is_first && self.misleads_at_start(value, is_alone)
    }

    fn misleads_at_start(self, value: &[u8], is_alone: bool) -> bool {
        let separator = [self.separator];
        let after = if is_alone { self.newline } else { &separator };
        let mut start = [0; HINT + 1];
        let bytes = value.iter().chain(after);
        let len = start.iter_mut().zip(bytes).map(|(slot, &byte)| *slot = byte).count();
        let start = &start[..len];
        // Letters of another charset may have the bytes of a mark, as `ÿþ` has.
        let mut room = Room::<128>::new();
        let mut encoded = room.sink();
        if let Some(charset) = self.charset.filter(|charset| charset.mark().is_empty()) {
            Encoder::new(charset, start, true).step(&mut encoded);
        }
        may_have_signature(start)
            || !encoded.written().is_empty() && may_have_signature(encoded.written())
            || hint(start).is_some()
            || may_become_hint(start)
            || self.has_header && start == b"#TYPE " && is_type_line(value) != Some(false)
    }

    /// Whether the quotes around the value would stand alone, as ditto marks do.
    #[inline(always)]
    pub fn may_look_like_dittos(self, value: &[u8]) -> bool {
        value.first().is_some_and(|&byte| byte == self.separator || ends_line(byte))
    }

    #[inline(always)]
    pub fn write_field(self, value: &[u8], defuses: bool, must_quote: bool, out: &mut Sink) {
        dispatch!(|kernel| {
            let is_quoted = must_quote
                || scan::find(kernel, self, value, 0) < value.len()
                || defuses && self.separator == b'\'';
            if is_quoted {
                out.push(b'"');
            }
            if defuses {
                out.push(b'\'');
            }
            if !is_quoted {
                return out.extend(value);
            }
            let mut at = 0;
            while at <= value.len() {
                let quote = scan::find(kernel, b'"', value, at);
                out.extend(&value[at..quote]);
                out.fill(b'"', if quote < value.len() { 2 } else { 1 });
                at = quote + 1;
            }
        })
    }
}

//! Strings in quotes.

use super::style::{Escape, Style};
use crate::formats::json::stride::{STRIDE, Stride};
use crate::kernel::rewrite::Short;
use crate::kernel::{ByteSet, Kernel, Sink, dispatch, scan};
use crate::utf8;

/// The quotes and the suffix.
pub const MARGIN: usize = 3;

const ALWAYS: ByteSet = ByteSet::range(0, 0x1f).union(&ByteSet::of(b"\"\\"));
const WIDE: ByteSet = ByteSet::range(0x80, 0xff);

/// The bytes that need a look: before the text is known to be valid UTF-8, and after.
fn stops(escape: Escape) -> &'static [ByteSet; 2] {
    const fn with(more: &[u8]) -> ByteSet {
        ALWAYS.union(&ByteSet::of(more))
    }
    match escape {
        Escape::Least => &const { [ALWAYS.union(&WIDE), ALWAYS] },
        Escape::Ascii => &const { [with(b"\x7f").union(&WIDE); 2] },
        // U+2028 and U+2029 start with 0xE2.
        Escape::Html => &const { [with(b"<>&").union(&WIDE), with(b"<>&\xe2")] },
        Escape::Cjson => &const { [with(b"\x7f"); 2] },
        Escape::CjsonWithSlash => &const { [with(b"\x7f/"); 2] },
    }
}

/// For each ASCII byte that some style escapes.
static ESCAPES: [Short; 128] = {
    let (mut escapes, mut byte) = ([Short::of(b""); 128], 0);
    while byte < 128 {
        escapes[byte as usize] = match byte {
            b'"' | b'\\' | b'/' => Short::of(&[b'\\', byte]),
            8 => Short::of(b"\\b"),
            12 => Short::of(b"\\f"),
            b'\n' => Short::of(b"\\n"),
            b'\r' => Short::of(b"\\r"),
            b'\t' => Short::of(b"\\t"),
            _ => Short::of(&unicode_escape(byte as u16)),
        };
        byte += 1;
    }
    escapes
};

const fn unicode_escape(unit: u16) -> [u8; 6] {
    const fn digit(value: u16) -> u8 {
        b"0123456789abcdef"[value as usize % 16]
    }
    [b'\\', b'u', digit(unit >> 12), digit(unit >> 8), digit(unit >> 4), digit(unit)]
}

pub enum Progress {
    Done,
    /// Go on with [`Quoter::resume`].
    More,
    /// Invalid UTF-8 starts at this offset.
    Invalid(usize),
}

/// Writes any string, into as many sinks as that takes.
pub struct Quoter<'t> {
    text: &'t [u8],
    at: usize,
    escape: Escape,
    replaces_invalid: bool,
    suffix: u8,
    /// Known from the first byte that is not ASCII on.
    is_valid: Option<bool>,
}

impl<'t> Quoter<'t> {
    /// What `resume` needs to get on: a stride of the longest escapes, and one more copy.
    pub const ROOM: usize = STRIDE * (Short::CAPACITY + 1);

    pub fn new(text: &'t [u8], style: &Style, suffix: u8) -> Self {
        let Style { escape, replaces_invalid, .. } = *style;
        Self { text, at: 0, escape, replaces_invalid, suffix, is_valid: None }
    }

    fn stops(&self) -> &'static ByteSet {
        &stops(self.escape)[usize::from(self.is_valid == Some(true))]
    }

    fn is_at_wide(&self) -> bool {
        self.text.get(self.at).is_some_and(|byte| !byte.is_ascii())
    }

    /// Gives the offset of invalid UTF-8 that is not to be replaced.
    fn validate(&mut self) -> Option<usize> {
        let valid = self.at + utf8::valid_len(&self.text[self.at..]);
        self.is_valid = Some(valid == self.text.len());
        (valid < self.text.len() && !self.replaces_invalid).then_some(valid)
    }

    /// Writes up to the first escape. Needs room for the text and [`MARGIN`].
    #[inline]
    pub fn start(&mut self, out: &mut Sink) -> Progress {
        let text = self.text;
        let find = |stops, from| dispatch!(|kernel| scan::find(kernel, stops, text, from));
        self.at = find(self.stops(), 0);
        if self.is_at_wide() {
            if let Some(invalid) = self.validate() {
                return Progress::Invalid(invalid);
            }
            self.at = find(self.stops(), self.at);
        }
        out.push(b'"');
        out.extend(&text[..self.at]);
        if self.at < text.len() { Progress::More } else { self.finish(out) }
    }

    fn finish(&self, out: &mut Sink) -> Progress {
        out.extend_prefix(&[b'"', self.suffix], 2);
        Progress::Done
    }

    pub fn resume(&mut self, out: &mut Sink) -> Progress {
        while out.spare() >= Self::ROOM {
            if self.at == self.text.len() {
                return self.finish(out);
            } else if !self.is_at_wide() || !self.stops().contains(self.text[self.at]) {
                let (rest, stops) = (&self.text[self.at..], *self.stops());
                self.at += dispatch!(|kernel| out.in_registers(
                    #[inline(always)]
                    |out| write_strides(kernel, rest, stops, out)
                ));
            } else if self.is_valid.is_some() {
                self.at += write_wide(&self.text[self.at..], self.escape, out);
            } else if let Some(invalid) = self.validate() {
                return Progress::Invalid(invalid);
            }
        }
        Progress::More
    }
}

/// Writes until the room or the text ends, or a stop is not ASCII. Gives the bytes read.
#[inline(always)]
fn write_strides<K: Kernel>(kernel: K, text: &[u8], set: ByteSet, out: &mut Sink) -> usize {
    let (mut at, mut padded) = (0, None);
    while at < text.len() && out.spare() >= Quoter::ROOM {
        let (stride, len) = (Stride::new(&text[at..], &mut padded), STRIDE.min(text.len() - at));
        let (mut stops, mut read) = (stride.stops(kernel, &set) & u64::MAX >> (STRIDE - len), 0);
        while stops != 0 {
            let stop = stops.trailing_zeros() as usize;
            out.extend_prefix(stride.from(read), stop - read);
            match ESCAPES.get(usize::from(stride.from(stop)[0])) {
                Some(escape) => escape.write(out),
                None => return at + stop,
            }
            (read, stops) = (stop + 1, stops & (stops - 1));
        }
        out.extend_prefix(stride.from(read), len - read);
        at += len;
    }
    at
}

/// Writes the first character, or U+FFFD for what is none. Returns the bytes that it stands for.
#[inline(always)]
fn write_wide(text: &[u8], escape: Escape, out: &mut Sink) -> usize {
    let (character, len) = utf8::decode(text, 0, false)
        .and_then(|(code, len)| Some((char::from_u32(code)?, len)))
        .unwrap_or_else(|| (char::REPLACEMENT_CHARACTER, invalid_len(text)));
    let ends_line = matches!(character, '\u{2028}' | '\u{2029}');
    if escape == Escape::Ascii || escape == Escape::Html && ends_line {
        for &mut unit in character.encode_utf16(&mut [0; 2]) {
            out.extend_prefix(&unicode_escape(unit), 6);
        }
    } else {
        let (bytes, count) = utf8::encode(character.into());
        out.extend_prefix(&bytes, count);
    }
    len
}

/// How many bytes one U+FFFD replaces, at the start of a text that is invalid there.
fn invalid_len(text: &[u8]) -> usize {
    text[..text.len().min(4)].utf8_chunks().next().map_or(0, |chunk| chunk.invalid().len())
}

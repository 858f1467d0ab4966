//! Strings in quotes.

use super::style::{Escape, Style};
use crate::formats::json::invalid_len;
use crate::kernel::rewrite::{self, Pause, Rewrite, Short};
use crate::kernel::{ByteSet, Kernel, Sink, dispatch, scan};
use crate::utf8;

const SHORT: usize = 16;
/// The quotes and the suffix.
pub const MARGIN: usize = 3;
/// What [`write_short`] needs.
pub const SHORT_ROOM: usize = SHORT + MARGIN;

/// Writes a short string that needs no escape, and `suffix` after it. False for any other.
#[inline(always)]
pub fn write_short(text: &[u8], escape: Escape, suffix: u8, out: &mut Sink) -> bool {
    let len = text.len();
    // Four pieces that may overlap, and where each starts.
    let (pieces, starts) = match len {
        _ if escape == Escape::Html => return false,
        1..4 => ([[text[0], text[len / 2], text[len - 1], b' ']; 4], [0; 4]),
        4..=SHORT => {
            let starts = [0, 4.min(len - 4), 8.min(len - 4), len - 4];
            let four = |at: usize| text[at..].first_chunk().copied().unwrap_or([0; 4]);
            ([four(0), four(starts[1]), four(starts[2]), four(starts[3])], starts)
        }
        _ => return false,
    };
    let slash = if escape == Escape::CjsonWithSlash { b'/' } else { b'"' };
    let [low, high]: [u64; 2] = bytemuck::cast(pieces);
    if may_need_escape(low, slash) | may_need_escape(high, slash) {
        return false;
    }
    out.push(b'"');
    out.extend_prefix(&pieces[0], starts[1]);
    out.extend_prefix(&pieces[1], starts[2] - starts[1]);
    out.extend_prefix(&pieces[2], starts[3] - starts[2]);
    out.extend_prefix(&pieces[3], len - starts[3]);
    out.extend_prefix(&[b'"', suffix], 2);
    true
}

/// Whether any of eight bytes is not printable ASCII, or is a quote, a backslash or `other`.
#[inline(always)]
fn may_need_escape(word: u64, other: u8) -> bool {
    let each = |byte: u8| u64::from(byte) * 0x0101_0101_0101_0101;
    // Each term sets the top bit of a byte that it looks for. Only such a byte disturbs the next.
    let equal = |byte: u8| (word ^ each(byte)).wrapping_sub(each(1));
    let unprintable = word | word.wrapping_add(each(1)) | word.wrapping_sub(each(b' '));
    (unprintable | equal(b'"') | equal(b'\\') | equal(other)) & each(0x80) != 0
}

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

pub enum Start<'t> {
    /// The string needed no escape, and is written.
    Done,
    Escaping(Quoter<'t>),
    /// Invalid UTF-8 starts at this offset.
    Invalid(usize),
}

/// Writes a string up to its first escape. Needs room for the text and [`MARGIN`].
#[inline(always)]
pub fn start_string<'t>(text: &'t [u8], style: &Style, suffix: u8, out: &mut Sink) -> Start<'t> {
    let (escape, [unchecked, checked]) = (style.escape, stops(style.escape));
    let find = |stops, from| dispatch!(|kernel| scan::find(kernel, stops, text, from));
    let (mut stops, mut at) = (unchecked, find(unchecked, 0));
    if at < text.len() && style.cjson.is_none() {
        let valid = at + utf8::valid_len(&text[at..]);
        if valid == text.len() {
            (stops, at) = (checked, find(checked, at));
        } else if !style.replaces_invalid {
            return Start::Invalid(valid);
        }
    }
    out.push(b'"');
    out.extend(&text[..at]);
    if at < text.len() {
        return Start::Escaping(Quoter {
            text,
            stops,
            escape,
            suffix,
            rewrite: Rewrite::from(at),
            wide: None,
        });
    }
    out.extend_prefix(&[b'"', suffix], 2);
    Start::Done
}

/// Writes the rest of a string, into as many sinks as that takes.
pub struct Quoter<'t> {
    text: &'t [u8],
    stops: &'static ByteSet,
    escape: Escape,
    suffix: u8,
    rewrite: Rewrite,
    /// Where it is, while it goes by characters.
    wide: Option<usize>,
}

impl Quoter<'_> {
    /// What it needs to get on.
    pub const ROOM: usize = rewrite::ROOM;

    /// Whether it has finished.
    pub fn write(&mut self, out: &mut Sink) -> bool {
        dispatch!(|kernel| self.write_with(kernel, out))
    }

    #[inline(always)]
    fn write_with<K: Kernel>(&mut self, kernel: K, out: &mut Sink) -> bool {
        let (text, stops) = (self.text, self.stops);
        let escaped = |at: usize| ESCAPES.get(usize::from(text[at])).copied();
        while out.spare() >= Self::ROOM {
            match self.wide {
                Some(at) if text.get(at).is_some_and(|byte| !byte.is_ascii()) => {
                    self.wide = Some(at + write_wide(&text[at..], self.escape, out));
                }
                Some(at) => (self.rewrite, self.wide) = (Rewrite::from(at), None),
                None => match self.rewrite.resume::<K, false>(kernel, stops, text, out, escaped) {
                    Pause::Declined(at) => self.wide = Some(at),
                    Pause::Full => break,
                    // The last block has not used all its room.
                    Pause::Finished => {
                        out.extend_prefix(&[b'"', self.suffix], 2);
                        return true;
                    }
                },
            }
        }
        false
    }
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

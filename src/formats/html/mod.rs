//! Character references, as the HTML standard writes and reads them in text.

mod names;

use crate::kernel::ByteSet;
use crate::kernel::rewrite::{Pause, Rewrite, Short};
use crate::kernel::{Sink, dispatch};
use crate::utf8::Output;

/// The bytes that escaping replaces.
pub const SPECIAL: ByteSet = ByteSet::of(b"&<>\"'");

/// By the low five bits of each special byte, which differ.
static ESCAPES: [Short; 32] = {
    let mut escapes = [Short::of(b""); 32];
    escapes[b'&' as usize % 32] = Short::of(b"&amp;");
    escapes[b'<' as usize % 32] = Short::of(b"&lt;");
    escapes[b'>' as usize % 32] = Short::of(b"&gt;");
    escapes[b'"' as usize % 32] = Short::of(b"&quot;");
    escapes[b'\'' as usize % 32] = Short::of(b"&#39;");
    escapes
};

/// Goes on writing the text, escaped, until it ends or the room does.
pub fn escape(progress: &mut Rewrite, text: &[u8], out: &mut Sink) -> Pause {
    let reference = |at: usize| Some(ESCAPES[usize::from(text[at]) % 32]);
    dispatch!(|kernel| progress.resume::<_, false>(kernel, &SPECIAL, text, out, reference))
}

/// Writes the text with each reference replaced by what it stands for.
pub fn unescape(text: &[u8], out: &mut Output) {
    let mut copied = 0;
    for at in memchr::memchr_iter(b'&', text) {
        let (body, mut room) = (&text[at + 1..], [0; 4]);
        let found = match body {
            [b'#', ..] => numeric(body).map(|(c, len)| (c.encode_utf8(&mut room).as_bytes(), len)),
            _ => named(body),
        };
        if let Some((meaning, len)) = found {
            out.put(&text[copied..at]);
            out.put(meaning);
            copied = at + 1 + len;
        }
    }
    out.put(&text[copied..]);
}

/// What the longest name at the start stands for, and its length. A few old names need no `;`.
fn named(body: &[u8]) -> Option<(&'static [u8], usize)> {
    let letters = body.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let closed = (body.get(letters) == Some(&b';')).then_some(letters + 1);
    let mut lengths = closed.into_iter().chain((2..=letters.min(names::LONGEST_OPEN)).rev());
    lengths.find_map(|len| Some((names::meaning(&body[..len])?, len)))
}

/// The character of a reference that starts with `#`, and its length.
fn numeric(body: &[u8]) -> Option<(char, usize)> {
    let (radix, start) = if matches!(body.get(1), Some(b'x' | b'X')) { (16, 2) } else { (10, 1) };
    let digits = body[start..].iter().map_while(|&byte| char::from(byte).to_digit(radix));
    let (code, end) = digits.fold((0_u32, start), |(code, end), digit| {
        (code.saturating_mul(radix).saturating_add(digit), end + 1)
    });
    (end > start).then(|| (character(code), end + usize::from(body.get(end) == Some(&b';'))))
}

fn character(code: u32) -> char {
    /// Old pages name these by their bytes in Windows-1252.
    const FROM_128: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž',
        '\u{8f}', '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}',
        'ž', 'Ÿ',
    ];
    match code {
        0 => char::REPLACEMENT_CHARACTER,
        0x80..0xa0 => FROM_128[code as usize - 0x80],
        _ => char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER),
    }
}

//! Noticing UTF-16 and UTF-32 that have no mark.

use crate::formats::charset::Charset;
use crate::formats::csv::Cause;
use crate::formats::csv::scan::{ends_line, skip_line_ends};

/// So many bytes show whether a text is UTF-16.
pub const UTF_16_SAMPLE: usize = 256;

/// Whether the first line could be UTF-16 that is read as bytes, unless it takes more to tell.
pub fn may_be_wide(text: &[u8], separator: u8) -> Option<bool> {
    let text = &text[skip_line_ends(text, 0)..];
    let (line, end) = text.split_at(memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len()));
    if line.iter().any(|&byte| byte < b' ' && byte != b'\t' && byte != separator) {
        return Some(true);
    }
    match end {
        [] => None,
        _ if line.contains(&separator) => Some(false),
        [b'\r'] => None,
        // Half of a character may look like a line end.
        [b'\r', next, ..] if *next != b'\n' => Some(true),
        _ => Some(simdutf8::basic::from_utf8(line).is_err()),
    }
}

/// The fault, if the start of a text shows that it is UTF-16 or UTF-32 with no mark.
pub fn unmarked_wide(text: &[u8]) -> Option<Cause> {
    let text = &text[..text.len().min(UTF_16_SAMPLE)];
    memchr::memchr(0, text)?;
    let has_zero_half = |quad: &[u8; 4]| matches!(quad, [1..=255, _, 0, 0] | [0, 0, _, 1..=255]);
    let quads = text.as_chunks::<4>().0;
    if quads.len() >= 3 && quads.iter().all(has_zero_half) {
        return Some(Cause::Utf32);
    }
    let pairs = text.as_chunks::<2>().0;
    let line_ends = text.iter().filter(|&&byte| ends_line(byte)).count();
    let zeros = text.iter().filter(|&&byte| byte == 0).count();
    let has_high_byte_at = |side: usize| {
        let is_latin = |pair: &&[u8; 2]| pair[side] == 0 && pair[1 - side] != 0;
        let latin = || pairs.iter().filter(is_latin);
        // In other scripts, only the line ends and the separators have a zero.
        let wide_ends = latin().filter(|pair| ends_line(pair[1 - side])).count();
        pairs.len() >= 3 && pairs.iter().take(8).all(|pair| is_latin(&pair))
            || zeros >= 2 && 4 * latin().count() >= 3 * zeros && 2 * wide_ends > line_ends
    };
    let charset = [(1, Charset::UTF_16LE), (0, Charset::UTF_16BE)];
    let found = charset.into_iter().find(|&(side, _)| has_high_byte_at(side));
    found.map(|(_, charset)| Cause::UnmarkedUtf16(charset))
}

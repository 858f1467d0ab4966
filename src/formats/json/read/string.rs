//! Strings that have escapes.

use super::fault::Cause;
use super::options::Options;
use crate::formats::json::stride::{STRIDE, Stride};
use crate::kernel::bulk::hex_value;
use crate::kernel::{ByteSet, Kernel, dispatch, scan};
use crate::utf8;

/// What ends a run of bytes that stand for themselves.
pub const STOPS: ByteSet = ByteSet::range(0, 0x1f).union(&ByteSet::of(b"\"\\"));

/// The room for a stride: each run in it is copied with the bytes that follow.
const STEP: usize = 2 * STRIDE + 8;

/// What each letter after a backslash stands for, or zero.
static SHORT_ESCAPES: [u8; 256] = {
    let (letters, bytes) = (b"\"\\/bfnrt", b"\"\\/\x08\x0c\n\r\t");
    let (mut table, mut index) = ([0; 256], 0);
    while index < letters.len() {
        table[letters[index] as usize] = bytes[index];
        index += 1;
    }
    table
};

/// The bytes of a string that have been read, and those written, when the room ran out.
#[derive(Clone, Copy, Default)]
pub struct Progress(usize, usize);

pub enum Unescaped {
    Done { end: usize, len: usize },
    Full(Progress),
    Bad { at: usize, cause: Cause },
}

/// Writes the content of the string whose opening quote is at `quote`.
#[inline(never)]
pub fn unescape(
    text: &[u8],
    quote: usize,
    from: Progress,
    options: Options,
    out: &mut [u8],
) -> Unescaped {
    dispatch!(|kernel| unescape_with(kernel, text, quote, from, &options, out))
}

#[inline(always)]
fn unescape_with<K: Kernel>(
    kernel: K,
    text: &[u8],
    quote: usize,
    Progress(read, mut len): Progress,
    options: &Options,
    out: &mut [u8],
) -> Unescaped {
    // The stride starts at `at`, and `read` of its bytes are done.
    let (mut at, mut read, mut padded) = (quote + 1 + read, 0, None);
    loop {
        let Some(room) = out[len..].first_chunk_mut::<STEP>() else {
            return Unescaped::Full(Progress(at + read - quote - 1, len));
        };
        // Zeros are stops, so the end of the text is one.
        let stride = Stride::new(&text[at..], &mut padded);
        let (mut stops, mut written) = (stride.stops(kernel, &STOPS), 0);
        loop {
            room[written..][..STRIDE].copy_from_slice(stride.from(read));
            stops &= u64::MAX.unbounded_shl(read as u32);
            if stops == 0 {
                break;
            }
            let stop = stops.trailing_zeros() as usize;
            let &[byte, letter, ..] = stride.from(stop);
            written = (written + stop - read) % STRIDE;
            if let (b'\\', short @ 1..) = (byte, SHORT_ESCAPES[usize::from(letter)]) {
                room[written] = short;
                (read, written) = (stop + 2, written + 1);
                continue;
            }
            let (code, width) = match special(&text[at + stop..], options) {
                Ok(Some(character)) => character,
                Ok(None) => return Unescaped::Done { end: at + stop + 1, len: len + written },
                Err(cause @ Cause::OpenString) => return Unescaped::Bad { at: quote, cause },
                Err(cause) => {
                    let at = at + stop;
                    return Unescaped::Bad { at, cause: blame(&text[at..], cause, options) };
                }
            };
            let (bytes, count) = utf8::encode(code);
            room[written..][..bytes.len()].copy_from_slice(&bytes);
            (read, written) = (stop + width, written + count);
        }
        len += written + STRIDE.saturating_sub(read);
        (at, read) = (at + STRIDE, read.saturating_sub(STRIDE));
    }
}

/// Checks a string from `at` on. Gives the offset of its closing quote, or of its fault.
#[inline(never)]
pub fn valid_end(text: &[u8], mut at: usize, options: Options) -> (usize, Option<Cause>) {
    dispatch!(|kernel| loop {
        if text.get(at) != Some(&b'\\') {
            at = scan::find(kernel, &STOPS, text, at);
        }
        match special(&text[at..], &options) {
            Ok(Some((_, width))) => at += width,
            Ok(None) => break (at, None),
            Err(cause) => break (at, Some(blame(&text[at..], cause, &options))),
        }
    })
}

/// A line that ends here, or inside the escape that starts here, has most likely been cut short.
#[cold]
fn blame(rest: &[u8], cause: Cause, options: &Options) -> Cause {
    const LONGEST_ESCAPE: usize = r"\ud83d\ude00".len();
    let end = rest.iter().take(LONGEST_ESCAPE).position(|byte| matches!(byte, b'\n' | b'\r'));
    let is_cut = end.is_some_and(|end| special(&rest[..end], options) == Err(Cause::OpenString));
    if is_cut { Cause::CutString } else { cause }
}

/// The character that starts with one of [`STOPS`] and its width, or none for the closing quote.
#[inline(always)]
pub fn special(text: &[u8], options: &Options) -> Result<Option<(u32, usize)>, Cause> {
    match *text {
        [b'"', ..] => Ok(None),
        [b'\\', b'u', ..] => unicode_escape(text, options).map(Some),
        [] | [b'\\'] => Err(Cause::OpenString),
        [b'\\', letter, ..] => match SHORT_ESCAPES[usize::from(letter)] {
            0 => Err(Cause::BadEscape),
            byte => Ok(Some((byte.into(), 2))),
        },
        [control @ 1..=0x1f, ..] if options.is_cjson() => Ok(Some((control.into(), 1))),
        _ => Err(Cause::ControlCharacter),
    }
}

#[inline]
fn unicode_escape(text: &[u8], options: &Options) -> Result<(u32, usize), Cause> {
    let first = code_unit(text)?;
    if !(0xd800..0xe000).contains(&first) {
        return Ok((first, 6));
    }
    match (first < 0xdc00).then(|| code_unit(&text[6..])) {
        Some(Ok(low @ 0xdc00..0xe000)) => Ok((0x10000 + ((first & 0x3ff) << 10 | low & 0x3ff), 12)),
        Some(Err(Cause::OpenString)) => Err(Cause::OpenString),
        _ if options.replaces_invalid => Ok((char::REPLACEMENT_CHARACTER.into(), 6)),
        _ => Err(Cause::LoneSurrogate),
    }
}

/// The value of a `\uXXXX` at the start of the text.
#[inline]
fn code_unit(text: &[u8]) -> Result<u32, Cause> {
    match text {
        [b'\\', b'u', digits @ ..] => {
            let add = |unit: i32, &byte: &u8| unit << 4 | hex_value(byte);
            match digits.first_chunk::<4>() {
                Some(four) => four.iter().fold(0, add).try_into().or(Err(Cause::BadUnicodeEscape)),
                None if digits.iter().all(u8::is_ascii_hexdigit) => Err(Cause::OpenString),
                None => Err(Cause::BadUnicodeEscape),
            }
        }
        [] | [b'\\'] => Err(Cause::OpenString),
        _ => Err(Cause::BadUnicodeEscape),
    }
}

//! From a file's bytes to its text: marks, charsets, and files that are no text.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::Cause;
use super::scan::{ends_line, skip_line_ends};
use crate::formats::charset::{Charset, Decoder, UTF_32_MARKS, ascii_len, guess};

/// A guess at the charset rests on so many bytes, from the first that is not ASCII.
const GUESS_SAMPLE: usize = 64 << 10;
/// So many bytes show whether a text is UTF-16.
pub const UTF_16_SAMPLE: usize = 256;
const ESCAPE: u8 = 0x1b;

/// What files start with that cannot be read.
fn signatures() -> [(&'static [u8], Cause); 6] {
    [
        (UTF_32_MARKS[0], Cause::Utf32),
        (UTF_32_MARKS[1], Cause::Utf32),
        (b"PK\x03\x04", Cause::Binary("a zip archive or a workbook, such as .xlsx or .ods")),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", Cause::Binary("an .xls workbook or another Office file")),
        (b"\x1f\x8b\x08", Cause::Binary("a gzip archive")),
        (b"%PDF-", Cause::Binary("a PDF document")),
    ]
}

/// Whether the bytes start with a mark or a signature, or could if there were more.
pub fn may_have_signature(start: &[u8]) -> bool {
    let marks = [Charset::UTF_8, Charset::UTF_16LE, Charset::UTF_16BE].map(Charset::mark);
    let agrees = |known: &[u8]| known.iter().zip(start).all(|(a, b)| a == b);
    marks.into_iter().any(agrees) || signatures().iter().any(|(known, _)| agrees(known))
}

#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
enum Mode {
    /// UTF-8, or anything else, passes through.
    Bytes,
    /// The charset is to be guessed, and all has been ASCII so far.
    Auto,
    Converting,
    Refusing,
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Transcoder {
    mode: Mode,
    has_started: bool,
    charset: Charset,
    /// Which of the [`signatures`] is refused.
    signature: u8,
    /// What the next bytes depend on: the last of the ASCII before a guess, or the last escape
    /// sequence of ISO-2022-JP.
    context: [u8; 3],
}

/// What to make of some bytes: text as it is, then text to convert, then what must wait.
pub struct Plan<'b> {
    pub text: &'b [u8],
    pub decoder: Option<Decoder<'b>>,
    pub waiting: usize,
}

impl Default for Transcoder {
    fn default() -> Self {
        let charset = Charset::UTF_8;
        Self { mode: Mode::Bytes, has_started: false, charset, signature: 0, context: *b"\n\n\n" }
    }
}

impl Transcoder {
    /// For the option `charset`, where `None` is "auto".
    pub fn new(named: Option<Charset>) -> Self {
        match named {
            Some(charset) => Self { mode: Mode::Converting, charset, ..Self::default() },
            None => Self { mode: Mode::Auto, ..Self::default() },
        }
    }

    pub fn passes_bytes(&self) -> bool {
        self.mode == Mode::Bytes
    }

    /// What is wrong, if bytes will not convert.
    pub(super) fn cause(&self) -> Cause {
        let refused = signatures().get(usize::from(self.signature)).map(|known| known.1);
        refused.filter(|_| self.mode == Mode::Refusing).unwrap_or(Cause::Invalid(self.charset))
    }

    /// Whether so many bytes, which did not convert, never will.
    pub(super) fn is_stuck(&self, unconverted: usize) -> bool {
        const LONGEST_CHARACTER: usize = 4;
        self.mode == Mode::Refusing || unconverted >= LONGEST_CHARACTER
    }

    /// How many more bytes to gather, when so many wait.
    pub(super) fn wanted(&self, waiting: usize) -> usize {
        let awaits_sample = self.mode == Mode::Auto && self.has_started && waiting > 0;
        if awaits_sample { (GUESS_SAMPLE + 1).saturating_sub(waiting) } else { 0 }
    }

    #[inline]
    pub fn plan<'b>(&mut self, bytes: &'b [u8], is_last: bool) -> Plan<'b> {
        let Some(bytes) = self.start(bytes, is_last) else {
            return Plan { text: b"", decoder: None, waiting: bytes.len() };
        };
        match self.mode {
            Mode::Bytes => Plan { text: bytes, decoder: None, waiting: 0 },
            Mode::Refusing => Plan { text: b"", decoder: None, waiting: 0 },
            Mode::Converting => self.convert(bytes, is_last),
            Mode::Auto => self.guess(bytes, is_last),
        }
    }

    /// Learns what the first bytes tell, and gives them without their mark, unless they are too few.
    fn start<'b>(&mut self, bytes: &'b [u8], is_last: bool) -> Option<&'b [u8]> {
        if self.has_started || !may_have_signature(bytes) {
            self.has_started = true;
            return Some(bytes);
        }
        let is_unfinished = |known: &[u8]| known.len() > bytes.len() && known.starts_with(bytes);
        let signatures = signatures();
        if !is_last
            && (is_unfinished(Charset::UTF_8.mark())
                || is_unfinished(Charset::UTF_16BE.mark())
                || signatures.iter().any(|known| is_unfinished(known.0)))
        {
            return None;
        }
        self.has_started = true;
        if let Some(index) = signatures.iter().position(|known| bytes.starts_with(known.0)) {
            (self.mode, self.signature) = (Mode::Refusing, index as u8);
            return Some(bytes);
        }
        let named = (self.mode == Mode::Converting).then_some(self.charset);
        let Some(charset) = Charset::marked(bytes, named) else { return Some(bytes) };
        if charset != Charset::UTF_8 || self.mode != Mode::Bytes {
            (self.mode, self.charset) = (Mode::Converting, charset);
        }
        Some(&bytes[charset.mark().len()..])
    }

    #[inline(never)]
    fn guess<'b>(&mut self, bytes: &'b [u8], is_last: bool) -> Plan<'b> {
        let (text, rest) = bytes.split_at(ascii_len(bytes));
        for &byte in &text[text.len().saturating_sub(self.context.len())..] {
            self.context = [self.context[1], self.context[2], byte];
        }
        let is_whole = rest.len() <= GUESS_SAMPLE;
        if rest.is_empty() || is_whole && !is_last {
            return Plan { text, decoder: None, waiting: rest.len() };
        }
        self.charset = guess(&self.context, &rest[..rest.len().min(GUESS_SAMPLE)], is_whole);
        self.mode = Mode::Converting;
        Plan { text, ..self.convert(rest, is_last) }
    }

    #[inline(never)]
    fn convert<'b>(&mut self, bytes: &'b [u8], is_last: bool) -> Plan<'b> {
        let is_shifting = self.charset == Charset::ISO_2022_JP;
        // Two escape sequences in a row are invalid, so one at the end waits for what follows it.
        let escape_at = |at: usize| bytes.get(at) == Some(&ESCAPE);
        let is_held = |&len: &usize| is_shifting && !is_last && escape_at(bytes.len() - len);
        let waiting = (1..=bytes.len().min(5)).rfind(is_held).unwrap_or(0);
        let bytes = &bytes[..bytes.len() - waiting];
        let mut decoder = Decoder::new(self.charset, bytes, false);
        if is_shifting {
            if self.context[0] == ESCAPE && !escape_at(0) {
                decoder.shift(&self.context);
            }
            let last = memchr::memrchr(ESCAPE, bytes).and_then(|at| bytes[at..].first_chunk());
            self.context = last.copied().unwrap_or(self.context);
        }
        Plan { text: b"", decoder: Some(decoder), waiting }
    }
}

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

//! From a file's bytes, whole or in pieces, to its text. Every reader of a format starts here.
//!
//! A [`Transcoder`] is plain data. It decides nothing that more bytes could change.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::guess::guess;
use super::{Charset, Decoder, Mark, ascii_len};
use crate::kernel::chars;

const ESCAPE: u8 = 0x1b;

/// What follows the text so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
pub enum Ending {
    More,
    Nothing,
    /// Bytes that do not convert.
    Invalid,
    /// The whole is UTF-32, which is not supported.
    Utf32,
}

#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
enum Mode {
    /// UTF-8, or anything else, passes through.
    Bytes,
    /// The charset is to be guessed, and all has been ASCII so far.
    Guessing,
    Converting,
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Transcoder {
    pub charset: Charset,
    pub ending: Ending,
    /// What does not convert becomes U+FFFD.
    pub replaces_invalid: bool,
    mode: Mode,
    has_started: bool,
    /// A guess rests on 2 to this power of bytes, from the first that is not ASCII.
    sample_power: u8,
    /// What the next bytes depend on: the last of the ASCII before a guess, or the last escape
    /// sequence of ISO-2022-JP, and whether that ended the text.
    context: [u8; 3],
    follows_escape: bool,
}

/// What to make of some bytes: text as it is, and then either text to convert or bytes that wait.
pub struct Plan<'b> {
    pub text: &'b [u8],
    pub decoder: Option<Decoder<'b>>,
    pub waiting: usize,
}

impl Transcoder {
    /// Passes any bytes through, unless a mark shows them to be UTF-16.
    pub const BYTES: Self = Self {
        charset: Charset::UTF_8,
        ending: Ending::More,
        replaces_invalid: false,
        mode: Mode::Bytes,
        has_started: false,
        sample_power: 0,
        context: *b"\n\n\n",
        follows_escape: false,
    };

    pub fn from(charset: Charset) -> Self {
        Self { mode: Mode::Converting, charset, ..Self::BYTES }
    }

    /// Guesses the charset from so many bytes, a power of two.
    pub fn guessing(sample: usize) -> Self {
        Self { mode: Mode::Guessing, sample_power: sample.ilog2() as u8, ..Self::BYTES }
    }

    pub fn passes_bytes(&self) -> bool {
        self.mode == Mode::Bytes
    }

    pub fn has_started(&self) -> bool {
        self.has_started
    }

    /// How many more bytes a guess needs, when so many wait.
    pub fn wanted(&self, waiting: usize) -> usize {
        let awaits_sample = self.mode == Mode::Guessing && self.has_started && waiting > 0;
        if awaits_sample { (self.sample() + 1).saturating_sub(waiting) } else { 0 }
    }

    fn sample(&self) -> usize {
        1 << self.sample_power
    }

    /// The bytes start with those that were left over last time. A plan's decoder is to be run, and
    /// then shown to [`Transcoder::finish`].
    #[inline]
    pub fn plan<'b>(&mut self, mut bytes: &'b [u8], is_last: bool) -> Plan<'b> {
        self.ending = if is_last { Ending::Nothing } else { Ending::More };
        if !self.has_started && !matches!(bytes, [1..0x80, ..]) {
            let Some(unmarked) = self.read_mark(bytes, is_last) else {
                return Plan { text: b"", decoder: None, waiting: bytes.len() };
            };
            bytes = unmarked;
        }
        self.has_started = true;
        let plain = Plan { text: bytes, decoder: None, waiting: 0 };
        match self.mode {
            Mode::Bytes => plain,
            Mode::Converting if self.charset == Charset::UTF_8 && chars::is_ascii(bytes) => plain,
            Mode::Converting => self.convert(bytes, is_last),
            Mode::Guessing => self.guess(bytes, is_last),
        }
    }

    /// Notes where a decoder has stopped, and gives the number of bytes that are left over.
    pub fn finish(&mut self, decoder: &Decoder) -> usize {
        let (done, rest) = decoder.parts();
        if !rest.is_empty() && !decoder.may_be_cut(done.len()) {
            self.ending = Ending::Invalid;
        }
        if self.charset == Charset::ISO_2022_JP && !done.is_empty() {
            let is_escape = |bytes: &[u8]| {
                matches!(bytes, [ESCAPE, b'(', b'B' | b'I' | b'J'] | [ESCAPE, b'$', b'@' | b'B'])
            };
            let last = done.windows(3).rposition(is_escape);
            last.inspect(|&at| self.context.copy_from_slice(&done[at..at + 3]));
            self.follows_escape = last.is_some_and(|at| at + 3 == done.len());
        }
        rest.len()
    }

    /// Gives the bytes without their mark, unless they cannot be read yet, or at all.
    #[inline(never)]
    fn read_mark<'b>(&mut self, bytes: &'b [u8], is_last: bool) -> Option<&'b [u8]> {
        match Mark::of(bytes, is_last, self.charset) {
            Mark::None => return Some(bytes),
            Mark::Of(charset) => {
                if charset != Charset::UTF_8 || self.mode != Mode::Bytes {
                    (self.mode, self.charset) = (Mode::Converting, charset);
                }
                return bytes.strip_prefix(charset.mark());
            }
            Mark::Utf32 => self.ending = Ending::Utf32,
            Mark::Unfinished => {}
        }
        None
    }

    #[inline(never)]
    fn guess<'b>(&mut self, bytes: &'b [u8], is_last: bool) -> Plan<'b> {
        let (text, rest) = bytes.split_at(ascii_len(bytes));
        for &byte in &text[text.len().saturating_sub(self.context.len())..] {
            self.context = [self.context[1], self.context[2], byte];
        }
        let is_whole = rest.len() <= self.sample();
        if rest.is_empty() || is_whole && !is_last {
            return Plan { text, decoder: None, waiting: rest.len() };
        }
        self.charset = guess(self.context, &rest[..rest.len().min(self.sample())], is_whole);
        self.mode = Mode::Converting;
        self.convert(bytes, is_last)
    }

    #[inline(never)]
    fn convert<'b>(&mut self, bytes: &'b [u8], is_last: bool) -> Plan<'b> {
        let (text, rest) = bytes.split_at(self.charset.same_len(bytes));
        let decoder = (!rest.is_empty()).then(|| {
            let mut decoder = Decoder::new(self.charset, rest, self.replaces_invalid, is_last);
            if self.charset == Charset::ISO_2022_JP && self.context[0] == ESCAPE {
                decoder.follow(&self.context);
                // Two escape sequences in a row are invalid. This text is valid after any.
                decoder.follow(if self.follows_escape { b"" } else { b"!!" });
            }
            decoder
        });
        Plan { text, decoder, waiting: 0 }
    }
}

//! From bytes to valid UTF-8 with no mark, which is all that the parser sees.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::fault::{Cause, Fault};
use crate::formats::charset::marked::Encoding;
use crate::formats::json::invalid_len;
use crate::kernel::{Sink, chars};
use crate::utf8;

/// What follows the text so far.
#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
pub enum Ending {
    More,
    Nothing,
    InvalidUtf8,
    InvalidUtf16,
    Utf32,
}

impl Ending {
    /// A parser that wants more of a text of `len` bytes has run into whatever cut that short.
    pub fn blame(self, fault: Fault, len: usize) -> Fault {
        let cause = match self {
            _ if !fault.cause.wants_more_text() => return fault,
            Self::More | Self::Nothing => return fault,
            Self::InvalidUtf8 => Cause::InvalidUtf8,
            Self::InvalidUtf16 => Cause::InvalidUtf16,
            Self::Utf32 => Cause::Utf32,
        };
        Fault { at: len, cause, ..fault }
    }
}

pub enum Piece<'b> {
    /// Text, and the start of a character or a mark that more bytes will finish.
    Ready(&'b [u8], &'b [u8]),
    /// Bytes for [`Source::convert`], and the room that it needs.
    Foreign(&'b [u8], usize),
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Source {
    encoding: Encoding,
    replaces_invalid: bool,
    pub ending: Ending,
}

const REPLACEMENT: &[u8] = "\u{fffd}".as_bytes();

impl Source {
    pub fn new(replaces_invalid: bool) -> Self {
        Self { encoding: Encoding::Unknown, replaces_invalid, ending: Ending::More }
    }

    #[inline]
    pub fn take<'b>(&mut self, mut bytes: &'b [u8], is_last: bool) -> Piece<'b> {
        if self.encoding == Encoding::Unknown {
            let mark;
            (self.encoding, mark) = match bytes {
                [1..0x80, ..] => (Encoding::Bytes, 0),
                _ => Encoding::of(bytes, is_last),
            };
            bytes = &bytes[mark..];
        }
        self.ending = if is_last { Ending::Nothing } else { Ending::More };
        match self.encoding {
            Encoding::Unknown => Piece::Ready(b"", bytes),
            Encoding::Utf32 => {
                self.ending = Ending::Utf32;
                Piece::Ready(b"", b"")
            }
            Encoding::Bytes if chars::is_ascii(bytes) => Piece::Ready(bytes, b""),
            Encoding::Bytes => match bytes.split_at(utf8::valid_len(bytes)) {
                (text, rest) if self.can_wait(rest) => Piece::Ready(text, rest),
                _ if self.replaces_invalid => {
                    Piece::Foreign(bytes, bytes.len().saturating_mul(REPLACEMENT.len()))
                }
                (text, _) => {
                    self.ending = Ending::InvalidUtf8;
                    Piece::Ready(text, b"")
                }
            },
            _ => Piece::Foreign(bytes, Encoding::room_for(bytes.len()) + REPLACEMENT.len()),
        }
    }

    /// Returns the start of a character that more bytes will finish.
    pub fn convert<'b>(&mut self, mut bytes: &'b [u8], out: &mut Sink) -> &'b [u8] {
        loop {
            let skipped;
            (bytes, skipped) = if self.encoding == Encoding::Bytes {
                let (valid, rest) = bytes.split_at(utf8::valid_len(bytes));
                out.extend(valid);
                (rest, invalid_len(rest))
            } else {
                let rest = self.encoding.to_utf8(bytes, out);
                (rest, rest.len().min(2))
            };
            if self.can_wait(bytes) {
                return bytes;
            } else if !self.replaces_invalid {
                self.ending = Ending::InvalidUtf16;
                return b"";
            }
            out.extend(REPLACEMENT);
            bytes = &bytes[skipped..];
        }
    }

    /// Whether what could not be read is nothing, or too little to judge yet.
    fn can_wait(&self, rest: &[u8]) -> bool {
        let is_cut = || match self.encoding {
            Encoding::Bytes => str::from_utf8(rest).is_err_and(|error| error.error_len().is_none()),
            _ => rest.len() < 4,
        };
        rest.is_empty() || self.ending == Ending::More && is_cut()
    }
}

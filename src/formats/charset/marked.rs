//! The encoding of a text that can only be Unicode, as JSON is.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::{Charset, UTF_32_MARKS};
use crate::kernel::Sink;

#[derive(Clone, Copy, Debug, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
pub enum Encoding {
    /// Too little has been read to tell.
    Unknown,
    /// UTF-8, or any other that passes through.
    Bytes,
    Utf16Le,
    Utf16Be,
    Utf32,
}

const MARKS: [(&[u8], Encoding); 5] = [
    (Charset::UTF_8.mark(), Encoding::Bytes),
    (UTF_32_MARKS[0], Encoding::Utf32),
    (UTF_32_MARKS[1], Encoding::Utf32),
    (Charset::UTF_16LE.mark(), Encoding::Utf16Le),
    (Charset::UTF_16BE.mark(), Encoding::Utf16Be),
];

impl Encoding {
    /// The encoding of a text that starts with these bytes, and the length of its mark.
    pub fn of(start: &[u8], is_whole: bool) -> (Self, usize) {
        for (mark, encoding) in MARKS {
            if start.starts_with(mark) {
                return (encoding, mark.len());
            } else if !is_whole && mark.starts_with(start) {
                return (Self::Unknown, 0);
            }
        }
        (Self::Bytes, 0)
    }

    /// The most that [`Encoding::to_utf8`] writes for so many bytes.
    pub fn room_for(len: usize) -> usize {
        len / 2 * 3
    }

    /// Converts UTF-16 up to the first character that is invalid or cut short. Returns the bytes
    /// from there on.
    pub fn to_utf8<'b>(self, bytes: &'b [u8], out: &mut Sink) -> &'b [u8] {
        let unit = if self == Self::Utf16Be { u16::from_be_bytes } else { u16::from_le_bytes };
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        let mut used = 0;
        for character in char::decode_utf16(units).map_while(Result::ok) {
            used += 2 * character.len_utf16();
            if character.is_ascii() {
                out.push(character as u8);
            } else {
                out.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
        &bytes[used..]
    }
}

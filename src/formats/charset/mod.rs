//! The charsets of the WHATWG Encoding Standard, from `encoding_rs`, and code page 437.
//!
//! A conversion goes a piece at a time, so that its caller can make room in between.

mod cp437;
mod decode;
mod encode;
pub mod marked;
mod names;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
pub use decode::Decoder;
pub use encode::{Encoder, Unwritable};
pub use names::{Charset, UTF_32_MARKS};

/// The most that one step of a conversion writes. It stays in the first-level cache.
const PIECE: usize = 4096;

/// How a step of a conversion ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress<Fault> {
    More,
    Done,
    Failed(Fault),
}

/// The length of the ASCII that the bytes start with.
pub fn ascii_len(bytes: &[u8]) -> usize {
    encoding_rs::Encoding::ascii_valid_up_to(bytes)
}

/// The charset of a text with no mark, from a sample that starts at its first byte above 127, and
/// from the bytes just before that.
pub fn guess(before: &[u8], sample: &[u8], is_whole: bool) -> Charset {
    match simdutf8::compat::from_utf8(sample) {
        Ok(_) => return Charset::UTF_8,
        // UTF-8 whose last character is cut short is not another charset.
        Err(error) if error.error_len().is_none() && error.valid_up_to() > 0 => {
            return Charset::UTF_8;
        }
        Err(_) => {}
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(before, false);
    detector.feed(sample, is_whole);
    Charset::of(detector.guess(None, Utf8Detection::Deny))
}

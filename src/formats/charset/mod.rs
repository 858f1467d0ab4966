//! The charsets of the WHATWG Encoding Standard, from `encoding_rs`, and the code pages of DOS.
//!
//! A conversion goes a piece at a time, so that its caller can make room in between.

mod code_page;
mod decode;
mod encode;
mod guess;
mod names;
mod spelling;
mod transcoder;

pub use decode::Decoder;
pub use encode::{Encoder, Unwritable};
pub use names::{Charset, Mark, UTF_32_MARKS};
pub use transcoder::{Ending, Transcoder};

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
fn ascii_len(bytes: &[u8]) -> usize {
    encoding_rs::Encoding::ascii_valid_up_to(bytes)
}

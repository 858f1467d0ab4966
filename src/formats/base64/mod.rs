//! Base64. The kernel and the `base64-simd` crate take only what `encode` would write.

use base64_simd::{Base64, Out, STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD};
use thiserror::Error;

use crate::kernel::base64::decode_blocks;
use crate::kernel::rewrite::{Pause, ROOM, Rewrite, Short};
use crate::kernel::scan::{self, Not};
use crate::kernel::{ByteSet, Sink, dispatch};

static STANDARD_DIGITS: ByteSet = ByteSet::ALNUM.union(&ByteSet::of(b"+/"));
static URL_DIGITS: ByteSet = ByteSet::ALNUM.union(&ByteSet::of(b"-_"));
/// What [`standardise`] drops or replaces.
static IRREGULAR: ByteSet = ByteSet::SPACE.union(&ByteSet::of(b"-_"));
static TOLERATED: ByteSet = STANDARD_DIGITS.union(&IRREGULAR);

/// Why a text is not base64. Positions start at 1.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum Fault {
    #[error("invalid base64 character at position {0}")]
    Character(usize),
    #[error("invalid base64 padding at position {0}")]
    Padding(usize),
    #[error("base64 is cut short at position {0}")]
    CutShort(usize),
    #[error("base64 has stray bits at position {0}")]
    StrayBits(usize),
}

#[derive(Clone, Copy)]
pub struct Variant {
    pub is_url: bool,
    pub pads: bool,
}

impl Variant {
    pub const STANDARD: Self = Self { is_url: false, pads: true };

    /// The variant that would have written a text, going by its length and its start.
    pub fn likely(text: &[u8]) -> Option<Self> {
        const LONGEST_LINE: usize = 128;
        let start = &text[..text.len().min(LONGEST_LINE)];
        let odd = start.get(dispatch!(|kernel| scan::find(kernel, &IRREGULAR, start, 0)));
        let variant = Self { is_url: odd.is_some(), pads: text.len().is_multiple_of(4) };
        odd.is_none_or(u8::is_ascii_graphic).then_some(variant)
    }

    fn engine(self) -> &'static Base64 {
        match (self.is_url, self.pads) {
            (false, true) => &STANDARD,
            (false, false) => &STANDARD_NO_PAD,
            (true, true) => &URL_SAFE,
            (true, false) => &URL_SAFE_NO_PAD,
        }
    }

    fn last_digits(self) -> [u8; 2] {
        if self.is_url { *b"-_" } else { *b"+/" }
    }

    /// A string's length is at most `isize::MAX`, so this cannot overflow.
    pub fn encoded_len(self, len: usize) -> usize {
        if self.pads { len.div_ceil(3) * 4 } else { len + len.div_ceil(3) }
    }

    pub fn encode(self, bytes: &[u8], out: &mut Sink) {
        let Ok(()) = out.extend_by(|room| {
            Ok::<_, std::convert::Infallible>(
                self.engine().encode(bytes, Out::from_uninit_slice(room)),
            )
        });
    }

    /// Decodes only what [`Variant::encode`] writes. Tells whether it was that.
    pub fn decode(self, text: &[u8], out: &mut Sink) -> bool {
        let text = decode_blocks(text, self.last_digits(), out);
        out.extend_by(|room| self.engine().decode(text, Out::from_uninit_slice(room))).is_ok()
    }

    /// Why [`Variant::decode`] refused a text.
    #[cold]
    pub fn fault(self, text: &[u8]) -> Fault {
        let digits = if self.is_url { &URL_DIGITS } else { &STANDARD_DIGITS };
        let end = dispatch!(|kernel| scan::find(kernel, Not(digits), text, 0));
        let padding = if self.pads { end.next_multiple_of(4) - end } else { 0 };
        match text.get(end) {
            Some(&byte) if byte != b'=' => Fault::Character(end + 1),
            _ if end % 4 == 1 => Fault::CutShort(end + 1),
            _ if text[end..] != b"=="[..padding] => Fault::Padding(end + 1),
            _ => Fault::StrayBits(end),
        }
    }
}

/// The room that decoding a text of this length takes.
pub fn decoded_room(len: usize) -> usize {
    len.div_ceil(4) * 3
}

/// The room that [`standardise`] takes.
pub fn standard_room(len: usize) -> usize {
    len + ROOM
}

/// Writes the text in the standard alphabet, with no white space.
pub fn standardise(text: &[u8], out: &mut Sink) {
    let replace = |at: usize| match text[at] {
        b'-' => Short::new(b"+"),
        b'_' => Short::new(b"/"),
        _ => Short::new(b""),
    };
    let pause = dispatch!(
        |kernel| Rewrite::from(0).resume::<_, false>(kernel, &IRREGULAR, text, out, replace)
    );
    debug_assert_eq!(pause, Pause::Finished);
}

/// Decodes what [`standardise`] wrote, with or without padding, and whatever its spare bits are.
pub fn decode_in_place(text: &mut [u8]) -> Option<usize> {
    let len = match text {
        [digits @ .., b'=', b'='] if digits.len() % 4 == 2 => digits.len(),
        [digits @ .., b'='] if digits.len() % 4 == 3 => digits.len(),
        _ => text.len(),
    };
    let digits = &mut text[..len];
    if let (Some(last), spare_bits @ 1..) = (digits.last_mut(), [0, 0, 4, 2][len % 4]) {
        let value = memchr::memchr(*last, STANDARD.charset())?;
        *last = STANDARD.charset()[value >> spare_bits << spare_bits];
    }
    STANDARD_NO_PAD.decode_inplace(digits).ok().map(|bytes| bytes.len())
}

/// Why [`decode_in_place`] refused what was made of this text.
#[cold]
pub fn lax_fault(text: &[u8]) -> Fault {
    let end = dispatch!(|kernel| scan::find(kernel, Not(&TOLERATED), text, 0));
    let digits = dispatch!(|kernel| scan::count(kernel, Not(&ByteSet::SPACE), &text[..end]));
    match text.get(end) {
        Some(&byte) if byte != b'=' => Fault::Character(end + 1),
        _ if digits % 4 == 1 => Fault::CutShort(end + 1),
        _ => Fault::Padding(end + 1),
    }
}

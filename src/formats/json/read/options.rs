//! What a reader accepts, and what it makes of it.

use bytemuck::{CheckedBitPattern, NoUninit};

use crate::formats::charset::{Charset, Transcoder};
use crate::formats::json::DEFAULT_MAX_DEPTH;

#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
pub enum Grammar {
    Rfc8259,
    /// Also `NaN`, `Infinity` and `-Infinity`, as Python has them.
    WithNotFinite,
    /// Any byte but zero in a string, and numbers such as `1.` and `1e999`.
    Cjson,
    /// Also `+1`, `01`, `0x1`, `inf` and `nan`.
    CjsonWithInvalidNumbers,
}

/// What becomes of an integer that the host cannot hold.
#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
pub enum BigIntegers {
    Refuse,
    String,
    Float,
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Options {
    pub max_depth: u32,
    pub grammar: Grammar,
    pub big_integers: BigIntegers,
    pub allows_comments: bool,
    pub replaces_invalid: bool,
    /// The host has integers of 64 bits.
    pub has_integers: bool,
    pub drops_null: bool,
    pub keeps_order: bool,
    pub marks_arrays: bool,
    /// A number whose value would change keeps its text.
    pub is_exact: bool,
    padding: [u8; 3],
}

impl Options {
    pub fn new(has_integers: bool) -> Self {
        Self {
            max_depth: DEFAULT_MAX_DEPTH,
            grammar: Grammar::Rfc8259,
            big_integers: BigIntegers::Refuse,
            allows_comments: false,
            replaces_invalid: false,
            has_integers,
            drops_null: false,
            keeps_order: false,
            marks_arrays: true,
            is_exact: false,
            padding: [0; 3],
        }
    }

    pub fn is_cjson(&self) -> bool {
        matches!(self.grammar, Grammar::Cjson | Grammar::CjsonWithInvalidNumbers)
    }

    /// JSON is UTF-8, unless a mark says otherwise.
    pub fn transcoder(&self) -> Transcoder {
        let mut transcoder = Transcoder::from(Charset::UTF_8);
        transcoder.replaces_invalid = self.replaces_invalid;
        transcoder
    }
}

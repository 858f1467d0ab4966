//! The choices of a writer.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::refusal::Refusal;
use crate::formats::json::DEFAULT_MAX_DEPTH;

/// What is escaped besides quotes, backslashes and control characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Escape {
    Least,
    Ascii,
    Html,
    /// As lua-cjson: the byte 127, and no check of UTF-8.
    Cjson,
    CjsonWithSlash,
}

#[derive(Clone, Copy, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u8)]
pub enum NotFinite {
    Refuse,
    Null,
    /// `NaN`, `Infinity` and `-Infinity`.
    Name,
}

/// The settings that only lua-cjson has.
#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Cjson {
    pub sparse_ratio: u32,
    pub sparse_safe: u32,
    pub converts_sparse: bool,
    pub precision: u8,
    pub skips_unsupported: bool,
    padding: u8,
}

#[derive(Clone, Copy)]
pub struct Style<'s> {
    pub max_depth: u32,
    pub escape: Escape,
    pub not_finite: NotFinite,
    pub replaces_invalid: bool,
    pub sorts: bool,
    pub is_empty_an_array: bool,
    pub indent: Option<&'s [u8]>,
    pub cjson: Option<Cjson>,
}

impl Default for Style<'_> {
    fn default() -> Self {
        // A constant is copied whole. Field by field, its padding would stall the CPU.
        const {
            Self {
                max_depth: DEFAULT_MAX_DEPTH,
                escape: Escape::Least,
                not_finite: NotFinite::Refuse,
                replaces_invalid: false,
                sorts: false,
                is_empty_an_array: false,
                indent: None,
                cjson: None,
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Of this length.
    Array(usize),
    Object,
}

/// A marked array may have this many holes more than items. One stray key must not fill the memory.
const SPARE_HOLES: u64 = 1 << 20;

impl Style<'_> {
    /// For a table whose keys are `count` positive integers, up to `largest`.
    #[inline(always)]
    pub fn layout(&self, count: u64, largest: u64, is_marked: bool) -> Result<Layout, Refusal> {
        let (is_dense, may_convert) = match self.cjson {
            Some(Cjson { sparse_ratio, sparse_safe, converts_sparse, .. }) => {
                let most = count.saturating_mul(sparse_ratio.into()).max(sparse_safe.into());
                // In lua-cjson a key such as a long ID overflows an `int`, and makes an object.
                (sparse_ratio == 0 || largest <= most, converts_sparse || largest > i32::MAX as u64)
            }
            None if is_marked => (largest <= 2 * count + SPARE_HOLES, false),
            None => (largest <= 2 * count, true),
        };
        match i32::try_from(largest) {
            Ok(len) if is_dense => Ok(Layout::Array(len as usize)),
            _ if may_convert => Ok(Layout::Object),
            _ => Err(Refusal::Sparse),
        }
    }
}

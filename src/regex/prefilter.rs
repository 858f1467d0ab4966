//! What a search knows of where a match can begin.
//!
//! Every match holds a landmark, which vectors find quickly. A match can begin only so far before
//! one, and only so far as the bytes on the way are ones that it could take.

use bytemuck::{Pod, Zeroable};

use crate::kernel::{Buckets, ByteSet};

/// The most bytes in a landmark.
pub const WINDOW: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Landmark(u8);

impl Landmark {
    pub const NONE: Self = Self(0);
    /// The first `len` bytes of `literal`.
    pub const LITERAL: Self = Self(1);
    /// `len` bytes, of which those at `offsets` are in the sets `probes`, rarest first.
    pub const PROBES: Self = Self(2);
    /// The same for sets of one or two bytes, which are in `pairs`. Gains 1.7 times on a word in
    /// any case.
    pub const PAIRS: Self = Self(3);
    /// `len` bytes, of which the first four are in one of the `buckets`. It is for alternatives,
    /// and gains 4 times on a dozen words.
    pub const BUCKETS: Self = Self(4);
    /// A word of the regex's automaton. Gains 10 times on 500 alternatives.
    pub const WORDS: Self = Self(5);
    /// The end of the subject.
    pub const END: Self = Self(6);
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Prefilter {
    /// The bytes that a match may start with.
    pub first: ByteSet,
    pub landmark: Landmark,
    pub offsets: [u8; 3],
    pub len: u32,
    /// The fewest and the most bytes that a match has before the landmark, and what they may be.
    pub nearest: u32,
    pub furthest: u32,
    pub before: ByteSet,
    pub literal: [u8; WINDOW],
    pub probes: [ByteSet; 3],
    pub pairs: [[u8; 2]; 4],
    pub buckets: [Buckets; 4],
}

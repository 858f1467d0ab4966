//! Eight sets of bytes that one vector shuffle tests at once, as in the algorithm Teddy.

use bytemuck::{Pod, Zeroable};

/// For each half of a byte and each value of that half, a bit for each bucket that has it. So a
/// bucket also has each byte that mixes the halves of two of its own.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Buckets {
    pub(super) by_low: [u8; 16],
    pub(super) by_high: [u8; 16],
}

impl Buckets {
    pub const COUNT: usize = 8;
    pub const FULL: Self = Self { by_low: [0xff; 16], by_high: [0xff; 16] };

    pub fn add(&mut self, bucket: usize, byte: u8) {
        self.by_low[usize::from(byte & 15)] |= 1 << bucket;
        self.by_high[usize::from(byte >> 4)] |= 1 << bucket;
    }

    /// Whether some bucket has every byte, each by its own table.
    #[inline(always)]
    pub fn have<const N: usize>(tables: &[Self; N], bytes: [u8; N]) -> bool {
        let of = |(table, byte): (&Self, u8)| {
            table.by_low[usize::from(byte & 15)] & table.by_high[usize::from(byte >> 4)]
        };
        tables.iter().zip(bytes).map(of).fold(0xff, |all, buckets| all & buckets) != 0
    }
}

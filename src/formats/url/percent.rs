//! Percent-encoding.

use crate::kernel::bulk::hex_value;
use crate::kernel::scan::{Class, Either};
use crate::kernel::{BLOCK, ByteSet, Kernel, Sink, dispatch};

pub(super) const UNRESERVED: ByteSet = ByteSet::ALNUM.union(&ByteSet::of(b"-._~"));

/// How each byte is written: up to three bytes, and their number. Real text has too many escapes
/// for a scan to pay, and a table has no branch to mispredict.
#[derive(Clone, Copy)]
pub struct Escapes([[u8; 4]; 256]);

pub static PLAIN: Escapes = Escapes::new();
pub static FORM: Escapes = *Escapes::new().use_plus();

impl Escapes {
    const fn new() -> Self {
        let (digits, mut table, mut byte) = (b"0123456789ABCDEF", [[0; 4]; 256], 0);
        while byte < 256 {
            table[byte] = match UNRESERVED.contains(byte as u8) {
                true => [byte as u8, 0, 0, 1],
                false => [b'%', digits[byte >> 4], digits[byte & 15], 3],
            };
            byte += 1;
        }
        Self(table)
    }

    /// Writes a space as `+`, unless it is kept.
    pub const fn use_plus(&mut self) -> &Self {
        if self.0[b' ' as usize][0] != b' ' {
            self.0[b' ' as usize] = [b'+', 0, 0, 1];
        }
        self
    }

    pub fn keep(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0[usize::from(byte)] = [byte, 0, 0, 1]);
    }

    /// Takes room for three times the text.
    pub fn encode(&self, text: &[u8], out: &mut Sink) {
        // An offset of one byte needs no bounds check.
        let mut encoded = [0; 256 + 4];
        for piece in text.chunks(255 / 3) {
            let mut len = 0_u8;
            for &byte in piece {
                let entry = &self.0[usize::from(byte)];
                encoded[usize::from(len)..][..4].copy_from_slice(entry);
                len += entry[3];
            }
            out.extend(&encoded[..len.into()]);
        }
    }
}

/// The room that [`decode`] takes.
#[inline(always)]
pub fn decoded_room(len: usize) -> usize {
    len + BLOCK
}

/// Decodes the first `len` bytes, which no hex digit may follow.
pub fn decode(text: &[u8], len: usize, plus: bool, out: &mut Sink) {
    /// A block, and what a copy from just after its last escape may read.
    const AHEAD: usize = 3 * BLOCK;
    let marks = Either(b'%', if plus { b'+' } else { b'%' });
    dispatch!(|kernel| out.in_registers(
        #[inline(always)]
        |out| {
            // The end of the text is read from a longer copy.
            let mut padded = [0; 2 * AHEAD];
            let (mut source, mut padded) = (text, Some(&mut padded));
            let (mut left, mut copied) = (len, 0);
            while left > 0 {
                let Some(ahead) = source.first_chunk::<AHEAD>() else {
                    let padded = padded.take().expect("the end comes once");
                    padded[..source.len()].copy_from_slice(source);
                    source = padded;
                    continue;
                };
                let block = |at: usize| ahead[at..].first_chunk::<BLOCK>().expect("a block ahead");
                let len = left.min(BLOCK);
                let mut mask =
                    marks.mask(kernel, kernel.load(block(0))) & u32::MAX >> (BLOCK - len);
                while mask != 0 {
                    let at = mask.trailing_zeros() as usize;
                    out.extend_prefix(block(copied), at - copied);
                    let (byte, len) = unescape([ahead[at], ahead[at + 1], ahead[at + 2]]);
                    out.push(byte);
                    (copied, mask) = (at + len, mask & (mask - 1));
                }
                out.extend_prefix(block(copied), len.saturating_sub(copied));
                (source, left, copied) =
                    (&source[BLOCK..], left - len, copied.saturating_sub(BLOCK));
            }
        }
    ))
}

/// What a `+` or a `%` stands for, and how many of these bytes it takes.
#[inline(always)]
fn unescape([mark, high, low]: [u8; 3]) -> (u8, usize) {
    let value = hex_value(high) << 4 | hex_value(low);
    match (mark, u8::try_from(value)) {
        (b'+', _) => (b' ', 1),
        (_, Ok(byte)) => (byte, 3),
        _ => (b'%', 1),
    }
}

//! Output whose length is only known once it has been written.

use super::lenient::encode;
use crate::kernel::Sink;

/// Writes what fits and counts the rest, so that a second try has the exact room.
pub struct Output<'o, 's> {
    sink: &'o mut Sink<'s>,
    left_out: usize,
}

impl Output<'_, '_> {
    /// Runs an algorithm on an empty sink. If that is too small, it stays empty, and this gives
    /// the room that is needed.
    #[inline]
    pub fn fill(sink: &mut Sink, algorithm: impl FnOnce(&mut Output)) -> Option<usize> {
        let mut output = Output { sink, left_out: 0 };
        algorithm(&mut output);
        (output.left_out > 0).then(|| {
            let needed = output.sink.written().len().saturating_add(output.left_out);
            output.sink.clear();
            needed
        })
    }

    #[inline]
    pub fn put(&mut self, bytes: &[u8]) {
        if bytes.len() <= self.sink.spare() {
            self.sink.extend(bytes);
        } else {
            self.left_out = self.left_out.saturating_add(bytes.len());
        }
    }

    /// Puts the first `count` of the bytes.
    #[inline]
    pub fn put_prefix<const N: usize>(&mut self, bytes: &[u8; N], count: usize) {
        if N <= self.sink.spare() {
            self.sink.extend_prefix(bytes, count);
        } else {
            self.put(&bytes[..count]);
        }
    }

    /// Puts each byte as `change` gives it, in a loop that the compiler vectorises.
    #[inline(always)]
    pub fn put_changed(&mut self, bytes: &[u8], change: impl Fn(u8) -> u8) {
        if bytes.len() <= self.sink.spare() {
            self.sink.extend_with(bytes.iter().map(|&byte| [change(byte)]));
        } else {
            self.left_out = self.left_out.saturating_add(bytes.len());
        }
    }

    /// Puts a code point, or the invalid byte that this character is.
    #[inline]
    pub fn put_character(&mut self, character: u32) {
        let (bytes, len) = encode(character);
        self.put_prefix(&bytes, len);
    }
}

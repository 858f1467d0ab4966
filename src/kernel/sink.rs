//! Output into memory that has not been initialised, so that nothing is written twice.
//!
//! Code under `dispatch!` writes through these methods, so they are always inlined.

use std::hint::select_unpredictable;
use std::mem::{self, MaybeUninit};
use std::{fmt, ptr, slice};

/// Bytes on the C stack for a [`Sink`] to fill.
pub struct Room<const N: usize>([MaybeUninit<u8>; N]);

impl<const N: usize> Room<N> {
    #[inline(always)]
    #[expect(clippy::new_without_default, reason = "it holds no value to default to")]
    pub const fn new() -> Self {
        Self([MaybeUninit::uninit(); N])
    }

    #[inline(always)]
    pub fn sink(&mut self) -> Sink<'_> {
        Sink::new(&mut self.0)
    }

    /// A sink over the first `len` bytes, or over all if there are fewer.
    #[inline(always)]
    pub fn sink_of(&mut self, len: usize) -> Sink<'_> {
        Sink::new(&mut self.0[..len.min(N)])
    }
}

/// A fixed amount of room, filled from the front. Writing past it panics.
pub struct Sink<'a> {
    room: &'a mut [MaybeUninit<u8>],
    /// The bytes before this offset are initialised.
    len: usize,
}

impl<'a> Sink<'a> {
    #[inline(always)]
    fn new(room: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { room, len: 0 }
    }

    /// Lets `body` write into the room. Gives its result, and how many bytes at the front of the
    /// room are now initialised.
    ///
    /// # Panics
    /// If `body` puts another sink in the place of the one that it was lent.
    #[inline(always)]
    pub fn lend<R>(
        room: &'a mut [MaybeUninit<u8>],
        body: impl FnOnce(&mut Sink) -> R,
    ) -> (R, usize) {
        Self::new(room).lent_to(body)
    }

    #[inline(always)]
    fn lent_to<R>(mut self, body: impl FnOnce(&mut Sink) -> R) -> (R, usize) {
        let room = ptr::from_ref(self.room);
        let result = body(&mut self);
        // Another sink's length would say nothing about this room.
        assert!(ptr::eq(room, self.room), "a lent sink was replaced");
        (result, self.len)
    }

    #[inline(always)]
    pub fn written(&self) -> &[u8] {
        // SAFETY: every method initialises the bytes that it adds to `len`, inside `room`.
        unsafe { slice::from_raw_parts(self.room.as_ptr().cast(), self.len) }
    }

    #[inline(always)]
    pub fn spare(&self) -> usize {
        self.room.len() - self.len
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Keeps only the first `len` bytes.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.room[self.len].write(byte);
        self.len += 1;
    }

    #[inline(always)]
    pub fn extend(&mut self, bytes: &[u8]) {
        let target = &mut self.spare_mut()[..bytes.len()];
        // SAFETY: the target is as long as the source, and borrowed mutably, so it is apart.
        unsafe { copy(bytes, target.as_mut_ptr().cast()) };
        self.len += bytes.len();
    }

    /// Appends the first `count` of the bytes, but needs room for all.
    #[inline(always)]
    pub fn extend_prefix<const N: usize>(&mut self, bytes: &[u8; N], count: usize) {
        let target = self.spare_mut().first_chunk_mut::<N>().expect("room for a whole block");
        // SAFETY: the target is an array of the same length, and bytes need no alignment.
        unsafe { ptr::from_mut(target).cast::<[u8; N]>().write(*bytes) };
        self.len += count.min(N);
    }

    #[inline(always)]
    pub fn fill(&mut self, byte: u8, count: usize) {
        // Most padding is empty, and `memset` is a call.
        if count > 0 {
            self.spare_mut()[..count].fill(MaybeUninit::new(byte));
            self.len += count;
        }
    }

    /// Lends the spare room to code that gives back the start of it, initialised.
    #[inline(always)]
    pub fn extend_by<E>(
        &mut self,
        write: impl FnOnce(&mut [MaybeUninit<u8>]) -> Result<&mut [u8], E>,
    ) -> Result<(), E> {
        let (start, spare) = (self.spare_mut().as_ptr().addr(), self.spare());
        let written = write(self.spare_mut())?;
        let len = written.len();
        assert!(len == 0 || written.as_ptr().addr() == start && len <= spare);
        self.len += len;
        Ok(())
    }

    /// Appends the text that `format` makes in a buffer. The buffer lies in the spare room, so a
    /// text at its start is not copied.
    #[inline(always)]
    pub fn extend_in_place<B>(&mut self, buffer: B, format: impl FnOnce(&mut B) -> &str) {
        const { assert!(align_of::<B>() == 1) };
        let place = self.spare_mut()[..size_of::<B>()].as_mut_ptr().cast::<MaybeUninit<B>>();
        // SAFETY: the place is large enough, aligned, and borrowed mutably.
        let text = format(unsafe { (*place).write(buffer) });
        let (start, len) = (text.as_ptr(), text.len());
        assert!(len <= size_of::<B>(), "a text is longer than its buffer");
        if start.addr() != place.addr() {
            // SAFETY: the text is initialised, and the place has room for it. They may overlap.
            unsafe { start.copy_to(place.cast(), len) };
        }
        self.len += len;
    }

    /// Lends a copy of itself, which the compiler can keep in registers through a loop.
    #[inline(always)]
    pub fn in_registers<R>(&mut self, body: impl FnOnce(&mut Sink) -> R) -> R {
        // If `body` panics, this one is left empty, whatever became of its bytes.
        let copy = Sink { len: mem::take(&mut self.len), room: &mut *self.room };
        let (result, len) = copy.lent_to(body);
        self.len = len;
        result
    }

    #[inline(always)]
    fn spare_mut(&mut self) -> &mut [MaybeUninit<u8>] {
        // SAFETY: `len` never passes the end of the room.
        unsafe { self.room.get_unchecked_mut(self.len..) }
    }

    /// Appends a copy of the first `count` bytes written.
    #[inline]
    pub fn extend_from_start(&mut self, count: usize) {
        let (written, spare) = self.room.split_at_mut(self.len);
        spare[..count].copy_from_slice(&written[..count]);
        self.len += count;
    }

    /// Appends each item's bytes, in a loop that the compiler turns into vector code.
    #[inline(always)]
    pub fn extend_with<const N: usize>(&mut self, items: impl ExactSizeIterator<Item = [u8; N]>) {
        let (targets, _) = self.spare_mut()[..items.len() * N].as_chunks_mut::<N>();
        let mut added = 0;
        for (target, item) in targets.iter_mut().zip(items) {
            *target = item.map(MaybeUninit::new);
            added += N;
        }
        self.len += added;
    }
}

/// Writes each character as one byte, and fails where the room ends.
impl fmt::Write for Sink<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            self.room.get_mut(self.len).ok_or(fmt::Error)?.write(character as u8);
            self.len += 1;
        }
        Ok(())
    }
}

/// `memcpy`, without the call for short strings. Gain: 1.26 times on a `put` for each word.
///
/// # Safety
/// `target` has room for `bytes` and does not overlap them.
#[inline(always)]
pub unsafe fn copy(bytes: &[u8], target: *mut u8) {
    let (source, len) = (bytes.as_ptr(), bytes.len());
    // SAFETY: each move lies inside the first `len` bytes of both sides, or inside the decoy.
    unsafe {
        if len.wrapping_sub(1) >= 16 {
            return ptr::copy_nonoverlapping(source, target, len);
        }
        // Whether a word has four bytes is hard to predict, so there is no branch on that. Three
        // moves cover up to three bytes. Four that overlap cover the rest, or else move a decoy.
        for at in [0, len / 2, len - 1] {
            target.add(at).write(source.add(at).read());
        }
        let mut decoy = [0; 4];
        let (source, target, len) = (
            select_unpredictable(len >= 4, source, b"none".as_ptr()),
            select_unpredictable(len >= 4, target, decoy.as_mut_ptr()),
            len.max(4),
        );
        let step = len / 8 * 4;
        for at in [0, step, len - 4 - step, len - 4] {
            ptr::copy_nonoverlapping(source.add(at), target.add(at), 4);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn replace(sink: &mut Sink) {
        *sink = Box::leak(Box::new(Room::<64>::new())).sink();
        sink.fill(b'x', 64);
    }

    #[test]
    fn a_text_made_in_place_may_start_anywhere() {
        let mut room = Room::<12>::new();
        let mut sink = room.sink();
        sink.extend_in_place(*b"abcd", |bytes| str::from_utf8(&bytes[..3]).unwrap());
        sink.extend_in_place(*b"abcd", |bytes| str::from_utf8(&bytes[1..]).unwrap());
        sink.extend_in_place(*b"abcd", |_| "far");
        assert_eq!(sink.written(), b"abcbcdfar");
    }

    #[test]
    #[should_panic = "a lent sink was replaced"]
    fn a_lent_sink_cannot_be_replaced() {
        Sink::lend(&mut [MaybeUninit::uninit(); 4], replace);
    }

    #[test]
    #[should_panic = "a lent sink was replaced"]
    fn a_copy_in_registers_cannot_be_replaced() {
        Room::<4>::new().sink().in_registers(replace);
    }
}

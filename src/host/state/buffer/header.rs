//! Where a buffer's content lies in its storage, and the changes that need no more storage.

use std::cell::Cell;
use std::ptr::NonNull;
use std::slice;

use crate::error::Result;
use crate::host::shield;
use crate::kernel::{self, Sink};

/// The content is `bytes[start..end]`, and `end <= capacity`.
pub struct Header {
    bytes: Cell<NonNull<u8>>,
    capacity: Cell<usize>,
    start: Cell<usize>,
    end: Cell<usize>,
    /// Changes whenever bytes leave the front.
    epoch: Cell<usize>,
    /// So many bytes after the content are initialised, and wait for [`Header::commit`].
    staged: Cell<usize>,
    /// See [`super::Buffer::push_side_table`].
    pub(super) has_side_table: Cell<bool>,
}

/// These never call Lua.
impl Header {
    pub(super) fn new() -> Self {
        let [capacity, start, end, epoch, staged] = [0; 5].map(Cell::new);
        let (bytes, has_side_table) = (Cell::new(NonNull::dangling()), Cell::new(false));
        Self { bytes, capacity, start, end, epoch, staged, has_side_table }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.end.get() - self.start.get()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn capacity(&self) -> usize {
        self.capacity.get()
    }

    #[inline]
    pub(super) fn spare(&self) -> usize {
        self.capacity.get() - self.end.get()
    }

    #[inline]
    fn at(&self, offset: &Cell<usize>) -> *mut u8 {
        self.bytes.get().as_ptr().wrapping_add(offset.get())
    }

    #[inline]
    fn set_end(&self, end: usize) {
        self.end.set(end);
        self.staged.set(0);
    }

    /// # Safety
    /// Nothing calls Lua while it is in use.
    pub(super) unsafe fn content(&self) -> &[u8] {
        // SAFETY: the content is initialised, and only a call to Lua can reach the buffer.
        unsafe { slice::from_raw_parts(self.front(), self.len()) }
    }

    pub(super) fn front(&self) -> *const u8 {
        self.at(&self.start)
    }

    /// Moves the content to the start of its storage, if that leaves room for `count` more bytes.
    /// The bytes that have been read must pay for the move, so that a queue stays linear.
    pub(super) fn try_compact(&self, count: usize) -> bool {
        let pays = count <= self.capacity() - self.len() && self.len() <= self.start.get();
        if pays {
            // SAFETY: the same storage stays in place, and holds the content.
            unsafe { self.move_to(self.bytes.get(), self.capacity()) };
        }
        pays
    }

    /// # Safety
    /// `bytes` has `capacity` bytes, enough for the content, and the buffer will keep them alive.
    pub(super) unsafe fn move_to(&self, bytes: NonNull<u8>, capacity: usize) {
        // SAFETY: the caller's promise.
        unsafe { bytes.as_ptr().copy_from(self.front(), self.len()) };
        self.set_end(self.len());
        self.start.set(0);
        self.bytes.set(bytes);
        self.capacity.set(capacity);
    }

    /// Appends, if there is room.
    #[inline(always)]
    pub fn try_append(&self, bytes: &[u8]) -> bool {
        let fits = bytes.len() <= self.spare();
        if fits {
            let (target, end) = (self.at(&self.end), self.end.get());
            // SAFETY: there is room, and no borrowed slice covers a buffer's spare bytes.
            unsafe { kernel::copy(bytes, target) };
            self.set_end(end + bytes.len());
        }
        fits
    }

    /// Appends what an algorithm writes in a [`shield`], if there is `room` for it.
    #[inline(always)]
    pub fn try_write(&self, room: usize, algorithm: impl FnOnce(&mut Sink) + Send) -> Result<bool> {
        if room > self.spare() {
            return Ok(false);
        }
        // SAFETY: there is room, which nothing else can reach during the shield.
        let room = unsafe { slice::from_raw_parts_mut(self.at(&self.end).cast(), room) };
        let ((), written) = shield(|| Sink::lend(room, algorithm))?;
        self.set_end(self.end.get() + written);
        Ok(true)
    }

    /// Drops bytes from the front.
    pub fn skip(&self, count: usize) {
        self.epoch.set(self.epoch.get().wrapping_add(1));
        if count < self.len() {
            self.start.set(self.start.get() + count);
        } else {
            self.start.set(0);
            self.set_end(0);
        }
    }

    #[inline]
    pub fn truncate(&self, len: usize) {
        self.set_end(self.start.get() + len.min(self.len()));
    }

    /// Where `len` bytes can follow the `staged` ones, unless the end has been written or moved.
    #[inline]
    fn after_staged(&self, staged: usize, len: usize) -> Option<*mut u8> {
        let is_intact = staged == 0 || staged == self.staged.get();
        (is_intact && len <= self.spare() - staged).then(|| self.at(&self.end).wrapping_add(staged))
    }

    /// Adds to the `staged` bytes, which are not content until [`Header::commit`]. Gives the sum.
    #[inline(always)]
    pub fn try_stage(&self, staged: usize, bytes: &[u8]) -> Option<usize> {
        let target = self.after_staged(staged, bytes.len())?;
        // SAFETY: there is room, and no borrowed slice covers a buffer's spare bytes.
        unsafe { kernel::copy(bytes, target) };
        self.staged.set(staged + bytes.len());
        Some(self.staged.get())
    }

    /// The same for what an algorithm writes in a [`shield`].
    #[inline(always)]
    pub fn try_stage_written(
        &self,
        staged: usize,
        room: usize,
        algorithm: impl FnOnce(&mut Sink) + Send,
    ) -> Option<usize> {
        let target = self.after_staged(staged, room)?;
        // SAFETY: there is room, which nothing else can reach during the shield.
        let room = unsafe { slice::from_raw_parts_mut(target.cast(), room) };
        let ((), written) = shield(|| Sink::lend(room, algorithm)).ok()?;
        self.staged.set(staged + written);
        Some(self.staged.get())
    }

    #[inline]
    pub fn commit(&self) {
        self.set_end(self.end.get() + self.staged.get());
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { len: self.len(), epoch: self.epoch.get() }
    }

    /// Whether the content has only been appended to since the mark.
    pub fn still_holds(&self, mark: Mark) -> bool {
        self.epoch.get() == mark.epoch && self.len() >= mark.len
    }

    /// Takes out what was appended since the mark, unless bytes have left the front.
    pub fn roll_back(&self, mark: Mark) {
        if self.still_holds(mark) {
            self.truncate(mark.len);
        }
    }
}

/// A buffer's content at some moment.
#[derive(Clone, Copy)]
pub struct Mark {
    len: usize,
    epoch: usize,
}

//! The compiler's memory: lists of fixed capacity, cut from a lent workspace. When one is full,
//! compiling starts again with more room for that one.

use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, Zeroable};

use super::fault::Part;
use super::{Fault, Result};

/// Enough for every type that is stored.
pub const ALIGNMENT: usize = 8;

/// The bytes of each [`Part`].
#[derive(Clone, Copy, Default)]
pub struct Sizes([usize; Part::Output as usize + 1]);

impl Sizes {
    pub fn add(&mut self, part: Part, bytes: usize) {
        self.0[part as usize] += bytes.next_multiple_of(ALIGNMENT);
    }

    /// At least doubling keeps the work of all the tries linear.
    pub fn grow(&mut self, part: Part, needed: usize) {
        let size = self.0[part as usize];
        let step = if size < 1 << 20 { 3 * size + 8192 } else { size };
        self.add(part, step.max(needed.saturating_sub(size)));
    }

    pub fn total(&self) -> usize {
        self.0.iter().fold(ALIGNMENT, |total, &size| total.saturating_add(size))
    }
}

pub struct Pool<'w> {
    sizes: Sizes,
    rest: &'w mut [u8],
}

impl<'w> Pool<'w> {
    /// The workspace has `sizes.total()` bytes.
    pub fn new(sizes: Sizes, workspace: &'w mut [u8]) -> Self {
        let padding = workspace.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        Self { sizes, rest: &mut workspace[padding..] }
    }

    /// To be called once for each part.
    #[inline]
    pub fn list<T: Pod>(&mut self, part: Part) -> List<'w, T> {
        let size = self.sizes.0[part as usize];
        let bytes = self.rest.split_off_mut(..size).expect("the parts add up to the workspace");
        let items = bytemuck::cast_slice_mut(&mut bytes[..size - size % size_of::<T>()]);
        List { items, len: 0, part }
    }
}

pub struct List<'w, T> {
    items: &'w mut [T],
    len: usize,
    part: Part,
}

impl<T: Pod> List<'_, T> {
    /// Gives the item's index.
    #[inline]
    pub fn push(&mut self, item: T) -> Result<u32> {
        self.add(1)?[0] = item;
        Ok(self.len as u32 - 1)
    }

    #[inline]
    pub fn extend(&mut self, items: &[T]) -> Result<Section> {
        let start = self.len;
        self.add(items.len())?.copy_from_slice(items);
        Ok(self.since(start))
    }

    pub fn add_zeroed(&mut self, count: usize) -> Result<&mut [T]> {
        let items = self.add(count)?;
        bytemuck::fill_zeroes(items);
        Ok(items)
    }

    #[inline]
    fn add(&mut self, count: usize) -> Result<&mut [T]> {
        let (start, end) = (self.len, self.len + count);
        let items = self.items.get_mut(start..end);
        let items = items.ok_or(Fault::Full(self.part, end * size_of::<T>()))?;
        self.len = end;
        Ok(items)
    }

    /// Asks at once for room that is about to be used, which saves tries. It allows for padding.
    pub fn make_sure_of(&self, count: usize) -> Result<()> {
        match self.len + count + 8 * ALIGNMENT {
            end if end > self.items.len() => Err(Fault::Full(self.part, end * size_of::<T>())),
            _ => Ok(()),
        }
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// The items from `start` on.
    pub fn since(&self, start: usize) -> Section {
        Section { start: start as u32, len: (self.len - start) as u32 }
    }
}

/// The output, in which arrays of several types follow each other.
impl List<'_, u8> {
    pub fn append<T: Pod>(&mut self, items: &[T]) -> Result<Section> {
        self.add_zeroed(self.len.wrapping_neg() % ALIGNMENT)?;
        self.extend(bytemuck::cast_slice(items))
    }

    pub fn append_zeroed<T: Pod>(&mut self, count: usize) -> Result<Section> {
        let start = self.len.next_multiple_of(ALIGNMENT);
        self.add_zeroed(start - self.len + count * size_of::<T>())?;
        Ok(self.since(start))
    }

    pub fn view_mut<T: Pod>(&mut self, section: Section) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self[section.range()])
    }
}

impl<T> Deref for List<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items[..self.len]
    }
}

impl<T> DerefMut for List<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.len]
    }
}

/// Some items of a list.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Section {
    pub start: u32,
    pub len: u32,
}

impl Section {
    #[inline(always)]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    /// The array that these bytes of the output hold.
    #[inline(always)]
    pub fn view<T: Pod>(self, output: &[u8]) -> &[T] {
        bytemuck::cast_slice(&output[self.range()])
    }
}

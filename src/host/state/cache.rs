//! A table from Lua strings to the programs that are compiled from them.
//!
//! Whoever fills it keeps each string alive, so its address identifies it, and a hit needs no call
//! to Lua.

use std::cell::Cell;
use std::ptr::{self, NonNull};

use crate::host::lua::upvalues::KEPT_COUNT;

/// Where the table of anchors holds the slots. Each entry's string and block follow.
pub const SLOTS_ANCHOR: usize = KEPT_COUNT + 1;
/// The places that the table of anchors starts with.
pub const ANCHOR_COUNT: usize = SLOTS_ANCHOR;

const MAX_ENTRIES: usize = 4096;
/// For strings and blocks. The slots, the anchors and Lua's headers stay under 1 MB more.
pub const MAX_BYTES: usize = 6 << 20;
/// A larger entry would leave too little for the others.
pub const MAX_ENTRY_BYTES: usize = 1 << 20;
/// So that most misses end at the first slot.
const SLOTS_PER_ENTRY: usize = 4;
const FEWEST_SLOTS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key {
    address: usize,
    len_and_variant: usize,
}

impl Key {
    /// `variant` is under 16, and tells apart the programs of one string.
    pub fn new(source: &[u8], variant: usize) -> Self {
        Self { address: source.as_ptr().addr(), len_and_variant: source.len() << 4 | variant }
    }

    /// One multiplication would bunch the addresses of some strides together. Folding its high
    /// half in breaks that up.
    pub fn hash(self) -> usize {
        let product = self.address as u128 * 0x2d35_8dcc_aa6c_78a5;
        ((product >> 64) as u64 ^ (product as u64 >> 32)) as usize
    }
}

/// The start of a userdata. The program's bytes follow, and never change once it is written.
#[repr(C, align(8))]
pub struct Block {
    pub key: Key,
    pub len: u32,
    /// Where the table of anchors holds it, while it is in the cache.
    pub anchor: u32,
}

impl Block {
    /// # Safety
    /// `block` is such a userdata, which stays alive for `'b`.
    pub unsafe fn program<'b>(block: NonNull<Self>) -> &'b [u8] {
        // SAFETY: the caller's promise.
        unsafe {
            std::slice::from_raw_parts(block.add(1).as_ptr().cast(), block.as_ref().len as usize)
        }
    }
}

type Slot = Option<NonNull<Block>>;

/// Zeroed bytes are an empty one.
pub struct Cache {
    /// None, or a power of two of them, of which most are empty.
    slots: Cell<*mut [Slot]>,
    entries: Cell<usize>,
    bytes: Cell<usize>,
}

impl Cache {
    pub fn find(&self, key: Key) -> Option<NonNull<Block>> {
        // SAFETY: the slot is one of ours.
        self.slot_for(key).and_then(|slot| unsafe { slot.read() })
    }

    /// The slot that holds the key, or else the one that would.
    #[inline(always)]
    fn slot_for(&self, key: Key) -> Option<*mut Slot> {
        let (slots, mut index) = (self.slots.get(), key.hash());
        let mask = slots.len().checked_sub(1)?;
        loop {
            // SAFETY: the mask keeps it inside the slots. They and their blocks are anchored.
            unsafe {
                let slot = slots.cast::<Slot>().add(index & mask);
                if slot.read().is_none_or(|block| block.as_ref().key == key) {
                    return Some(slot);
                }
            }
            index = index.wrapping_add(1);
        }
    }

    pub fn has_room(&self, bytes: usize) -> bool {
        self.entries.get() < MAX_ENTRIES && self.bytes.get() + bytes <= MAX_BYTES
    }

    /// Where the next entry's string is to be anchored. Its block comes after that.
    pub fn next_anchor(&self) -> usize {
        SLOTS_ANCHOR + 1 + 2 * self.entries.get()
    }

    /// The bytes of slots that one more entry needs, if there are too few.
    pub fn wanted_slots(&self) -> Option<usize> {
        let count = self.slots.get().len();
        (self.entries.get() * SLOTS_PER_ENTRY >= count)
            .then(|| (4 * count).max(FEWEST_SLOTS) * size_of::<Slot>())
    }

    /// # Safety
    /// `room` is zeroed, anchored, and of the size that `wanted_slots` gives. Nothing has been
    /// collected since the old slots were anchored.
    pub unsafe fn move_to(&self, room: NonNull<[u8]>) {
        let slots =
            ptr::slice_from_raw_parts_mut(room.as_ptr().cast(), room.len() / size_of::<Slot>());
        let old = self.slots.replace(slots);
        for index in 0..old.len() {
            // SAFETY: the index is inside the old slots, which have not been freed.
            unsafe { old.cast::<Slot>().add(index).read().inspect(|&block| self.place(block)) };
        }
    }

    /// # Safety
    /// No slots are wanted, and the block and its string are anchored at `next_anchor`.
    pub unsafe fn insert(&self, block: NonNull<Block>, bytes: usize) {
        // SAFETY: the caller's promise.
        unsafe { self.place(block) };
        self.entries.set(self.entries.get() + 1);
        self.bytes.set(self.bytes.get() + bytes);
    }

    unsafe fn place(&self, block: NonNull<Block>) {
        // SAFETY: the block is alive, and the slot is one of ours.
        unsafe { self.slot_for(block.as_ref().key).inspect(|slot| slot.write(Some(block))) };
    }

    /// Forgets everything, after which the anchors can be let go.
    pub fn clear(&self) {
        self.slots.set(ptr::slice_from_raw_parts_mut(ptr::null_mut(), 0));
        self.entries.set(0);
        self.bytes.set(0);
    }
}

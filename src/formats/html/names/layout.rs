//! The hash table of names. The build script writes by this, and the library reads.
//!
//! A slot holds 0, or the offset of an entry: the lengths of a name and its meaning, then both.

pub const SLOTS: usize = 8192;

/// The longest name that needs no `;`.
pub const LONGEST_OPEN: usize = 6;

/// The slots that a name may be in, up to the first empty one.
pub fn slots_of(name: &[u8]) -> impl Iterator<Item = usize> {
    let fnv = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let first = name.iter().fold(0x811c_9dc5, fnv) as usize % SLOTS;
    (first..).map(|slot| slot % SLOTS)
}

//! The standard's named references, as the build script lays them out in `generate`.

mod layout;

pub use layout::LONGEST_OPEN;

static SLOTS: &[[u8; 2]] = include_bytes!(concat!(env!("OUT_DIR"), "/html.slots")).as_chunks().0;
static ENTRIES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/html.entries"));

/// What a name stands for. It has no `&`, but has its `;`.
pub fn meaning(name: &[u8]) -> Option<&'static [u8]> {
    let offsets = layout::slots_of(name).map(|slot| usize::from(u16::from_le_bytes(SLOTS[slot])));
    offsets.take_while(|&offset| offset != 0).find_map(|offset| {
        let (its_name, rest) = ENTRIES[offset + 2..].split_at(ENTRIES[offset].into());
        (its_name == name).then(|| &rest[..ENTRIES[offset + 1].into()])
    })
}

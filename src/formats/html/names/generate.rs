//! Part of the build script: lays out the names as bytes, since a table of pointers would have to
//! be relocated at each load.

#[path = "layout.rs"]
mod layout;

use std::path::Path;

pub fn generate() {
    let (mut slots, mut entries) = (vec![[0; 2]; layout::SLOTS], vec![0]);
    for entity in &entities::ENTITIES {
        let name = &entity.entity.as_bytes()[1..];
        let meaning = entity.characters.as_bytes();
        assert!(name.ends_with(b";") || name.len() <= layout::LONGEST_OPEN);
        let slot = layout::slots_of(name).find(|&slot| slots[slot] == [0; 2]).expect("a free slot");
        slots[slot] = u16::try_from(entries.len()).expect("under 64 KB of names").to_le_bytes();
        entries.extend([&[name.len() as u8, meaning.len() as u8], name, meaning].concat());
    }
    let folder = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    for (name, bytes) in [("html.slots", slots.as_flattened()), ("html.entries", &entries)] {
        std::fs::write(Path::new(&folder).join(name), bytes).expect("OUT_DIR is writable");
    }
}

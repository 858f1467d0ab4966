//! The code pages of DOS and of zip files, which the Encoding Standard lacks. Their lower half is
//! ASCII.

use oem_cp::OEMCPHashMap;
use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};
use oem_cp::code_table_type::TableType;

pub const NAMES: [&str; 13] = [
    "cp437", "cp850", "cp852", "cp855", "cp857", "cp858", "cp860", "cp861", "cp862", "cp863",
    "cp864", "cp865", "cp869",
];

#[derive(Clone, Copy)]
pub struct CodePage {
    characters: &'static TableType,
    bytes: &'static OEMCPHashMap<char, u8>,
}

impl CodePage {
    pub fn named(name: &str) -> Option<Self> {
        let number = name.strip_prefix("cp")?.parse().ok()?;
        let (characters, bytes) =
            (DECODING_TABLE_CP_MAP.get(&number)?, ENCODING_TABLE_CP_MAP.get(&number)?);
        Some(Self { characters, bytes })
    }

    pub fn decode(self, byte: u8) -> Option<char> {
        match (byte.checked_sub(128), self.characters) {
            (None, _) => Some(byte.into()),
            (Some(index), TableType::Complete(table)) => Some(table[usize::from(index)]),
            (Some(index), TableType::Incomplete(table)) => table[usize::from(index)],
        }
    }

    pub fn encode(self, character: char) -> Option<u8> {
        if character.is_ascii() {
            Some(character as u8)
        } else {
            self.bytes.get(&character).copied()
        }
    }
}

//! The text after an edit.

use super::insert::Inserter;
use super::remove::remove;
use super::splice::Splice;
use crate::formats::charset::Charset;
use crate::formats::json::paths::Paths;
use crate::formats::json::read::Cursor;
use crate::formats::json::write::Style;

pub struct Edit<'e> {
    /// The bytes that the cursor's text was made of.
    pub source: (&'e [u8], Charset),
    pub cursor: Cursor<'e>,
    pub path: &'e Paths<'e>,
    /// What a `Locator` has laid on its tape.
    pub spots: &'e [u8],
    /// As JSON. None removes.
    pub value: Option<&'e [u8]>,
    pub style: &'e Style<'e>,
}

impl Edit<'_> {
    /// Gives the new text in pieces.
    pub fn write(&self, out: &mut dyn FnMut(&[u8])) {
        let mut splice = Splice::new(self.source, self.cursor.text, out);
        let spots = bytemuck::cast_slice(self.spots);
        if let Some(value) = self.value {
            let mut inserter =
                Inserter::new(self.cursor, self.path, (value, self.style), &mut splice);
            spots.iter().for_each(|&spot| inserter.insert(spot));
        } else {
            remove(self.cursor, spots, &mut splice);
        }
        splice.finish();
    }
}

//! Checks a whole text, and finds where the value at one path starts.

use super::cursor::{Cursor, Stop};
use super::fault::Expected;
use super::walker::{Event, Position, Walker};
use crate::formats::json::paths::Paths;
use crate::kernel::{Kernel, dispatch};

pub struct Finder<'t> {
    walker: Walker<'t>,
    /// The offset and the depth of the value, as far as the text has been read.
    found: Option<(usize, u32)>,
}

impl<'t> Finder<'t> {
    #[inline]
    pub fn new(cursor: Cursor<'t>) -> Self {
        Self { walker: Walker::new(cursor, Position::START), found: None }
    }

    /// Gives a cursor at the value, if there is one.
    pub fn find(&mut self, path: &mut Paths, room: &mut [u8]) -> Result<Option<Cursor<'t>>, Stop> {
        dispatch!(|kernel| self.walk(kernel, path, room))?;
        let cursor = self.walker.cursor;
        cursor.end(Expected::End)?;
        Ok(self.found.map(|(at, depth)| cursor.moved_to(at).inside(depth)))
    }

    #[inline(always)]
    fn walk<K: Kernel>(
        &mut self,
        kernel: K,
        path: &mut Paths,
        room: &mut [u8],
    ) -> Result<(), Stop> {
        let walker = &mut self.walker;
        loop {
            // Another copy of a key on the path replaces all that the last one held.
            match walker.next(kernel, path, room)? {
                Event::Wanted => {
                    let Cursor { text, at, options, .. } = walker.cursor;
                    let is_dropped =
                        options.drops_null && walker.position.is_in_object && text[at] == b'n';
                    self.found = (!is_dropped).then_some((at, walker.position.depth));
                    walker.pass(Event::Wanted);
                }
                Event::Container { is_object } => {
                    self.found = None;
                    walker.enter(is_object, path)?;
                }
                Event::Scalar => {
                    self.found = None;
                    walker.pass(Event::Scalar);
                }
                Event::Passed | Event::Left { .. } => {}
                Event::End => return Ok(()),
            }
        }
    }
}

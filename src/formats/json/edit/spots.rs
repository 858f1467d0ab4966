//! Checks a whole text, and notes each spot where a path's value is, or would be. There are several
//! if a key on the path is repeated.

use bytemuck::{Pod, Zeroable};

use crate::formats::json::paths::{Key, Paths};
use crate::formats::json::read::{
    Cause, Cursor, Event, Expected, Fault, Offsets, Position, Stop, Walker,
};
use crate::kernel::{Kernel, dispatch};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Spot {
    /// The item at the path. If that is missing, the last item of the container that lacks it, or
    /// else the item that is that container.
    pub item: Offsets,
    /// Of the closing bracket of that container, or 0 if the item is not missing.
    pub closer: usize,
    pub items: u64,
    /// The keys of the path that lead to that container.
    pub depth: u32,
    /// Where the value of the nearest member starts, or 0.
    pub member: usize,
}

pub struct Locator<'t> {
    walker: Walker<'t>,
    is_removal: bool,
    count: usize,
    member: usize,
    /// The innermost container has the key that the path has there.
    has_key: bool,
    /// What is in the way in the last copy of the path, which is the one that counts.
    obstacle: Option<Fault>,
}

impl<'t> Locator<'t> {
    pub fn new(cursor: Cursor<'t>, is_removal: bool) -> Self {
        let walker = Walker::new(cursor, Position::START);
        Self { walker, is_removal, count: 0, member: 0, has_key: false, obstacle: None }
    }

    /// Lays the spots on a tape, which its caller lengthens. Gives their length in bytes.
    pub fn locate(&mut self, path: &mut Paths, tape: &mut [u8]) -> Result<usize, Stop> {
        dispatch!(|kernel| self.walk(kernel, path, tape))?;
        self.walker.cursor.end(Expected::End)?;
        self.obstacle.map_or(Ok(self.count * size_of::<Spot>()), |fault| Err(fault.into()))
    }

    #[inline(always)]
    fn walk<K: Kernel>(
        &mut self,
        kernel: K,
        path: &mut Paths,
        tape: &mut [u8],
    ) -> Result<(), Stop> {
        loop {
            // No event may come while there is no room for its spot.
            let (spots, room) = tape
                .split_at_mut_checked((self.count + 1) * size_of::<Spot>())
                .ok_or(Stop::Full)?;
            let event = self.walker.next(kernel, path, room)?;
            let Walker { cursor, position, offsets } = self.walker;
            let (depth, member) = (position.depth, self.member);
            let mut spot = Spot { item: offsets, closer: 0, items: 0, depth, member };
            let needs_object = || matches!(path.keys(depth as usize).next(), Some(Key::Name(_)));
            match event {
                Event::End => return Ok(()),
                Event::Wanted => {
                    self.walker.pass(event);
                    continue;
                }
                Event::Container { is_object } if is_object == needs_object() => {
                    self.member = if position.is_in_object { cursor.at } else { member };
                    self.has_key = false;
                    self.walker.enter(is_object, path)?;
                    continue;
                }
                Event::Container { .. } | Event::Scalar => {
                    let cause = if needs_object() { Cause::NotAnObject } else { Cause::NotAnArray };
                    (self.obstacle, self.has_key) = (Some(obstacle(cause, cursor.at)), true);
                    self.walker.pass(event);
                    continue;
                }
                Event::Left { .. } if self.has_key => continue,
                Event::Left { items } => {
                    (spot.closer, spot.items) = (cursor.at - 1, items);
                    self.obstacle = self.hole(path, spot);
                }
                Event::Passed => self.obstacle = None,
            }
            self.has_key = true;
            if event == Event::Passed || self.obstacle.is_none() && !self.is_removal {
                bytemuck::cast_slice_mut(spots)[self.count] = spot;
                self.count += 1;
            }
        }
    }

    /// A missing item must follow the last, in its own array and in each that would be made for it.
    fn hole(&self, path: &Paths, spot: Spot) -> Option<Fault> {
        let mut keys = path.keys(spot.depth as usize);
        let leaves_hole = |key, len: u64| matches!(key, Key::Index(index) if index > len + 1);
        let has_hole = keys.next().is_some_and(|key| leaves_hole(key, spot.items))
            || !self.is_removal && keys.any(|key| leaves_hole(key, 0));
        has_hole.then(|| obstacle(Cause::PastTheEnd, spot.closer))
    }
}

fn obstacle(cause: Cause, at: usize) -> Fault {
    Fault { at, cause, expected: Expected::Value }
}

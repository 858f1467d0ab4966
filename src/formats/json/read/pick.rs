//! The parts of a value that some paths name, to the tape, with the containers on the way to them.

use super::cursor::{Cursor, Stop};
use super::fault::Expected;
use super::parser::Parser;
use super::string::Progress;
use super::tape::{NODE, Node};
use super::walker::{Event, Position, Walker};
use crate::formats::json::paths::Paths;
use crate::kernel::{Kernel, dispatch};

/// Lays a value on a tape: all of it, or only what is at some paths.
pub struct Reader<'t> {
    /// Of the whole value, or of the part that was last wanted.
    parser: Parser<'t>,
    is_parsing: bool,
    picker: Option<Picker<'t>>,
}

impl<'t> Reader<'t> {
    /// For a tape that has so many nodes already.
    #[inline]
    pub fn new(cursor: Cursor<'t>, used: usize) -> Self {
        Self { parser: Parser::new(cursor, used), is_parsing: false, picker: None }
    }

    /// Reads the value, or the rest of it, by the same paths each time. Gives a cursor at its end.
    #[inline]
    pub fn value(&mut self, only: Option<&mut Paths>, tape: &mut [u8]) -> Result<Cursor<'t>, Stop> {
        let Self { parser, is_parsing, picker } = self;
        let Some(paths) = only else {
            *is_parsing = true;
            return parser.value(tape).map(|()| parser.cursor);
        };
        let picker = picker.get_or_insert_with(|| Picker::new(parser.cursor));
        loop {
            if *is_parsing {
                parser.value(tape)?;
                picker.walker.go_on_from(parser.cursor.at);
            }
            *is_parsing = false;
            if !picker.reach_wanted(paths, bytemuck::cast_slice_mut(tape), &mut parser.used)? {
                return Ok(picker.walker.cursor);
            }
            (*parser, *is_parsing) = (Parser::new(picker.walker.value_cursor(), parser.used), true);
        }
    }

    /// The nodes on the tape.
    pub fn used(&self) -> usize {
        self.parser.used
    }

    /// Frees the tape of the innermost container's items. From here on the text is only checked.
    pub fn forget_items(&mut self) {
        if self.is_parsing && self.parser.forget_items() {
            return;
        }
        // The walker keeps what it is passing over just after the nodes.
        if let Some(Picker { walker, open, .. }) = self.picker
            && walker.position.depth > 0
            && walker.position.passing == 0
        {
            self.parser.used = open + 1;
        }
    }
}

#[derive(Clone, Copy)]
struct Picker<'t> {
    walker: Walker<'t>,
    /// The node of the innermost container that was entered.
    open: usize,
    /// Of the present item's key, if the tape ended inside it or just after it.
    progress: Progress,
    has_key: bool,
}

impl<'t> Picker<'t> {
    fn new(cursor: Cursor<'t>) -> Self {
        let walker = Walker::new(cursor, Position::START);
        Self { walker, open: 0, progress: Progress::default(), has_key: false }
    }

    /// Lays what leads to the next wanted value. False if there is none.
    fn reach_wanted(
        &mut self,
        paths: &mut Paths,
        tape: &mut [Node],
        used: &mut usize,
    ) -> Result<bool, Stop> {
        dispatch!(|kernel| {
            // A copy can stay in registers.
            let mut picker = *self;
            let outcome = picker.walk(kernel, paths, tape, used);
            *self = picker;
            outcome
        })
    }

    #[inline(always)]
    fn walk<K: Kernel>(
        &mut self,
        kernel: K,
        paths: &mut Paths,
        tape: &mut [Node],
        used: &mut usize,
    ) -> Result<bool, Stop> {
        loop {
            let room = &mut bytemuck::cast_slice_mut(tape)[*used * NODE..];
            let event = self.walker.next(kernel, paths, room)?;
            let Position { depth, is_in_object, .. } = self.walker.position;
            match event {
                Event::End => return Ok(false),
                Event::Passed => {}
                Event::Left { .. } => self.open = tape[self.open].parent(),
                Event::Scalar if depth > 0 && !is_in_object => self.walker.pass(event),
                _ => {
                    self.lay_key(kernel, tape, used)?;
                    let node = tape.get_mut(*used).ok_or(Stop::Full)?;
                    self.has_key = false;
                    match event {
                        Event::Container { is_object } => {
                            *node = Node::container(is_object, self.open);
                            self.open = *used;
                            self.walker.enter(is_object, paths)?;
                        }
                        // It must replace what an earlier copy of its key held.
                        Event::Scalar if depth > 0 => {
                            *node = Node::ABSENT;
                            tape[self.open].make_sparse();
                            self.walker.pass(event);
                        }
                        // The outermost value is always read, as there must be a result.
                        _ => return Ok(true),
                    }
                    *used += 1;
                }
            }
        }
    }

    /// Counts the present item in its container, and lays its key or the gap before it.
    #[inline(always)]
    fn lay_key<K: Kernel>(
        &mut self,
        kernel: K,
        tape: &mut [Node],
        used: &mut usize,
    ) -> Result<(), Stop> {
        let Position { depth, is_in_object, items, .. } = self.walker.position;
        if depth == 0 || self.has_key {
            return Ok(());
        }
        let mut len = tape[self.open].len() + 1;
        if is_in_object {
            let mut key = self.walker.cursor.moved_to(self.walker.offsets.start);
            key.read_string(kernel, (tape, used), &mut self.progress, Expected::Key)?;
        } else if items as usize > len {
            *tape.get_mut(*used).ok_or(Stop::Full)? = Node::gap(items as usize - len);
            tape[self.open].make_sparse();
            (*used, len) = (*used + 1, items as usize);
        }
        tape[self.open].set_len(len);
        self.has_key = true;
        Ok(())
    }
}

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
#[derive(Clone, Copy)]
pub struct Reader<'t> {
    /// Of the whole value, or of the part that was last wanted.
    parser: Parser<'t>,
    is_parsing: bool,
    walker: Walker<'t>,
    /// The node of the innermost container that the walker has entered.
    open: usize,
    /// Of the present item's key, if the tape ended inside it or just after it.
    progress: Progress,
    has_key: bool,
}

impl<'t> Reader<'t> {
    /// For a tape that has so many nodes already.
    #[inline]
    pub fn new(cursor: Cursor<'t>, used: usize) -> Self {
        Self {
            parser: Parser::new(cursor, used),
            is_parsing: false,
            walker: Walker::new(cursor, Position::START),
            open: 0,
            progress: Progress::default(),
            has_key: false,
        }
    }

    /// Reads the value, or the rest of it, by the same paths each time. Gives its end.
    #[inline]
    pub fn value(&mut self, only: Option<&mut Paths>, tape: &mut [u8]) -> Result<usize, Stop> {
        let Some(paths) = only else {
            self.is_parsing = true;
            return self.parser.value(tape).map(|()| self.parser.cursor.at);
        };
        let tape = bytemuck::cast_slice_mut(tape);
        dispatch!(|kernel| self.pick(kernel, paths, tape))
    }

    /// The nodes on the tape.
    pub fn used(&self) -> usize {
        self.parser.used
    }

    /// Frees the tape of the innermost container's items. From here on the text is only checked.
    pub fn forget_items(&mut self) {
        let Position { depth, passing, .. } = self.walker.position;
        // The walker keeps what it is passing over just after the nodes.
        if !(self.is_parsing && self.parser.forget_items()) && depth > 0 && passing == 0 {
            self.parser.used = self.open + 1;
        }
    }

    #[inline(always)]
    fn pick<K: Kernel>(
        &mut self,
        kernel: K,
        paths: &mut Paths,
        tape: &mut [Node],
    ) -> Result<usize, Stop> {
        loop {
            if self.is_parsing {
                self.parser.items(kernel, tape)?;
                self.walker.go_on_from(self.parser.cursor.at);
                self.is_parsing = false;
            }
            let room = &mut bytemuck::cast_slice_mut(tape)[self.parser.used * NODE..];
            let event = self.walker.next(kernel, paths, room)?;
            let Position { depth, is_in_object, .. } = self.walker.position;
            match event {
                Event::End => return Ok(self.walker.cursor.at),
                Event::Passed => {}
                Event::Left { .. } => self.open = tape[self.open].parent(),
                Event::Scalar if depth > 0 && !is_in_object => self.walker.pass(event),
                _ => {
                    self.lay_key(kernel, tape)?;
                    self.lay_value(event, paths, tape)?;
                }
            }
        }
    }

    /// Of a container it lays the start, and of a wanted value it leaves all to the parser.
    #[inline(always)]
    fn lay_value(
        &mut self,
        event: Event,
        paths: &mut Paths,
        tape: &mut [Node],
    ) -> Result<(), Stop> {
        let used = self.parser.used;
        let node = tape.get_mut(used).ok_or(Stop::Full)?;
        self.has_key = false;
        match event {
            Event::Container { is_object } => {
                *node = Node::container(is_object, self.open);
                (self.open, self.parser.used) = (used, used + 1);
                self.walker.enter(is_object, paths)?;
            }
            // It must replace what an earlier copy of its key held.
            Event::Scalar if self.walker.position.depth > 0 => {
                (*node, self.parser.used) = (Node::ABSENT, used + 1);
                tape[self.open].make_sparse();
                self.walker.pass(event);
            }
            // The outermost value is always read, as there must be a result.
            _ => {
                (self.parser, self.is_parsing) =
                    (Parser::new(self.walker.value_cursor(), used), true)
            }
        }
        Ok(())
    }

    /// Counts the present item in its container, and lays its key or the gap before it.
    #[inline(always)]
    fn lay_key<K: Kernel>(&mut self, kernel: K, tape: &mut [Node]) -> Result<(), Stop> {
        let Position { depth, is_in_object, items, .. } = self.walker.position;
        if depth == 0 || self.has_key {
            return Ok(());
        }
        let (used, mut len) = (&mut self.parser.used, tape[self.open].len() + 1);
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

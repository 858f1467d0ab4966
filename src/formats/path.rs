//! The path to a value inside tables, as messages show it: `players[3].onuse`.

use std::fmt::{self, Write};

use crate::error::{Verbatim, shortened};
use crate::kernel::{Room, Sink};

/// A long path shows so many steps at each end.
const END_STEPS: usize = 6;
/// No key shows more bytes. Each may need an escape of four.
pub const LONGEST_KEY: usize = 60;
const LONGEST_STEP: usize = 4 * LONGEST_KEY + 8;

/// From a table to the value of one of its keys, or to a key itself.
#[derive(Clone, Copy)]
pub enum Step<'k> {
    Name(&'k [u8]),
    Index(i64),
    Float(f64),
    Boolean(bool),
    /// By a key of the type with this name.
    Other(&'static str),
    ToKey,
}

/// It is made from its last step to its first, as a walk climbs out of its tables.
#[derive(Debug)]
pub struct Path {
    bytes: [u8; Self::LONGEST],
    start: usize,
    steps: usize,
    missing: usize,
    key_bytes: usize,
}

impl Path {
    pub const LONGEST: usize = (2 * END_STEPS + 1) * LONGEST_STEP;

    /// For so many steps. A key is cut after `key_bytes`, which is at most [`LONGEST_KEY`].
    pub fn new(steps: usize, key_bytes: usize) -> Self {
        Self { bytes: [0; Self::LONGEST], start: Self::LONGEST, steps, missing: steps, key_bytes }
    }

    pub fn prepend(&mut self, step: Step) {
        self.missing -= 1;
        let mut room = Room::<LONGEST_STEP>::new();
        let mut text = room.sink();
        if !(END_STEPS..self.steps.saturating_sub(END_STEPS)).contains(&self.missing) {
            self.write(step, &mut text).expect("any step fits");
        } else if self.missing == END_STEPS {
            text.extend(b"[...]");
        }
        self.start -= text.written().len();
        self.bytes[self.start..][..text.written().len()].copy_from_slice(text.written());
    }

    fn write(&self, step: Step, out: &mut Sink) -> fmt::Result {
        let dot = if self.missing == 0 { "" } else { "." };
        match step {
            Step::Name(name) if name.len() <= self.key_bytes && is_identifier(name) => {
                write!(out, "{dot}{}", Verbatim(name))
            }
            Step::Name(name) => write_quoted(name, self.key_bytes, out),
            Step::Index(index) => write!(out, "[{index}]"),
            Step::Float(key) => write!(out, "[{key:?}]"),
            Step::Boolean(key) => write!(out, "[{key}]"),
            Step::Other(type_name) => write!(out, "[<{type_name}>]"),
            Step::ToKey => write!(out, "{dot}<key>"),
        }
    }
}

/// As a message has it: ` at ` and the steps, or nothing if there are none.
impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.bytes[self.start..] {
            [] => Ok(()),
            steps => write!(out, " at {}", Verbatim(steps)),
        }
    }
}

fn is_identifier(name: &[u8]) -> bool {
    name.first().is_some_and(|first| !first.is_ascii_digit())
        && name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Writes a Lua string in brackets, which is valid UTF-8 whatever the key holds.
fn write_quoted(key: &[u8], most: usize, out: &mut Sink) -> fmt::Result {
    let shown = shortened(key, most);
    out.extend(b"[\"");
    for chunk in shown.utf8_chunks() {
        for byte in chunk.valid().bytes() {
            match byte {
                b'"' | b'\\' => out.extend(&[b'\\', byte]),
                _ if byte.is_ascii_control() => write!(out, "\\{byte:03}")?,
                _ => out.push(byte),
            }
        }
        chunk.invalid().iter().try_for_each(|byte| write!(out, "\\{byte}"))?;
    }
    out.write_str(if shown.len() < key.len() { "...\"]" } else { "\"]" })
}

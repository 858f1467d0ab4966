//! The path to a value inside tables, as messages show it: `players[3].onuse`.

use std::fmt::{self, Write};

use crate::error::{Verbatim, shortened};
use crate::kernel::Room;

/// A path into JSON is shown whole up to so many bytes.
const LONGEST_WHOLE: usize = 1000;
/// A shortened path shows so many steps at each end.
const END_STEPS: usize = 6;
/// Each byte of a key may need an escape of four.
const LONGEST_STEP: usize = 4 * Through::Json.key_bytes() + 8;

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

/// What a path leads through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Through {
    /// Any Lua tables. The path is only for people, so it is kept short.
    Tables,
    /// The text that JSON's writer makes. `json.get` can follow the path, or else refuses it.
    Json,
}

impl Through {
    /// A shortened path shows so many bytes of a key.
    const fn key_bytes(self) -> usize {
        match self {
            Self::Tables => 32,
            Self::Json => 60,
        }
    }
}

/// It is made from its last step to its first, as a walk climbs out of its tables.
#[derive(Debug)]
pub struct Path {
    through: Through,
    /// For as long as it fits.
    whole: Option<Backwards<LONGEST_WHOLE>>,
    short: Backwards<{ Self::LONGEST }>,
    steps: usize,
    missing: usize,
}

impl Path {
    pub const LONGEST: usize = (2 * END_STEPS + 1) * LONGEST_STEP;

    /// For so many steps.
    pub fn new(steps: usize, through: Through) -> Self {
        let whole = (through == Through::Json).then(Backwards::new);
        Self { through, whole, short: Backwards::new(), steps, missing: steps }
    }

    pub fn prepend(&mut self, step: Step) {
        self.missing -= 1;
        let (is_first, through) = (self.missing == 0, self.through);
        let shown = |key_bytes| Shown { step, is_first, through, key_bytes };
        // A key that is cut at this length does not fit either.
        self.whole.take_if(|whole| whole.prepend(shown(LONGEST_WHOLE)).is_err());
        if !(END_STEPS..self.steps.saturating_sub(END_STEPS)).contains(&self.missing) {
            self.short.prepend(shown(through.key_bytes())).expect("any step fits");
        } else if self.missing == END_STEPS {
            self.short.prepend("[...]").expect("it counts as a step");
        }
    }
}

/// As a message has it: ` at ` and the steps, or nothing if there are none.
impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.whole.as_ref().map_or(self.short.text(), Backwards::text) {
            [] => Ok(()),
            steps => write!(out, " at {}", Verbatim(steps)),
        }
    }
}

/// A text that grows at its front.
#[derive(Debug)]
struct Backwards<const N: usize> {
    bytes: [u8; N],
    start: usize,
}

impl<const N: usize> Backwards<N> {
    fn new() -> Self {
        Self { bytes: [0; N], start: N }
    }

    fn text(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// Fails if there is no room.
    fn prepend(&mut self, part: impl fmt::Display) -> fmt::Result {
        let mut room = Room::<N>::new();
        let mut sink = room.sink_of(self.start);
        write!(sink, "{part}")?;
        let (part, end) = (sink.written(), self.start);
        self.start -= part.len();
        self.bytes[self.start..end].copy_from_slice(part);
        Ok(())
    }
}

/// A step as text.
struct Shown<'k> {
    step: Step<'k>,
    is_first: bool,
    through: Through,
    /// A key is cut after so many.
    key_bytes: usize,
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let dot = if self.is_first { "" } else { "." };
        match self.step {
            Step::Name(name) if name.len() <= self.key_bytes && is_identifier(name) => {
                write!(out, "{dot}{}", Verbatim(name))
            }
            Step::Name(name) => self.write_quoted(name, out),
            Step::Index(index) => write!(out, "[{index}]"),
            Step::Float(key) => write!(out, "[{key:?}]"),
            Step::Boolean(key) => write!(out, "[{key}]"),
            Step::Other(type_name) => write!(out, "[<{type_name}>]"),
            Step::ToKey => write!(out, "{dot}<key>"),
        }
    }
}

impl Shown<'_> {
    /// Writes a Lua string in brackets, which is valid UTF-8 whatever the key holds. Every decimal
    /// escape has three digits, so a digit after it is no part of it.
    fn write_quoted(&self, key: &[u8], out: &mut fmt::Formatter) -> fmt::Result {
        let shown = shortened(key, self.key_bytes);
        out.write_str("[\"")?;
        for chunk in shown.utf8_chunks() {
            for byte in chunk.valid().bytes() {
                match byte {
                    b'"' | b'\\' => write!(out, "\\{}", char::from(byte))?,
                    _ if byte.is_ascii_control() => write!(out, "\\{byte:03}")?,
                    _ => out.write_char(byte.into())?,
                }
            }
            match (chunk.invalid(), self.through) {
                // If the writer got past this key, it has replaced these bytes.
                ([_, ..], Through::Json) => write!(out, "{}", Verbatim("\u{fffd}".as_bytes()))?,
                (bytes, _) => bytes.iter().try_for_each(|byte| write!(out, "\\{byte:03}"))?,
            }
        }
        out.write_str(match self.through {
            _ if shown.len() == key.len() => "\"]",
            Through::Tables => "...\"]",
            // Inside the quotes, the dots would make a valid path to another key.
            Through::Json => "\"...]",
        })
    }
}

fn is_identifier(name: &[u8]) -> bool {
    name.first().is_some_and(|first| !first.is_ascii_digit())
        && name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

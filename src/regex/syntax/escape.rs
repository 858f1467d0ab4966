//! What starts with `\`.

use arrayvec::ArrayVec;
use bstr::ByteSlice;

use super::Parser;
use super::group::{BACK_REFERENCE, RECURSION};
use super::ranges::RAW;
use crate::regex::assertion::Assertion;
use crate::regex::{Fault, Mode, Result, unicode};

pub const NEEDS_UNICODE: &str = "this needs the option 'unicode', or (?u)";
const UNFINISHED: &str = "unfinished escape";

pub enum Escape {
    /// A byte or a character that is given by its number, as a code of [`super::ranges`].
    Code(u32),
    /// One that stands for itself.
    Typed(u32),
    Assertion(Assertion),
    /// Its ranges have been pushed.
    Class,
}

/// The horizontal spaces past ASCII.
const WIDE_BLANKS: [[u32; 2]; 7] = [
    [0xA0, 0xA1],
    [0x1680, 0x1681],
    [0x180E, 0x180F],
    [0x2000, 0x200B],
    [0x202F, 0x2030],
    [0x205F, 0x2060],
    [0x3000, 0x3001],
];

impl Parser<'_, '_> {
    /// Reads what follows a `\`.
    pub(super) fn escape(&mut self, is_in_class: bool) -> Result<Escape> {
        let start = self.at - 1;
        let letter = self.peek().ok_or(Fault::at(start, UNFINISHED))?;
        if !letter.is_ascii_alphanumeric() && !matches!(letter, b'<' | b'>') {
            return Ok(Escape::Typed(self.symbol()));
        }
        self.at += 1;
        let control = |byte: u8| Ok(Escape::Code(byte.into()));
        let assertion = match letter {
            b'a' => return control(0x07),
            b'b' if is_in_class => return control(0x08),
            b'e' => return control(0x1B),
            b'f' => return control(0x0C),
            b'n' => return control(b'\n'),
            b'r' => return control(b'\r'),
            b't' => return control(b'\t'),
            b'v' => return control(0x0B),
            b'<' | b'>' if is_in_class => return control(letter),
            b'0' => return Ok(Escape::Code(self.digits(8, 2).1.unwrap_or(0))),
            b'x' | b'u' | b'U' => return self.hex(start, letter).map(Escape::Code),
            b'd' | b'D' | b's' | b'S' | b'w' | b'W' | b'h' | b'H' => {
                return self.shorthand(letter).map(|()| Escape::Class);
            }
            b'p' | b'P' => return self.property(start, letter == b'P').map(|()| Escape::Class),
            b'A' => Assertion::START,
            b'z' => Assertion::END,
            b'Z' => Assertion::END_OR_LAST_NEWLINE,
            b'G' => Assertion::ORIGIN,
            b'b' | b'B' | b'<' | b'>' => self.about_words(letter),
            b'g' if matches!(self.peek(), Some(b'<' | b'\'')) => Err(Fault::at(start, RECURSION))?,
            b'1'..=b'9' | b'g' | b'k' => Err(Fault::at(start, BACK_REFERENCE))?,
            _ => Err(Fault::at(start, "unknown escape"))?,
        };
        if is_in_class {
            return Err(Fault::at(start, "this escape cannot be in a class"));
        }
        Ok(Escape::Assertion(assertion))
    }

    fn about_words(&mut self, letter: u8) -> Assertion {
        let after = self.at;
        let assertion = match letter {
            b'B' => Assertion::NOT_BOUNDARY,
            b'<' => Assertion::WORD_START,
            b'>' => Assertion::WORD_END,
            _ => match self.in_braces(|_| true).as_deref() {
                Some(b"start") => Assertion::WORD_START,
                Some(b"end") => Assertion::WORD_END,
                Some(b"start-half") => Assertion::NO_WORD_BEFORE,
                Some(b"end-half") => Assertion::NO_WORD_AFTER,
                _ => {
                    self.at = after;
                    Assertion::BOUNDARY
                }
            },
        };
        if self.mode() == Mode::Unicode { assertion.by_character() } else { assertion }
    }

    /// Takes a short name in braces, and gives the bytes of it that `counts` accepts.
    fn in_braces(&mut self, counts: impl Fn(u8) -> bool) -> Option<ArrayVec<u8, 64>> {
        let mut name = ArrayVec::new();
        self.eat("{").then_some(())?;
        loop {
            self.skip_layout();
            let byte = self.peek()?;
            self.at += 1;
            match byte {
                b'}' => return Some(name),
                _ if counts(byte) => name.try_push(byte).ok()?,
                _ => {}
            }
        }
    }

    fn hex(&mut self, start: usize, letter: u8) -> Result<u32> {
        self.skip_layout();
        let is_braced = self.eat("{");
        self.skip_layout();
        let wanted = match letter {
            b'x' => 2,
            b'u' => 4,
            _ => 8,
        };
        let (count, value) = self.digits(16, if is_braced { usize::MAX } else { wanted });
        let is_whole = if is_braced { count > 0 && self.eat("}") } else { count == wanted };
        match value.filter(|&code| is_whole && char::from_u32(code).is_some()) {
            Some(byte @ 0x80..) if !is_braced && letter == b'x' && self.mode() != Mode::Unicode => {
                Ok(RAW + byte)
            }
            Some(code) => Ok(code),
            None if !is_whole && self.peek().is_none() => Err(Fault::at(start, UNFINISHED)),
            None => Err(Fault::at(start, "invalid hex escape")),
        }
    }

    /// Pushes the ranges of `\d` or its like. Each has every case of its members already.
    fn shorthand(&mut self, letter: u8) -> Result<()> {
        let (ends, name): (&[u8], &[u8]) = match letter.to_ascii_lowercase() {
            b'd' => (b"09", b"nd"),
            b's' => (b"\t\r  ", b"whitespace"),
            b'w' => (b"09AZ__az", b"word"),
            _ => (b"\t\t  ", b""),
        };
        let from = self.tree.ranges.len();
        match (self.mode(), name) {
            (Mode::Unicode, b"") => {
                self.push_ascii(ends)?;
                self.tree.ranges.extend(&WIDE_BLANKS)?;
            }
            (Mode::Unicode, _) => {
                self.push_table(unicode::class(None, name).unwrap_or_default())?
            }
            _ => drop(self.push_ascii(ends)?),
        }
        if letter.is_ascii_uppercase() { self.negate(from) } else { Ok(()) }
    }

    /// Pushes the ranges of what follows `\p`.
    fn property(&mut self, start: usize, mut is_negated: bool) -> Result<()> {
        if self.mode() != Mode::Unicode {
            return Err(Fault::at(start, NEEDS_UNICODE));
        }
        self.skip_layout();
        let mut name = match self.peek().ok_or(Fault::at(start, UNFINISHED))? {
            b'{' => self.in_braces(|byte| !b" _-".contains(&byte)).unwrap_or_default(),
            _ => ArrayVec::from_iter([self.symbol().min(0xFF) as u8]),
        };
        name.make_ascii_lowercase();
        if name.first() == Some(&b'^') {
            name.remove(0);
            is_negated = !is_negated;
        }
        is_negated ^= name.contains_str("!=");
        let table = match ["!=", ":", "="].iter().find_map(|sign| name.split_once_str(sign)) {
            Some((property, value)) => unicode::class(Some(property), value),
            None => unicode::class(None, &name),
        };
        let from = self.tree.ranges.len();
        self.push_table(table.ok_or(Fault::at(start, "unknown Unicode class"))?)?;
        self.fold_if_caseless(from)?;
        if is_negated { self.negate(from) } else { Ok(()) }
    }
}

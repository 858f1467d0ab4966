//! What starts with `[`.

use super::escape::{Escape, NEEDS_UNICODE};
use super::ranges::{Operation, RAW};
use super::{MAX_LEVELS, Parser, TOO_DEEP};
use crate::regex::{Fault, Mode, Result};

const UNCLOSED: &str = "unclosed class (missing ']'; inside one, write \\[ for '[')";

const OPERATIONS: [(&str, Operation); 3] = [
    ("&&", |left, right| left && right),
    ("--", |left, right| left && !right),
    ("~~", |left, right| left != right),
];

/// Each with the two ends of its ranges, in turn.
pub const POSIX: [(&str, &[u8]); 14] = [
    ("alnum:]", b"09AZaz"),
    ("alpha:]", b"AZaz"),
    ("ascii:]", b"\0\x7F"),
    ("blank:]", b"\t\t  "),
    ("cntrl:]", b"\0\x1F\x7F\x7F"),
    ("digit:]", b"09"),
    ("graph:]", b"!~"),
    ("lower:]", b"az"),
    ("print:]", b" ~"),
    ("punct:]", b"!/:@[`{~"),
    ("space:]", b"\t\r  "),
    ("upper:]", b"AZ"),
    ("word:]", b"09AZ__az"),
    ("xdigit:]", b"09AFaf"),
];

impl Parser<'_, '_> {
    /// Pushes the ranges of a class whose `[`, at `start`, has been read.
    pub(super) fn bracket(&mut self, start: usize) -> Result<()> {
        self.skip_layout();
        let (from, is_negated) = (self.tree.ranges.len(), self.eat("^"));
        self.leading_literals()?;
        self.nested(start, |parser| {
            let (mut operation, mut count) = (parser.members(start, from)?, 0);
            while let Some(apply) = operation {
                count += 1;
                if count > MAX_LEVELS {
                    return Err(Fault::at(parser.at, TOO_DEEP));
                }
                let right = parser.tree.ranges.len();
                operation = parser.members(start, right)?;
                parser.combine(from, right, apply)?;
            }
            Ok(())
        })?;
        if is_negated { self.negate(from) } else { Ok(()) }
    }

    /// At the start, any number of `-` stand for themselves, or else one `]` does.
    fn leading_literals(&mut self) -> Result<()> {
        self.skip_layout();
        if self.eat("]") {
            self.push_ascii(b"]]")?;
        } else {
            while self.eat("-") {
                self.push_ascii(b"--")?;
                self.skip_layout();
            }
        }
        Ok(())
    }

    /// Reads up to and with the `]` or the next operation, which it gives. It adds to the ranges
    /// from `from` on, and gives those every case before any can be negated.
    fn members(&mut self, start: usize, from: usize) -> Result<Option<Operation>> {
        let operation = loop {
            self.skip_in_class();
            if self.peek().is_none() {
                return Err(Fault::at(start, UNCLOSED));
            } else if self.eat("]") {
                break None;
            } else if let Some(&(_, operation)) = OPERATIONS.iter().find(|it| self.eat(it.0)) {
                break Some(operation);
            } else if !self.eat("[") {
                self.range(start)?;
            } else if !self.posix()? {
                self.bracket(self.at - 1)?;
            }
        };
        self.fold_if_caseless(from).map(|()| operation)
    }

    /// Takes the rest of `[:alpha:]` or its like, if that comes next.
    #[inline(never)]
    fn posix(&mut self) -> Result<bool> {
        let after = self.at;
        if self.eat(":") {
            let is_negated = self.eat("^");
            if let Some((_, ends)) = POSIX.iter().find(|it| self.eat(it.0)) {
                let from = self.push_ascii(ends)?;
                self.fold_if_caseless(from)?;
                return if is_negated { self.negate(from) } else { Ok(()) }.map(|()| true);
            }
        }
        self.at = after;
        Ok(false)
    }

    /// Reads one member, or a range.
    #[inline(never)]
    fn range(&mut self, start: usize) -> Result<()> {
        let first_at = self.at;
        let first = self.end_of_range()?;
        self.skip_in_class();
        let (dash, was_quoting) = (self.at, self.is_quoting);
        let has_dash = self.eat("-");
        self.skip_in_class();
        let last = match (self.peek(), self.is_quoting) {
            (None, _) => return Err(Fault::at(start, UNCLOSED)),
            (Some(b']' | b'-'), false) => None,
            _ if has_dash => Some(self.end_of_range()?),
            _ => None,
        };
        if last.is_none() {
            (self.at, self.is_quoting) = (dash, was_quoting);
        }
        let [first, last] = match (first, last) {
            (None, None) => return Ok(()),
            (Some(only), None) => [only, only],
            (Some(first), Some(Some(last))) => [first, last],
            _ => {
                let cause = "a range must be between two characters (write \\- for '-')";
                return Err(Fault::at(first_at, cause));
            }
        };
        let is_by_byte = [first, last].iter().all(|end| !(0x80..RAW).contains(end));
        let [first, last] = [first, last].map(|end| end % RAW);
        if first > last {
            return Err(Fault::at(first_at, "range out of order in a class"));
        } else if is_by_byte {
            return self.push_bytes(first, last);
        } else if self.mode() == Mode::Bytes {
            return Err(Fault::at(first_at, NEEDS_UNICODE));
        }
        self.tree.ranges.push([first, last + 1]).map(drop)
    }

    /// The code of a byte or a character. Anything else is a class, whose ranges it pushes.
    fn end_of_range(&mut self) -> Result<Option<u32>> {
        if !self.eat("\\") {
            return Ok(Some(self.symbol()));
        }
        Ok(match self.escape(true)? {
            Escape::Code(code) | Escape::Typed(code) => Some(code),
            _ => None,
        })
    }
}

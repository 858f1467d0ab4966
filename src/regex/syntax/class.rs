//! Classes, and the cases of a literal. Until a class of bytes is finished, each byte is the
//! character of that number.

use regex_syntax::ast::{self, ClassPerlKind, ClassSet, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::{self, ClassBytesRange, ClassUnicode as Class, ClassUnicodeRange, Hir};

use super::Text;
use crate::regex::{Budget, Fault, Options, Result, unicode};

/// `\w` has about 1,000.
const MAX_RANGES: usize = 1_000_000;
/// The most that is added to the ranges so far before they are counted again.
const STEP_BYTES: usize = 256 << 10;
const NEEDS_UNICODE: &str = "this needs the option 'unicode', or (?u)";

pub struct Classes<'t, 'b> {
    pub text: &'t Text,
    pub budget: &'t mut Budget<'b>,
    /// What the rest of the regex may take, for each new reservation to include.
    pub other_bytes: usize,
    pub options: Options,
    /// How many have come from Unicode's tables.
    pub ranges: usize,
}

fn class_of(ranges: impl IntoIterator<Item = (char, char)>) -> Class {
    Class::new(ranges.into_iter().map(|(first, last)| ClassUnicodeRange::new(first, last)))
}

/// From the two ends of each range in turn.
fn ascii_class(ends: &[u8]) -> Class {
    class_of(ends.as_chunks().0.iter().map(|&[first, last]| (first.into(), last.into())))
}

impl Classes<'_, '_> {
    pub fn of_literal(&mut self, literal: &ast::Literal) -> Result<Hir> {
        let Options { unicode, ignore_case, .. } = self.options;
        match literal.byte() {
            _ if ignore_case && (unicode || literal.c.is_ascii()) => {
                self.hir_of(|this| this.finish(class_of([(literal.c, literal.c)]), false))
            }
            Some(byte) if !unicode => Ok(Hir::literal([byte])),
            _ => Ok(Hir::literal(literal.c.encode_utf8(&mut [0; 4]).as_bytes())),
        }
    }

    pub fn hir_of(&mut self, make: impl FnOnce(&mut Self) -> Result<Class>) -> Result<Hir> {
        let class = make(self)?;
        if self.options.unicode {
            // A copy has no spare capacity.
            return Ok(Hir::class(hir::Class::Unicode(class.clone())));
        }
        let ranges = class.iter().map(|it| ClassBytesRange::new(it.start() as u8, it.end() as u8));
        Ok(Hir::class(hir::Class::Bytes(hir::ClassBytes::new(ranges))))
    }

    pub fn perl(&mut self, perl: &ast::ClassPerl) -> Result<Class> {
        let (name, ends): (_, &[u8]) = match perl.kind {
            ClassPerlKind::Digit => ("Nd", b"09"),
            ClassPerlKind::Space => ("White_Space", b"\t\r  "),
            ClassPerlKind::Word => ("Word", b"09AZ__az"),
        };
        let class = match self.options.unicode {
            true => self.look_up(None, name, &perl.span)?,
            false => ascii_class(ends),
        };
        // Each has every case of its characters already.
        Ok(self.negated_if(perl.negated, class))
    }

    pub fn property(&mut self, class: &ast::ClassUnicode) -> Result<Class> {
        use ast::ClassUnicodeKind::*;
        let found = match &class.kind {
            _ if !self.options.unicode => Err(self.text.fault(&class.span, NEEDS_UNICODE)),
            OneLetter(letter) => self.look_up(None, letter.encode_utf8(&mut [0; 4]), &class.span),
            Named(value) => self.look_up(None, value, &class.span),
            NamedValue { name, value, .. } => self.look_up(Some(name), value, &class.span),
        }?;
        self.finish(found, class.is_negated())
    }

    pub fn bracketed(&mut self, class: &ast::ClassBracketed) -> Result<Class> {
        self.set(&class.kind).map(|inside| self.negated_if(class.negated, inside))
    }

    /// With every case, if that is ignored.
    fn set(&mut self, set: &ClassSet) -> Result<Class> {
        let operation = match set {
            ClassSet::BinaryOp(operation) => operation,
            ClassSet::Item(item) => {
                let mut ranges = Vec::new();
                self.gather(item, &mut ranges)?;
                return self.finish(Class::new(ranges), false);
            }
        };
        let (mut left, right) = (self.set(&operation.lhs)?, self.set(&operation.rhs)?);
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersect(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
        }
        Ok(left)
    }

    fn gather(&mut self, item: &ClassSetItem, ranges: &mut Vec<ClassUnicodeRange>) -> Result<()> {
        let class = match item {
            ClassSetItem::Empty(_) => return Ok(()),
            ClassSetItem::Union(union) => {
                return union.items.iter().try_for_each(|item| self.gather(item, ranges));
            }
            ClassSetItem::Literal(literal) => class_of([(self.end(literal)?, literal.c)]),
            ClassSetItem::Range(it) => class_of([(self.end(&it.start)?, self.end(&it.end)?)]),
            ClassSetItem::Ascii(it) => {
                self.finish(ascii_class(posix_ends(&it.kind)), it.negated)?
            }
            ClassSetItem::Perl(class) => self.perl(class)?,
            ClassSetItem::Unicode(class) => self.property(class)?,
            ClassSetItem::Bracketed(class) => self.bracketed(class)?,
        };
        ranges.extend(class.iter());
        Ok(())
    }

    /// One end of a range.
    fn end(&self, literal: &ast::Literal) -> Result<char> {
        match self.options.unicode || literal.c.is_ascii() || literal.byte().is_some() {
            true => Ok(literal.c),
            false => Err(self.text.fault(&literal.span, NEEDS_UNICODE)),
        }
    }

    fn look_up(&mut self, property: Option<&str>, value: &str, span: &ast::Span) -> Result<Class> {
        self.count(0)?;
        let ranges = unicode::class(property, value);
        let class = class_of(ranges.ok_or_else(|| self.text.fault(span, "unknown Unicode class"))?);
        // Finding it is worth some ranges.
        self.count(64 + class.ranges().len()).map(|()| class)
    }

    /// Adds the other cases before it negates, so that `(?i)[^a]` has no `A`.
    fn finish(&mut self, mut class: Class, is_negated: bool) -> Result<Class> {
        if self.options.ignore_case && self.options.unicode {
            self.count(0)?;
            let others = class.iter().flat_map(|it| unicode::other_cases(it.start(), it.end()));
            let others: Vec<_> = others.map(|other| (other, other)).collect();
            self.count(others.len())?;
            class.union(&class_of(others));
        } else if self.options.ignore_case {
            let mut letters = ascii_class(b"AZaz");
            letters.intersect(&class);
            let other = |letter: char| char::from(letter as u8 ^ b' ');
            class.union(&class_of(letters.iter().map(|it| (other(it.start()), other(it.end())))));
        }
        Ok(self.negated_if(is_negated, class))
    }

    fn negated_if(&self, is_negated: bool, mut class: Class) -> Class {
        if is_negated {
            class.negate();
            if !self.options.unicode {
                class.intersect(&ascii_class(b"\0\xFF"));
            }
        }
        class
    }

    fn count(&mut self, ranges: usize) -> Result<()> {
        self.ranges += ranges;
        if self.ranges > MAX_RANGES {
            return Err(Fault::whole("too large (the limit is 1,000,000 ranges of Unicode)"));
        }
        self.budget.charge(ranges)?;
        // In steps, so that a long regex does not ask the host at each letter.
        self.budget.reserve(self.other_bytes + (2 + 64 * self.ranges / STEP_BYTES) * STEP_BYTES)
    }
}

fn posix_ends(kind: &ast::ClassAsciiKind) -> &'static [u8] {
    use ast::ClassAsciiKind::*;
    match kind {
        Alnum => b"09AZaz",
        Alpha => b"AZaz",
        Ascii => b"\0\x7F",
        Blank => b"\t\t  ",
        Cntrl => b"\0\x1F\x7F\x7F",
        Digit => b"09",
        Graph => b"!~",
        Lower => b"az",
        Print => b" ~",
        Punct => b"!/:@[`{~",
        Space => b"\t\r  ",
        Upper => b"AZ",
        Word => b"09AZ__az",
        Xdigit => b"09AFaf",
    }
}

//! Pattern text to items, one at a time and without looking ahead. A malformed part is an item
//! too, as it raises only when a match gets there.

use std::marker::PhantomData;

use super::class::{Class, Named};
use crate::dialect::Dialect;
use crate::error::PatternError;
use crate::kernel::ByteSet;
use crate::pattern::alphabet::Alphabet;
use crate::pattern::captures::{CaptureKinds, MAX_CAPTURES};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeat {
    Optional,
    ZeroOrMore,
    OneOrMore,
    Lazy,
}

impl Repeat {
    #[inline(always)]
    pub fn of(mark: u8) -> Option<Self> {
        static MARKS: [Option<Repeat>; 256] = {
            let mut marks = [None; 256];
            marks[b'?' as usize] = Some(Repeat::Optional);
            marks[b'*' as usize] = Some(Repeat::ZeroOrMore);
            marks[b'+' as usize] = Some(Repeat::OneOrMore);
            marks[b'-' as usize] = Some(Repeat::Lazy);
            marks
        };
        MARKS[usize::from(mark)]
    }
}

pub enum Item<'p, A> {
    End,
    /// One character that stands for itself.
    Literal(&'p [u8]),
    One(Class<'p, A>),
    Repeated(Class<'p, A>, Repeat),
    /// One end of a capture, as the register that holds it.
    Save(u32),
    Balance(u32, u32),
    Frontier(Class<'p, A>),
    Reference(u32),
    AtEnd,
    Malformed(PatternError),
}

#[derive(Clone, Copy)]
pub struct Parser<'p, A> {
    pub text: &'p [u8],
    pub at: usize,
    pub dialect: &'p Dialect,
    pub captures: CaptureKinds,
    alphabet: PhantomData<A>,
}

/// The bytes that may start something other than a character.
static IS_SYNTAX: [bool; 256] = ByteSet::of(b"\0()$%[.").to_table();

impl<'p, A: Alphabet> Parser<'p, A> {
    /// With `anchors`, a leading `^` is an anchor; `gmatch` takes it for text.
    pub fn new(text: &'p [u8], anchors: bool, dialect: &'p Dialect) -> (Self, bool) {
        let is_anchored = anchors && text.first() == Some(&b'^');
        let (at, captures) = (is_anchored.into(), CaptureKinds::default());
        (Self { text, at, dialect, captures, alphabet: PhantomData }, is_anchored)
    }

    #[inline(always)]
    pub fn next(&mut self) -> Item<'p, A> {
        self.item().unwrap_or_else(Item::Malformed)
    }

    /// Takes the next item if it is one byte that stands for itself, with no `%`.
    #[inline(always)]
    pub fn plain_byte(&mut self) -> Option<u8> {
        let byte = *self.text.get(self.at)?;
        let is_repeated =
            self.text.get(self.at + 1).is_some_and(|&mark| Repeat::of(mark).is_some());
        if IS_SYNTAX[usize::from(byte)] || is_repeated || A::IS_WIDE && !byte.is_ascii() {
            return None;
        }
        self.at += 1;
        Some(byte)
    }

    /// The byte at an offset, unless the pattern ends there.
    #[inline(always)]
    fn byte(&self, at: usize) -> Option<u8> {
        self.text.get(at).copied().filter(|&byte| byte != 0 || !self.dialect.zero_ends_pattern)
    }

    #[inline(always)]
    fn item(&mut self) -> Result<Item<'p, A>, PatternError> {
        let start = self.at;
        let Some(&first) = self.text.get(start) else { return Ok(Item::End) };
        if !IS_SYNTAX[usize::from(first)] {
            return Ok(self.character(start, start));
        }
        self.at += 1;
        match first {
            b'%' => self.escape(start),
            b'[' => {
                self.at = self.bracket_end(start)?;
                Ok(self.class(start))
            }
            b'(' => self.open(),
            b')' => self.close(),
            b'.' => Ok(self.class(start)),
            b'$' if self.byte(start + 1).is_none() => Ok(Item::AtEnd),
            0 if self.dialect.zero_ends_pattern => Ok(Item::End),
            _ => Ok(self.character(start, start)),
        }
    }

    #[inline(always)]
    fn escape(&mut self, start: usize) -> Result<Item<'p, A>, PatternError> {
        let letter = self.byte(start + 1).ok_or(PatternError::EndsWithEscape)?;
        self.at = start + 2;
        match letter {
            _ if Named::new(letter, self.dialect).is_some() => Ok(self.class(start)),
            b'b' => Ok(Item::Balance(self.bracket()?, self.bracket()?)),
            b'f' if self.byte(self.at) == Some(b'[') => {
                self.at = self.bracket_end(start + 2)?;
                Ok(Item::Frontier(Class::new(&self.text[start + 2..self.at], self.dialect)))
            }
            b'f' => Err(PatternError::FrontierWithoutSet),
            b'0'..=b'9' => self.reference(letter - b'0'),
            _ => Ok(self.character(start, start + 1)),
        }
    }

    /// The item from `start` whose one character is at `at`.
    fn character(&mut self, start: usize, at: usize) -> Item<'p, A> {
        self.at = A::after(self.text, at);
        let bytes = &self.text[at..self.at];
        // As text, a byte that is no whole character would match a part of one.
        let is_stray = A::IS_WIDE && matches!(bytes, [0x80..=0xff]);
        if is_stray || self.repeat().is_some() { self.class(start) } else { Item::Literal(bytes) }
    }

    fn repeat(&self) -> Option<Repeat> {
        Repeat::of(*self.text.get(self.at)?)
    }

    /// The class from `start` to here, and any mark that repeats it.
    fn class(&mut self, start: usize) -> Item<'p, A> {
        let class = Class::new(&self.text[start..self.at], self.dialect);
        let Some(repeat) = self.repeat() else { return Item::One(class) };
        self.at += 1;
        Item::Repeated(class, repeat)
    }

    /// The end of the set that opens at `start`.
    #[inline(always)]
    fn bracket_end(&self, start: usize) -> Result<usize, PatternError> {
        let byte = |at| self.byte(at).ok_or(PatternError::UnclosedSet);
        let mut at = start + 1 + usize::from(byte(start + 1)? == b'^');
        // The first member may be `]`.
        let mut member = byte(at)?;
        loop {
            if member == b'%' {
                at += 1;
                byte(at)?;
            }
            at += 1;
            member = byte(at)?;
            if member == b']' {
                return Ok(at + 1);
            }
        }
    }

    /// One argument of `%b`.
    #[inline(always)]
    fn bracket(&mut self) -> Result<u32, PatternError> {
        match self.byte(self.at) {
            None if self.dialect.explains_balance => Err(PatternError::BalanceArguments),
            None => Err(PatternError::Unbalanced),
            Some(_) => {
                let (character, len) = A::decode(self.text, self.at);
                self.at += len;
                Ok(character)
            }
        }
    }

    #[inline(always)]
    fn open(&mut self) -> Result<Item<'p, A>, PatternError> {
        let captures = &mut self.captures;
        if captures.count as usize == MAX_CAPTURES {
            return Err(PatternError::TooManyCaptures);
        } else if self.text.get(self.at) == Some(&b')') {
            self.at += 1;
            captures.positions |= 1 << captures.count;
        } else {
            captures.unfinished |= 1 << captures.count;
        }
        captures.count += 1;
        Ok(Item::Save(2 * (captures.count - 1)))
    }

    fn close(&mut self) -> Result<Item<'p, A>, PatternError> {
        let innermost =
            self.captures.unfinished.checked_ilog2().ok_or(PatternError::NothingToClose)?;
        self.captures.unfinished ^= 1 << innermost;
        Ok(Item::Save(2 * innermost + 1))
    }

    #[inline(always)]
    fn reference(&self, number: u8) -> Result<Item<'p, A>, PatternError> {
        let index = u32::from(number).wrapping_sub(1);
        if index >= self.captures.count || self.captures.unfinished >> index & 1 != 0 {
            Err(PatternError::bad_capture(number, self.dialect.numbers_bad_reference))
        } else if self.captures.positions >> index & 1 != 0 {
            // A position equals no text, and this range is empty.
            Ok(Item::One(Class::new(b"[1-0]", self.dialect)))
        } else {
            Ok(Item::Reference(2 * index))
        }
    }
}

//! Pattern text to items. A malformed part is an item too, and the last.

use super::program::CaptureKinds;
use crate::dialect::Dialect;
use crate::error::PatternError;
use crate::kernel::ByteSet;

pub const MAX_CAPTURES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeat {
    Once,
    Optional,
    ZeroOrMore,
    OneOrMore,
    Lazy,
}

pub enum Item {
    Byte(u8),
    Set(ByteSet, Repeat),
    /// One end of a capture, as the register that holds it.
    Save(u32),
    Balance(u8, u8),
    Frontier(ByteSet),
    Reference(u32),
    AtEnd,
    Malformed(PatternError),
}

#[derive(Clone)]
pub struct Parser<'a> {
    rest: &'a [u8],
    dialect: &'a Dialect,
    pub captures: CaptureKinds,
}

/// Whether `find` takes the pattern for plain text.
#[inline(always)]
pub fn is_plain(pattern: &[u8], dialect: &Dialect) -> bool {
    static SPECIAL: [bool; 256] = {
        let (mut special, mut byte) = ([false; 256], 0);
        while byte < 256 {
            special[byte] = ByteSet::of(b"^$*+?.([%-").contains(byte as u8);
            byte += 1;
        }
        special
    };
    let mut visible = pattern.iter().take_while(|&&byte| byte != 0 || !dialect.zero_hides_specials);
    !visible.any(|&byte| SPECIAL[usize::from(byte)])
}

impl<'a> Parser<'a> {
    #[inline]
    pub fn new(pattern: &'a [u8], dialect: &'a Dialect) -> Self {
        let zero = dialect.zero_ends_pattern.then(|| pattern.iter().position(|&byte| byte == 0));
        let rest = &pattern[..zero.flatten().unwrap_or(pattern.len())];
        Self { rest, dialect, captures: CaptureKinds::default() }
    }

    #[inline(always)]
    fn item(&mut self) -> Result<Item, PatternError> {
        let (item, len) = match *self.rest {
            [b'(', b')', ..] => (self.open(true)?, 2),
            [b'(', ..] => (self.open(false)?, 1),
            [b')', ..] => (self.close()?, 1),
            [b'$'] => (Item::AtEnd, 1),
            [b'%', b'b', open, close, ..] => (Item::Balance(open, close), 4),
            [b'%', b'b', ..] if self.dialect.explains_balance => {
                Err(PatternError::BalanceArguments)?
            }
            [b'%', b'b', ..] => Err(PatternError::Unbalanced)?,
            [b'%', b'f', b'[', ..] => {
                let (set, len) = self.bracketed(&self.rest[2..])?;
                (Item::Frontier(set), len + 2)
            }
            [b'%', b'f', ..] => Err(PatternError::FrontierWithoutSet)?,
            [b'%', digit @ b'0'..=b'9', ..] => (self.reference(digit - b'0')?, 2),
            [b'%'] => Err(PatternError::EndsWithEscape)?,
            [b'%', letter, ..] => match self.class(letter) {
                Some(set) => self.repeated(set, 2),
                None => self.byte(letter, 2),
            },
            [b'[', ..] => {
                let (set, len) = self.bracketed(self.rest)?;
                self.repeated(set, len)
            }
            [b'.', ..] => self.repeated(ByteSet::ALL, 1),
            _ => self.byte(self.rest[0], 1),
        };
        self.rest = &self.rest[len..];
        Ok(item)
    }

    #[inline(always)]
    fn repeat_at(&self, at: usize) -> Repeat {
        match self.rest.get(at) {
            Some(b'?') => Repeat::Optional,
            Some(b'*') => Repeat::ZeroOrMore,
            Some(b'+') => Repeat::OneOrMore,
            Some(b'-') => Repeat::Lazy,
            _ => Repeat::Once,
        }
    }

    #[inline(always)]
    fn repeated(&self, set: ByteSet, len: usize) -> (Item, usize) {
        let repeat = self.repeat_at(len);
        (Item::Set(set, repeat), len + usize::from(repeat != Repeat::Once))
    }

    #[inline(always)]
    fn byte(&self, byte: u8, len: usize) -> (Item, usize) {
        match self.repeat_at(len) {
            Repeat::Once => (Item::Byte(byte), len),
            _ => self.repeated(ByteSet::single(byte), len),
        }
    }

    fn open(&mut self, is_position: bool) -> Result<Item, PatternError> {
        let CaptureKinds { count, positions, unfinished } = &mut self.captures;
        if *count as usize == MAX_CAPTURES {
            return Err(PatternError::TooManyCaptures);
        }
        *(if is_position { positions } else { unfinished }) |= 1 << *count;
        *count += 1;
        Ok(Item::Save(2 * (*count - 1)))
    }

    fn close(&mut self) -> Result<Item, PatternError> {
        let innermost =
            self.captures.unfinished.checked_ilog2().ok_or(PatternError::NothingToClose)?;
        self.captures.unfinished ^= 1 << innermost;
        Ok(Item::Save(2 * innermost + 1))
    }

    fn reference(&self, number: u8) -> Result<Item, PatternError> {
        let index = u32::from(number).wrapping_sub(1);
        if index >= self.captures.count || self.captures.unfinished >> index & 1 != 0 {
            Err(PatternError::bad_capture(number, self.dialect.numbers_bad_reference))
        } else if self.captures.positions >> index & 1 != 0 {
            // A position equals no text.
            Ok(Item::Set(ByteSet::EMPTY, Repeat::Once))
        } else {
            Ok(Item::Reference(2 * index))
        }
    }

    /// The class that `%` and this byte name, if they name one.
    #[inline(always)]
    fn class(&self, letter: u8) -> Option<ByteSet> {
        let set = match letter.to_ascii_lowercase() {
            b'a' => &ByteSet::ALPHA,
            b'c' => &ByteSet::CONTROL,
            b'd' => &ByteSet::DIGIT,
            b'g' if self.dialect.has_graph_class => &ByteSet::GRAPH,
            b'l' => &ByteSet::LOWER,
            b'p' => &ByteSet::PUNCT,
            b's' => &ByteSet::SPACE,
            b'u' => &ByteSet::UPPER,
            b'w' => &ByteSet::ALNUM,
            b'x' => &ByteSet::XDIGIT,
            b'z' => &const { ByteSet::single(0) },
            _ => return None,
        };
        Some(if letter.is_ascii_uppercase() { set.complement() } else { *set })
    }

    /// The set that `text` starts with, and its length.
    fn bracketed(&self, text: &[u8]) -> Result<(ByteSet, usize), PatternError> {
        let negated = text.get(1) == Some(&b'^');
        let first = 1 + usize::from(negated);
        let mut close = first;
        // The first member may be `]`.
        while close == first || text.get(close) != Some(&b']') {
            close += if *text.get(close).ok_or(PatternError::UnclosedSet)? == b'%' { 2 } else { 1 };
        }
        // A range can end in `%`, which leaves a later `%` to escape the closing bracket.
        let (mut members, mut set) = (&text[first..=close], ByteSet::EMPTY);
        while members.len() > 1 {
            let (member, len) = match *members {
                [b'%', letter, ..] => (self.class(letter).unwrap_or(ByteSet::single(letter)), 2),
                [low, b'-', high, _, ..] => (ByteSet::range(low, high), 3),
                _ => (ByteSet::single(members[0]), 1),
            };
            (members, set) = (&members[len..], set.union(&member));
        }
        Ok((if negated { set.complement() } else { set }, close + 1))
    }
}

impl Iterator for Parser<'_> {
    type Item = Item;

    #[inline(always)]
    fn next(&mut self) -> Option<Item> {
        self.rest.first()?;
        Some(self.item().unwrap_or_else(|error| {
            self.rest = b"";
            Item::Malformed(error)
        }))
    }
}

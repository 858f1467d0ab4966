//! A class of characters as the pattern's text gives it: `.`, `x`, `%a` or `[...]`.

use std::marker::PhantomData;

use crate::dialect::Dialect;
use crate::kernel::ByteSet;
use crate::pattern::alphabet::Alphabet;
use crate::utf8::{self, class};

/// A class that a letter after `%` names.
#[derive(Clone, Copy)]
pub struct Named(u8);

const LETTERS: [(u8, ByteSet, u16); 12] = [
    (b'a', ByteSet::ALPHA, class::ALPHA),
    (b'c', ByteSet::CONTROL, class::CONTROL),
    (b'd', ByteSet::DIGIT, class::DIGIT),
    (b'g', ByteSet::GRAPH, class::GRAPH),
    (b'l', ByteSet::LOWER, class::LOWER),
    (b'p', ByteSet::PUNCT, class::PUNCT),
    (b's', ByteSet::SPACE, class::SPACE),
    (b't', ByteSet::EMPTY, class::EXTEND),
    (b'u', ByteSet::UPPER, class::UPPER),
    (b'w', ByteSet::ALNUM, class::ALNUM),
    (b'x', ByteSet::XDIGIT, class::XDIGIT),
    (b'z', ByteSet::single(0), 0),
];

/// By the low six bits of the letter. A capital names the complement.
static BYTES: [ByteSet; 64] = {
    let (mut sets, mut index) = ([ByteSet::EMPTY; 64], 0);
    while index < LETTERS.len() {
        let (letter, set, _) = LETTERS[index];
        sets[letter as usize % 64] = set;
        sets[letter.to_ascii_uppercase() as usize % 64] = set.complement();
        index += 1;
    }
    sets
};

impl Named {
    #[inline(always)]
    pub fn new(letter: u8, dialect: &Dialect) -> Option<Self> {
        const KNOWN: u64 = {
            let (mut known, mut index) = (0, 0);
            while index < LETTERS.len() {
                known |= (1 << 32 | 1) << (LETTERS[index].0 % 32);
                index += 1;
            }
            known
        };
        let is_known = letter / 64 == 1 && KNOWN >> (letter % 64) & 1 != 0;
        let is_in_dialect = match letter | 32 {
            b'g' => dialect.has_graph_class,
            b't' => dialect.has_mark_class,
            _ => true,
        };
        (is_known && is_in_dialect).then_some(Self(letter))
    }

    pub fn bytes(self) -> &'static ByteSet {
        &BYTES[usize::from(self.0 % 64)]
    }

    pub fn is_complement(self) -> bool {
        self.0.is_ascii_uppercase()
    }

    /// Its bit of [`utf8::classes`], or none for `%z`.
    #[inline(always)]
    pub fn unicode_bit(self) -> u16 {
        static BITS: [u16; 32] = {
            let (mut bits, mut index) = ([0; 32], 0);
            while index < LETTERS.len() {
                bits[LETTERS[index].0 as usize % 32] = LETTERS[index].2;
                index += 1;
            }
            bits
        };
        BITS[usize::from(self.0 % 32)]
    }

    fn has<A: Alphabet>(self, character: u32) -> bool {
        if A::IS_WIDE && character >= 0x80 {
            return (utf8::classes(character) & self.unicode_bit() != 0) != self.is_complement();
        }
        self.bytes().contains(character as u8)
    }
}

#[derive(Clone, Copy)]
pub enum Member {
    Named(Named),
    /// From the first character to the second.
    Range(u32, u32),
}

impl Member {
    /// What follows a `%`, and its length.
    fn escaped<A: Alphabet>(text: &[u8], dialect: &Dialect) -> (Self, usize) {
        match Named::new(text[0], dialect) {
            Some(named) => (Self::Named(named), 1),
            None => {
                let (character, len) = A::decode(text, 0);
                (Self::Range(character, character), len)
            }
        }
    }

    fn has<A: Alphabet>(self, character: u32) -> bool {
        match self {
            Self::Named(named) => named.has::<A>(character),
            Self::Range(low, high) => low <= character && character <= high,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Class<'p, A> {
    /// One whole class, as the parser has measured it.
    text: &'p [u8],
    dialect: &'p Dialect,
    /// Its bytes, or its ASCII characters, if it is no list.
    table: Option<&'static ByteSet>,
    alphabet: PhantomData<A>,
}

static SINGLE_BYTES: [ByteSet; 256] = {
    let (mut sets, mut byte) = ([ByteSet::EMPTY; 256], 0);
    while byte < 256 {
        sets[byte] = ByteSet::EMPTY.with(byte as u8);
        byte += 1;
    }
    sets
};

impl<'p, A: Alphabet> Class<'p, A> {
    #[inline(always)]
    pub fn new(text: &'p [u8], dialect: &'p Dialect) -> Self {
        let single = |byte: u8| &SINGLE_BYTES[usize::from(byte)];
        let table = match *text {
            [b'%', letter, ..] => {
                Some(Named::new(letter, dialect).map_or(single(letter), Named::bytes))
            }
            [b'.'] => Some(&ByteSet::ALL),
            [b'[', ..] | [] => None,
            [byte, ..] => Some(single(byte)),
        };
        Self { text, dialect, table, alphabet: PhantomData }
    }

    pub fn is_any(self) -> bool {
        self.text == b"."
    }

    #[inline(always)]
    pub fn has(self, character: u32) -> bool {
        #[inline(never)]
        fn walk<A: Alphabet>(text: &[u8], dialect: &Dialect, character: u32) -> bool {
            let (mut members, is_negated) = Members::<A>::of(text, dialect);
            members.any(|member| member.has::<A>(character)) != is_negated
        }
        match self.table {
            Some(table) if !A::IS_WIDE || character < 0x80 => table.contains(character as u8),
            _ => walk::<A>(self.text, self.dialect, character),
        }
    }

    /// The steps that one call of [`Class::has`] is worth.
    pub fn weight(self) -> usize {
        1 + self.text.len() / 4
    }

    /// Visits the members, and tells whether the class is all that they are not.
    #[inline(always)]
    pub fn for_each_member(self, visit: impl FnMut(Member)) -> bool {
        let (members, is_negated) = Members::<A>::of(self.text, self.dialect);
        members.for_each(visit);
        is_negated
    }

    /// Of wide characters, only the ASCII half means anything.
    #[inline(always)]
    pub fn bytes(self) -> ByteSet {
        if let Some(table) = self.table {
            return *table;
        }
        let mut set = ByteSet::EMPTY;
        let is_negated = self.for_each_member(|member| {
            set = set.union(&match member {
                Member::Named(named) => *named.bytes(),
                Member::Range(low, high) => ByteSet::range(low.min(255) as u8, high.min(255) as u8),
            });
        });
        if is_negated { set.complement() } else { set }
    }
}

struct Members<'p, A> {
    rest: &'p [u8],
    /// 1 if it ends with a closing bracket. A range can end in `%`, which leaves a later `%` to
    /// escape that.
    closer: usize,
    dialect: &'p Dialect,
    alphabet: PhantomData<A>,
}

impl<'p, A> Members<'p, A> {
    /// Those of a class, and whether it is negated.
    #[inline(always)]
    fn of(text: &'p [u8], dialect: &'p Dialect) -> (Self, bool) {
        let (rest, closer, is_negated) = match text {
            [b'[', b'^', rest @ ..] => (rest, 1, true),
            [b'[', rest @ ..] => (rest, 1, false),
            [b'.'] => (&b""[..], 0, true),
            _ => (text, 0, false),
        };
        (Self { rest, closer, dialect, alphabet: PhantomData }, is_negated)
    }
}

impl<A: Alphabet> Iterator for Members<'_, A> {
    type Item = Member;

    #[inline(always)]
    fn next(&mut self) -> Option<Member> {
        let (member, len) = match self.rest {
            rest if rest.len() <= self.closer => return None,
            [b'%', rest @ ..] => {
                let (member, len) = Member::escaped::<A>(rest, self.dialect);
                (member, len + 1)
            }
            text => match A::decode(text, 0) {
                (low, len) if matches!(text[len..], [b'-', _, _, ..]) => {
                    let (high, high_len) = A::decode(text, len + 1);
                    (Member::Range(low, high), len + 1 + high_len)
                }
                (only, len) => (Member::Range(only, only), len),
            },
        };
        self.rest = &self.rest[len..];
        Some(member)
    }
}

//! What a pattern takes for one character.

use crate::dialect::{Dialect, LUAUTF8};
use crate::utf8::lenient;

/// Every offset that a match stands at is the start of a character, or the end of the subject.
pub trait Alphabet: Copy + Send + Sync + 'static {
    /// Whether a character may be longer than a byte.
    const IS_WIDE: bool;
    /// The dialect of its patterns, where that is not the host's.
    const DIALECT: Option<&'static Dialect> = None;

    /// The character at an offset inside the text, and its length.
    fn decode(text: &[u8], at: usize) -> (u32, usize);

    /// The start of the character that holds the byte at this offset.
    fn start_of(text: &[u8], at: usize) -> usize;

    fn is_boundary(text: &[u8], at: usize) -> bool {
        at == text.len() || Self::start_of(text, at) == at
    }

    /// Where the next character starts. After the end of the text comes an offset beyond it.
    fn after(text: &[u8], at: usize) -> usize {
        at + if Self::IS_WIDE && at < text.len() { Self::decode(text, at).1 } else { 1 }
    }
}

#[derive(Clone, Copy)]
pub struct Bytes;

impl Alphabet for Bytes {
    const IS_WIDE: bool = false;

    fn decode(text: &[u8], at: usize) -> (u32, usize) {
        (text[at].into(), 1)
    }

    fn start_of(_: &[u8], at: usize) -> usize {
        at
    }
}

/// UTF-8, in which each invalid byte is a character of its own.
#[derive(Clone, Copy)]
pub struct Chars;

impl Alphabet for Chars {
    const IS_WIDE: bool = true;

    fn decode(text: &[u8], at: usize) -> (u32, usize) {
        #[inline(never)]
        fn wide(text: &[u8], at: usize) -> (u32, usize) {
            lenient::decode(text, at)
        }
        if text[at].is_ascii() { (text[at].into(), 1) } else { wide(text, at) }
    }

    fn start_of(text: &[u8], at: usize) -> usize {
        #[inline(never)]
        fn wide(text: &[u8], at: usize) -> usize {
            lenient::floor_boundary(text, at)
        }
        if crate::utf8::continues_at(text, at) { wide(text, at) } else { at }
    }
}

/// [`Chars`], in luautf8's dialect.
#[derive(Clone, Copy)]
pub struct Luautf8;

impl Alphabet for Luautf8 {
    const IS_WIDE: bool = true;
    const DIALECT: Option<&'static Dialect> = Some(&LUAUTF8);

    #[inline]
    fn decode(text: &[u8], at: usize) -> (u32, usize) {
        Chars::decode(text, at)
    }

    #[inline]
    fn start_of(text: &[u8], at: usize) -> usize {
        Chars::start_of(text, at)
    }
}

/// An offset and the number of characters before it, from which later ones are counted.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub at: usize,
    pub count: usize,
}

impl Origin {
    /// The same for an offset that is no earlier.
    pub fn moved<A: Alphabet>(self, subject: &[u8], at: usize) -> Self {
        let count =
            if A::IS_WIDE { self.count + lenient::count(&subject[self.at..at]) } else { at };
        Self { at, count }
    }
}

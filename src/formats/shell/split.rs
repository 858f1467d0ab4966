//! Reading words by their quotes and backslashes, as Python's `shlex.split` does.

use thiserror::Error;

use crate::kernel::ByteSet;
use crate::text::find_in;

const BLANK: ByteSet = ByteSet::of(b" \t\r\n");
const SPECIAL: ByteSet = BLANK.union(&ByteSet::of(br#"'"\"#));
const SPECIAL_IN_SINGLE_QUOTES: ByteSet = ByteSet::single(b'\'');
const SPECIAL_IN_DOUBLE_QUOTES: ByteSet = ByteSet::of(br#""\"#);

/// Positions count from 1.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum Fault {
    #[error("unclosed single quote at position {0}")]
    SingleQuote(usize),
    #[error("unclosed double quote at position {0}")]
    DoubleQuote(usize),
    #[error("nothing follows the backslash at position {0}")]
    Backslash(usize),
}

pub struct Words<'t> {
    text: &'t [u8],
    at: usize,
}

/// Checks the whole text, and counts its words.
pub fn count(text: &[u8]) -> Result<usize, Fault> {
    let (mut words, mut count) = (Words::new(text), 0);
    while words.read(|_| {})? {
        count += 1;
    }
    Ok(count)
}

impl<'t> Words<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Self { text, at: 0 }
    }

    /// Gives the next word to `put`, piece by piece, and tells whether there was one.
    pub fn read(&mut self, mut put: impl FnMut(&[u8])) -> Result<bool, Fault> {
        self.at += self.text[self.at..].iter().take_while(|&&byte| BLANK.contains(byte)).count();
        if self.at == self.text.len() {
            return Ok(false);
        }
        loop {
            match self.take_until(&SPECIAL, &mut put) {
                Some(b'\'') => {
                    let unclosed = Fault::SingleQuote(self.at);
                    self.take_until(&SPECIAL_IN_SINGLE_QUOTES, &mut put).ok_or(unclosed)?;
                }
                Some(b'"') => self.take_double_quoted(&mut put)?,
                Some(b'\\') => put(&[self.take_byte().ok_or(Fault::Backslash(self.at))?]),
                _ => return Ok(true),
            }
        }
    }

    fn take_double_quoted(&mut self, put: &mut impl FnMut(&[u8])) -> Result<(), Fault> {
        let unclosed = Fault::DoubleQuote(self.at);
        while self.take_until(&SPECIAL_IN_DOUBLE_QUOTES, put).ok_or(unclosed)? == b'\\' {
            match self.take_byte().ok_or(unclosed)? {
                escaped @ (b'"' | b'\\') => put(&[escaped]),
                other => put(&[b'\\', other]),
            }
        }
        Ok(())
    }

    /// Puts the text before the next byte of the set, and takes that byte.
    #[inline]
    fn take_until(&mut self, set: &ByteSet, put: &mut impl FnMut(&[u8])) -> Option<u8> {
        let end = find_in(set, self.text, self.at);
        put(&self.text[self.at..end]);
        self.at = end;
        self.take_byte()
    }

    fn take_byte(&mut self) -> Option<u8> {
        self.text.get(self.at).copied().inspect(|_| self.at += 1)
    }
}

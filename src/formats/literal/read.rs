//! Reading a literal by the rules of Lua 5.4.

use bstr::ByteSlice;

use crate::error::DecodeError;
use crate::kernel::{ByteSet, Sink};
use crate::utf8;

/// A literal that has been checked and measured, so that bad text allocates nothing.
pub struct Literal<'a> {
    text: &'a [u8],
    start: usize,
    /// The offset just after the literal.
    pub end: usize,
    /// The length of its value.
    pub len: usize,
}

impl<'a> Literal<'a> {
    pub fn at(text: &'a [u8], start: usize) -> Result<Self, DecodeError> {
        let mut len = 0;
        let end = read(text, start, |bytes| len += bytes.len())?;
        Ok(Self { text, start, end, len })
    }

    pub fn write_value(&self, out: &mut Sink) {
        read(self.text, self.start, |bytes| out.extend(bytes)).expect("the literal was checked");
    }

    /// Puts the value at the start of `out`.
    pub fn copy_value(&self, mut out: &mut [u8]) {
        let copy = |bytes: &[u8]| {
            out.split_off_mut(..bytes.len()).expect("room for the value").copy_from_slice(bytes)
        };
        read(self.text, self.start, copy).expect("the literal was checked");
    }
}

fn read(text: &[u8], start: usize, emit: impl FnMut(&[u8])) -> Result<usize, DecodeError> {
    let missing = DecodeError::NoLiteral(start + 1);
    match text.get(start).ok_or(missing)? {
        &quote @ (b'"' | b'\'') => read_quoted(text, start + 1, quote, emit),
        b'[' => {
            let level = level_at(text, start, b'[').ok_or(missing)?;
            read_long(text, start + level + 2, level, emit)
        }
        _ => Err(missing),
    }
}

/// The level of the long bracket whose first byte is at `at`, if it is complete.
fn level_at(text: &[u8], at: usize, side: u8) -> Option<usize> {
    let level = text[at + 1..].iter().take_while(|&&byte| byte == b'=').count();
    (text.get(at + 1 + level) == Some(&side)).then_some(level)
}

/// The length of the line ending at `at`, or 0.
fn newline_len(text: &[u8], at: usize) -> usize {
    match text[at..] {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

fn read_long(
    text: &[u8],
    mut at: usize,
    level: usize,
    mut emit: impl FnMut(&[u8]),
) -> Result<usize, DecodeError> {
    at += newline_len(text, at);
    loop {
        let plain = text[at..].find_byteset(b"]\n\r");
        let plain = plain.ok_or(DecodeError::UnfinishedLongString)?;
        emit(&text[at..at + plain]);
        at += plain;
        if text[at] != b']' {
            emit(b"\n");
            at += newline_len(text, at);
        } else if level_at(text, at, b']') == Some(level) {
            return Ok(at + level + 2);
        } else {
            emit(b"]");
            at += 1;
        }
    }
}

fn read_quoted(
    text: &[u8],
    mut at: usize,
    quote: u8,
    mut emit: impl FnMut(&[u8]),
) -> Result<usize, DecodeError> {
    let is_special = |&byte: &u8| byte == quote || matches!(byte, b'\\' | b'\n' | b'\r');
    loop {
        let plain = text[at..].iter().position(is_special).ok_or(DecodeError::UnfinishedString)?;
        emit(&text[at..at + plain]);
        at += plain + 1;
        match text[at - 1] {
            b'\\' if at < text.len() => {
                at += read_escape(&text[at..], &mut emit).ok_or(DecodeError::BadEscape(at))?;
            }
            byte if byte == quote => return Ok(at),
            _ => return Err(DecodeError::UnfinishedString),
        }
    }
}

/// Reads what follows a backslash, and returns its length.
fn read_escape(text: &[u8], mut emit: impl FnMut(&[u8])) -> Option<usize> {
    let run = |set: &ByteSet, from: usize, most: usize| {
        let rest = &text[from..];
        &rest[..rest.iter().take(most).take_while(|&&byte| set.contains(byte)).count()]
    };
    let (byte, len) = match text {
        [b'a', ..] => (7, 1),
        [b'b', ..] => (8, 1),
        [b't', ..] => (b'\t', 1),
        [b'n', ..] => (b'\n', 1),
        [b'v', ..] => (11, 1),
        [b'f', ..] => (12, 1),
        [b'r', ..] => (b'\r', 1),
        [byte @ (b'\\' | b'"' | b'\''), ..] => (*byte, 1),
        [b'\n' | b'\r', ..] => (b'\n', newline_len(text, 0)),
        [b'x', ..] => (number(text.get(1..3)?, 16)? as u8, 3),
        [b'z', ..] => return Some(1 + run(&ByteSet::SPACE, 1, usize::MAX).len()),
        [b'u', b'{', ..] => {
            let digits = run(&ByteSet::XDIGIT, 2, usize::MAX);
            let code = number(digits, 16).filter(|&code| code <= utf8::MAX_CODE)?;
            text.get(2 + digits.len()).filter(|&&byte| byte == b'}')?;
            let (bytes, len) = utf8::encode(code);
            emit(&bytes[..len]);
            return Some(3 + digits.len());
        }
        _ => {
            let digits = run(&ByteSet::DIGIT, 0, 3);
            (number(digits, 10)?.try_into().ok()?, digits.len())
        }
    };
    emit(&[byte]);
    Some(len)
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    digits.first()?;
    digits.iter().try_fold(0_u32, |value, &digit| {
        value.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?)
    })
}

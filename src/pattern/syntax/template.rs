//! The replacement string of `gsub`. Like a pattern, it raises only when it is used.

use bstr::ByteSlice;

use crate::dialect::Dialect;
use crate::error::PatternError;
use crate::printf::plain_len_of_word;

/// Text comes in pieces that one store writes.
pub enum Piece<'a> {
    Byte(u8),
    /// The first so many of these bytes.
    Word(&'a [u8; 8], usize),
    /// `%0` to `%9`, as that number.
    Capture(u8),
    /// `%{name}`, for a regex.
    Named(&'a [u8]),
}

/// Takes the first piece off a template.
#[inline(always)]
pub fn next_piece<'a>(
    template: &mut &'a [u8],
    dialect: &Dialect,
    has_names: bool,
) -> Option<Result<Piece<'a>, PatternError>> {
    let (&first, rest) = template.split_first()?;
    let (piece, rest) = match (first, rest) {
        (b'%', [digit @ b'0'..=b'9', rest @ ..]) => (Piece::Capture(digit - b'0'), rest),
        (b'%', [b'%', rest @ ..]) => (Piece::Byte(b'%'), rest),
        (b'%', [b'{', rest @ ..]) if has_names && rest.contains(&b'}') => {
            let (name, rest) = rest.split_once_str("}")?;
            (Piece::Named(name), rest)
        }
        (b'%', _) if dialect.strict_replacement => {
            return Some(Err(PatternError::BadReplacementEscape));
        }
        (b'%', [byte, rest @ ..]) => (Piece::Byte(*byte), rest),
        // These hosts read on into the string's terminator.
        (b'%', []) => (Piece::Byte(0), rest),
        _ => match template.first_chunk() {
            None => (Piece::Byte(first), rest),
            Some(word) => {
                let len = plain_len_of_word(word);
                (Piece::Word(word, len), template.get(len..)?)
            }
        },
    };
    *template = rest;
    Some(Ok(piece))
}

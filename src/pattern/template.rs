//! The replacement string of `gsub`. Like a pattern, it raises only when it is used.

use crate::dialect::Dialect;
use crate::error::PatternError;

pub enum Piece<'a> {
    Text(&'a [u8]),
    /// `%0`
    Whole,
    /// `%1` to `%9`, as that number.
    Capture(u8),
}

/// Takes the first piece off a template.
#[inline(always)]
pub fn next_piece<'a>(
    template: &mut &'a [u8],
    dialect: &Dialect,
) -> Option<Result<Piece<'a>, PatternError>> {
    let (piece, rest) = match *template {
        [] => return None,
        [b'%', b'0', rest @ ..] => (Piece::Whole, rest),
        [b'%', digit @ b'1'..=b'9', rest @ ..] => (Piece::Capture(digit - b'0'), rest),
        [b'%', b'%', rest @ ..] => (Piece::Text(b"%"), rest),
        [b'%', ..] if dialect.strict_replacement => {
            return Some(Err(PatternError::BadReplacementEscape));
        }
        [b'%', byte, rest @ ..] => (Piece::Text(std::slice::from_ref(byte)), rest),
        // These hosts read on into the string's terminator.
        [b'%', rest @ ..] => (Piece::Text(b"\0"), rest),
        text => {
            let len = text.iter().take_while(|&&byte| byte != b'%').count();
            let (text, rest) = text.split_at_checked(len)?;
            (Piece::Text(text), rest)
        }
    };
    *template = rest;
    Some(Ok(piece))
}

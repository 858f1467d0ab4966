//! Unicode text. This file counts positions as Lua 5.4 does, by `codec`. The rest of the folder
//! reads text as `lenient` does.

pub mod ansi;
pub mod case;
pub mod casefind;
mod codec;
pub mod edit;
pub mod grapheme;
pub mod lenient;
mod linebreak;
pub mod natural;
pub mod normalize;
mod output;
pub mod pieces;
pub mod tables;
#[cfg(test)]
mod tests;
pub mod unaccent;
pub mod width;

pub use codec::{MAX_CODE, continues_at, decode, encode, valid_len};
pub use output::Output;
pub use tables::{VERSION, class, classes};

use crate::kernel::chars::CONTINUATION;
use crate::kernel::{dispatch, scan};
use crate::span::Span;

/// How many characters start inside `span`, or else the offset of the first invalid one.
#[inline]
pub fn len(text: &[u8], span: Span, lax: bool) -> Result<usize, usize> {
    let (mut at, mut total) = (span.start, 0);
    if span.len() >= 16 {
        let bytes = span.of(text);
        let valid = valid_len(bytes);
        total = valid - dispatch!(|kernel| scan::count(kernel, &CONTINUATION, &bytes[..valid]));
        at += valid;
    }
    while at < span.end {
        (_, at) = decode(text, at, lax).ok_or(at)?;
        total += 1;
    }
    Ok(total)
}

/// Where character `n` starts, counted from the one at `at`: 1 is that one and -1 the one before.
/// With 0 it is the character that holds `at`.
pub fn offset(text: &[u8], mut at: usize, n: i64) -> Option<usize> {
    let start_of = |at: usize| (1..=at).rev().find(|&at| !continues_at(text, at)).unwrap_or(0);
    if n == 0 {
        return Some(start_of(at));
    }
    for _ in n..0 {
        at = start_of(at.checked_sub(1)?);
    }
    for _ in 1..n {
        at = (at + 1..=text.len()).find(|&at| !continues_at(text, at))?;
    }
    Some(at)
}

//! Unicode text. This file counts positions as Lua 5.4 does, by `codec`. The rest of the folder
//! reads text as `lenient` does.

pub mod ansi;
pub mod case;
pub mod casefind;
mod codec;
pub mod edit;
pub mod elide;
pub mod grapheme;
pub mod lenient;
mod linebreak;
pub mod luautf8;
pub mod natural;
pub mod normalize;
mod output;
pub mod pieces;
pub mod sequences;
pub mod tables;
#[cfg(test)]
mod tests;
pub mod unaccent;
pub mod utf16;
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

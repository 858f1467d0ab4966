//! A string, a comment or a number that is passed over need not be held until it ends. Its middle
//! can go, if what is left would go on in the same way.

use crate::formats::json::read::{Options, valid_end};
use crate::utf8::lenient::floor_boundary;

/// More than the longest escape or word.
const SHORT: usize = 32;

/// A start, and the end of the token, that together stand for a token that is unfinished but right
/// so far. A string stays longer than `least`. None if the token is short.
pub fn shortened(token: &[u8], least: usize, options: Options) -> Option<(&[u8], &[u8])> {
    let least = least.saturating_add(SHORT);
    let last = |count: usize| &token[token.len() - count..];
    Some(match token {
        _ if token.len() / 2 <= least => return None,
        [b'"', ..] => {
            let whole_escapes = |text: &[u8]| valid_end(text, 1, options).0;
            let start = &token[..whole_escapes(&token[..floor_boundary(token, least)])];
            (start, &token[whole_escapes(token)..])
        }
        [b'/', b'*', .., b'*'] => (b"/*", last(1)),
        [b'/', ..] => (&token[..2], last(0)),
        _ => {
            let tail = token.iter().rev().take_while(|byte| !byte.is_ascii_digit()).count();
            let has =
                |bytes: &[u8]| token[..token.len() - tail].iter().any(|it| bytes.contains(it));
            (if has(b"eE") { b"1e1" } else { &b"1.1"[..if has(b".") { 3 } else { 1 }] }, last(tail))
        }
    })
}

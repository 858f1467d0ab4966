//! Writing a word so that a shell reads it back, wherever it stands in a command.

use bstr::ByteSlice;

use crate::kernel::{ByteSet, Sink};
use crate::text;

/// In ksh, a variable's name may have dots.
const NAME: ByteSet = ByteSet::ALNUM.with(b'_').with(b'.');
/// All bytes past ASCII are here, as some are spaces in some locales.
const SPECIAL: ByteSet = NAME.union(&ByteSet::of(b"%+,-/:=@")).complement();
/// Ends the quotes, gives a `'`, and starts them again.
const APOSTROPHE: &[u8] = br"'\''";

pub fn needs_quotes(word: &[u8]) -> bool {
    text::find_in(&SPECIAL, word, 0) < word.len() || is_syntax(word)
}

/// Whether a word with no special byte means more than itself in some place.
fn is_syntax(word: &[u8]) -> bool {
    let name_len = word.iter().take_while(|&&byte| NAME.contains(byte)).count();
    match word.split_at(name_len) {
        // No word at all, or the descriptor of a redirection that follows.
        (name, []) if name.iter().all(u8::is_ascii_digit) => true,
        (name, []) => is_reserved(name),
        // An assignment. With no name, zsh puts the path of a program in its place.
        (_, [b'=', ..] | [b'+', b'=', ..]) => true,
        // A job.
        ([], [b'%', ..]) => true,
        // A label, which POSIX reserves.
        ([_, ..], b":") => true,
        _ => false,
    }
}

#[rustfmt::skip]
fn is_reserved(name: &[u8]) -> bool {
    matches!(
        name,
        b"case" | b"do" | b"done" | b"elif" | b"else" | b"esac" | b"fi" | b"for" | b"if" | b"in"
            | b"then" | b"until" | b"while"
            // Those of bash, ksh and zsh.
            | b"coproc" | b"end" | b"foreach" | b"function" | b"namespace" | b"nocorrect"
            | b"repeat" | b"select" | b"time"
    )
}

pub fn quoted_len(word: &[u8]) -> usize {
    text::count(word, b"'").saturating_mul(APOSTROPHE.len() - 1).saturating_add(word.len() + 2)
}

/// Writes the word in single quotes, between which only `'` is special.
pub fn write_quoted(mut word: &[u8], out: &mut Sink) {
    out.push(b'\'');
    while let Some(at) = word.find_byte(b'\'') {
        out.extend(&word[..at]);
        out.extend(APOSTROPHE);
        word = &word[at + 1..];
    }
    out.extend(word);
    out.push(b'\'');
}

//! Where a line may break, by UAX #14. An invalid byte counts as a letter.

use super::ansi;
use super::lenient::{decode, encode};
use super::tables::breaking::{ACCEPT, CONFIRM, DEAD, LETTER, PROPOSE, START};
use super::tables::{BREAK_ACTIONS, BREAK_END, BREAK_SYMBOLS, BREAK_TRANSITIONS};

fn symbol(character: u32) -> u8 {
    BREAK_SYMBOLS.get(character) as u8
}

fn step(state: u8, symbol: u8) -> u8 {
    BREAK_TRANSITIONS[usize::from(state)][usize::from(symbol)]
}

/// The break after the one at `at`, which is inside the text. With `skips_escapes`, the rules do
/// not see escape sequences, and those at a break come after it.
pub fn next(text: &[u8], mut at: usize, skips_escapes: bool) -> usize {
    let (mut state, mut accepted, mut proposed) = (START, text.len(), None);
    loop {
        if skips_escapes {
            at = ansi::skip(text, at);
        }
        let (symbol, len) = if at < text.len() {
            let (character, len) = decode(text, at);
            (symbol(character), len)
        } else {
            (BREAK_END, 0)
        };
        (state, at) = (step(state, symbol), at + len);
        if state == DEAD {
            return accepted;
        }
        let actions = BREAK_ACTIONS[usize::from(state)];
        if actions & ACCEPT != 0 {
            accepted = at;
        }
        if let Some(proposed) = proposed.filter(|_| actions & CONFIRM != 0) {
            return proposed;
        }
        if actions & PROPOSE != 0 {
            proposed = Some(at);
        }
    }
}

/// A space between two of these is followed by a break, whatever else the text holds.
pub fn is_letter(character: u32) -> bool {
    symbol(character) == LETTER
}

/// Whether the rules keep a character off the start of a line even after an ideograph, as they do
/// `。` and `)`.
pub fn is_closing(character: u32) -> bool {
    let ([a, b, c, d, ..], len) = encode(character);
    let [x, y, z, ..] = encode('一'.into()).0;
    next(&[x, y, z, a, b, c, d][..3 + len], 0, false) > 3
}

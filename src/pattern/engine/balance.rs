//! The closer that belongs to an opener of `%b`: for one opener, or for all at once.

use super::budget::Limit;
use crate::kernel::{BLOCK, Kernel, dispatch, scan};
use crate::pattern::alphabet::Alphabet;

pub const NO_PARTNER: u32 = 0;

/// The end of the closer for the opener at `start`, and the steps that it took to look.
#[inline(never)]
pub fn end<A: Alphabet>(
    [open, close]: [u32; 2],
    subject: &[u8],
    start: usize,
) -> (Option<usize>, usize) {
    /// So many bytes are quicker to look at one by one, as is a rest that is shorter than a block.
    const ONE_BY_ONE: usize = 6;
    let are_bytes = !A::IS_WIDE || open | close < 0x80;
    let is_long = are_bytes && subject.len() - start > BLOCK;
    let near = if is_long { &subject[..start + ONE_BY_ONE] } else { subject };
    let (mut at, mut depth) = (A::after(subject, start), 1_usize);
    while at < near.len() {
        let (character, len) = if are_bytes { (near[at].into(), 1) } else { A::decode(near, at) };
        at += len;
        if character != close {
            depth += usize::from(character == open);
        } else if depth > 1 {
            depth -= 1;
        } else {
            return (Some(at), (at - start) / 2);
        }
    }
    match is_long {
        true => end_far([open as u8, close as u8], subject, at, depth),
        false => (None, (at - start) / 2),
    }
}

#[inline(never)]
fn end_far(brackets: [u8; 2], subject: &[u8], at: usize, depth: usize) -> (Option<usize>, usize) {
    dispatch!(move |kernel| end_by_blocks(kernel, brackets, subject, at, depth))
}

#[inline(always)]
fn end_by_blocks<K: Kernel>(
    kernel: K,
    [open, close]: [u8; 2],
    subject: &[u8],
    mut at: usize,
    mut depth: usize,
) -> (Option<usize>, usize) {
    let mut steps = 0;
    while at < subject.len() {
        // As many as a scan of the block costs under a cap.
        steps += BLOCK / Limit::BYTES_PER_STEP;
        let closers = scan::window(kernel, close, subject, at);
        let openers = scan::window(kernel, open, subject, at) & !closers;
        // With too few closers to end the match, their order does not matter.
        if (closers.count_ones() as usize) < depth {
            depth = depth + openers.count_ones() as usize - closers.count_ones() as usize;
        } else {
            let mut brackets = openers | closers;
            while brackets != 0 {
                let place = brackets.trailing_zeros();
                steps += 1;
                depth = depth + 1 - 2 * (closers >> place & 1) as usize;
                if depth == 0 {
                    return (Some(at + place as usize + 1), steps);
                }
                brackets &= brackets - 1;
            }
        }
        at += BLOCK;
    }
    (None, steps)
}

/// Gives each opener the end of its closer, in one pass over a zeroed table. An opener that still
/// waits holds the link to the one before it.
pub fn pair_all<A: Alphabet>([open, close]: [u32; 2], text: &[u8], table: &mut [u32]) {
    let (mut at, mut waiting) = (0, NO_PARTNER);
    while at < text.len() {
        let (character, len) = A::decode(text, at);
        if character == close && waiting != NO_PARTNER {
            waiting = std::mem::replace(&mut table[waiting as usize - 1], (at + len) as u32);
        }
        if character == open {
            table[at] = std::mem::replace(&mut waiting, at as u32 + 1);
        }
        at += len;
    }
    while waiting != NO_PARTNER {
        waiting = std::mem::replace(&mut table[waiting as usize - 1], NO_PARTNER);
    }
}

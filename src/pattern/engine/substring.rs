//! Patterns that are literal text, the empty one included.

use crate::dialect::Dialect;
use crate::kernel::{ByteSet, Sink, dispatch, scan};
use crate::pattern::alphabet::Alphabet;
use crate::text::{self, SPECIAL};

#[inline(always)]
pub fn is_literal(pattern: &[u8], dialect: &Dialect) -> bool {
    const ENDS_SCAN: ByteSet = SPECIAL.with(0);
    /// Up to here a loop is quicker than a call.
    const SHORT: usize = 8;
    static TABLE: [bool; 256] = ENDS_SCAN.to_table();

    #[inline(never)]
    fn is_literal_from(pattern: &[u8], at: usize, dialect: &Dialect) -> bool {
        let stops = if dialect.zero_hides_specials { &ENDS_SCAN } else { &SPECIAL };
        let stop = dispatch!(move |kernel| scan::find(kernel, stops, pattern, at));
        pattern.get(stop).is_none_or(|&byte| byte == 0)
    }
    for (at, &byte) in pattern.iter().enumerate() {
        if TABLE[usize::from(byte)] {
            return byte == 0 && is_literal_from(pattern, at, dialect);
        } else if at == SHORT {
            return is_literal_from(pattern, at, dialect);
        }
    }
    true
}

/// The first occurrence from `from` on that is made of whole characters.
pub fn find_substring<A: Alphabet>(subject: &[u8], needle: &[u8], from: usize) -> Option<usize> {
    let start = text::find(subject, needle, from)?;
    if is_whole::<A>(subject, needle, start) {
        Some(start)
    } else {
        find_whole::<A>(subject, needle, start)
    }
}

fn is_whole<A: Alphabet>(subject: &[u8], needle: &[u8], start: usize) -> bool {
    A::is_boundary(subject, start) && A::is_boundary(subject, start + needle.len())
}

/// Goes on from an occurrence that is not, which only a needle of invalid text can have.
#[cold]
fn find_whole<A: Alphabet>(subject: &[u8], needle: &[u8], mut start: usize) -> Option<usize> {
    /// The bytes to each side of an offset that decide whether it is a boundary.
    const CONTEXT: usize = 3;
    let (mut period, mut repeats) = (0, 0);
    while !is_whole::<A>(subject, needle, start) {
        let mut from = start + 1;
        // Where occurrences overlap, the text repeats itself, and so would the verdict. Comparing
        // each of them would take quadratic time.
        if repeats > CONTEXT && period < needle.len() {
            let end = start + needle.len();
            let same =
                subject[end..].iter().zip(&subject[end - period..]).take_while(|(a, b)| a == b);
            (from, repeats) = (from + same.count().saturating_sub(CONTEXT + 1), 0);
        }
        let next = text::find_out_of_line(subject, needle, from)?;
        repeats = if next - start == period { repeats + 1 } else { 0 };
        (period, start) = (next - start, next);
    }
    Some(start)
}

/// Writes `new` before each character of the subject, and at its end.
pub fn write_between<A: Alphabet>(subject: &[u8], new: &[u8], out: &mut Sink) {
    if let (false, &[byte]) = (A::IS_WIDE, new) {
        out.extend_with(subject.iter().map(|&own| [byte, own]));
        return out.push(byte);
    }
    let mut at = 0;
    while at < subject.len() {
        let start = at;
        at = A::after(subject, at);
        out.extend(new);
        subject[start..at].iter().for_each(|&own| out.push(own));
    }
    out.extend(new);
}

//! Columns in a terminal. A cluster takes the sum over its characters, or 2 if it is an emoji
//! sequence.

use super::ansi::{self, ESC};
use super::codec::valid_len;
use super::grapheme::{self, ZWJ};
use super::lenient::{self, Chars, decode, decode_back};
use super::tables::{CLUSTERS, WIDTHS, cluster, columns, leads};
use crate::kernel::chars::{LEAD, Offsets};
use crate::kernel::scan::{self, Not};
use crate::kernel::{ByteSet, Kernel, dispatch};

const PRINTABLE: ByteSet = ByteSet::range(b' ', b'~');

/// How a text is shown.
#[derive(Clone, Copy)]
pub struct Terminal {
    /// The columns of an East Asian ambiguous character.
    pub ambiguous: usize,
    /// Whether escape sequences are obeyed, and so take no room.
    pub ansi: bool,
}

impl Terminal {
    pub const USUAL: Self = Self { ambiguous: 1, ansi: false };

    #[inline]
    pub fn width(self, text: &[u8]) -> usize {
        match self.ansi {
            true => ansi::plain_runs(text).map(|run| plain_width(run.of(text), self)).sum(),
            false => plain_width(text, self),
        }
    }

    /// `None` if the text fits. Otherwise, the length of the prefix that leaves `reserved` of the
    /// columns free.
    #[inline]
    pub fn cut(self, text: &[u8], columns: usize, reserved: usize) -> Option<usize> {
        // No cluster has more columns than bytes: 1.3x on a line that fits.
        if text.len() <= columns {
            return None;
        }
        dispatch!(|kernel| {
            let (end, left) = fit(kernel, self, text, 0, columns - reserved);
            let whole =
                if reserved == 0 { end } else { fit(kernel, self, text, end, left + reserved).0 };
            (whole < text.len()).then_some(end)
        })
    }

    /// See [`fit`].
    pub(super) fn fit(self, text: &[u8], at: usize, room: usize) -> (usize, usize) {
        dispatch!(|kernel| fit(kernel, self, text, at, room))
    }

    /// The width of a character by itself.
    fn measure(self, character: u32) -> usize {
        self.of_bits(WIDTHS.get(character))
    }

    fn of_bits(self, bits: u16) -> usize {
        [1, 2, self.ambiguous, 0][usize::from(bits & columns::KIND)]
    }
}

#[inline]
fn plain_width(text: &[u8], terminal: Terminal) -> usize {
    // One character needs no scan: 2.2x for truncating Russian.
    if (1..=4).contains(&text.len())
        && let (character, len) = decode(text, 0)
        && len == text.len()
    {
        return terminal.measure(character);
    }
    dispatch!(|kernel| width_with(kernel, text, terminal))
}

/// Starts from one column for each character. Most leads settle the width by themselves, and only
/// the characters that the others start are looked up: 10x on Russian.
#[inline(always)]
fn width_with<K: Kernel>(kernel: K, text: &[u8], terminal: Terminal) -> usize {
    const ALL_WIDE: ByteSet = LEAD.intersection(&leads::NOT_WIDE.complement());
    const MIXED: ByteSet = leads::NOT_NARROW.intersection(&leads::NOT_WIDE);
    // Printable ASCII needs no counting: 1.4x on English lines.
    let unusual = scan::find(kernel, Not(&PRINTABLE), text, 0);
    let rest = &text[unusual..];
    if rest.is_empty() {
        return unusual;
    }
    let mut total = unusual + lenient::count(rest) - scan::count(kernel, &ByteSet::CONTROL, rest);
    let looked_up = match scan::count(kernel, &ALL_WIDE, rest) {
        _ if terminal.ambiguous != 1 => &LEAD,
        // Counting the leads that are always wide: 3.5x on Chinese.
        wide if wide == 0 || valid_len(rest) == rest.len() => {
            total += wide;
            &MIXED
        }
        _ => &leads::NOT_NARROW,
    };
    let mut measured = 0;
    for at in Offsets::new(kernel, looked_up, text, unusual) {
        if at < measured {
            continue;
        }
        let (character, len) = decode(text, at);
        let bits = WIDTHS.get(character);
        if bits & columns::JOINS_EMOJI != 0
            && let Some((base, end)) = emoji_sequence(text, at, character, len)
        {
            total = total + 2 - terminal.measure(base) - Chars(&text[at..end]).count();
            measured = end;
        } else {
            total = total + terminal.of_bits(bits) - 1;
        }
    }
    total
}

/// The emoji that the character at `at` makes a sequence of, and where that ends.
#[cold]
fn emoji_sequence(text: &[u8], at: usize, joiner: u32, len: usize) -> Option<(u32, usize)> {
    let (base, base_len) = (at > 0).then(|| decode_back(text, at))?;
    let bits = CLUSTERS.get(base);
    let is_sequence = if joiner == ZWJ {
        let next = if at + len < text.len() { CLUSTERS.get(decode(text, at + len).0) } else { 0 };
        bits & next & cluster::PICTOGRAPHIC != 0
    } else {
        bits & (cluster::EMOJI | cluster::REGIONAL) == cluster::EMOJI
    };
    is_sequence.then(|| (base, grapheme::end(text, at - base_len)))
}

/// Goes on from `at` over the whole clusters that fit. Gives the offset, and the room left.
#[inline(always)]
fn fit<K: Kernel>(
    kernel: K,
    terminal: Terminal,
    text: &[u8],
    mut at: usize,
    mut room: usize,
) -> (usize, usize) {
    while at < text.len() {
        if terminal.ansi && text[at] == ESC {
            at = ansi::end(text, at);
            continue;
        } else if PRINTABLE.contains(text[at]) {
            // A run of ASCII at once: 2x on English.
            let limit = text.len().min(at.saturating_add(room).saturating_add(1));
            // The last of a run may start a longer cluster.
            let last = scan::find(kernel, Not(&PRINTABLE), &text[..limit], at) - 1;
            (at, room) = (last, room - (last - at));
        }
        let end = grapheme::end(text, at);
        let taken = plain_width(&text[at..end], terminal);
        let Some(left) = room.checked_sub(taken) else { break };
        (at, room) = (end, left);
    }
    (at, room)
}

//! Shortening a text at its start or in its middle. Unlike a cut at the end, this leaves text after
//! the gap, which must look as it did.

use super::ansi::{self, ESC};
use super::grapheme;
use super::output::Output;
use super::width::Terminal;
use crate::span::Span;

#[derive(Clone, Copy)]
pub enum Place {
    Start,
    Middle,
}

/// `None` if the text fits. Otherwise, the part to leave out so that `reserved` of the columns are
/// free.
pub fn find_gap(
    terminal: Terminal,
    text: &[u8],
    place: Place,
    columns: usize,
    reserved: usize,
) -> Option<Span> {
    let (total, room) = (terminal.width(text), columns - reserved);
    if total <= columns {
        return None;
    }
    let excess = total - room;
    let Place::Middle = place else {
        return Some(Span::new(0, gap_end(terminal, text, 0, excess)));
    };
    let (half, unused) = terminal.fit(text, 0, room.div_ceil(2));
    let end = gap_end(terminal, text, half, excess);
    // A wide cluster may have left a column after the gap, which the start can use.
    let spare = room - (room.div_ceil(2) - unused) - terminal.width(&text[end..]);
    Some(Span::new(terminal.fit(text, half, spare).0, end))
}

/// Passes over the fewest clusters that take `excess` columns or more. It goes forwards, as only
/// what comes before a cluster tells where that starts.
fn gap_end(terminal: Terminal, text: &[u8], start: usize, excess: usize) -> usize {
    let end = grapheme::end(text, terminal.fit(text, start, excess - 1).0);
    // Marks after an invalid byte would join what comes before the gap, and might widen it.
    if grapheme::is_mark_at(text, end) { grapheme::end(text, end) } else { end }
}

/// Writes the text with the ellipsis in place of the gap.
pub fn write(terminal: Terminal, text: &[u8], gap: Span, ellipsis: &[u8], out: &mut Output) {
    if terminal.ansi {
        write_head_with_sequences(text, gap, ellipsis, out);
    } else {
        out.put(&text[..gap.start]);
        out.put(ellipsis);
    }
    out.put(&text[gap.end..]);
}

/// Writes all that comes before the gap's end, and keeps the gap's escape sequences.
fn write_head_with_sequences(text: &[u8], gap: Span, ellipsis: &[u8], out: &mut Output) {
    // An unfinished sequence must not come to stand before other text, which it would swallow.
    let start = ansi::plain_runs(&text[..gap.start]).last().map_or(0, |run| run.end);
    let (head, dropped) = (&text[..start], &text[start..gap.end]);
    let finished = |text| ansi::sequences(text).filter(|sequence| ansi::is_finished(sequence));
    out.put(head);
    if ellipsis.contains(&ESC) {
        // It may reset the colour, so the text's own is set after it.
        out.put(ellipsis);
        let styles = finished(head).filter(|sequence| ansi::is_colour_or_link(sequence));
        styles.chain(finished(dropped)).for_each(|sequence| out.put(sequence));
    } else {
        finished(dropped).for_each(|sequence| out.put(sequence));
        out.put(ellipsis);
    }
}

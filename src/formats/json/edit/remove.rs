//! Takes items out, each with a comma and with the white space that only it needed. Comments stay.

use arrayvec::ArrayVec;

use super::layout::{Layout, is_line_start, margin_of, without_spaces};
use super::splice::Splice;
use super::spots::Spot;
use crate::formats::json::read::{Cursor, Expected, Offsets};
use crate::kernel::dispatch;
use crate::span::Span;

pub fn remove(cursor: Cursor, spots: &[Spot], out: &mut Splice) {
    let layout = Layout::new(cursor);
    for neighbours in spots.chunk_by(|first, next| { first.item.end } == { next.item.previous_end })
    {
        // Each takes the comma after it. If the last has none, the one before them all must go.
        let is_at_end = layout.comma_after(neighbours[neighbours.len() - 1].item.end).is_none();
        let mut comma_before =
            layout.comma_after(neighbours[0].item.previous_end).filter(|_| is_at_end);
        for &Spot { item, .. } in neighbours {
            let mut tokens = tokens_of(cursor, &layout, item);
            match comma_before.take() {
                Some(comma) if without_spaces(&cursor.text[..item.start]).len() == comma + 1 => {
                    tokens[0].start = comma
                }
                Some(comma) => out.drop(comma, comma + 1),
                None => {}
            }
            let has_no_comment = |a: &Span, b: &Span| !cursor.text[a.end..b.start].contains(&b'/');
            for run in tokens.chunk_by(has_no_comment) {
                let span = with_spaces(cursor.text, run[0].start, run[run.len() - 1].end);
                out.drop(span.start, span.end);
            }
        }
    }
}

/// The key, the colon, the value and the comma, as far as the item has them.
fn tokens_of(cursor: Cursor, layout: &Layout, item: Offsets) -> ArrayVec<Span, 4> {
    let (mut tokens, one_byte) = (ArrayVec::new(), |at| Span::new(at, at + 1));
    if item.start < item.value {
        let key = dispatch!(|kernel| cursor.moved_to(item.start).string_end(kernel, Expected::Key));
        let (end, _) = key.expect("the text was checked");
        tokens.extend([Span::new(item.start, end), one_byte(layout.next_token(end))]);
    }
    tokens.push(Span::new(item.value, item.end));
    tokens.extend(layout.comma_after(item.end).map(one_byte));
    tokens
}

/// Adds its line to a part that fills one, and else the spaces on one side of it.
fn with_spaces(text: &[u8], start: usize, end: usize) -> Span {
    let (first, after) =
        (without_spaces(&text[..start]).len(), end + margin_of(&text[end..]).len());
    match text[after..] {
        [b'\n', ..] if is_line_start(&text[..first]) => Span::new(first, after + 1),
        [b'\r', b'\n', ..] if is_line_start(&text[..first]) => Span::new(first, after + 2),
        [b'\r' | b'\n' | b']' | b'}', ..] => Span::new(first, end),
        _ if text[start] == b',' => Span::new(start, end),
        _ => Span::new(start, after),
    }
}

//! Puts a value in: in the place of another, or as a new last item that looks like its neighbours.

use std::cell::OnceCell;

use bstr::ByteSlice;

use super::layout::{Layout, is_line_start};
use super::splice::Splice;
use super::spots::Spot;
use crate::formats::json::paths::{Key, Paths};
use crate::formats::json::read::Cursor;
use crate::formats::json::write::{Progress, Quoter, Style};
use crate::kernel::Room;

/// Where a new line is needed and nothing shows how far to indent it.
const USUAL_INDENT: &[u8] = b"  ";

pub struct Inserter<'i, 's> {
    text: &'i [u8],
    path: &'i Paths<'i>,
    value: &'i [u8],
    style: &'i Style<'i>,
    out: &'i mut Splice<'s>,
    layout: Layout<'i>,
    /// The text's line end and its indent. Finding them may take a pass over it.
    line_style: OnceCell<(&'i [u8], Option<&'i [u8]>)>,
}

/// The start of a new line: a margin of the text's own, and so many levels more.
#[derive(Clone, Copy)]
struct Margin<'t>(&'t [u8], usize);

impl<'i, 's> Inserter<'i, 's> {
    pub fn new(
        cursor: Cursor<'i>,
        path: &'i Paths<'i>,
        (value, style): (&'i [u8], &'i Style<'i>),
        out: &'i mut Splice<'s>,
    ) -> Self {
        let (layout, line_style) = (Layout::new(cursor), OnceCell::new());
        Self { text: cursor.text, path, value, style, out, layout, line_style }
    }

    pub fn insert(&mut self, spot: Spot) {
        if spot.closer == 0 {
            self.out.drop(spot.item.value, spot.item.end);
            let margin = self.style.indent.map(|_| self.layout.margin_at(spot.item.value));
            self.put_value(Margin(margin.unwrap_or_default(), 0));
        } else if spot.items == 0 {
            self.add_first(spot);
        } else {
            self.add_last(spot);
        }
    }

    fn add_first(&mut self, spot: Spot) {
        let Spot { item: holder, closer, .. } = spot;
        let inside = &self.text[holder.end..closer];
        let margin = Margin(self.layout.margin_at(holder.end), 0);
        let is_spread = inside.find_byteset(b"\r\n").is_some();
        let has_own_line =
            is_spread || is_line_start(&self.text[..holder.start]) && self.line_style().1.is_some();
        let colon = colon_before(&self.text[..spot.member], has_own_line);
        self.out.keep_to(if is_spread {
            holder.end + inside.trim_ascii_end().len()
        } else {
            closer
        });
        if !has_own_line {
            return self.put_item(spot, colon, margin, false);
        }
        self.new_line(Margin(margin.0, 1));
        self.put_item(spot, colon, Margin(margin.0, 1), true);
        if !is_spread {
            self.new_line(margin);
        }
    }

    fn add_last(&mut self, spot: Spot) {
        let Spot { item: last, closer, .. } = spot;
        // The new item follows any comments, which are about the last.
        let after = self.text[last.end..closer].trim_ascii_end();
        let has_own_line = is_line_start(&self.text[..last.start])
            || after.contains_str("//")
                && self.text[last.end..closer].find_byteset(b"\r\n").is_some()
            || after.contains(&b'\n');
        let member = if last.start < last.value { last.value } else { spot.member };
        let colon = colon_before(&self.text[..member], has_own_line);
        let margin = Margin(self.layout.margin_at(last.start), 0);
        // With no comma to follow, the space after a colon decides.
        let spacing = if spot.items > 1 { &self.text[..last.start] } else { colon };
        let has_trailing_comma = self.layout.comma_after(last.end).is_some();
        if !has_trailing_comma {
            self.out.keep_to(last.end);
            self.out.put(b",");
        }
        self.out.keep_to(last.end + after.len());
        if has_own_line {
            self.new_line(margin);
        } else if spacing.ends_with(b" ") {
            self.out.put(b" ");
        }
        self.put_item(spot, colon, margin, has_own_line);
        if has_trailing_comma {
            self.out.put(b",");
        }
    }

    /// The value, inside the containers that the rest of the path needs.
    fn put_item(&mut self, spot: Spot, colon: &[u8], mut margin: Margin, has_own_lines: bool) {
        let keys = || self.path.keys(spot.depth as usize).enumerate();
        let (keys, made) = (keys(), keys().skip(1));
        for (index, key) in keys {
            if index > 0 {
                self.out.put(if let Key::Name(_) = key { b"{" } else { b"[" });
            }
            if index > 0 && has_own_lines {
                margin.1 += 1;
                self.new_line(margin);
            }
            if let Key::Name(name) = key {
                self.put_name(name);
                self.out.put(colon);
            }
        }
        self.put_value(margin);
        for (_, key) in made.rev() {
            if has_own_lines {
                margin.1 -= 1;
                self.new_line(margin);
            }
            self.out.put(if let Key::Name(_) = key { b"}" } else { b"]" });
        }
    }

    fn put_name(&mut self, name: &[u8]) {
        let mut quoter = Quoter::new(name, self.style, b':');
        self.out.put(b"\"");
        loop {
            let mut room = Room::<{ 2 * Quoter::ROOM }>::new();
            let mut piece = room.sink();
            match quoter.resume(&mut piece) {
                Progress::More => self.out.put(piece.written()),
                Progress::Done => {
                    return self.out.put(&piece.written()[..piece.written().len() - 1]);
                }
                Progress::Invalid(_) => unreachable!("the path was checked"),
            }
        }
    }

    /// The lines of an indented value start at the margin.
    fn put_value(&mut self, margin: Margin) {
        if self.style.indent.is_none() {
            return self.out.put(self.value);
        }
        for (index, line) in self.value.split(|&byte| byte == b'\n').enumerate() {
            if index > 0 {
                self.new_line(margin);
            }
            self.out.put(line);
        }
    }

    fn new_line(&mut self, Margin(start, levels): Margin) {
        let (line_end, indent) = self.line_style();
        self.out.put(line_end);
        self.out.put(start);
        (0..levels).for_each(|_| self.out.put(indent.unwrap_or(USUAL_INDENT)));
    }

    fn line_style(&self) -> (&'i [u8], Option<&'i [u8]>) {
        let find = || (self.layout.line_end(), self.layout.indent().or(self.style.indent));
        *self.line_style.get_or_init(find)
    }
}

/// The colon, with its spaces, of the member whose value follows this text, if there is one.
fn colon_before(value: &[u8], has_own_line: bool) -> &'static [u8] {
    match value {
        [.., b' ', b':', b' '] => b" : ",
        [.., b':'] => b":",
        [] if !has_own_line => b":",
        _ => b": ",
    }
}

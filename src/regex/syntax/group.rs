//! What starts with `(`: groups, flags, look-around and atomic groups.

use super::tree::{Item, Node, Tree};
use super::{MAX_GROUPS, Parser};
use crate::regex::pool::Section;
use crate::regex::program::{Nest, UNBOUNDED};
use crate::regex::{Fault, Mode, Result};
use crate::utf8::lenient;

pub const BACK_REFERENCE: &str = "back-references are not supported";
pub const RECURSION: &str = "recursion is not supported";
const UNCLOSED: &str = "unclosed group (missing ')')";
const MAX_BEHIND: u32 = 255;

const NESTS: [(&str, Nest); 5] = [
    ("=", Nest::AHEAD),
    ("!", Nest::NOT_AHEAD),
    ("<=", Nest::BEHIND),
    ("<!", Nest::NOT_BEHIND),
    (">", Nest::ATOMIC),
];

#[derive(Clone, Copy)]
enum Opening {
    Capture(u32),
    Nested(Nest),
    Plain,
    /// Such as `(?i)`, which is no item.
    FlagsAlone,
}

impl Parser<'_, '_> {
    /// Reads a group and its repeats. This recurses, so all that does not is kept out of its frame.
    pub(super) fn append_group(&mut self, from: usize) -> Result<()> {
        let (start, outside) = (self.at, self.flags);
        let opening = self.opening()?;
        if let Opening::FlagsAlone = opening {
            return Ok(());
        }
        self.is_leading = false;
        let is_behind = matches!(opening, Opening::Nested(nest) if nest.is_behind());
        let inside = self.nested(start, |parser| parser.alternation(is_behind))?;
        self.flags = outside;
        self.close(from, start, opening, inside)
    }

    #[inline(never)]
    fn opening(&mut self) -> Result<Opening> {
        let start = self.at;
        self.at += 1;
        self.skip_layout();
        if !self.eat("?") {
            return self.capture(Section::default());
        } else if let Some(&(_, nest)) = NESTS.iter().find(|(text, _)| self.eat(text)) {
            return Ok(Opening::Nested(nest));
        } else if self.eat("<") || self.eat("P<") {
            return self.name().and_then(|name| self.capture(name));
        }
        let cause = match self.rest() {
            [b'R', b')', ..] if !self.is_leading => RECURSION,
            [b'0'..=b'9' | b'&', ..] | [b'+' | b'-', b'0'..=b'9', ..] | [b'P', b'>', ..] => {
                RECURSION
            }
            [b'P', b'=', ..] => BACK_REFERENCE,
            [b'(', ..] => "conditional groups are not supported",
            [b')', ..] => "no flag after '(?'",
            _ => return self.flags(start),
        };
        Err(Fault::at(self.at, cause))
    }

    fn capture(&mut self, name: Section) -> Result<Opening> {
        if self.tree.names.len() == MAX_GROUPS {
            return Err(Fault::whole("too large (the limit is 1,000 groups)"));
        }
        self.tree.names.push(name).map(Opening::Capture)
    }

    /// Logstash's rules have names such as `[dns][question]`, and give one name to several groups.
    fn name(&mut self) -> Result<Section> {
        let start = self.at;
        while let Some((character, len)) = self.peek_character()
            && (character.is_alphabetic()
                || "_[".contains(character)
                || self.at > start && (character.is_numeric() || ".]-@".contains(character)))
        {
            self.at += len;
        }
        let len = self.at - start;
        if len == 0 || !self.eat(">") {
            return Err(Fault::at(self.at, "invalid group name"));
        }
        Ok(Section { start: start as u32, len: len as u32 })
    }

    fn flags(&mut self, start: usize) -> Result<Opening> {
        let (first, mut is_on) = (self.at, true);
        loop {
            let (at, letter) = (self.at, self.peek().ok_or(Fault::at(start, UNCLOSED))?);
            self.at += 1;
            let options = &mut self.flags.options;
            match letter {
                b':' | b')' if self.source[at - 1] == b'-' => {
                    return Err(Fault::at(at - 1, "misplaced '-' among flags"));
                }
                b':' => return Ok(Opening::Plain),
                b')' => return Ok(Opening::FlagsAlone),
                b'-' if is_on => is_on = false,
                b'-' => return Err(Fault::at(at, "misplaced '-' among flags")),
                _ if self.source[first..at].contains(&letter) => {
                    return Err(Fault::at(at, "repeated flag"));
                }
                b'i' => options.ignore_case = is_on,
                b'm' => options.multiline = is_on,
                b's' => options.dot_all = is_on,
                b'x' => options.extended = is_on,
                b'U' => self.flags.swaps_greed = is_on,
                b'R' => self.flags.crlf = is_on,
                b'u' => self.set_mode(if is_on { Mode::Unicode } else { Mode::Bytes })?,
                _ => return Err(Fault::at(at, "unknown flag")),
            }
        }
    }

    #[inline(never)]
    fn close(&mut self, from: usize, start: usize, opening: Opening, inside: Node) -> Result<()> {
        if !self.eat(")") {
            return Err(Fault::at(start, UNCLOSED));
        }
        let node = match opening {
            Opening::Capture(index) => Node { index, ..self.tree.wrap(Item::GROUP, 0, inside)? },
            Opening::Nested(nest)
                if nest.is_behind() && most_characters(self.tree, &inside) > MAX_BEHIND =>
            {
                let cause = "a look-behind must have a bounded length, of up to 255 characters";
                return Err(Fault::at(start, cause));
            }
            Opening::Nested(nest) => self.tree.nest(nest, inside)?,
            _ => inside,
        };
        self.append_repeated(from, Node { levels: inside.levels + 1, ..node })
    }
}

fn most_characters(tree: &Tree, node: &Node) -> u32 {
    let parts = || tree.parts(node).iter().map(|part| most_characters(tree, part));
    match node.item {
        _ if node.longest == 0 || node.longest == UNBOUNDED => node.longest,
        Item::TEXT => lenient::count(tree.text_of(node)) as u32,
        Item::CLASS => 1,
        Item::SEQUENCE => parts().fold(0, u32::saturating_add),
        Item::REPEAT => most_characters(tree, tree.inside(node)).saturating_mul(node.max),
        _ => parts().max().unwrap_or(0),
    }
}

//! Alternatives, sequences, repeats and single items.

use super::Parser;
use super::escape::Escape;
use super::ranges::RAW;
use super::tree::{Greed, Item, Node};
use crate::kernel::ByteSet;
use crate::regex::assertion::Assertion;
use crate::regex::program::{NO_WIDE, Nest, UNBOUNDED};
use crate::regex::{Fault, Mode, Options, Result, unicode};
use crate::utf8::lenient::{self, INVALID};

const NOTHING_TO_REPEAT: &str = "nothing to repeat";
/// The bytes that stand for themselves whatever the flags.
static PLAIN: [bool; 256] = ByteSet::ALNUM.union(&ByteSet::of(b"!\"%&',-/:;<=>@_`~")).to_table();

impl Parser<'_, '_> {
    /// Reads up to a `)` or the end.
    pub(super) fn alternation(&mut self, is_behind: bool) -> Result<Node> {
        let from = self.tree.pending.len();
        loop {
            let branch = self.sequence()?;
            self.tree.pending.push(branch)?;
            if !self.eat("|") {
                return self.join_branches(from, is_behind);
            }
            self.is_leading = false;
        }
    }

    #[inline(never)]
    pub(super) fn join_branches(&mut self, from: usize, is_behind: bool) -> Result<Node> {
        let tree = &mut *self.tree;
        let bytes_of = |node: &Node| match node.item {
            Item::CLASS if node.wide == NO_WIDE => Some(*tree.class(node).bytes),
            Item::TEXT if node.is_single() => Some(tree.first_of(node)),
            _ => None,
        };
        // `a|b` is `[ab]`, which can be repeated with no choices.
        if let branches @ [_, _, ..] = &tree.pending[from..]
            && let Some(set) =
                branches.iter().try_fold(ByteSet::EMPTY, |all, it| Some(all.union(&bytes_of(it)?)))
        {
            tree.pending[from] = tree.byte_class(set)?;
            tree.pending.truncate(from + 1);
        }
        if is_behind {
            for index in from..tree.pending.len() {
                tree.pending[index] = tree.wrap(Item::BEHIND, 0, tree.pending[index])?;
            }
        }
        tree.join_pending(Item::ALTERNATION, from)
    }

    fn sequence(&mut self) -> Result<Node> {
        let from = self.tree.pending.len();
        loop {
            self.skip_ignored()?;
            match (self.peek(), self.is_quoting) {
                (None, _) | (Some(b'|' | b')'), false) => break,
                (Some(b'('), false) => self.append_group(from)?,
                _ => self.append_item(from)?,
            }
        }
        self.tree.join_pending(Item::SEQUENCE, from)
    }

    /// Reads anything but a group, and its repeats.
    #[inline(never)]
    fn append_item(&mut self, from: usize) -> Result<()> {
        self.is_leading = false;
        if let Some(text) = self.plain_text()? {
            return self.tree.append(from, text);
        }
        let item = self.item()?;
        self.append_repeated(from, item)
    }

    fn item(&mut self) -> Result<Node> {
        let (start, options, crlf) = (self.at, self.flags.options, self.flags.crlf);
        let line = |text, lf, either| {
            Node::assertion(if options.multiline { [lf, either][usize::from(crlf)] } else { text })
        };
        if self.eat("^") {
            Ok(line(Assertion::START, Assertion::LINE_START, Assertion::CRLF_START))
        } else if self.eat("$") {
            Ok(line(Assertion::END, Assertion::LINE_END, Assertion::CRLF_END))
        } else if self.eat(".") {
            self.dot()
        } else if self.eat("[") {
            self.flags.options.extended &= self.classes_have_layout;
            let class = self.class(|parser| parser.bracket(start));
            self.flags.options.extended = options.extended;
            class
        } else if self.eat("\\") {
            let ranges = self.tree.ranges.len();
            match self.escape(false)? {
                Escape::Code(code) => self.literal(code, code < 0x80),
                Escape::Typed(code) => self.literal(code, true),
                Escape::Assertion(assertion) => Ok(Node::assertion(assertion)),
                Escape::Class => self.finish_class(ranges),
            }
        } else if self.counts()?.is_some() {
            Err(Fault::at(start, NOTHING_TO_REPEAT))
        } else {
            let code = self.symbol();
            self.literal(code, true)
        }
    }

    /// Takes some plain bytes at once, but not the last if a repeat may follow it.
    fn plain_text(&mut self) -> Result<Option<Node>> {
        let Options { ignore_case, extended, mode, .. } = self.flags.options;
        let is_plain = |&&byte: &&u8| PLAIN[usize::from(byte)] || byte == b' ' && !extended;
        let len = self.rest().iter().take_while(is_plain).count();
        let ends_item = matches!(self.rest()[len..], [] | [b'|' | b')' | b'[', ..]);
        let len = if ends_item { len } else { len.saturating_sub(1) };
        if len == 0 || ignore_case && mode == Mode::Unicode {
            return Ok(None);
        }
        self.at += len;
        self.text(&self.source[self.at - len..self.at], ignore_case).map(Some)
    }

    pub(super) fn text(&mut self, bytes: &[u8], is_caseless: bool) -> Result<Node> {
        let parts = self.tree.text.extend(bytes)?;
        if is_caseless {
            self.tree.text[parts.range()].make_ascii_lowercase();
        }
        Ok(Node::text(parts, is_caseless))
    }

    /// Without Unicode, only a character that is typed has its other cases.
    pub(super) fn literal(&mut self, code: u32, is_typed: bool) -> Result<Node> {
        let is_caseless = self.flags.options.ignore_case;
        let has_wide_case = is_caseless
            && code < INVALID
            && (self.mode() == Mode::Unicode || is_typed && code >= 0x80)
            && unicode::other_cases([code, code + 1]).any(|other| other.max(code) >= 0x80);
        if has_wide_case {
            return self.class(|parser| {
                let from = parser.tree.ranges.push([code, code + 1])?;
                parser.fold_if_caseless(from as usize)
            });
        }
        let (bytes, len) = if code >= RAW { ([code as u8; 8], 1) } else { lenient::encode(code) };
        self.text(&bytes[..len], is_caseless)
    }

    fn dot(&mut self) -> Result<Node> {
        let line_ends: &[u8] = match (self.flags.options.dot_all, self.flags.crlf) {
            (true, _) => b"",
            (false, true) => b"\n\n\r\r",
            (false, false) => b"\n\n",
        };
        self.class(|parser| {
            let from = parser.push_ascii(line_ends)?;
            parser.negate(from)
        })
    }

    /// Reads the repeats of an item, and appends the result to a sequence.
    #[inline(always)]
    pub(super) fn append_repeated(&mut self, from: usize, mut node: Node) -> Result<()> {
        loop {
            self.skip_ignored()?;
            let start = self.at;
            let Some(counts) = self.counts()? else { return self.tree.append(from, node) };
            if self.source[start] == b'{' {
                self.skip_layout();
            }
            let is_marked = self.eat("?");
            self.skip_ignored()?;
            node = if !is_marked && self.eat("+") {
                let repeat = self.tree.repeat(node, counts, Greed::GREEDY)?;
                self.tree.nest(Nest::ATOMIC, repeat)?
            } else {
                let is_lazy = is_marked != self.flags.swaps_greed;
                self.tree.repeat(node, counts, if is_lazy { Greed::LAZY } else { Greed::GREEDY })?
            };
            self.skip_ignored()?;
            if self.eat("+") {
                return Err(Fault::at(self.at - 1, NOTHING_TO_REPEAT));
            }
            self.allow_levels(self.depth + usize::from(node.levels), start)?;
        }
    }

    /// Takes a repeat, if one comes next, and gives its least and its most passes.
    #[inline(always)]
    fn counts(&mut self) -> Result<Option<[u32; 2]>> {
        let counts = match self.peek().filter(|_| !self.is_quoting) {
            Some(b'?') => [0, 1],
            Some(b'*') => [0, UNBOUNDED],
            Some(b'+') => [1, UNBOUNDED],
            Some(b'{') => return self.counts_in_braces(),
            _ => return Ok(None),
        };
        self.at += 1;
        Ok(Some(counts))
    }

    /// A `{` that starts no repeat is left as it is.
    fn counts_in_braces(&mut self) -> Result<Option<[u32; 2]>> {
        let start = self.at;
        self.at += 1;
        let min = self.count();
        let max = if self.eat(",") { self.count().or(min.and(Some(Some(UNBOUNDED)))) } else { min };
        if !self.eat("}") || max.is_none() {
            self.at = start;
            return Ok(None);
        }
        let cause = match (min, max) {
            (None, _) => "a counted repeat is {n}, {n,} or {n,m} (write {0,m}, or \\{ for '{')",
            (Some(Some(min)), Some(Some(max))) if min <= max => return Ok(Some([min, max])),
            (Some(Some(_)), Some(Some(_))) => "repeat counts out of order",
            _ => "repeat count too large",
        };
        Err(Fault::at(start, cause))
    }

    /// A number, if one comes next, with any white space around it. It is `None` if too large.
    fn count(&mut self) -> Option<Option<u32>> {
        let skip_spaces = |parser: &mut Self| {
            parser.skip_layout();
            while parser.eat_space() {}
        };
        skip_spaces(self);
        let (digits, value) = self.digits(10, usize::MAX);
        skip_spaces(self);
        (digits > 0).then_some(value.filter(|&value| value != UNBOUNDED))
    }
}

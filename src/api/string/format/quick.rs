//! The usual items at the start of a format, which are most often all of it. They need no builder,
//! and what they leave goes on to one.
//!
//! Nor do they need a shield, as no write can fail: each is measured against the room first.

use super::{Item, texts};
use crate::dialect::{Case, FormatStyle, release};
use crate::error::Result;
use crate::host::{Kind, Stack, dialect};
use crate::kernel::Sink;
use crate::printf::{self, MAX_NUMBER, NEVER_PADDED, ShortFixed, Spec};
use crate::text::literal;

pub const ROOM: usize = 512;
/// Every item begins with this much room, which only a text may need more than.
const MARGIN: usize = ShortFixed::ROOM;
const _: () = assert!(MARGIN >= MAX_NUMBER);

impl<'a> Item<'a> {
    /// Returns the rest of the format.
    #[inline(always)]
    pub(super) fn write_quickly(
        &mut self,
        mut rest: &'a [u8],
        out: &mut Sink,
        stack: &mut Stack<'a>,
    ) -> Result<&'a [u8]> {
        while let [first, after @ ..] = rest
            && out.spare() >= MARGIN
        {
            if *first != b'%' {
                let Some(tail) = try_plain(*first, rest, out) else { break };
                rest = tail;
                continue;
            } else if after == b"%" {
                out.push(b'%');
                return Ok(&[]);
            } else if after.starts_with(b"%") && rest.len() <= out.spare() {
                rest = out.in_registers(|out| printf::write_plain(rest, out));
                continue;
            } else if self.index >= self.args.count() {
                break;
            }
            let mut next = Self { index: self.index + 1, ..*self };
            let (width, directive) = match after {
                [digit @ b'1'..=b'9', directive @ ..] => (digit - b'0', directive),
                _ => (0, after),
            };
            rest = match directive {
                [b's', tail @ ..] if width == 0 && next.try_text(out, stack) => tail,
                [b'q', tail @ ..] if width == 0 && next.try_quoted(out) => tail,
                [b'd', tail @ ..] if width == 0 => {
                    printf::write_decimal(next.integer(true)?, out);
                    tail
                }
                [b'.', decimals @ b'1'..=b'7', b'f', tail @ ..]
                    if next.try_fixed(width, decimals - b'0', out) =>
                {
                    tail
                }
                _ => break,
            };
            *self = next;
        }
        Ok(rest)
    }

    #[inline(always)]
    fn try_text(&mut self, out: &mut Sink, stack: &mut Stack<'a>) -> bool {
        let value = self.value();
        let heeds_tostring = !matches!(dialect().format, FormatStyle::Lua51 | FormatStyle::LuaJit);
        if value.kind() == Kind::String
            && let Some(text) = value.string().filter(|text| text.len() <= out.spare())
            && (!heeds_tostring || self.strings_are_plain || !self.args.has_tostring(stack, value))
        {
            self.strings_are_plain = true;
            let is_cut = dialect().zero_ends_text() && text.len() < NEVER_PADDED;
            out.extend(if is_cut { printf::before_zero(text) } else { text });
            return true;
        }
        false
    }

    #[inline(always)]
    fn try_quoted(&self, out: &mut Sink) -> bool {
        if out.spare() >= 4 * literal::SHORT + 10
            && (release().quotes_only_strings || self.value().kind() == Kind::String)
            && let Some(text) = self.value().string().filter(|text| text.len() <= literal::SHORT)
        {
            literal::write_short(text, texts::escapes(), out);
            return true;
        }
        false
    }

    #[inline(always)]
    fn try_fixed(&self, width: u8, decimals: u8, out: &mut Sink) -> bool {
        let (mut spec, printer) = (Spec::default().with_precision(decimals), &release().printer);
        spec.width = width;
        if !printer.is_foreign(Case::Decimal)
            && let Some(value) = self.value().number()
            && let Some(short) = ShortFixed::of(value, spec, printer)
        {
            short.write(out);
            return true;
        }
        false
    }
}

/// Writes some of the plain text that `first` begins, and returns the rest of the format.
#[inline(always)]
fn try_plain<'a>(first: u8, format: &'a [u8], out: &mut Sink) -> Option<&'a [u8]> {
    let Some(word) = format.first_chunk() else {
        out.push(first);
        return format.get(1..);
    };
    let mut len = printf::plain_len_of_word(word);
    if len < word.len() {
        out.extend_prefix(word, len);
    } else {
        let near = format.get(..out.spare()).unwrap_or(format);
        len = memchr::memchr(b'%', near).or((near.len() == format.len()).then_some(near.len()))?;
        out.extend(near.get(..len)?);
    }
    format.get(len..)
}

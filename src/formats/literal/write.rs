//! Writing a string as a literal, for `quote` and for `%q`.

use bstr::ByteSlice;

use crate::kernel::rewrite::{Pause, Rewrite, Short};
use crate::kernel::{ByteSet, Sink, dispatch};

/// Which bytes a quoted literal escapes, and how.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Escapes {
    /// `%q` of Lua 5.1, which leaves most control bytes as they are.
    Lua51,
    /// `%q` of every other host.
    Decimal,
    /// `quote`, which keeps the literal on one line.
    Readable,
}

/// How each control byte is escaped: elsewhere, and before a digit.
type Spellings = [[Short; 2]; 128];

impl Escapes {
    const fn set(self) -> &'static ByteSet {
        match self {
            Self::Lua51 => &const { ByteSet::of(b"\"\\\n\r\0") },
            Self::Decimal | Self::Readable => &const { ByteSet::CONTROL.with(b'"').with(b'\\') },
        }
    }

    const fn spell(self, byte: u8, before_digit: bool) -> Short {
        let padded = before_digit || matches!(self, Self::Lua51);
        let [a, b, c] = [b'0' + byte / 100, b'0' + byte / 10 % 10, b'0' + byte % 10];
        match (byte, self) {
            (b'\n', Self::Readable) => Short::of(b"\\n"),
            (b'\t', Self::Readable) => Short::of(b"\\t"),
            (b'\r', Self::Readable | Self::Lua51) => Short::of(b"\\r"),
            (..10, _) if !padded => Short::of(&[b'\\', c]),
            (..100, _) if !padded => Short::of(&[b'\\', b, c]),
            _ => Short::of(&[b'\\', a, b, c]),
        }
    }

    const fn spell_all(self) -> Spellings {
        let (mut table, mut byte) = ([[Short::of(b""); 2]; 128], 0);
        while byte < table.len() {
            table[byte] = [self.spell(byte as u8, false), self.spell(byte as u8, true)];
            byte += 1;
        }
        table
    }

    /// How the byte at an offset is escaped.
    #[inline(always)]
    fn speller(self, text: &[u8]) -> impl Fn(usize) -> Short + Copy {
        let table: &Spellings = match self {
            Self::Lua51 => &const { Self::Lua51.spell_all() },
            Self::Decimal => &const { Self::Decimal.spell_all() },
            Self::Readable => &const { Self::Readable.spell_all() },
        };
        #[inline(always)]
        move |at| {
            let byte = text[at];
            if (byte == b'"') | (byte == b'\\') | (byte == b'\n') & (self != Self::Readable) {
                return Short::of(&[b'\\', byte]);
            }
            let before_digit = text.get(at + 1).is_some_and(u8::is_ascii_digit);
            table[usize::from(byte)][usize::from(before_digit)]
        }
    }
}

/// Up to this length, a vector kernel takes longer to start than [`write_short`] takes in all.
pub const SHORT: usize = 32;

/// Writes the whole literal. It needs room for `4 * text.len() + 10` bytes.
#[inline(always)]
pub fn write_short(text: &[u8], escapes: Escapes, out: &mut Sink) {
    let (set, spell) = (escapes.set(), escapes.speller(text));
    out.in_registers(|out| {
        out.push(b'"');
        for (at, &byte) in text.iter().enumerate() {
            if set.contains(byte) { spell(at).write(out) } else { out.push(byte) }
        }
        out.push(b'"');
    });
}

/// Goes on writing what stands between the quotes.
pub fn write_escaped(
    rewrite: &mut Rewrite,
    text: &[u8],
    escapes: Escapes,
    out: &mut Sink,
) -> Pause {
    let (set, spell) = (*escapes.set(), escapes.speller(text));
    let escape = move |at| Some(spell(at));
    dispatch!(move |kernel| rewrite.resume::<_, false>(kernel, &set, text, out, escape))
}

/// The lowest level of long brackets that every host reads back as `text`, if there is one.
pub fn long_level(text: &[u8]) -> Option<usize> {
    // Long brackets turn every carriage return into a newline.
    if text.find_byte(b'\r').is_some() {
        return None;
    }
    // Using up all of these levels takes over 2 GB of text.
    let mut taken = [0_u64; 1024];
    // Lua 5.1 rejects `[[` inside `[[`.
    taken[0] = u64::from(crate::text::find(text, b"[[", 0).is_some());
    for bracket in text.find_iter("]") {
        let rest = &text[bracket + 1..];
        let level = rest.iter().take_while(|&&byte| byte == b'=').count();
        // At the end of the text, our own closing bracket would complete this one.
        if let (None | Some(b']'), Some(word)) = (rest.get(level), taken.get_mut(level / 64)) {
            *word |= 1 << (level % 64);
        }
    }
    let word = taken.iter().position(|&word| word != u64::MAX)?;
    Some(word * 64 + taken[word].trailing_ones() as usize)
}

/// Writes at most `text.len() + 2 * level + 5` bytes.
pub fn write_long(text: &[u8], level: usize, out: &mut Sink) {
    let bracket = |side, out: &mut Sink| {
        out.push(side);
        out.fill(b'=', level);
        out.push(side);
    };
    bracket(b'[', out);
    // A reader skips the first newline.
    if text.starts_with(b"\n") {
        out.push(b'\n');
    }
    out.extend(text);
    bracket(b']', out);
}

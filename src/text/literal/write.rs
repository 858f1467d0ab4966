//! Writing a string as a literal, for `quote` and for `%q`.

use crate::kernel::scan;
use crate::kernel::{BLOCK, ByteSet, Sink, dispatch};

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

impl Escapes {
    fn set(self) -> &'static ByteSet {
        match self {
            Self::Lua51 => &const { ByteSet::of(b"\"\\\n\r\0") },
            Self::Decimal | Self::Readable => &const { ByteSet::CONTROL.with(b'"').with(b'\\') },
        }
    }

    #[inline(always)]
    fn write(self, byte: u8, next: Option<&u8>, out: &mut Sink) {
        let letter = match (byte, self) {
            (b'\n', Self::Readable) => b'n',
            (b'\t', Self::Readable) => b't',
            (b'\r', Self::Readable | Self::Lua51) => b'r',
            (b'"' | b'\\' | b'\n', _) => byte,
            _ => {
                let padded = self == Self::Lua51 || next.is_some_and(u8::is_ascii_digit);
                let digits = [byte / 100, byte / 10 % 10, byte % 10].map(|digit| b'0' + digit);
                let skipped =
                    if padded { 0 } else { usize::from(byte < 100) + usize::from(byte < 10) };
                out.push(b'\\');
                return out.extend(&digits[skipped..]);
            }
        };
        out.extend(&[b'\\', letter]);
    }
}

/// Room enough for [`write_quoted`].
pub fn quoted_len(text: &[u8], escapes: Escapes) -> usize {
    text.len() + 2 + 3 * dispatch!(|kernel| scan::count(kernel, escapes.set(), text))
}

pub fn write_quoted(text: &[u8], escapes: Escapes, out: &mut Sink) {
    out.push(b'"');
    let mut copied = 0;
    dispatch!(|kernel| for at in (0..text.len()).step_by(BLOCK) {
        let mut mask = scan::window(kernel, escapes.set(), text, at);
        while mask != 0 {
            let found = at + mask.trailing_zeros() as usize;
            out.extend(&text[copied..found]);
            escapes.write(text[found], text.get(found + 1), out);
            copied = found + 1;
            mask &= mask - 1;
        }
    });
    out.extend(&text[copied..]);
    out.push(b'"');
}

/// The lowest level of long brackets that every host reads back as `text`, if there is one.
pub fn long_level(text: &[u8]) -> Option<usize> {
    // Long brackets turn every carriage return into a newline.
    if memchr::memchr(b'\r', text).is_some() {
        return None;
    }
    // Using up all of these levels takes over 2 GB of text.
    let mut taken = [0_u64; 1024];
    // Lua 5.1 rejects `[[` inside `[[`.
    taken[0] = u64::from(crate::text::find(text, b"[[", 0).is_some());
    for bracket in memchr::memchr_iter(b']', text) {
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

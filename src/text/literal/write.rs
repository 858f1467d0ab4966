//! Writing a string as a literal, for `quote` and for `%q`.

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

impl Escapes {
    fn set(self) -> &'static ByteSet {
        match self {
            Self::Lua51 => &const { ByteSet::of(b"\"\\\n\r\0") },
            Self::Decimal | Self::Readable => &const { ByteSet::CONTROL.with(b'"').with(b'\\') },
        }
    }

    #[inline(always)]
    fn escape(self, byte: u8, next: Option<&u8>) -> Option<Short> {
        if (byte == b'"') | (byte == b'\\') | (byte == b'\n') & (self != Self::Readable) {
            return Short::new(&[b'\\', byte]);
        }
        let letter = match (byte, self) {
            (b'\n', Self::Readable) => b'n',
            (b'\t', Self::Readable) => b't',
            (b'\r', Self::Readable | Self::Lua51) => b'r',
            _ => {
                let padded = self == Self::Lua51 || next.is_some_and(u8::is_ascii_digit);
                let [a, b, c] = [byte / 100, byte / 10 % 10, byte % 10].map(|digit| b'0' + digit);
                return match byte {
                    ..10 if !padded => Short::new(&[b'\\', c]),
                    ..100 if !padded => Short::new(&[b'\\', b, c]),
                    _ => Short::new(&[b'\\', a, b, c]),
                };
            }
        };
        Short::new(&[b'\\', letter])
    }
}

/// Goes on writing what stands between the quotes.
pub fn write_escaped(
    rewrite: &mut Rewrite,
    text: &[u8],
    escapes: Escapes,
    out: &mut Sink,
) -> Pause {
    let (set, escape) = (*escapes.set(), |at: usize| escapes.escape(text[at], text.get(at + 1)));
    dispatch!(move |kernel| rewrite.resume::<_, false>(kernel, &set, text, out, escape))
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

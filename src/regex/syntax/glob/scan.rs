//! Where the classes and the braces of a glob end.

use bstr::ByteSlice;

use crate::regex::syntax::bracket::POSIX;
use crate::regex::{Fault, Mode, Result};
use crate::utf8::lenient;

pub const LAST_BACKSLASH: &str = "nothing after the last '\\' (write \\\\ for the character)";
const UNCLOSED_CLASS: &str = "unclosed class (missing ']'; write \\[ for the character)";
const UNCLOSED_BRACES: &str = "unclosed braces (missing '}'; write \\{ for the character)";

pub enum Member {
    /// The first and the last code, which by byte are bytes.
    Range(u32, u32),
    /// A class such as `[:alpha:]`, as the ends of its ranges.
    Named(&'static [u8]),
}

pub fn is_negated(glob: &[u8], open: usize) -> bool {
    matches!(glob.get(open + 1), Some(b'!' | b'^'))
}

/// Visits each member of the class that opens at `open`, with its offset. Gives the class's end.
pub fn class(
    glob: &[u8],
    open: usize,
    mode: Mode,
    mut visit: impl FnMut(Member, usize) -> Result<()>,
) -> Result<usize> {
    let unclosed = || Fault::at(open, UNCLOSED_CLASS);
    let take_code = |at: &mut usize| {
        *at += usize::from(glob[*at] == b'\\');
        let byte = *glob.get(*at).ok_or_else(unclosed)?;
        let (code, len) =
            if mode == Mode::Bytes { (byte.into(), 1) } else { lenient::decode(glob, *at) };
        *at += len;
        Ok(code)
    };
    let first = open + 1 + usize::from(is_negated(glob, open));
    let (mut at, mut next_close) = (first, 0);
    loop {
        let start = at;
        if next_close <= at {
            next_close = at + glob[at..].find_byte(b']').ok_or_else(unclosed)?;
        }
        let member = match &glob[at..next_close] {
            [] if at > first => return Ok(at + 1),
            [b'[', b':', .., b':'] => {
                let name = &glob[at + 2..=next_close];
                let known = POSIX.iter().find(|it| it.0.as_bytes() == name);
                at = next_close + 1;
                Member::Named(known.ok_or(Fault::at(start, "unknown name of a class"))?.1)
            }
            _ => {
                let low = take_code(&mut at)?;
                let is_range = matches!(glob[at..], [b'-', high, ..] if high != b']');
                at += usize::from(is_range);
                Member::Range(low, if is_range { take_code(&mut at)? } else { low })
            }
        };
        visit(member, start)?;
    }
}

/// The end of the class, the escape or else the byte at `at`.
pub fn item_end(glob: &[u8], at: usize, mode: Mode) -> Result<usize> {
    match glob[at..] {
        [b'[', ..] => class(glob, at, mode, |_, _| Ok(())),
        [b'\\'] => Err(Fault::at(at, LAST_BACKSLASH)),
        [b'\\', ..] => Ok(at + 2),
        _ => Ok(at + 1),
    }
}

/// The `,` or `}` after the alternative at `at`, in the braces that open at `open`.
pub fn alternative_end(glob: &[u8], mut at: usize, open: usize, mode: Mode) -> Result<usize> {
    let mut depth = 0_usize;
    loop {
        match glob.get(at).ok_or(Fault::at(open, UNCLOSED_BRACES))? {
            b',' | b'}' if depth == 0 => return Ok(at),
            b'{' => depth += 1,
            b'}' => depth -= 1,
            _ => {}
        }
        at = item_end(glob, at, mode)?;
    }
}

/// The `}` of the braces that open at `open`, and whether they have a `,` of their own.
pub fn braces(glob: &[u8], open: usize, mode: Mode) -> Result<(usize, bool)> {
    let first = alternative_end(glob, open + 1, open, mode)?;
    let mut close = first;
    while glob[close] == b',' {
        close = alternative_end(glob, close + 1, open, mode)?;
    }
    let inside = &glob[open + 1..close];
    let is_in_sequence = |byte: &u8| byte.is_ascii_alphanumeric() || b"-.".contains(byte);
    if inside.iter().all(is_in_sequence) && inside.contains_str("..") {
        return Err(Fault::at(open, "sequences such as {1..3} are not supported (write {1,2,3})"));
    }
    Ok((close, close > first))
}

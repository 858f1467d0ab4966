//! Reads a path as `formats::path` prints it, with `*` and `[*]` besides.

use crate::formats::literal::Literal;

pub enum Step<'p> {
    Name(&'p [u8]),
    Quoted(Literal<'p>),
    Index(u64),
    EveryMember,
    EveryItem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadPath {
    /// In the step that starts at this offset.
    Malformed(usize),
    /// It has `*` where one value is meant.
    Wildcard,
}

/// The step that starts at `at`, and its end.
#[inline]
pub fn step_at(path: &[u8], at: usize) -> Result<(Step<'_>, usize), BadPath> {
    match path[at] {
        b'[' => in_brackets(path, at + 1)
            .filter(|(_, end)| path.get(*end) == Some(&b']'))
            .map(|(step, end)| (step, end + 1)),
        _ if at == 0 => bare(path, at),
        b'.' => bare(path, at + 1),
        _ => None,
    }
    .ok_or(BadPath::Malformed(at))
}

#[inline]
fn bare(path: &[u8], at: usize) -> Option<(Step<'_>, usize)> {
    let name = run(&path[at..], |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    match path.get(at)? {
        b'*' => Some((Step::EveryMember, at + 1)),
        b'a'..=b'z' | b'A'..=b'Z' | b'_' => Some((Step::Name(name), at + name.len())),
        _ => None,
    }
}

fn in_brackets(path: &[u8], at: usize) -> Option<(Step<'_>, usize)> {
    match path.get(at)? {
        b'*' => Some((Step::EveryItem, at + 1)),
        b'"' | b'\'' => {
            let literal = Literal::at(path, at).ok()?;
            let end = literal.end;
            Some((Step::Quoted(literal), end))
        }
        b'1'..=b'9' => {
            let digits = run(&path[at..], u8::is_ascii_digit);
            // No array is so long that an index could saturate and still be in it.
            let append = |index: u64, digit: &u8| {
                index.saturating_mul(10).saturating_add((digit - b'0').into())
            };
            Some((Step::Index(digits.iter().fold(0, append)), at + digits.len()))
        }
        _ => None,
    }
}

fn run(text: &[u8], is_member: impl Fn(&u8) -> bool) -> &[u8] {
    &text[..text.iter().take_while(|byte| is_member(byte)).count()]
}

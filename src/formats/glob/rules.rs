//! From the lines of a `.gitignore` to pieces that a set of regexes can look for.
//!
//! A rule is cut at each `**`. It matches a path, or a directory on the way to it, if its pieces
//! are found in order and the last one ends there.

use bstr::ByteSlice;

use crate::regex::{Mode, glob_item_end};

/// Bits of a piece's label.
pub mod label {
    /// Another piece of the same rule follows.
    pub const CONTINUES: u8 = 1;
    /// The rule starts with `!`.
    pub const NEGATED: u8 = 1 << 1;
    /// The rule ends in `/`.
    pub const DIRECTORY: u8 = 1 << 2;
}

/// Some whole segments of a rule.
pub struct Piece<'t> {
    pub label: u8,
    /// They must be the first segments of the path.
    pub is_at_root: bool,
    pub glob: &'t [u8],
}

/// The pieces of each rule in order, and the last rule first, as that one wins.
pub fn pieces(text: &[u8]) -> impl Iterator<Item = Piece<'_>> {
    let text = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
    text.rsplit(|&byte| byte == b'\n').filter_map(Rule::read).flatten()
}

/// What is left of a rule, whose pieces it gives.
struct Rule<'t>(Piece<'t>);

impl<'t> Rule<'t> {
    /// `None` for a comment, and for a rule that git lets match nothing.
    fn read(line: &'t [u8]) -> Option<Self> {
        if line.starts_with(b"#") {
            return None;
        }
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let line = without_last_spaces(&line[..line.find_byte(0).unwrap_or(line.len())]);
        let (glob, negated) = line.strip_prefix(b"!").map_or((line, 0), |it| (it, label::NEGATED));
        let (glob, directory) =
            glob.strip_suffix(b"/").map_or((glob, 0), |it| (it, label::DIRECTORY));
        let is_at_root = glob.contains(&b'/');
        let glob = glob.strip_prefix(b"/").unwrap_or(glob);
        // No segment may be empty or malformed.
        let mut at = 0;
        while at <= glob.len() {
            at = segment_end(glob, at).filter(|&end| end > at)? + 1;
        }
        Some(Self(Piece { label: negated | directory, is_at_root, glob }))
    }
}

impl<'t> Iterator for Rule<'t> {
    type Item = Piece<'t>;

    fn next(&mut self) -> Option<Piece<'t>> {
        let (rest, mut at) = (&mut self.0, 0);
        while at < rest.glob.len() {
            let end = segment_end(rest.glob, at)?;
            if end < at + 2 || rest.glob[at..end].iter().any(|&byte| byte != b'*') {
                at = end + 1;
                continue;
            }
            let (label, glob) = (rest.label | label::CONTINUES, &rest.glob[..at.saturating_sub(1)]);
            let piece = Piece { label, glob, ..*rest };
            // At the end, `**` needs a segment.
            (rest.glob, rest.is_at_root) = (rest.glob.get(end + 1..).unwrap_or(b"*"), false);
            if at > 0 {
                return Some(piece);
            }
        }
        (at > 0).then(|| Piece { glob: std::mem::take(&mut rest.glob), ..*rest })
    }
}

/// `None` if the segment is malformed.
fn segment_end(glob: &[u8], mut at: usize) -> Option<usize> {
    while glob.get(at).is_some_and(|&byte| byte != b'/') {
        at = glob_item_end(glob, at, Mode::Bytes).ok()?;
    }
    Some(at)
}

/// A space stays if a `\` escapes it.
fn without_last_spaces(line: &[u8]) -> &[u8] {
    let count_last = |text: &[u8], byte| text.iter().rev().take_while(|&&it| it == byte).count();
    let len = line.len() - count_last(line, b' ');
    &line[..line.len().min(len + count_last(&line[..len], b'\\') % 2)]
}

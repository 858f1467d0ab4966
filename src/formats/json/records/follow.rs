//! Follows an unfinished value through later chunks, so that it is not parsed again for each.

use bytemuck::{CheckedBitPattern, NoUninit};

#[derive(Clone, Copy, Default, PartialEq, Eq, CheckedBitPattern, NoUninit)]
#[repr(u32)]
enum Mode {
    #[default]
    Plain,
    String,
    AfterBackslash,
    AfterSlash,
    LineComment,
    BlockComment,
    AfterStar,
}

#[derive(Clone, Copy, Default, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Follower {
    depth: u32,
    mode: Mode,
}

impl Follower {
    /// Whether the value, or the comment, may end in these bytes. It checks no grammar.
    pub fn finds_end(&mut self, bytes: &[u8]) -> bool {
        let mut at = 0;
        while let Some(&byte) = bytes.get(at) {
            at += 1;
            self.mode = match (self.mode, byte) {
                (Mode::Plain, b'[' | b'{') => {
                    self.depth = self.depth.saturating_add(1);
                    continue;
                }
                (Mode::Plain, b']' | b'}') => {
                    self.depth = self.depth.saturating_sub(1);
                    Mode::Plain
                }
                (Mode::Plain, b'/') => Mode::AfterSlash,
                (Mode::Plain, b'0'..=b'9' | b'.' | b'+' | b'-' | b'a'..=b'z' | b'E') => continue,
                (Mode::String, b'"') => Mode::Plain,
                (Mode::String, b'\\') => Mode::AfterBackslash,
                (Mode::Plain, b'"') | (Mode::String | Mode::AfterBackslash, _) => {
                    at += memchr::memchr2(b'"', b'\\', &bytes[at..]).unwrap_or(bytes.len() - at);
                    Mode::String
                }
                (Mode::AfterSlash, b'/') => Mode::LineComment,
                (Mode::AfterSlash, b'*') => Mode::BlockComment,
                (Mode::LineComment, b'\n' | b'\r') | (Mode::AfterStar, b'/') => Mode::Plain,
                (Mode::LineComment, _) => Mode::LineComment,
                (Mode::BlockComment | Mode::AfterStar, b'*') => Mode::AfterStar,
                (Mode::BlockComment | Mode::AfterStar, _) => Mode::BlockComment,
                (Mode::Plain | Mode::AfterSlash, _) => Mode::Plain,
            };
            if self.depth == 0 && self.mode == Mode::Plain {
                return true;
            }
        }
        false
    }
}

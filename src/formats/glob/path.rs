//! A path as the rules see it.

use bstr::ByteSlice;

#[derive(Clone, Copy)]
pub struct Path<'r> {
    /// Its segments, with a `/` before and after each, so that one search finds both a rule for
    /// the path and one for a directory above it.
    pub text: &'r [u8],
    pub is_directory: bool,
}

impl<'r> Path<'r> {
    /// The room that [`Path::read`] takes.
    pub fn room(path: &[u8]) -> usize {
        path.len() + 2
    }

    /// Takes out `.`, `..` and empty segments. `None` if the path is not below the rules' directory.
    pub fn read(path: &[u8], room: &'r mut [u8]) -> Option<Self> {
        if path.starts_with(b"/") {
            return None;
        }
        room[0] = b'/';
        let (mut len, mut is_directory) = (1, true);
        for segment in path.split(|&byte| byte == b'/') {
            is_directory = matches!(segment, b"" | b"." | b"..");
            if segment == b".." {
                len = room[..len - 1].rfind_byte(b'/')? + 1;
            } else if !is_directory {
                room[len..][..segment.len()].copy_from_slice(segment);
                len += segment.len() + 1;
                room[len - 1] = b'/';
            }
        }
        Some(Self { text: &room[..len], is_directory })
    }

    /// The next `/` after the one at `at`.
    pub fn next_slash(self, at: usize) -> Option<usize> {
        Some(at + 1 + self.text.get(at + 1..)?.find_byte(b'/')?)
    }
}

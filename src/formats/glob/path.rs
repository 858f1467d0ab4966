//! A path as the rules see it.

use bstr::ByteSlice;

use crate::span::Span;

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

    /// Some segments with the `/` around them, then as many from each later segment on. This never
    /// panics.
    pub fn windows(self, first: Span) -> impl Iterator<Item = Span> {
        let slash = move |from: usize| Some(from + self.text.get(from..)?.find_byte(b'/')?);
        std::iter::successors(Some(first), move |last| {
            Some(Span::new(slash(last.start + 1)?, slash(last.end)? + 1))
        })
    }
}

//! The pairs of a query.

use thiserror::Error;

use super::brackets::MAX_LEVELS;
use crate::error::Excerpt;
use crate::kernel::dispatch;
use crate::kernel::scan::{self, Either};
use crate::span::Span;

/// Why a query is bad data. Each has the position of a pair.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum BadQuery {
    #[error("more than {max} pairs at position {position} (see the option 'max')")]
    TooManyPairs { max: usize, position: usize },
    #[error("more than {MAX_LEVELS} levels at position {position}")]
    TooDeep { position: usize },
    #[error("'{name}' conflicts with an earlier name at position {position}")]
    Conflict { name: Excerpt, position: usize },
}

/// A name in a query, and its value if it has a `=`.
pub struct Pair {
    pub name: Part,
    pub value: Option<Part>,
}

#[derive(Clone, Copy)]
pub struct Part {
    pub span: Span,
    pub is_encoded: bool,
}

/// Remembers names loosely, so that most new ones need no look-up.
#[derive(Default)]
pub struct Names([u64; 4]);

impl Names {
    /// Adds a name, and tells whether it may have been there.
    #[inline(always)]
    pub fn add(&mut self, name: &[u8]) -> bool {
        let byte = |byte: Option<&u8>| byte.map_or(0, |&byte| usize::from(byte));
        let hash = name.len() + 13 * byte(name.first()) + 59 * byte(name.last());
        let (word, bit) = (&mut self.0[hash / 64 % 4], 1 << (hash % 64));
        std::mem::replace(word, *word | bit) & bit != 0
    }
}

/// The next pair that is not empty, from `at` on, which moves past it.
#[inline(always)]
pub fn next_pair(query: &[u8], at: &mut usize) -> Option<Pair> {
    let start = *at + query[*at..].iter().position(|&byte| byte != b'&')?;
    /// The bits below the lowest that is set, or all of them.
    fn before(mask: u32) -> u32 {
        !mask & mask.wrapping_sub(1)
    }
    dispatch!(|kernel| {
        let (mut base, mut mark, mut name_escapes, mut value_escapes) = (start, None, 0, 0);
        *at = loop {
            let ends = scan::window(kernel, b'&', query, base);
            let marks = scan::window(kernel, b'=', query, base) & before(ends);
            let escapes = scan::window(kernel, Either(b'%', b'+'), query, base) & before(ends);
            let in_name = if mark.is_none() { before(marks) } else { 0 };
            name_escapes |= escapes & in_name;
            value_escapes |= escapes & !in_name;
            mark = mark.or((marks != 0).then_some(base + marks.trailing_zeros() as usize));
            base = query.len().min(base + ends.trailing_zeros() as usize);
            if ends != 0 || base == query.len() {
                break base;
            }
        };
        let part =
            |start, end, escapes| Part { span: Span::new(start, end), is_encoded: escapes != 0 };
        let name = part(start, mark.unwrap_or(*at), name_escapes);
        Some(Pair { name, value: mark.map(|mark| part(mark + 1, *at, value_escapes)) })
    })
}

//! Any of many literal strings, the longest first.

use std::cmp::Reverse;

use aho_corasick::{AhoCorasick, AhoCorasickKind, Input, MatchKind};

use super::measure::{MAX_SOURCE, TOO_LONG};
use super::{Budget, Fault, Options, Result, Shape, escape, list};
use crate::span::Span;

const MAX_BYTES: usize = 4 << 20;
/// A DFA is faster, but takes up to 1 KB for each byte of the words.
const MAX_DFA_BYTES: usize = 8 << 20;

pub struct Words {
    automaton: AhoCorasick,
}

impl Words {
    /// The automaton knows only ASCII's case, and nothing of where an empty match may be.
    pub fn suit(words: &[u8], options: Options) -> bool {
        !(options.unicode && options.ignore_case || list::items(words).any(<[u8]>::is_empty))
    }

    pub fn new(words: &[u8], options: Options, budget: &mut Budget) -> Result<Self> {
        let len: usize = list::items(words).map(<[u8]>::len).sum();
        if len > MAX_BYTES {
            return Err(Fault::whole("too large (the limit is 4 MB of words)"));
        }
        budget.charge(4 * len)?;
        let words = distinct(words, options, budget)?;
        let mut is_used = [false; 256];
        words.iter().copied().flatten().for_each(|&byte| is_used[usize::from(byte)] = true);
        let used = is_used.iter().filter(|&&it| it).count() << usize::from(options.ignore_case);
        // A state's full row has a column for each byte that is used, and for each gap.
        let row_bytes = 4 * (2 * used + 1).next_power_of_two().min(256);
        let (kind, rows) = match len.saturating_mul(row_bytes) <= MAX_DFA_BYTES {
            true => (AhoCorasickKind::DFA, len),
            false => (AhoCorasickKind::ContiguousNFA, 0),
        };
        // Either way, the states of the first two bytes have such rows, in tables that double.
        let near_rows = 6 * len.min(used * (used + 1));
        budget.reserve((256 << 10) + 192 * len + row_bytes * (rows + near_rows))?;
        let automaton = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .ascii_case_insensitive(options.ignore_case)
            .kind(Some(kind))
            .dense_depth(2)
            .build(words);
        Ok(Self { automaton: automaton.map_err(Fault::of_engine)? })
    }

    pub fn shape(&self) -> Shape {
        Shape::default()
    }

    #[inline]
    pub fn find(
        &self,
        subject: &[u8],
        from: usize,
        spans: &mut [Span],
        budget: &mut Budget,
    ) -> Result<bool> {
        // Under a cap it sees no more than it could pay for, and one word's length beyond.
        let longest = self.automaton.max_pattern_len();
        let end = from.saturating_add(budget.reach()).saturating_add(longest).min(subject.len());
        let found = self.automaton.find(Input::new(subject).range(from..end));
        let read = found.map_or(end, |found| end.min(found.start() + longest));
        budget.charge_scan(read - from, 1)?;
        spans[0] = found.map_or(super::UNSET, |found| Span::new(found.start(), found.end()));
        Ok(found.is_some())
    }
}

/// The automaton would take quadratic time to build over many copies of a word.
fn distinct<'w>(words: &'w [u8], options: Options, budget: &Budget) -> Result<Vec<&'w [u8]>> {
    let count = list::items(words).count();
    budget.reserve(4096 + count * size_of::<&[u8]>())?;
    let mut all = Vec::with_capacity(count);
    all.extend(list::items(words));
    let fold = |&byte: &u8| if options.ignore_case { byte.to_ascii_lowercase() } else { byte };
    let order = |one: &[u8], other: &[u8]| one.iter().map(fold).cmp(other.iter().map(fold));
    all.sort_unstable_by(|one, other| order(one, other));
    all.dedup_by(|one, other| order(one, other).is_eq());
    Ok(all)
}

/// A regex for the words that the automaton does not suit.
pub fn alternation(words: &[u8], options: Options, budget: &Budget) -> Result<Vec<u8>> {
    let len: usize = list::items(words).map(|word| escape::escaped_len(word) + 1).sum();
    if len > MAX_SOURCE {
        return Err(Fault::whole(TOO_LONG));
    } else if len == 0 {
        return budget.reserve(4096).map(|()| b"[a&&b]".into());
    }
    budget.reserve(4096 + 64 * len)?;
    let mut words: Vec<_> = list::items(words).collect();
    // A character's other case may have more or fewer bytes.
    let is_counted = |byte: &&u8| !options.unicode || !(0x80..0xC0).contains(*byte);
    words.sort_unstable_by_key(|word| Reverse(word.iter().filter(is_counted).count()));
    let mut source = Vec::with_capacity(len);
    for word in words {
        escape::escape(word, |piece| source.extend_from_slice(piece));
        source.push(b'|');
    }
    source.pop();
    Ok(source)
}

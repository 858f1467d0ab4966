//! `regex.words`: any of many literal strings, the longest first.

use std::cmp::Reverse;

use bytemuck::Zeroable;

use super::Job;
use super::trie::Trie;
use crate::regex::fault::Part;
use crate::regex::pool::{Pool, Section};
use crate::regex::program::{Head, traits};
use crate::regex::syntax::{MAX_SOURCE, TOO_LONG};
use crate::regex::{Fault, Mode, Result, escape, escaped_len, list};
use crate::utf8::lenient;

const MAX_BYTES: usize = 4 << 20;
const STEPS_PER_BYTE: usize = 4;
/// For so few words, and so little text, a regex's prefilter beats the automaton.
const FEW: usize = 24;
const SHORT: usize = 1024;

pub fn compile<'w>(job: &mut Job<'w>, pool: &mut Pool<'w>, words: &[u8]) -> Result<()> {
    let (count, len) = list::measure(words);
    let is_unicode = job.options.mode == Mode::Unicode;
    // The automaton knows only ASCII's case, and nothing of where an empty match may be.
    let needs_regex =
        is_unicode && job.options.ignore_case || list::items(words).any(<[u8]>::is_empty);
    if needs_regex || count <= FEW && len <= SHORT {
        job.options.mode = if is_unicode { Mode::Unicode } else { Mode::Bytes };
        return as_alternation(job, pool, words);
    } else if len > MAX_BYTES {
        return Err(Fault::whole("too large (the limit is 4 MB of words)"));
    }
    job.allowance.charge(STEPS_PER_BYTE * len)?;
    let mut trie = Trie::new(pool, [Part::Words, Part::WordText], job.options.ignore_case);
    trie.make_sure_of(count, len)?;
    list::items(words).try_for_each(|word| trie.add(word, 0))?;
    let place = job.output.append_zeroed::<Head>(1)?;
    let words = trie.write(&mut job.output)?;
    job.output.view_mut(place)[0] = Head { traits: traits::WORDS, words, ..Head::zeroed() };
    Ok(())
}

fn as_alternation<'w>(job: &mut Job<'w>, pool: &mut Pool<'w>, words: &[u8]) -> Result<()> {
    if list::items(words).map(|word| escaped_len(word) + 1).sum::<usize>() > MAX_SOURCE {
        return Err(Fault::whole(TOO_LONG));
    }
    let (mut places, mut source) = (pool.list(Part::Words), pool.list(Part::WordText));
    for word in list::items(words) {
        let start = (word.as_ptr().addr() - words.as_ptr().addr()) as u32;
        places.push(Section { start, len: word.len() as u32 })?;
    }
    // A character's other case may have more or fewer bytes.
    let is_folded = job.options.mode == Mode::Unicode && job.options.ignore_case;
    let len = |word: &[u8]| if is_folded { lenient::count(word) } else { word.len() };
    places.sort_unstable_by_key(|place| Reverse(len(&words[place.range()])));
    for place in places.iter() {
        let mut outcome = Ok(());
        escape(&words[place.range()], |piece| {
            outcome = outcome.and(source.extend(piece).map(drop))
        });
        outcome.and(source.push(b'|'))?;
    }
    job.regex(source.split_last().map_or(b"[a&&b]", |(_, alternatives)| alternatives))
}

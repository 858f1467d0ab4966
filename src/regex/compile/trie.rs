//! Builds the [`Automaton`] of some words, in time that is linear but for sorting them.

use bytemuck::{Pod, Zeroable};

use crate::regex::Result;
use crate::regex::fault::Part;
use crate::regex::pool::{List, Pool, Section};
use crate::regex::words::{Automaton, HAS_WORD, Head, State};

/// What the full rows may take, in all and for each state. Most of a search is spent in the first
/// states, which have one.
const ROW_BYTES_PER_STATE: usize = 64;
const MAX_ROW_BYTES: usize = 2 << 20;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Word {
    text: Section,
    pub value: u32,
}

pub struct Trie<'w> {
    pub words: List<'w, Word>,
    text: List<'w, u8>,
    pub is_caseless: bool,
}

impl<'w> Trie<'w> {
    /// The parts are for the words and for their text.
    pub fn new(pool: &mut Pool<'w>, [words, text]: [Part; 2], is_caseless: bool) -> Self {
        Self { words: pool.list(words), text: pool.list(text), is_caseless }
    }

    pub fn clear(&mut self) {
        self.words.truncate(0);
        self.text.truncate(0);
    }

    /// Asks for room for so many words, of so many bytes in all.
    pub fn make_sure_of(&self, count: usize, len: usize) -> Result<()> {
        self.words.make_sure_of(count).and(self.text.make_sure_of(len))
    }

    /// The word is not empty.
    pub fn add(&mut self, word: &[u8], value: u32) -> Result<()> {
        let text = self.text.extend(word)?;
        self.words.push(Word { text, value }).map(drop)
    }

    /// Sorts the words, appends their automaton, and gives the place of its head.
    pub fn write(&mut self, output: &mut List<u8>) -> Result<Section> {
        let mut head = self.classify();
        let text = |word: &Word| &self.text[word.text.range()];
        self.words.sort_unstable_by(|a, b| text(a).cmp(text(b)));
        let (mut count, mut last) = (1, &[][..]);
        for word in self.words.iter().map(text) {
            count += word.len() - word.iter().zip(last).take_while(|(a, b)| a == b).count();
            last = word;
        }
        let row_bytes = (ROW_BYTES_PER_STATE * count + (16 << 10)).min(MAX_ROW_BYTES);
        let entries = count.min((row_bytes / size_of::<u32>()) >> head.shift) << head.shift;
        output.make_sure_of(
            size_of::<Head>() + (count + 1) * (size_of::<State>() + 1) + 4 * entries,
        )?;
        head.states = output.append_zeroed::<State>(count + 1)?;
        head.labels = output.append_zeroed::<u8>(count)?;
        head.rows = output.append_zeroed::<u32>(entries)?;
        let (before, rows) = output.split_at_mut(head.rows.start as usize);
        let (before, labels) = before.split_at_mut(head.labels.start as usize);
        let states = bytemuck::cast_slice_mut(&mut before[head.states.range()]);
        self.fill(&head, states, labels, bytemuck::cast_slice_mut(rows));
        output.append(&[head])
    }

    /// Numbers the bytes that the words use, and spells the words in those numbers.
    fn classify(&mut self) -> Head {
        let fold =
            |byte: u8| usize::from(if self.is_caseless { byte.to_ascii_lowercase() } else { byte });
        let (mut head, mut numbers, mut count) = (Head::zeroed(), [None; 256], 0_usize);
        for byte in self.text.iter_mut() {
            *byte = *numbers[fold(*byte)].get_or_insert_with(|| {
                count += 1;
                (count - 1) as u8
            });
        }
        head.classes = std::array::from_fn(|byte| numbers[fold(byte as u8)].unwrap_or(count as u8));
        head.shift = (count + 1).min(256).next_power_of_two().ilog2();
        head
    }

    /// Until a state has its children, its `words` are all that start with what it spells.
    fn fill(&self, head: &Head, states: &mut [State], labels: &mut [u8], rows: &mut [u32]) {
        let (row_len, mut count) = (1 << head.shift, 1);
        states[0].words = self.words.since(0);
        for index in 0..states.len() - 1 {
            let State { fallback, len, words, .. } = states[index];
            let label = |word: &Word| self.text[word.text.range()].get(len as usize).copied();
            let (row, fallback_row) = (index * row_len, fallback as usize * row_len);
            if row < rows.len() {
                rows.copy_within(fallback_row..fallback_row + row_len, row);
            }
            (states[index].first_child, states[index].words.len) = (count as u32, 0);
            let mut start = words.start;
            for alike in self.words[words.range()].chunk_by(|a, b| label(a) == label(b)) {
                let words = Section { start, len: alike.len() as u32 };
                start += words.len;
                let Some(label) = label(&alike[0]) else {
                    states[index].words = words;
                    continue;
                };
                let so_far = Automaton { head, states, labels, rows };
                let fallback = if index == 0 { 0 } else { so_far.step(fallback as usize, label) };
                let is_word = alike[0].text.len == len + 1;
                let word = if is_word { count as u32 } else { states[fallback].word };
                let fallback = fallback as u32;
                states[count] = State { first_child: 0, fallback, word, len: len + 1, words };
                labels[count] = label;
                if let Some(entry) = rows.get_mut(row + usize::from(label)) {
                    *entry = (count * row_len) as u32 | if word == 0 { 0 } else { HAS_WORD };
                }
                count += 1;
            }
        }
        states[count].first_child = count as u32;
    }
}

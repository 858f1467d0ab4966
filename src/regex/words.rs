//! An Aho-Corasick automaton, which looks for many words in one pass.
//!
//! Its states are the prefixes of the words, shortest first. The first of them have a full row of
//! transitions. The others have only their children, and the state to fall back to.

use bytemuck::{Pod, Zeroable};

use super::pool::Section;
use crate::span::Span;

/// Under a cap, a step takes the automaton over so many bytes.
pub const BYTES_PER_STEP: usize = 4;
/// In a row's entry: some word ends in that state.
pub const HAS_WORD: u32 = 1 << 31;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Head {
    pub states: Section,
    /// The class of the byte that leads to each state.
    pub labels: Section,
    /// Each entry is a state times the length of a row, which is `1 << shift`.
    pub rows: Section,
    pub shift: u32,
    /// Bytes that no word tells apart have one class.
    pub classes: [u8; 256],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct State {
    /// Its children are the states from this one up to the next state's first child.
    pub first_child: u32,
    /// The state of its longest proper suffix.
    pub fallback: u32,
    /// The state of its longest suffix that is a word, which may be itself; or else 0.
    pub word: u32,
    pub len: u32,
    /// The places in the sorted list of the words that it spells.
    pub words: Section,
}

#[derive(Clone, Copy)]
pub struct Automaton<'p> {
    pub head: &'p Head,
    pub states: &'p [State],
    pub labels: &'p [u8],
    pub rows: &'p [u32],
}

impl<'p> Automaton<'p> {
    #[inline]
    pub fn new(bytes: &'p [u8], head: Section) -> Self {
        let head = &head.view::<Head>(bytes)[0];
        let (states, labels) = (head.states.view(bytes), head.labels.view(bytes));
        Self { head, states, labels, rows: head.rows.view(bytes) }
    }

    /// The state after a byte of some class.
    #[inline]
    pub fn step(&self, mut state: usize, class: u8) -> usize {
        loop {
            if let Some(entry) = self.rows.get((state << self.head.shift) + usize::from(class)) {
                return (entry & !HAS_WORD) as usize >> self.head.shift;
            }
            let [first, end] = [state, state + 1].map(|it| self.states[it].first_child as usize);
            match self.labels[first..end].binary_search(&class) {
                Ok(child) => return first + child,
                Err(_) => state = self.states[state].fallback as usize,
            }
        }
    }

    /// Goes on to the next place where a word ends, and gives the state there.
    #[inline]
    fn next_word_end(&self, mut state: usize, subject: &[u8], at: &mut usize) -> Option<usize> {
        let (classes, shift) = (&self.head.classes, self.head.shift);
        loop {
            let mut bytes = subject[*at..].iter();
            let mut entry = state << shift;
            if entry >= self.rows.len() {
                entry = self.step(state, classes[usize::from(*bytes.next()?)]) << shift;
            } else {
                // An entry with a word, or with no row, is past the end of the rows.
                while entry < self.rows.len() {
                    let class = usize::from(classes[usize::from(*bytes.next()?)]);
                    entry = self.rows[class..][entry] as usize;
                }
            }
            (state, *at) = ((entry & !HAS_WORD as usize) >> shift, subject.len() - bytes.len());
            if self.states[state].word != 0 {
                return Some(state);
            }
        }
    }

    /// Of the words that start first from `at` on, the longest. It also gives how far it has read.
    #[inline]
    pub fn find(&self, subject: &[u8], mut at: usize) -> (Option<Span>, usize) {
        let Some(mut state) = self.next_word_end(0, subject, &mut at) else {
            return (None, subject.len());
        };
        let mut best = Span::new(at, at);
        // A better word would have to start with what this state spells.
        while at - self.states[state].len as usize <= best.start {
            let word = self.states[state].word as usize;
            let start = at - self.states[word].len as usize;
            if word != 0 && start <= best.start {
                best = Span::new(start, at);
            }
            let Some(&byte) = subject.get(at) else { break };
            (state, at) = (self.step(state, self.head.classes[usize::from(byte)]), at + 1);
        }
        (Some(best), at)
    }

    /// Gives `visit` the `words` of each state whose word is in the subject. It answers whether
    /// they are new to it, as otherwise their suffixes need not be visited again.
    pub fn each_word(&self, subject: &[u8], mut at: usize, mut visit: impl FnMut(Section) -> bool) {
        let mut state = 0;
        while let Some(next) = self.next_word_end(state, subject, &mut at) {
            let mut word = self.states[next].word as usize;
            while word != 0 && visit(self.states[word].words) {
                word = self.states[self.states[word].fallback as usize].word as usize;
            }
            state = next;
        }
    }
}

//! How a search divides its workspace.

use super::frames::Frame;
use super::memo::Entry;
use super::{dfa, lockstep};
use crate::error::{PatternError, Stop};
use crate::regex::program::Program;
use crate::regex::strategy::{self, Strategy};

/// A word that tells a workspace that has been used from a new one, which is zeroed.
const MARK: usize = size_of::<u64>();

/// The bytes of each part of a [`Room`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    pub dfa: usize,
    pub memo: usize,
    pub rest: usize,
}

pub struct Room<'w> {
    pub dfa: &'w mut [u8],
    pub memo: &'w mut [Entry],
    /// The frames, or else all that `lockstep` needs.
    pub rest: &'w mut [u8],
}

/// The parts that keep what they hold. The others start empty.
#[derive(Clone, Copy)]
pub struct Keep {
    pub dfa: bool,
    pub memo: bool,
}

impl Layout {
    pub(in crate::regex) fn new(strategy: &Strategy, program: Program, slots: usize) -> Self {
        let Strategy { frames, entries, dfa_bytes, threads, .. } = *strategy;
        Self {
            dfa: if dfa_bytes == 0 { 0 } else { dfa::workspace_size(program, dfa_bytes) },
            memo: entries.saturating_mul(size_of::<Entry>()),
            rest: match threads {
                0 => frames.saturating_mul(size_of::<Frame>()),
                _ => lockstep::workspace_size(program, slots, threads),
            },
        }
    }

    /// Asks for a larger workspace, if this one is too small.
    pub fn check(self, workspace: &[u8], subject_len: usize) -> Result<(), Stop> {
        match [self.dfa, self.memo, self.rest].into_iter().fold(MARK, usize::saturating_add) {
            size if size > strategy::memory_limit(subject_len) => {
                Err(PatternError::RegexMemoryLimit.into())
            }
            size if size > workspace.len() => Err(Stop::Needs(size)),
            _ => Ok(()),
        }
    }

    pub fn divide(self, mut workspace: &mut [u8], keep: Keep) -> Room<'_> {
        let [mark, dfa, memo, rest] = [MARK, self.dfa, self.memo, self.rest]
            .map(|size| workspace.split_off_mut(..size).expect("its size has been checked"));
        let is_used = std::mem::replace(&mut mark[0], 1) == 1;
        if is_used && !keep.dfa {
            dfa.fill(0);
        }
        if is_used && !keep.memo {
            memo.fill(0);
        }
        Room { dfa, memo: bytemuck::cast_slice_mut(memo), rest }
    }
}

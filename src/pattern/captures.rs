//! The registers of a match, and the captures read from them.

use super::parse::MAX_CAPTURES;
use super::program::{CaptureKinds, Plan};
use crate::error::PatternError;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capture {
    Text(Span),
    /// The offset that `()` stood at.
    Position(usize),
}

const FEW: usize = 8;
const MANY: usize = 3 * MAX_CAPTURES;

/// In two sizes, because clearing the large one would be much of the cost of a short match.
pub struct Captures {
    kinds: CaptureKinds,
    few: [usize; FEW],
    many: Option<[usize; MANY]>,
}

impl Default for Captures {
    #[inline(always)]
    fn default() -> Self {
        Self { kinds: CaptureKinds::default(), few: [0; FEW], many: None }
    }
}

impl Captures {
    /// The registers for a plan, unless it needs more than there are.
    #[inline(always)]
    pub(super) fn registers(&mut self, plan: &Plan) -> Option<&mut [usize]> {
        self.kinds = plan.captures;
        match plan.registers as usize {
            0..=FEW => Some(&mut self.few),
            count => self.many.get_or_insert([0; MANY]).get_mut(..count),
        }
    }

    /// Takes the captures of a match that kept its registers elsewhere.
    pub(super) fn copy_from(&mut self, plan: &Plan, registers: &[usize]) {
        self.kinds = plan.captures;
        let used = 2 * self.count();
        self.many.get_or_insert([0; MANY])[..used].copy_from_slice(&registers[..used]);
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.kinds.count as usize
    }

    /// A capture by its index from 0. In a pattern that has none, the first is the whole match.
    #[inline(always)]
    pub fn get(&self, index: usize, whole: Span) -> Result<Capture, PatternError> {
        let registers: &[usize] = self.many.as_ref().map_or(&self.few, |many| many);
        match registers.as_chunks().0.get(index).filter(|_| index < self.count()) {
            None if index == 0 => Ok(Capture::Text(whole)),
            None => Err(PatternError::BadCapture),
            Some(_) if self.kinds.unfinished >> index & 1 != 0 => {
                Err(PatternError::UnfinishedCapture)
            }
            Some(&[at, _]) if self.kinds.positions >> index & 1 != 0 => Ok(Capture::Position(at)),
            Some(&[start, end]) => Ok(Capture::Text(Span::new(start, end))),
        }
    }
}

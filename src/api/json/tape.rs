//! The tape that every reader of JSON writes to. It is a builder that grows when the reader stops.

use crate::error::Result;
use crate::formats::json::read::{Fault, Stop};
use crate::host::{Builder, shield};

/// A tape starts on the C stack, and then grows by what the cache holds.
const FIRST_TAPE: usize = 384;
const LONGEST_STEP: usize = 16 << 10;

/// Runs `fill` on a longer and longer tape, until it gives something.
#[inline(always)]
pub fn fill_tape<T>(
    tape: &mut Builder,
    mut fill: impl FnMut(&mut [u8]) -> Option<T> + Send,
) -> Result<T> {
    if tape.bytes().is_empty() {
        tape.write(FIRST_TAPE, |out| out.fill(0, FIRST_TAPE))?;
    }
    loop {
        let bytes = tape.bytes_mut();
        let step = bytes.len().min(LONGEST_STEP);
        if let Some(outcome) = shield(|| fill(bytes))? {
            return Ok(outcome);
        }
        tape.write(step, |out| out.fill(0, step))?;
    }
}

/// The same for a reader that says why it stops.
#[inline(always)]
pub fn read_to_tape<T>(
    tape: &mut Builder,
    mut read: impl FnMut(&mut [u8]) -> Result<T, Stop> + Send,
) -> Result<Result<T, Fault>> {
    fill_tape(tape, |tape| match read(tape) {
        Ok(outcome) => Some(Ok(outcome)),
        Err(Stop::Bad(fault)) => Some(Err(fault)),
        Err(Stop::Full) => None,
    })
}

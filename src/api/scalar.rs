//! The text of a string or a number, with nothing allocated.

use super::string::format::Number;
use crate::error::Result;
use crate::host::{Kind, Value, shield};
use crate::kernel::Room;
use crate::printf::MAX_NUMBER;

/// Visits the text that `tostring` would give, or else gives `None`. The value stays as it is,
/// so it may be the key of a traversal.
#[inline(always)]
pub fn with_text<R>(value: Value, visit: impl FnOnce(&[u8]) -> Result<R>) -> Result<Option<R>> {
    let mut room = Room::<MAX_NUMBER>::new();
    let mut digits = room.sink();
    let text = match value.kind() {
        Kind::String => value.string().unwrap_or_default(),
        Kind::Number => {
            let number = Number::of(value);
            shield(|| number.write(&mut digits))?;
            digits.written()
        }
        _ => return Ok(None),
    };
    visit(text).map(Some)
}

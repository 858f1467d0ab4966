//! The text of a string or a number, with nothing allocated.

use crate::error::Result;
use crate::host::{Kind, Value, dialect, shield};
use crate::kernel::{Room, Sink};
use crate::printf::{MAX_NUMBER, Number};

/// Visits the text of a string or a number, or else gives `None`. The value stays as it is, so it
/// may be the key of a traversal.
#[inline(always)]
pub fn with_text<R>(value: Value, visit: impl FnOnce(&[u8]) -> Result<R>) -> Result<Option<R>> {
    let mut room = Room::<MAX_NUMBER>::new();
    let mut digits = room.sink();
    let text = match value.kind() {
        Kind::String => value.string().unwrap_or_default(),
        Kind::Number => {
            let number = value.typed_number();
            shield(|| write_number(number, &mut digits))?;
            digits.written()
        }
        _ => return Ok(None),
    };
    visit(text).map(Some)
}

/// As `tostring` does, but a whole number up to 2^53, which may be an ID, keeps all its digits.
#[inline(always)]
fn write_number(number: Number, out: &mut Sink) {
    const LARGEST_EXACT: f64 = (1_u64 << 53) as f64;
    match number {
        Number::Float(value)
            if (1.0..=LARGEST_EXACT).contains(&value.abs()) && value as i64 as f64 == value =>
        {
            Number::Integer(value as i64).write(out);
            out.extend(if dialect().has_integers { b".0" } else { b"" });
        }
        _ => number.write(out),
    }
}

//! The path to a value that cannot be encoded, as in `players[3].onuse`.

use std::fmt::{self, Write};

use crate::host::{Kind, Value};

/// A long path shows so many steps at each end.
const END_STEPS: usize = 6;
/// A long key shows so many bytes.
const KEY_BYTES: usize = 32;
/// No path is longer.
pub(super) const MAX_LEN: usize = 2 * END_STEPS * (4 * KEY_BYTES + 8) + 8;

/// From a table to something in it.
pub(super) enum Step<'v> {
    ToValueOf(Value<'v>),
    ToKey,
}

/// Never allocates, so no finalizer runs.
pub(super) fn write<'v>(
    steps: impl ExactSizeIterator<Item = Step<'v>>,
    out: &mut impl Write,
) -> fmt::Result {
    let left_out = END_STEPS..steps.len().saturating_sub(END_STEPS);
    for (level, step) in steps.enumerate() {
        let dot = if level == 0 { "" } else { "." };
        match step {
            _ if left_out.contains(&level) && level == END_STEPS => out.write_str("[...]")?,
            _ if left_out.contains(&level) => {}
            Step::ToKey => write!(out, "{dot}<key>")?,
            Step::ToValueOf(key) => write_key(key, dot, out)?,
        }
    }
    Ok(())
}

fn write_key(key: Value, dot: &str, out: &mut impl Write) -> fmt::Result {
    match key.kind() {
        Kind::String => write_string(key.string().unwrap_or_default(), dot, out),
        Kind::Boolean => write!(out, "[{}]", key.is_true()),
        Kind::Number => match key.whole_number() {
            Some(whole) => write!(out, "[{whole}]"),
            None => write!(out, "[{:?}]", key.number().unwrap_or_default()),
        },
        _ => write!(out, "[<{}>]", key.type_name()),
    }
}

/// Writes each byte as the character of that number, as `Excerpt` does.
fn write_string(key: &[u8], dot: &str, out: &mut impl Write) -> fmt::Result {
    let shown = key.get(..KEY_BYTES).unwrap_or(key);
    let is_name = key.first().is_some_and(|first| !first.is_ascii_digit())
        && shown.len() == key.len()
        && key.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    out.write_str(if is_name { dot } else { "[\"" })?;
    shown.iter().try_for_each(|&byte| match byte {
        b'"' | b'\\' => write!(out, "\\{}", char::from(byte)),
        _ if byte.is_ascii_control() => write!(out, "\\{byte:03}"),
        _ => out.write_char(byte.into()),
    })?;
    match is_name {
        true => Ok(()),
        false if shown.len() < key.len() => out.write_str("...\"]"),
        false => out.write_str("\"]"),
    }
}

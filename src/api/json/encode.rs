//! `encode`, and the text of `b:putjson`.

use super::{max_depth, stand_ins};
use crate::api::options::{self, Setting};
use crate::error::{Error, Result};
use crate::formats::json::write::{Escape, NotFinite, Style};
use crate::host::{Args, Builder, Kind, Stack, Value, json};

const SPACES: &[u8] = &[b' '; 100];

pub fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    args.push_built(stack, |out, stack| write_json(args, 1, out, stack))?;
    Ok(1)
}

/// Writes the argument at `first`, by the options that follow it, into an empty builder.
pub fn write_json<'a>(
    args: Args<'a>,
    first: usize,
    out: &mut Builder,
    stack: &mut Stack<'a>,
) -> Result<()> {
    if args.count() < first {
        return Err(Error::argument(first, "value expected"));
    }
    let (mut style, mut null) = (Style::default(), None);
    if args.count() > first {
        let mut empty = None;
        options::read(args, stack, first + 1, |setting| apply(&mut style, &mut empty, setting))?;
        let chosen = stand_ins(args, stack, first + 1)?;
        null = chosen.null;
        style.is_empty_an_array = empty.unwrap_or(chosen.empty_object.is_some());
        if style.indent == Some(b"") {
            // Lua code has run since it was checked, and may have changed it.
            let indent = args.keep_field(stack, first + 1, c"indent").and_then(blank_string);
            style.indent = indent.or(style.indent);
        }
    }
    json::write(args, stack, args.get(first), null, &style, out)
}

/// `empty` is whether an empty table is an array, if the option of that name says.
fn apply(style: &mut Style, empty: &mut Option<bool>, setting: Setting) -> Result<()> {
    match setting.name {
        b"null" => {}
        b"vim" => drop(setting.flag()?),
        b"nan" if setting.flag()? => style.not_finite = NotFinite::Name,
        b"nan" => {}
        b"sort" => style.sorts = setting.flag()?,
        b"indent" if setting.is_off() => {}
        b"indent" => style.indent = Some(spaces(setting)?),
        b"invalid" => style.replaces_invalid = setting.replaces_invalid()?,
        b"maxdepth" => style.max_depth = max_depth(setting)?,
        b"empty" => {
            let choices = [("array", true), ("object", false)];
            *empty = setting.choice(&choices, "option 'empty' must be \"array\" or \"object\"")?;
        }
        b"escape" => {
            let choices = [("ascii", Escape::Ascii), ("html", Escape::Html)];
            let choice =
                setting.choice(&choices, "option 'escape' must be \"ascii\" or \"html\"")?;
            style.escape = choice.unwrap_or(Escape::Least);
        }
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

/// The spaces that `indent` counts. For a string, which it only checks, there are none.
fn spaces(setting: Setting) -> Result<&'static [u8]> {
    let count = match setting.value.kind() {
        Kind::String => blank_string(setting.value).map(|_| 0),
        Kind::Number => setting.value.whole_number().and_then(|count| count.try_into().ok()),
        _ => None,
    };
    count
        .and_then(|count| SPACES.get(..count))
        .ok_or(setting.invalid("option 'indent' must be a number from 0 to 100, or white space"))
}

fn blank_string(value: Value<'_>) -> Option<&[u8]> {
    let text = (value.kind() == Kind::String).then(|| value.string())??;
    text.iter().all(|byte| b" \t\r\n".contains(byte)).then_some(text)
}

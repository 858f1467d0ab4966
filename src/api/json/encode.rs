//! `encode`, and the text of `b:putjson`.

use std::fmt::Write;

use super::{choice, max_depth, option, replaces_invalid};
use crate::api::options::{self, Setting};
use crate::error::{Error, Result};
use crate::formats::json::write::{Escape, Style};
use crate::host::json::{self, Refused};
use crate::host::{Args, Builder, Kind, Stack};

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
        options::read(args, stack, first + 1, |setting| apply(&mut style, setting))?;
        null = option(args, stack, first + 1, b"null");
        if style.indent == Some(b"") {
            let indent =
                option(args, stack, first + 1, b"indent").filter(|it| it.kind() == Kind::String);
            style.indent = indent.and_then(|indent| indent.string()).or(style.indent);
        }
    }
    match json::write(args, stack, args.get(first), null, &style, out)? {
        None => Ok(()),
        Some(refused) => Err(push_message(args, stack, refused, out.bytes())),
    }
}

fn apply(style: &mut Style, setting: Setting) -> Result<()> {
    match setting.name {
        b"null" => {}
        b"sort" => style.sorts = setting.flag()?,
        b"indent" => style.indent = Some(spaces(setting)?),
        b"invalid" => style.replaces_invalid = replaces_invalid(setting)?,
        b"maxdepth" => style.max_depth = max_depth(setting)?,
        b"empty" => {
            let choices = [("array", true), ("object", false)];
            style.is_empty_an_array =
                choice(setting, &choices, "option 'empty' must be \"array\" or \"object\"")?;
        }
        b"escape" => {
            let choices = [("ascii", Escape::Ascii), ("html", Escape::Html)];
            style.escape =
                choice(setting, &choices, "option 'escape' must be \"ascii\" or \"html\"")?;
        }
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

/// The spaces that `indent` counts. For a string, which it only checks, there are none.
fn spaces(setting: Setting) -> Result<&'static [u8]> {
    let is_blank = |text: &[u8]| text.iter().all(|byte| b" \t\r\n".contains(byte));
    let count = match setting.value.kind() {
        Kind::String if setting.value.string().is_some_and(is_blank) => Some(0),
        Kind::Number => setting.value.whole_number().and_then(|count| count.try_into().ok()),
        _ => None,
    };
    count
        .and_then(|count| SPACES.get(..count))
        .ok_or(setting.invalid("option 'indent' must be a number from 0 to 100, or white space"))
}

#[cold]
fn push_message<'a>(args: Args<'a>, stack: &mut Stack<'a>, refused: Refused, path: &[u8]) -> Error {
    let Refused { refusal, is_in_key } = refused;
    let pushed = args.push_built(stack, |out, _| {
        let role = if is_in_key { " as a key" } else { "" };
        out.write(128, |out| write!(out, "cannot encode {refusal}{role}")).map(drop)?;
        if !path.is_empty() {
            out.extend(b" at ")?;
            out.extend(path.strip_prefix(b".").unwrap_or(path))?;
        }
        out.extend(refusal.advice().as_bytes())
    });
    pushed.err().unwrap_or(Error::Pushed)
}

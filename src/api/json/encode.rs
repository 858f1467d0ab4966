//! `encode`, and the text of `b:putjson`.

use super::{max_depth, stand_ins};
use crate::api::options::{self, Setting};
use crate::error::{Error, Result};
use crate::formats::json::write::{Escape, NotFinite, Style};
use crate::host::json::{self, StandIns};
use crate::host::{Args, Builder, Kind, Stack, Value};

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
    let (mut writing, mut chosen) = (Writing::default(), StandIns::default());
    if args.count() > first {
        options::read(args, stack, first + 1, |setting| {
            writing.apply(setting)?.then_some(()).ok_or_else(|| setting.unknown())
        })?;
        chosen = stand_ins(args, stack, first + 1)?;
    }
    let style = writing.style(args, stack, first + 1, chosen);
    json::write(args, stack, args.get(first), chosen.null, &style, out)
}

/// The options of a writer, while they are read.
#[derive(Default)]
pub struct Writing {
    style: Style<'static>,
    /// Whether an empty table is an array, if the option `empty` says.
    empty: Option<bool>,
}

impl Writing {
    /// False if it does not know the option.
    pub fn apply(&mut self, setting: Setting) -> Result<bool> {
        let style = &mut self.style;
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
                self.empty =
                    setting.choice(&choices, "option 'empty' must be \"array\" or \"object\"")?;
            }
            b"escape" => {
                let choices = [("ascii", Escape::Ascii), ("html", Escape::Html)];
                let choice =
                    setting.choice(&choices, "option 'escape' must be \"ascii\" or \"html\"")?;
                style.escape = choice.unwrap_or(Escape::Least);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Once all the options at `argument` have been applied.
    #[inline(always)]
    pub fn style<'a>(
        self,
        args: Args<'a>,
        stack: &mut Stack<'a>,
        argument: usize,
        chosen: StandIns,
    ) -> Style<'a> {
        let mut style: Style<'a> = self.style;
        style.is_empty_an_array = self.empty.unwrap_or(chosen.empty_object.is_some());
        if style.indent == Some(b"") {
            // Lua code has run since it was checked, and may have changed it.
            let indent = args.keep_field(stack, argument, c"indent").and_then(blank_string);
            style.indent = indent.or(style.indent);
        }
        style
    }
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

//! `wrap`: its arguments. `fill` makes the lines.

mod fill;
mod measure;

use fill::{Filler, Margin};
use measure::Measure;

use super::columns::set_terminal;
use crate::api::options;
use crate::error::{Error, Result};
use crate::host::{Args, Kind, Stack, Value, shield};
use crate::text::next_line;
use crate::utf8::width::Terminal;

const OPTIONS: usize = 3;

pub fn wrap<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, columns) = (args.string(1)?, args.number(2)?);
    let mut terminal = Terminal::USUAL;
    options::read(args, stack, OPTIONS, |setting| match setting.name {
        b"indent" | b"hanging" | b"measure" => Ok(()),
        _ => set_terminal(&mut terminal, setting),
    })?;
    let [indent, hanging, function] = [c"indent", c"hanging", c"measure"]
        .map(|name| args.keep_field(stack, OPTIONS, name).filter(|value| value.is_true()));
    match function.map(Value::kind) {
        None => drop(options::limit(args.get(2), 2, b"columns")?),
        Some(Kind::Function) if columns > 0.0 => args.guard_callbacks()?,
        Some(Kind::Function) => return Err(Error::argument(2, "width must be more than 0")),
        Some(_) => return Err(Error::argument(OPTIONS, "option 'measure' must be a function")),
    }
    let mut measure = Measure::new(terminal, function);
    let mut margin = |value: Option<Value<'a>>| {
        let text = value.map_or(Some(&b""[..]), Value::string);
        let text =
            text.ok_or(Error::argument(OPTIONS, "'indent' and 'hanging' must be strings"))?;
        let room = columns - measure.width(stack, text)?;
        if room > 0.0 {
            Ok(Margin { text, room })
        } else {
            Err(Error::argument(OPTIONS, "'indent' or 'hanging' leaves no room for text"))
        }
    };
    let margins = [margin(indent)?, margin(hanging)?];

    let lines = args.new_table(stack);
    args.with_builder(stack, |scratch, stack| {
        let (mut filler, mut at) = (Filler::new(stack, scratch, lines, measure, margins), 0);
        while let Some(paragraph) = shield(|| next_line(text, &mut at))? {
            filler.add_paragraph(paragraph.of(text))?;
        }
        Ok(())
    })?;
    stack.push_value(lines.value());
    Ok(1)
}

//! `raw`, and the values that it makes.

use std::fmt::{self, Write};

use bstr::ByteSlice;

use super::paths::with_path;
use super::tape::read_to_tape;
use crate::error::{Error, Result, Verbatim};
use crate::formats::charset::Ending;
use crate::formats::json::read::{Cursor, Finder, Options, Place, Report};
use crate::host::{Args, Kept, Stack, dialect, function, shield};
use crate::kernel::Room;
use crate::utf8;

const NAME: &str = "quickstring.json.raw";

pub fn prepare<'a>(args: Args<'a>, stack: &mut Stack<'a>) {
    let metamethods = [function!(c"__tostring", to_string), function!(c"__eq", equals)];
    args.prepare_sealed(stack, (Kept::JsonRaw, NAME), &metamethods);
}

fn to_string<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.sealed(stack, 1, Kept::JsonRaw).ok_or(Error::Type(1, NAME))?;
    stack.push_string(text);
    Ok(1)
}

fn equals<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let [first, second] = [1, 2].map(|index| args.sealed(stack, index, Kept::JsonRaw));
    stack.push_boolean(first.is_some() && first == second);
    Ok(1)
}

pub fn raw<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let whole = args.string(1)?;
    let mut options = Options::new(dialect().has_integers);
    options.max_depth = u32::MAX;
    // The text is written as it is, so it may have no mark, and nothing converts it.
    let text = whole.get(..shield(|| utf8::valid_len(whole))?).unwrap_or_default();
    let mut finder = Finder::new(Cursor::new(text, text.len() == whole.len(), options));
    let checked = with_path(args, stack, (1, b""), |stack, path| {
        args.with_builder(stack, |tape, _| read_to_tape(tape, |room| finder.find(path, room)))
    })?;
    let Err(fault) = checked else {
        args.push_sealed(stack, Kept::JsonRaw, &[text]);
        return Ok(1);
    };
    let mut source = options.transcoder();
    source.ending = if text.len() < whole.len() { Ending::Invalid } else { Ending::Nothing };
    let fault = fault.blaming(&source, text.len());
    Err(stack.error(NotAValue(Report { fault, text, origin: Place::default() })))
}

struct NotAValue<'t>(Report<'t>);

impl fmt::Display for NotAValue<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut room = Room::<256>::new();
        let mut report = room.sink();
        write!(report, "{}", self.0)?;
        // After the place and the fault comes advice on options, which `raw` does not have.
        let report = report.written();
        let fault = report.find_iter(": ").nth(1).and_then(|end| report.get(..end));
        write!(out, "bad argument #1 to 'raw' ({})", Verbatim(fault.unwrap_or(report)))
    }
}

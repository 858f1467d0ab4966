//! `decode`, and what `records` and the twin share with it.

use super::max_depth;
use crate::api::options::{self, Setting};
use crate::error::Result;
use crate::formats::json::read::{
    BigIntegers, Ending, Fault, Options, Parser, Piece, Place, Report, Source, Stop,
};
use crate::host::{Args, Builder, Stack, Value, dialect, json, shield};

pub const OPTIONS: usize = 2;

/// A tape starts on the C stack, and then grows by what the cache holds.
const FIRST_TAPE: usize = 384;
const LONGEST_STEP: usize = 16 << 10;

pub fn apply(options: &mut Options, setting: Setting) -> Result<()> {
    match setting.name {
        b"null" => {}
        b"dropnull" => options.drops_null = setting.flag()?,
        b"comments" => options.allows_comments = setting.flag()?,
        b"order" => options.keeps_order = setting.flag()?,
        b"invalid" => options.replaces_invalid = setting.replaces_invalid()?,
        b"maxdepth" => options.max_depth = max_depth(setting)?,
        b"bigint" => {
            let choices = [("string", BigIntegers::String), ("float", BigIntegers::Float)];
            let choice =
                setting.choice(&choices, "option 'bigint' must be \"string\" or \"float\"")?;
            options.big_integers = choice.unwrap_or(BigIntegers::Refuse);
        }
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

/// Runs `fill` on a longer and longer tape, until it gives something.
#[inline(always)]
pub fn fill_tape<T>(
    tape: &mut Builder,
    mut fill: impl FnMut(&mut [u8]) -> Option<T> + Send,
) -> Result<T> {
    tape.write(FIRST_TAPE, |out| out.fill(0, FIRST_TAPE))?;
    loop {
        let bytes = tape.bytes_mut();
        let step = bytes.len().min(LONGEST_STEP);
        if let Some(outcome) = shield(|| fill(bytes))? {
            return Ok(outcome);
        }
        tape.write(step, |out| out.fill(0, step))?;
    }
}

/// Pushes the one value of a text, unless that has a fault.
pub fn push_value<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    (text, ending): (&[u8], Ending),
    options: &Options,
    null: Option<Value<'a>>,
) -> Result<Option<Fault>> {
    args.with_builder(stack, |tape, stack| {
        let mut parser = Parser::new(text, ending == Ending::Nothing, *options);
        tape.guess(text.len());
        let outcome = fill_tape(tape, |tape| match parser.value(tape) {
            Ok(()) => Some(parser.end()),
            Err(Stop::Bad(fault)) => Some(Err(fault)),
            Err(Stop::Full) => None,
        })?;
        match outcome {
            Ok(()) => json::build(args, stack, parser.tokens(tape.bytes()), None, options, null)?,
            Err(fault) => return Ok(Some(ending.blame(fault, text.len()))),
        }
        Ok(None)
    })
}

pub fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let bytes = args.string(1)?;
    let (mut options, mut null) = (Options::new(dialect().has_integers), None);
    if args.count() >= OPTIONS {
        options::read(args, stack, OPTIONS, |setting| apply(&mut options, setting))?;
        null = args.keep_field(stack, OPTIONS, c"null");
    }
    let read = |text: &[u8], ending, stack: &mut Stack<'a>| match push_value(
        args,
        stack,
        (text, ending),
        &options,
        null,
    )? {
        Some(fault) => stack.push_failure(Report { fault, text, origin: Place::default() }),
        None => Ok(1),
    };
    let mut source = Source::new(options.replaces_invalid);
    match shield(|| source.take(bytes, true))? {
        Piece::Ready(text, _) => read(text, source.ending, stack),
        Piece::Foreign(bytes, room) => args.with_builder(stack, |text, stack| {
            text.write(room, |out| source.convert(bytes, out))?;
            read(text.bytes(), source.ending, stack)
        }),
    }
}

//! `decode`, and what `records` and `quickstring.cjson` share with it.

use super::{max_depth, stand_ins};
use crate::api::options::{self, Setting};
use crate::api::transcode::with_decoded;
use crate::error::Result;
use crate::formats::charset::Ending;
use crate::formats::json::read::{
    BigIntegers, Fault, Grammar, Options, Parser, Place, Report, Stop,
};
use crate::host::json::{self, StandIns};
use crate::host::{Args, Builder, Stack, dialect, shield};

pub const OPTIONS: usize = 2;

/// A tape starts on the C stack, and then grows by what the cache holds.
const FIRST_TAPE: usize = 384;
const LONGEST_STEP: usize = 16 << 10;

pub fn apply(options: &mut Options, setting: Setting) -> Result<()> {
    match setting.name {
        b"null" => {}
        b"vim" => drop(setting.flag()?),
        b"nan" if setting.flag()? => options.grammar = Grammar::WithNotFinite,
        b"nan" => {}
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
    (text, is_whole): (&[u8], bool),
    options: &Options,
    stand_ins: StandIns<'a>,
) -> Result<Option<Fault>> {
    args.with_builder(stack, |tape, stack| {
        let mut parser = Parser::new(text, is_whole, *options);
        tape.guess(text.len());
        let outcome = fill_tape(tape, |tape| match parser.value(tape) {
            Ok(()) => Some(parser.end()),
            Err(Stop::Bad(fault)) => Some(Err(fault)),
            Err(Stop::Full) => None,
        })?;
        match outcome {
            Ok(()) => {
                json::build(args, stack, parser.tokens(tape.bytes()), None, options, stand_ins)?
            }
            Err(fault) => return Ok(Some(fault)),
        }
        Ok(None)
    })
}

pub fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let source = args.anchored(1)?;
    let (mut options, mut chosen) = (Options::new(dialect().has_integers), StandIns::default());
    if args.count() >= OPTIONS {
        options::read(args, stack, OPTIONS, |setting| apply(&mut options, setting))?;
        chosen = stand_ins(args, stack, OPTIONS)?;
    }
    with_decoded(args, stack, options.transcoder(), (source, true), |stack, transcoder, text| {
        let (text, is_whole) = (text.bytes, transcoder.ending == Ending::Nothing);
        let Some(fault) = push_value(args, stack, (text, is_whole), &options, chosen)? else {
            return Ok(1);
        };
        let fault = fault.blaming(&transcoder, text.len());
        stack.push_failure(Report { fault, text, origin: Place::default() })
    })
}

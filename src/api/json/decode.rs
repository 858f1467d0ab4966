//! `decode` and `get`, and what the other readers share with them.

use super::paths::{with_only, with_path};
use super::tape::read_to_tape;
use super::{max_depth, stand_ins};
use crate::api::options::{self, Setting};
use crate::api::transcode::with_decoded;
use crate::error::Result;
use crate::formats::charset::{Charset, Ending};
use crate::formats::json::paths::Paths;
use crate::formats::json::read::{
    BigIntegers, Cursor, Expected, Fault, Finder, Grammar, Options, Parser, Place, Reader, Report,
    Stop, Tokens,
};
use crate::host::json::{self, StandIns};
use crate::host::{Anchored, Args, Builder, Stack, dialect};

/// What the options of a reader choose.
#[derive(Clone, Copy)]
pub struct Choices<'a> {
    pub options: Options,
    pub stand_ins: StandIns<'a>,
    /// The argument that has the option `only`, if one has.
    pub only: Option<usize>,
}

impl<'a> Choices<'a> {
    /// `also` sees each option first, and tells whether it knows it.
    #[inline(always)]
    pub fn read(
        args: Args<'a>,
        stack: &mut Stack<'a>,
        argument: usize,
        mut also: impl FnMut(Setting) -> Result<bool>,
    ) -> Result<Self> {
        let options = Options::new(dialect().has_integers);
        let mut choices = Self { options, stand_ins: StandIns::default(), only: None };
        let mut has_stand_ins = false;
        if args.count() < argument {
            return Ok(choices);
        }
        options::read(args, stack, argument, |setting| {
            let is_known = also(setting)?;
            match setting.name {
                b"null" => has_stand_ins = true,
                b"vim" => has_stand_ins |= setting.flag()?,
                b"only" => choices.only = (!setting.is_off()).then_some(argument),
                _ if apply(&mut choices.options, setting)? || is_known => {}
                _ => return Err(setting.unknown()),
            }
            Ok(())
        })?;
        if has_stand_ins {
            choices.stand_ins = stand_ins(args, stack, argument)?;
        }
        Ok(choices)
    }
}

/// False if it does not know the option.
fn apply(options: &mut Options, setting: Setting) -> Result<bool> {
    match setting.name {
        b"nan" if setting.flag()? => options.grammar = Grammar::WithNotFinite,
        b"nan" => {}
        b"dropnull" => options.drops_null = setting.flag()?,
        b"comments" => options.allows_comments = setting.flag()?,
        b"order" => options.keeps_order = setting.flag()?,
        b"exact" => options.is_exact = setting.flag()?,
        b"invalid" => options.replaces_invalid = setting.replaces_invalid()?,
        b"maxdepth" => options.max_depth = max_depth(setting)?,
        b"bigint" => {
            let choices = [("string", BigIntegers::String), ("float", BigIntegers::Float)];
            let choice =
                setting.choice(&choices, "option 'bigint' must be \"string\" or \"float\"")?;
            options.big_integers = choice.unwrap_or(BigIntegers::Refuse);
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// Gives the one result that `read` pushes for a source's text, or else `nil` and a message.
#[inline(always)]
pub fn with_text<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    (source, options): (Anchored<'a>, Options),
    read: impl FnOnce(&mut Stack<'a>, Cursor, Charset) -> Result<Result<(), Fault>>,
) -> Result<usize> {
    with_decoded(
        args,
        stack,
        options.transcoder(),
        (source, true),
        #[inline(always)]
        |stack, transcoder, text| {
            let cursor = Cursor::new(text.bytes, transcoder.ending == Ending::Nothing, options);
            let Err(fault) = read(stack, cursor, transcoder.charset)? else { return Ok(1) };
            let fault = fault.blaming(&transcoder, text.bytes.len());
            stack.push_failure(Report { fault, text: text.bytes, origin: Place::default() })
        },
    )
}

/// Pushes the one value of a text, unless that has a fault.
#[inline(always)]
pub fn push_value<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    cursor: Cursor,
    stand_ins: StandIns<'a>,
) -> Result<Result<(), Fault>> {
    args.with_builder(
        stack,
        #[inline(always)]
        |tape, stack| {
            let mut parser = Parser::new(cursor, 0);
            tape.guess(cursor.text.len());
            let outcome = read_to_tape(tape, |tape| {
                parser.value(tape)?;
                Ok(parser.cursor.end(Expected::End)?)
            })?;
            if outcome.is_ok() {
                let tokens = Tokens::new(cursor.text, tape.bytes(), parser.used);
                json::build(args, stack, tokens, None, &cursor.options, stand_ins)?;
            }
            Ok(outcome)
        },
    )
}

/// Pushes what the paths pick of the value at the cursor, unless that has a fault. If it `is_last`,
/// nothing may follow it.
#[inline(always)]
fn push_picked<'a>(
    (args, stack, tape): (Args<'a>, &mut Stack<'a>, &mut Builder),
    (cursor, is_last): (Cursor, bool),
    mut only: Option<Paths>,
    stand_ins: StandIns<'a>,
) -> Result<Result<(), Fault>> {
    let mut reader = Reader::new(cursor, 0);
    let outcome = read_to_tape(tape, |tape| {
        let end = reader.value(only.as_mut(), tape)?;
        if is_last { cursor.moved_to(end).end(Expected::End).map_err(Stop::Bad) } else { Ok(()) }
    })?;
    if outcome.is_ok() {
        let tokens = Tokens::new(cursor.text, tape.bytes(), reader.used());
        json::build(args, stack, tokens, None, &cursor.options, stand_ins)?;
    }
    Ok(outcome)
}

pub fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let source = args.anchored(1)?;
    let Choices { options, stand_ins, only } = Choices::read(args, stack, 2, |_| Ok(false))?;
    if only.is_none() {
        return with_text(
            args,
            stack,
            (source, options),
            #[inline(always)]
            |stack, cursor, _| push_value(args, stack, cursor, stand_ins),
        );
    }
    stack.out_of_line(|stack| {
        with_only(args, stack, only, |stack, only| {
            with_text(args, stack, (source, options), |stack, cursor, _| {
                args.with_builder(stack, |tape, stack| {
                    push_picked((args, stack, tape), (cursor, true), only, stand_ins)
                })
            })
        })
    })
}

pub fn get<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (source, path) = (args.anchored(1)?, args.string(2)?);
    let Choices { options, stand_ins, only } = Choices::read(args, stack, 3, |_| Ok(false))?;
    with_path(args, stack, (2, path), |stack, path| {
        with_only(args, stack, only, |stack, only| {
            with_text(args, stack, (source, options), |stack, cursor, _| {
                args.with_builder(stack, |tape, stack| {
                    let mut finder = Finder::new(cursor);
                    match read_to_tape(tape, |room| finder.find(path, room))? {
                        Ok(Some(found)) => {
                            push_picked((args, stack, tape), (found, false), only, stand_ins)
                        }
                        Ok(None) => {
                            stack.push_nil();
                            Ok(Ok(()))
                        }
                        Err(fault) => Ok(Err(fault)),
                    }
                })
            })
        })
    })
}

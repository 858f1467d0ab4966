//! The steps of `records`, which lua/quickstring/sources.lua describes.
//!
//! Between steps a stream is a Lua string, so a step that fails changes nothing. With the option
//! `at`, the string goes on with that path's block, and then with what its walk keeps on the tape.

use bytemuck::{bytes_of, checked};

use super::decode::Choices;
use super::paths::{self, opened};
use super::tape::fill_tape;
use crate::api::transcode::with_decoded;
use crate::error::{Error, Result};
use crate::formats::json::read::Tokens;
use crate::formats::json::records::{Batch, Halt, Lines, Stream};
use crate::host::json::{self, StandIns};
use crate::host::{Anchored, Args, Builder, Kind, Stack, Table, Value, shield};

const OPTIONS: usize = 2;
const CONTEXT: usize = 3;
const NOT_A_STREAM: Error = Error::Type(1, "stream");
const NOT_A_PATH: &str = "option 'at' must be a string";
const NOT_A_HANDLER: &str = "option 'onerror' must be a function";

/// The stream, and what follows it.
fn saved_stream<'a>(args: Args<'a>) -> Result<(Stream, &'a [u8])> {
    let (stream, rest) =
        args.string(1)?.split_at_checked(size_of::<Stream>()).ok_or(NOT_A_STREAM)?;
    Ok((checked::try_pod_read_unaligned(stream).or(Err(NOT_A_STREAM))?, rest))
}

/// Pushes the parts as one string. They are joined in the builder, whose content is lost.
fn push_joined(stack: &mut Stack, scratch: &mut Builder, parts: &[&[u8]]) -> Result<()> {
    scratch.clear();
    parts.iter().try_for_each(|part| scratch.extend(part))?;
    stack.push_string(scratch.bytes());
    Ok(())
}

pub fn start<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (mut max_record, mut lines) = (Stream::DEFAULT_MAX_RECORD, None);
    let Choices { options, stand_ins, only } = Choices::read(args, stack, OPTIONS, |setting| {
        match setting.name {
            b"maxrecord" => max_record = setting.limit()?,
            b"lines" => lines = Some(setting.flag()?),
            b"at" | b"onerror" => {}
            _ => return Ok(false),
        }
        Ok(true)
    })?;
    let mut option = |name, kind, problem| match args.keep_field(stack, OPTIONS, name) {
        Some(value) if value.kind() == kind => Ok(Some(value)),
        Some(value) if value.is_true() => Err(Error::argument(OPTIONS, problem)),
        _ => Ok(None),
    };
    let at = option(c"at", Kind::String, NOT_A_PATH)?.and_then(Value::string);
    let handler = option(c"onerror", Kind::Function, NOT_A_HANDLER)?;
    let mut stream = Stream::new(options, max_record, handler.is_some());

    // The program may change its own table of options, so the steps get what they need in another.
    let context = args.new_table(stack);
    let empty_object = stand_ins.empty_object.map(Table::value);
    for (name, value) in [("null", stand_ins.null), ("empty", empty_object), ("onerror", handler)] {
        if let Some(value) = value {
            stack.push_string(name.as_bytes());
            stack.push_value(value);
            context.set_raw_pair(stack)?;
        }
    }
    args.with_builder(stack, |block, stack| {
        if only.is_some() {
            paths::compile_only(args, stack, block, OPTIONS)?;
            stack.push_string(b"only");
            stack.push_string(block.bytes());
            context.set_raw_pair(stack)?;
            block.clear();
        }
        if let Some(path @ [_, ..]) = at {
            paths::compile(block, OPTIONS, path, true)?;
            stream.follow(
                block.bytes().len(),
                opened(block.bytes_mut())?.map_or(0, |at| at.longest_key_text()),
            );
        }
        args.with_builder(stack, |scratch, stack| {
            push_joined(stack, scratch, &[bytes_of(&stream), block.bytes()])
        })
    })?;
    stack.push_value(context.value());
    match lines {
        Some(lines) => stack.push_boolean(lines),
        None => stack.push_nil(),
    }
    stack.push_boolean(options.replaces_invalid);
    Ok(4)
}

pub fn take<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let ((mut stream, rest), is_last) = (saved_stream(args)?, args.get(3).is_true());
    with_decoded(args, stack, stream.source, (args.anchored(2)?, is_last), |stack, source, text| {
        let bytes = text.bytes;
        stream.source = source;
        let is_due = match shield(|| stream.arrive(bytes))? {
            Ok(is_due) => is_due,
            Err(fault) => return stack.push_failure(stream.report(fault, b"")),
        };
        args.with_builder(stack, |scratch, stack| {
            text.push(stack);
            push_joined(stack, scratch, &[bytes_of(&stream), rest])?;
            stack.push_string(text.left_over);
            stack.push_size(usize::from(!is_due));
            Ok(4)
        })
    })
}

pub fn read<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let ((stream, rest), whole) = (saved_stream(args)?, args.anchored(2)?);
    let (path, walk) = rest.split_at_checked(stream.path_len()).ok_or(NOT_A_STREAM)?;
    let null = args.keep_field(stack, CONTEXT, c"null");
    let empty_object = args.keep_field(stack, CONTEXT, c"empty").and_then(Value::table);
    let picked = args.keep_field(stack, CONTEXT, c"only").and_then(Value::string);
    let stand_ins = StandIns { null, empty_object };
    args.with_builder(stack, |blocks, stack| {
        blocks.extend(path).and_then(|()| blocks.extend(picked.unwrap_or_default()))?;
        args.with_builder(stack, |tape, stack| {
            tape.extend(walk)?;
            let (at, only) =
                blocks.bytes_mut().split_at_mut_checked(path.len()).ok_or(NOT_A_STREAM)?;
            let batch = Batch::new(stream, whole.bytes(), opened(at)?, opened(only)?);
            let (mut batch, mut lines) = (batch.ok_or(NOT_A_STREAM)?, Lines::new(whole.bytes()));
            let halt = fill_tape(tape, |tape| match stream.is_by_line {
                true => lines.fill(&mut batch, tape),
                false => batch.fill(tape),
            })?;
            if let (Halt::Bad(fault), 0) = (&halt, batch.count) {
                return stack.push_failure(stream.report(*fault, whole.bytes()));
            }
            let tokens = Tokens::new(whole.bytes(), tape.bytes(), batch.used);
            json::build(args, stack, tokens, Some(batch.count), &stream.options, stand_ins)?;
            let (after, walk) = (batch.stream, batch.walk_state(tape.bytes()));
            blocks.truncate(path.len());
            blocks.extend(walk)?;
            push_sequel(stack, tape, (after, blocks.bytes()), whole, halt)
        })
    })
}

/// Pushes what follows the records among the results of `read`, and gives the number of them all.
fn push_sequel<'a>(
    stack: &mut Stack<'a>,
    scratch: &mut Builder,
    (mut stream, rest): (Stream, &[u8]),
    whole: Anchored<'a>,
    halt: Halt,
) -> Result<usize> {
    let text = whole.bytes();
    let unread = shield(|| matches!(halt, Halt::TextUsed).then(|| stream.drop_read(text)))?;
    push_joined(stack, scratch, &[bytes_of(&stream), rest])?;
    match (unread, halt) {
        (Some(([], unread)), _) => stack.push_part(whole, unread),
        (Some((start, end)), _) => push_joined(stack, scratch, &[start, end])?,
        (None, Halt::BadLine(report, line)) => {
            stack.push_failure(report)?;
            stack.push_string(line);
            return Ok(5);
        }
        // The next step meets any fault again.
        (None, _) => stack.push_nil(),
    }
    Ok(3)
}

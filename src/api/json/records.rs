//! The steps of `records`, which lua/quickstring/sources.lua describes.
//!
//! Between steps a stream is sealed, so a step that fails changes nothing. With the option `at`,
//! its bytes go on with that path's trail, and then with what the walk keeps on the tape.

use bytemuck::{bytes_of, checked};

use super::decode::Choices;
use super::paths::{self, append_trail, with_trail};
use super::tape::fill_tape;
use crate::api::transcode::with_decoded;
use crate::error::{Error, Result};
use crate::formats::json::paths::Paths;
use crate::formats::json::read::Tokens;
use crate::formats::json::records::{Batch, Halt, Lines, Stream};
use crate::host::json::{self, StandIns};
use crate::host::{Anchored, Args, Builder, Kept, Kind, Stack, Table, Value, shield};

const OPTIONS: usize = 2;
const CONTEXT: usize = 3;
const NOT_A_STREAM: Error = Error::Type(1, "stream");
const NOT_A_PATH: &str = "option 'at' must be a string";
const NOT_A_HANDLER: &str = "option 'onerror' must be a function";

/// The stream, and what follows it.
fn saved_stream<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<(Stream, &'a [u8])> {
    let saved = args.sealed(stack, 1, Kept::ReaderMetatable).ok_or(NOT_A_STREAM)?;
    let (stream, rest) = saved.split_at_checked(size_of::<Stream>()).ok_or(NOT_A_STREAM)?;
    Ok((checked::try_pod_read_unaligned(stream).or(Err(NOT_A_STREAM))?, rest))
}

fn push_stream<'a>(args: Args<'a>, stack: &mut Stack<'a>, stream: &Stream, rest: &[u8]) {
    args.push_sealed(stack, Kept::ReaderMetatable, &[bytes_of(stream), rest]);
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
        let save = |stack: &mut Stack<'a>, name: &str, block: &Builder| {
            stack.push_string(name.as_bytes());
            stack.push_string(block.bytes());
            context.set_raw_pair(stack)
        };
        if only.is_some() {
            paths::compile_only(args, stack, block, OPTIONS)?;
            save(stack, "only", block)?;
            block.clear();
        }
        let mut block_len = 0;
        if let Some(path @ [_, ..]) = at {
            paths::compile(block, OPTIONS, path, true)?;
            save(stack, "at", block)?;
            block_len = block.bytes().len();
            stream.longest_key_text = with_trail(block)?.longest_key_text() as u64;
        }
        push_stream(args, stack, &stream, block.bytes().get(block_len..).unwrap_or_default());
        Ok(())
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
    let ((mut stream, rest), is_last) = (saved_stream(args, stack)?, args.get(3).is_true());
    with_decoded(args, stack, stream.source, (args.anchored(2)?, is_last), |stack, source, text| {
        let bytes = text.bytes;
        stream.source = source;
        let wanted = match shield(|| stream.arrive(bytes))? {
            Ok(wanted) => wanted,
            Err(fault) => return stack.push_failure(stream.report(fault, b"")),
        };
        text.push(stack);
        push_stream(args, stack, &stream, rest);
        stack.push_string(text.left_over);
        stack.push_size(wanted);
        Ok(4)
    })
}

pub fn read<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let ((stream, rest), whole) = (saved_stream(args, stack)?, args.anchored(2)?);
    let [null, empty, at, only] =
        [c"null", c"empty", c"at", c"only"].map(|name| args.keep_field(stack, CONTEXT, name));
    let stand_ins = StandIns { null, empty_object: empty.and_then(Value::table) };
    let (at, only) = (at.and_then(Value::string), only.and_then(Value::string));
    let trail_len = shield(|| at.map_or(0, Paths::trail_len))?;
    let (trail, walk) = rest.split_at_checked(trail_len).ok_or(NOT_A_STREAM)?;
    args.with_builder(stack, |trails, stack| {
        trails.extend(trail)?;
        only.map_or(Ok(()), |only| append_trail(trails, only))?;
        args.with_builder(stack, |tape, stack| {
            tape.extend(walk)?;
            let (text, both) = (whole.bytes(), trails.bytes_mut());
            let batch = shield(|| {
                let (first, second) = both.split_at_mut(trail_len);
                let at = at.map(|at| Paths::new(at, first));
                Batch::new(stream, text, at, only.map(|only| Paths::new(only, second)))
            })?;
            let (mut batch, mut lines) = (batch.ok_or(NOT_A_STREAM)?, Lines::new(text));
            let halt = fill_tape(tape, |tape| match stream.is_by_line {
                true => lines.fill(&mut batch, tape),
                false => batch.fill(tape),
            })?;
            if let (Halt::Bad(fault), 0) = (&halt, batch.count) {
                return stack.push_failure(stream.report(*fault, text));
            }
            let tokens = Tokens::new(text, tape.bytes(), batch.used);
            json::build(args, stack, tokens, Some(batch.count), &stream.options, stand_ins)?;
            let (mut after, walk) = (batch.stream, batch.walk_state(tape.bytes()));
            let unread = shield(|| matches!(halt, Halt::TextUsed).then(|| after.drop_read(text)))?;
            trails.truncate(trail_len);
            trails.extend(walk)?;
            push_stream(args, stack, &after, trails.bytes());
            push_sequel(stack, tape, whole, unread, halt)
        })
    })
}

/// Pushes what follows the stream among the results of `read`, and gives the number of them all.
fn push_sequel<'a>(
    stack: &mut Stack<'a>,
    scratch: &mut Builder,
    whole: Anchored<'a>,
    unread: Option<(&[u8], &[u8])>,
    halt: Halt,
) -> Result<usize> {
    match (unread, halt) {
        (Some(([], unread)), _) => stack.push_part(whole, unread),
        (Some((start, end)), _) => {
            scratch.clear();
            scratch.extend(start).and_then(|()| scratch.extend(end))?;
            stack.push_string(scratch.bytes());
        }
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

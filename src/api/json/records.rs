//! The steps of `records`, which lua/quickstring/sources.lua describes.
//!
//! Between steps a stream is a Lua string, so a step that fails changes nothing.

use bytemuck::{bytes_of, checked};

use super::decode::{OPTIONS, apply, fill_tape};
use super::stand_ins;
use crate::api::options;
use crate::api::transcode::with_decoded;
use crate::error::{Error, Result};
use crate::formats::json::read::{Batch, Halt, Options, Report, Stream};
use crate::host::json::{self, StandIns};
use crate::host::{Args, Stack, Table, Value, dialect, shield};

const NOT_A_STREAM: Error = Error::Type(1, "stream");

fn saved_stream(args: Args) -> Result<Stream> {
    checked::try_pod_read_unaligned(args.string(1)?).or(Err(NOT_A_STREAM))
}

pub fn start<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let mut options = Options::new(dialect().has_integers);
    let (mut max_record, mut lines) = (Stream::DEFAULT_MAX_RECORD, None);
    options::read(args, stack, OPTIONS, |setting| {
        match setting.name {
            b"maxrecord" => max_record = setting.limit()?,
            b"lines" => lines = Some(setting.flag()?),
            _ => apply(&mut options, setting)?,
        }
        Ok(())
    })?;
    let chosen = stand_ins(args, stack, OPTIONS)?;
    stack.push_string(bytes_of(&Stream::new(options, max_record)));
    // The program may change its own table of options, so `read` gets these two in another.
    let (context, empty_object) = (args.new_table(stack), chosen.empty_object.map(Table::value));
    for (name, value) in [(&b"null"[..], chosen.null), (b"empty", empty_object)] {
        if let Some(value) = value {
            stack.push_string(name);
            stack.push_value(value);
            context.set_raw_pair(stack)?;
        }
    }
    match lines {
        Some(lines) => stack.push_boolean(lines),
        None => stack.push_nil(),
    }
    stack.push_boolean(options.replaces_invalid);
    Ok(4)
}

pub fn take<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (mut stream, piece) = (saved_stream(args)?, (args.anchored(2)?, args.get(3).is_true()));
    with_decoded(args, stack, stream.source, piece, |stack, source, text| {
        let bytes = text.bytes;
        stream.source = source;
        let is_due = match shield(|| stream.arrive(bytes))? {
            Ok(is_due) => is_due,
            Err(fault) => {
                return stack.push_failure(Report { fault, text: b"", origin: stream.origin });
            }
        };
        text.push(stack);
        stack.push_string(bytes_of(&stream));
        stack.push_string(text.left_over);
        stack.push_size(usize::from(!is_due));
        Ok(4)
    })
}

pub fn read<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (stream, whole) = (saved_stream(args)?, args.anchored(2)?);
    let (text, null) = (whole.bytes(), args.keep_field(stack, 3, c"null"));
    let empty_object = args.keep_field(stack, 3, c"empty").and_then(Value::table);
    let chosen = StandIns { null, empty_object };
    let mut batch = Batch::new(stream, text).ok_or(NOT_A_STREAM)?;
    let halt = args.with_builder(stack, |tape, stack| {
        let halt = fill_tape(tape, |tape| batch.fill(tape))?;
        let tokens = batch.tokens(tape.bytes());
        json::build(args, stack, tokens, Some(batch.count), &stream.options, chosen)?;
        Ok(halt)
    })?;
    let unread = match halt {
        Halt::Bad(fault) if batch.count == 0 => {
            return stack.push_failure(Report { fault, text, origin: stream.origin });
        }
        Halt::TextUsed => Some(shield(|| batch.stream.drop_read(text))?),
        // The next step meets the fault again.
        Halt::Bad(_) | Halt::Enough => None,
    };
    stack.push_string(bytes_of(&batch.stream));
    match unread {
        Some(unread) => stack.push_part(whole, unread),
        None => stack.push_nil(),
    }
    Ok(3)
}

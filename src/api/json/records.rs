//! The steps of `records`, which lua/quickstring/sources.lua describes.
//!
//! Between steps a stream is a Lua string, so a step that fails changes nothing.

use bytemuck::{bytes_of, checked};

use super::decode::{OPTIONS, apply, fill_tape};
use crate::api::options;
use crate::error::{Error, Result};
use crate::formats::json::read::{Batch, Halt, Options, Piece, Report, Stream};
use crate::host::{Args, Stack, dialect, json, shield};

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
    let null = args.keep_field(stack, OPTIONS, c"null");
    stack.push_string(bytes_of(&Stream::new(options, max_record)));
    let context = args.new_table(stack);
    if let Some(null) = null {
        stack.push_string(b"null");
        stack.push_value(null);
        context.set_raw_pair(stack)?;
    }
    match lines {
        Some(lines) => stack.push_boolean(lines),
        None => stack.push_nil(),
    }
    stack.push_boolean(options.replaces_invalid);
    Ok(4)
}

pub fn take<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (mut stream, bytes, is_last) =
        (saved_stream(args)?, args.anchored(2)?, args.get(3).is_true());
    args.with_builder(stack, |converted, stack| {
        let all = bytes.bytes();
        let (piece, rest, is_part) = match shield(|| stream.source.take(all, is_last))? {
            Piece::Ready(piece, rest) => (piece, rest, true),
            Piece::Foreign(bytes, room) => {
                let rest = converted.write(room, |out| stream.source.convert(bytes, out))?;
                (converted.bytes(), rest, false)
            }
        };
        let is_due = match shield(|| stream.arrive(piece))? {
            Ok(is_due) => is_due,
            Err(fault) => {
                return stack.push_failure(Report { fault, text: b"", origin: stream.origin });
            }
        };
        if is_part {
            stack.push_part(bytes, piece)
        } else {
            stack.push_string(piece)
        }
        stack.push_string(bytes_of(&stream));
        stack.push_string(rest);
        stack.push_size(usize::from(!is_due));
        Ok(4)
    })
}

pub fn read<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (stream, whole) = (saved_stream(args)?, args.anchored(2)?);
    let (text, null) = (whole.bytes(), args.keep_field(stack, 3, c"null"));
    let mut batch = Batch::new(stream, text).ok_or(NOT_A_STREAM)?;
    let halt = args.with_builder(stack, |tape, stack| {
        let halt = fill_tape(tape, |tape| batch.fill(tape))?;
        json::build(
            args,
            stack,
            batch.tokens(tape.bytes()),
            Some(batch.count),
            &stream.options,
            null,
        )?;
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

//! `decode`, and the steps of `records`.
//!
//! Between steps a reader is sealed, so a step that fails changes nothing.

use bytemuck::{bytes_of, checked};

use super::columns::Columns;
use super::read_options::{StreamOptions, new_reader};
use super::rows::{RowMaker, Stop};
use crate::api::transcode::with_decoded;
use crate::error::{Error, Result};
use crate::formats::csv::{CsvReader, Record, count_separators};
use crate::host::{Args, Kept, Stack, shield};

/// A step of `records` ends after so many records or bytes, while they are still in the cache.
const STEP_RECORDS: usize = 20;
const STEP_BYTES: usize = 16 << 10;

/// The reader that is the first argument of a step.
fn saved_reader<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<CsvReader> {
    let saved = args.sealed(stack, 1, Kept::ReaderMetatable).unwrap_or_default();
    checked::try_pod_read_unaligned(saved).map_err(|_| Error::Type(1, "reader"))
}

fn push_reader<'a>(args: Args<'a>, stack: &mut Stack<'a>, reader: &CsvReader) {
    args.push_sealed(stack, Kept::ReaderMetatable, &[bytes_of(reader)]);
}

pub fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let source = args.anchored(1)?;
    let (bytes, (mut reader, columns)) = (source.bytes(), new_reader(args, stack, None)?);
    if let Err(fault) = shield(|| reader.admits(bytes, true))? {
        return stack.push_failure(fault);
    }
    with_decoded(args, stack, reader.transcoder, (source, true), |stack, transcoder, text| {
        reader.transcoder = transcoder;
        let (reader, text) = (&mut reader, text.bytes);
        args.with_builder(stack, |scratch, stack| {
            let mut rows = RowMaker { reader, text, columns, record: Record::default(), scratch };
            if let Stop::Fault(fault) = rows.push_records(args, stack, 0, |_, _| false)? {
                return stack.push_failure(fault);
            }
            if columns.names.is_none() {
                return Ok(1);
            }
            let names = args.new_table(stack);
            columns.list_keys(stack, rows.reader, names)?;
            Ok(2)
        })
    })
}

/// `(source, options)`: returns a new reader, the columns, the option `lines`, whether the
/// text is converted, and the names if they are asked for.
pub fn start<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let mut stream = StreamOptions::default();
    let (reader, columns) = new_reader(args, stack, Some(&mut stream))?;
    push_reader(args, stack, &reader);
    columns.push_saved(args, stack)?;
    match stream.lines {
        Some(lines) => stack.push_boolean(lines),
        None => stack.push_nil(),
    }
    stack.push_boolean(!reader.transcoder.passes_bytes());
    if !stream.names {
        return Ok(4);
    }
    let names = args.new_table(stack);
    columns.list_keys(stack, &reader, names).map(|()| 5)
}

/// `(reader, bytes, is_last)`: returns their text, the next reader, the bytes to bring again, and
/// how many more to gather before reading. Or `nil` and a message.
pub fn take<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (mut reader, whole) = (saved_reader(args, stack)?, args.anchored(2)?);
    let (bytes, is_last) = (whole.bytes(), args.get(3).is_true());
    match shield(|| reader.admits(bytes, is_last))? {
        Ok(true) => {}
        Ok(false) => {
            stack.push_string(b"");
            [1, 2].into_iter().for_each(|index| stack.push_value(args.get(index)));
            stack.push_size(1);
            return Ok(4);
        }
        Err(fault) => return stack.push_failure(fault),
    }
    with_decoded(args, stack, reader.transcoder, (whole, is_last), |stack, transcoder, text| {
        let (piece, left_over) = (text.bytes, text.left_over);
        reader.transcoder = transcoder;
        let wanted = match shield(|| reader.take(piece, left_over.len()))? {
            Ok(wanted) => wanted,
            Err(fault) => return stack.push_failure(fault),
        };
        text.push(stack);
        push_reader(args, stack, &reader);
        stack.push_part(whole, left_over);
        stack.push_size(wanted);
        Ok(4)
    })
}

/// `(reader, text, columns, names)`: returns some records, the next reader and, if the text has no
/// more, what is unread of it. Or `nil` and a message.
pub fn read<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (mut reader, whole) = (saved_reader(args, stack)?, args.anchored(2)?);
    let (text, offset) = (whole.bytes(), reader.offset());
    let unread = text.len().checked_sub(offset).ok_or(Error::Type(1, "reader"))?;
    let saved = args.optional(3, Args::table)?;
    let columns = saved.map_or(Columns::default(), |saved| Columns::restore(args, stack, saved));
    let (awaited_header, hid_first_column) = (reader.awaits_header(), reader.hides_first_column);
    args.with_builder(stack, |scratch, stack| {
        let (record, far, mut count) = (Record::default(), offset.saturating_add(STEP_BYTES), 0);
        let mut rows = RowMaker { reader: &mut reader, text, columns, record, scratch };
        let stop =
            rows.push_records(args, stack, STEP_RECORDS.min(unread / 8), |made, offset| {
                count = made;
                made == STEP_RECORDS || offset >= far
            })?;
        if let Some(saved) =
            saved.filter(|_| rows.columns.picks.is_some() != columns.picks.is_some())
        {
            rows.columns.save(stack, saved)?;
        }
        if let Some(names) = args.get(4).table()
            && (awaited_header || hid_first_column != reader.hides_first_column)
        {
            columns.list_keys(stack, &reader, names)?;
        }
        let unread = match stop {
            Stop::Fault(fault) if count == 0 => return stack.push_failure(fault),
            // The next step finds the fault again, once the records before it have been used.
            Stop::Fault(_) | Stop::Enough => None,
            Stop::Drained => Some(shield(|| reader.drop_read(text))?),
        };
        push_reader(args, stack, &reader);
        match unread {
            Some(unread) => stack.push_part(whole, unread),
            None => stack.push_nil(),
        }
        Ok(3)
    })
}

pub fn separators<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let chunk = args.string(1)?;
    stack.push_size(shield(|| count_separators(chunk))?);
    Ok(1)
}

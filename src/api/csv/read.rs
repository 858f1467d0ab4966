//! `decode`, and the steps of `records`.
//!
//! Between steps a reader is a Lua string, so a step that fails changes nothing.

use bytemuck::{bytes_of, checked};

use super::{OPTIONS, separator};
use crate::api::options;
use crate::api::push_failure;
use crate::error::{Error, Excerpt, Result};
use crate::formats::csv::{Cause, Encoding, Fault, Reader, Record, unescape};
use crate::host::{Args, Array, Builder, Stack, Table, shield};

/// A step of `records` ends after so many records or bytes, while they are still in the cache.
const STEP_RECORDS: usize = 20;
const STEP_BYTES: usize = 16 << 10;

fn new_reader<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<Reader> {
    let mut reader = Reader::default();
    options::read(args, stack, OPTIONS, |setting| {
        match setting.name {
            b"sep" => reader.set_separator(separator(setting)?),
            b"header" => reader.has_header = setting.flag()?,
            b"trim" => reader.trims = setting.flag()?,
            b"maxrecord" => reader.max_record = setting.limit()?,
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    Ok(reader)
}

/// The reader and its text, which are the first two arguments of a step.
fn saved_reader(args: Args<'_>) -> Result<(Reader, &[u8])> {
    let (reader, text) = (checked::try_pod_read_unaligned(args.string(1)?).ok(), args.string(2)?);
    let reader = reader.filter(|reader: &Reader| reader.offset() <= text.len());
    Ok((reader.ok_or(Error::Type(1, "reader"))?, text))
}

/// Appends as much of the bytes, which have no mark, as makes text. Returns the rest.
fn convert<'b>(
    reader: &mut Reader,
    bytes: &'b [u8],
    is_last: bool,
    out: &mut Builder,
) -> Result<&'b [u8]> {
    let rest = match reader.encoding {
        Encoding::Unknown | Encoding::Utf32 => bytes,
        Encoding::Bytes => out.extend(bytes).map(|()| b"")?,
        utf16 => out.write(Encoding::room_for(bytes.len()), |out| utf16.to_utf8(bytes, out))?,
    };
    reader.arrive(rest.len(), is_last);
    Ok(rest)
}

pub fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let bytes = args.string(1)?;
    let mut reader = new_reader(args, stack)?;
    let bytes = shield(|| reader.take_mark(bytes, true))?;
    if reader.encoding == Encoding::Bytes {
        reader.arrive(0, true);
        return decode_text(args, stack, reader, bytes);
    }
    args.with_builder(stack, |text, stack| {
        convert(&mut reader, bytes, true, text)?;
        decode_text(args, stack, reader, text.bytes())
    })
}

fn decode_text<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    reader: Reader,
    text: &[u8],
) -> Result<usize> {
    let columns = reader.has_header.then(|| args.new_table(stack));
    args.with_builder(stack, |scratch, stack| {
        let mut job = Job { reader, text, columns, record: Record::default(), scratch };
        let stop = job.push_records(args, stack, 0, |_, _| false)?;
        if let Stop::Fault(fault) = stop {
            return push_failure(args, stack, fault);
        }
        let Some(columns) = columns else { return Ok(1) };
        let (names, mut count) = (args.new_table(stack), 0);
        for index in 1..=columns.raw_len() {
            columns.push_raw(stack, index);
            if stack.top().is_true() {
                count += 1;
                names.set_raw(stack, count)?;
            } else {
                stack.pop();
            }
        }
        Ok(2)
    })
}

/// `(source, options)`: returns a new reader.
pub fn start<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let reader = new_reader(args, stack)?;
    stack.push_string(bytes_of(&reader));
    Ok(1)
}

/// `(reader, text, bytes, is_last)`: returns the next text and reader, and the bytes to feed again.
pub fn feed<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let ((mut reader, text), bytes) = (saved_reader(args)?, args.string(3)?);
    let is_last = args.get(4).is_true();
    let (unread, new) = shield(|| (reader.drop_read(text), reader.take_mark(bytes, is_last)))?;
    args.with_builder(stack, |out, stack| {
        let mut rest: &[u8] = b"";
        if reader.encoding == Encoding::Bytes && unread.is_empty() {
            reader.arrive(0, is_last);
            stack.push_part(args.anchored(3)?, new);
        } else {
            out.expect(unread.len() + new.len());
            out.extend(unread)?;
            rest = convert(&mut reader, new, is_last, out)?;
            stack.push_string(out.bytes());
        }
        stack.push_string(bytes_of(&reader));
        stack.push_string(rest);
        Ok(3)
    })
}

/// `(reader, text, columns)`: returns some records, the next reader, and how many bytes to feed
/// before the next step, which is `nil` at the end. Or `nil` and a message.
pub fn read<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (reader, text) = saved_reader(args)?;
    let columns = Some(args.table(3)?).filter(|_| reader.has_header);
    args.with_builder(stack, |scratch, stack| {
        let mut job = Job { reader, text, columns, record: Record::default(), scratch };
        let (far, mut count) = (reader.offset().saturating_add(STEP_BYTES), 0);
        let capacity = STEP_RECORDS.min(text.len().saturating_sub(reader.offset()) / 8);
        let stop = job.push_records(args, stack, capacity, |made, offset| {
            count = made;
            made == STEP_RECORDS || offset >= far
        })?;
        let wanted = match stop {
            Stop::Fault(fault) if count == 0 => return push_failure(args, stack, fault),
            // The next step finds the fault again, once the records before it have been used.
            Stop::Fault(_) | Stop::Enough => Some(0),
            Stop::Drained => job.reader.wanted(text),
        };
        stack.push_string(bytes_of(&job.reader));
        match wanted {
            Some(wanted) => stack.push_size(wanted),
            None => stack.push_nil(),
        }
        Ok(3)
    })
}

enum Stop {
    Enough,
    /// The text has no more whole records.
    Drained,
    Fault(Fault),
}

struct Job<'a, 'j, 'b> {
    reader: Reader,
    text: &'j [u8],
    /// The name of each column, or `false`.
    columns: Option<Table<'a>>,
    record: Record,
    scratch: &'j mut Builder<'b>,
}

impl<'a> Job<'a, '_, '_> {
    /// Pushes an array of records. `is_enough` gets their number and the offset after each one.
    #[inline(always)]
    fn push_records(
        &mut self,
        args: Args<'a>,
        stack: &mut Stack<'a>,
        capacity: usize,
        mut is_enough: impl FnMut(usize, usize) -> bool,
    ) -> Result<Stop> {
        let early = match self.columns {
            Some(columns) if self.reader.awaits_header() => {
                self.read_header(args, stack, columns)?
            }
            _ => None,
        };
        let mut records = stack.push_array(capacity);
        if let Some(stop) = early {
            return Ok(stop);
        }
        loop {
            if let Some(stop) = self.next()? {
                return Ok(stop);
            } else if let Some(cause) = self.append_to(&mut records)? {
                return self.reject(cause);
            } else if is_enough(records.count(), self.reader.offset()) {
                return Ok(Stop::Enough);
            }
        }
    }

    /// Scans a record, or tells why there is none.
    #[inline(always)]
    fn next(&mut self) -> Result<Option<Stop>> {
        let (reader, text, record) = (&mut self.reader, self.text, &mut self.record);
        Ok(match shield(|| reader.next(text, record))? {
            Ok(true) => None,
            Ok(false) => Some(Stop::Drained),
            Err(fault) => Some(Stop::Fault(fault)),
        })
    }

    #[cold]
    fn reject(&mut self, cause: Cause) -> Result<Stop> {
        let (reader, text, record) = (&mut self.reader, self.text, &self.record);
        shield(|| Stop::Fault(reader.reject(text, record, cause)))
    }

    /// Visits the record's values with their positions, until one is refused.
    #[inline(always)]
    fn values(
        &mut self,
        mut visit: impl FnMut(usize, &[u8]) -> Result<Option<Cause>>,
    ) -> Result<Option<Cause>> {
        let (text, record, mut position) = (self.text, &mut self.record, 0);
        loop {
            for field in record.batch() {
                let mut value = field.span.of(text);
                if field.needs_unescaping() {
                    self.scratch.clear();
                    self.scratch.write(value.len(), |out| unescape(value, out))?;
                    value = self.scratch.bytes();
                }
                position += 1;
                if let Some(cause) = visit(position, value)? {
                    return Ok(Some(cause));
                }
            }
            if !record.has_more() {
                return Ok(None);
            }
            shield(|| record.advance(text))?;
        }
    }

    #[inline(always)]
    fn append_to(&mut self, records: &mut Array) -> Result<Option<Cause>> {
        let count = self.record.count;
        let Some(columns) = self.columns else {
            return records.append_row(
                (count, 0),
                #[inline(always)]
                |row| {
                    self.values(
                        #[inline(always)]
                        |position, value| {
                            row.set_item(position, value);
                            Ok(None)
                        },
                    )
                },
            );
        };
        records.append_row((0, count.min(columns.raw_len())), |row| {
            self.values(|position, value| {
                let is_named = row.set_named(columns, position, value);
                Ok((!is_named && !value.is_empty()).then_some(Cause::NoName(position)))
            })
        })
    }

    #[cold]
    fn read_header(
        &mut self,
        args: Args<'a>,
        stack: &mut Stack<'a>,
        columns: Table<'a>,
    ) -> Result<Option<Stop>> {
        if let Some(stop) = self.next()? {
            return Ok(Some(stop));
        }
        let seen = args.new_table(stack);
        let repeated = self.values(|position, name| {
            match name {
                [] => stack.push_boolean(false),
                _ if seen.insert(stack, name) => stack.push_string(name),
                _ => return Ok(Some(Cause::RepeatedName(Excerpt::new(name)))),
            }
            columns.set_raw(stack, position).map(|()| None)
        })?;
        repeated.map(|cause| self.reject(cause)).transpose()
    }
}

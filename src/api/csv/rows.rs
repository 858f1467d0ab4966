//! Making Lua tables of records.

use crate::error::{Excerpt, Result};
use crate::formats::csv::{Cause, CsvReader, Fault, Record};
use crate::host::{Args, Array, Builder, Stack, Table, shield};

/// Copies the names of the columns, which are those that are not `false`, to an array.
pub fn list_names<'a>(
    stack: &mut Stack<'a>,
    reader: &CsvReader,
    columns: Table<'a>,
    names: Table<'a>,
) -> Result<()> {
    let mut count = 0;
    for index in 1 + usize::from(reader.hides_first_column)..=columns.raw_len() {
        columns.push_raw(stack, index);
        if stack.top().is_true() {
            count += 1;
            names.set_raw(stack, count)?;
        } else {
            stack.pop();
        }
    }
    Ok(())
}

pub enum Stop {
    Enough,
    /// The text has no more whole records.
    Drained,
    Fault(Fault),
}

pub struct RowMaker<'a, 'j, 'b> {
    pub reader: &'j mut CsvReader,
    pub text: &'j [u8],
    /// The name of each column, or `false`.
    pub columns: Option<Table<'a>>,
    pub record: Record,
    pub scratch: &'j mut Builder<'b>,
}

impl<'a> RowMaker<'a, '_, '_> {
    /// Pushes an array of records. `is_enough` gets their number and the offset after each one.
    #[inline(always)]
    pub fn push_records(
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
        if let Some(stop) = early {
            stack.push_table(0);
            return Ok(stop);
        }
        let mut records = stack.push_array(capacity);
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
        let (reader, text, record) = (&mut *self.reader, self.text, &mut self.record);
        Ok(match shield(|| reader.next(text, record))? {
            Ok(true) => None,
            Ok(false) => Some(Stop::Drained),
            Err(fault) => Some(Stop::Fault(fault)),
        })
    }

    #[cold]
    fn reject(&mut self, cause: Cause) -> Result<Stop> {
        let (reader, text, record) = (&mut *self.reader, self.text, &self.record);
        shield(|| Stop::Fault(reader.reject(text, record, cause)))
    }

    /// Visits the record's values with their positions, until one is refused.
    #[inline(always)]
    fn values(
        &mut self,
        mut visit: impl FnMut(usize, &[u8]) -> Result<Option<Cause>>,
    ) -> Result<Option<Cause>> {
        let (text, record, mut position) = (self.text, &mut self.record, 0);
        let syntax = record.syntax;
        loop {
            for field in record.batch() {
                let mut value = field.span.of(text);
                if field.needs_unescaping() {
                    self.scratch.clear();
                    self.scratch.write(value.len(), |out| syntax.unescape(value, out))?;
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
        let mut hides_first = self.reader.hides_first_column;
        let refusal = records.append_row((0, count.min(columns.raw_len())), |row| {
            self.values(|position, value| {
                if hides_first && position == 1 {
                    hides_first = value.is_empty();
                    if hides_first {
                        return Ok(None);
                    }
                }
                let is_named = row.set_named(columns, position, value);
                Ok((!is_named && !value.is_empty()).then_some(Cause::NoName(position)))
            })
        });
        self.reader.hides_first_column = hides_first;
        refusal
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
        let (seen, mut last_name, mut first_gap) = (args.new_table(stack), 0, usize::MAX);
        let mut lacks_first = false;
        let repeated = self.values(|position, name| {
            match name {
                [] => stack.push_boolean(false),
                _ if seen.insert(stack, name) => stack.push_string(name),
                _ => return Ok(Some(Cause::RepeatedName(Excerpt::new(name)))),
            }
            match (name, position) {
                ([], 1) => lacks_first = true,
                ([], _) => first_gap = first_gap.min(position),
                _ => last_name = position,
            }
            columns.set_raw(stack, position).map(|()| None)
        })?;
        // So pandas and R write the column of their row names.
        if lacks_first && first_gap > last_name {
            stack.push_string(b"");
            columns.set_raw(stack, 1)?;
            self.reader.hides_first_column = true;
        }
        repeated.map(|cause| self.reject(cause)).transpose()
    }
}

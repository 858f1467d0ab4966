//! Making Lua tables of records.

use super::columns::{Columns, Pick};
use crate::error::{Excerpt, Result};
use crate::formats::csv::{Cause, CsvReader, Fault, Record};
use crate::host::{Args, Array, Builder, Stack, Table, Value, shield};

pub enum Stop {
    Enough,
    /// The text has no more whole records.
    Drained,
    Fault(Fault),
}

pub struct RowMaker<'a, 'j, 'b> {
    pub reader: &'j mut CsvReader,
    pub text: &'j [u8],
    pub columns: Columns<'a>,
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
        if let Some(stop) = self.settle_columns(args, stack)? {
            stack.push_table(0);
            return Ok(stop);
        }
        let picks = self.columns.picks.and_then(Value::string);
        let mut records = stack.push_array(capacity);
        loop {
            if let Some(stop) = self.next()? {
                return Ok(stop);
            } else if let Some(cause) = self.append_to(&mut records, picks)? {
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

    /// Visits those of the picked values that the record has, until one is refused.
    #[inline(always)]
    fn values(
        &mut self,
        picks: impl Iterator<Item = Pick>,
        mut visit: impl FnMut(Pick, &[u8]) -> Result<Option<Cause>>,
    ) -> Result<Option<Cause>> {
        let (text, record) = (self.text, &mut self.record);
        let syntax = record.syntax;
        let (mut start, mut batch) = (record.batch_start(), record.batch());
        for pick in picks {
            let field = loop {
                if let Some(field) = batch.get(pick.position.wrapping_sub(start)) {
                    break field;
                } else if !record.has_more() {
                    return Ok(None);
                }
                shield(|| record.advance(text))?;
                (start, batch) = (record.batch_start(), record.batch());
            };
            let mut value = field.span.of(text);
            if field.needs_unescaping() {
                self.scratch.clear();
                self.scratch.write(value.len(), |out| syntax.unescape(value, out))?;
                value = self.scratch.bytes();
            }
            if let Some(cause) = visit(pick, value)? {
                return Ok(Some(cause));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn append_to(&mut self, records: &mut Array, picks: Option<&[u8]>) -> Result<Option<Cause>> {
        let count = self.record.count;
        match (self.columns.names, picks.map(Pick::list)) {
            (None, None) => self.append_array(records, count, Pick::range(1, count)),
            (None, Some(picks)) => self.append_array(records, picks.len(), picks),
            (Some(names), None) => {
                self.append_keyed(records, names, names.raw_len(), Pick::range(1, count))
            }
            (Some(names), Some(picks)) => {
                let (size, nameless) = (picks.len(), Pick::range(names.raw_len() + 1, count));
                self.append_keyed(records, names, size, picks.chain(nameless))
            }
        }
    }

    #[inline(always)]
    fn append_array(
        &mut self,
        records: &mut Array,
        size: usize,
        picks: impl Iterator<Item = Pick>,
    ) -> Result<Option<Cause>> {
        records.append_row(
            (size.min(self.record.count), 0),
            #[inline(always)]
            |row| {
                self.values(
                    picks,
                    #[inline(always)]
                    |pick, value| {
                        row.set_item(pick.index, value);
                        Ok(None)
                    },
                )
            },
        )
    }

    #[inline(always)]
    fn append_keyed(
        &mut self,
        records: &mut Array,
        names: Table,
        size: usize,
        picks: impl Iterator<Item = Pick>,
    ) -> Result<Option<Cause>> {
        let mut hides_first = self.reader.hides_first_column;
        let refusal = records.append_row((0, size.min(self.record.count)), |row| {
            self.values(picks, |Pick { position, .. }, value| {
                if hides_first && position == 1 {
                    hides_first = value.is_empty();
                    if hides_first {
                        return Ok(None);
                    }
                }
                let is_named = row.set_named(names, position, value);
                Ok((!is_named && !value.is_empty()).then_some(Cause::NoName(position)))
            })
        });
        self.reader.hides_first_column = hides_first;
        refusal
    }

    /// Reads the header and finds the wanted columns, unless that is done, or tells why it cannot.
    #[inline(always)]
    fn settle_columns(&mut self, args: Args<'a>, stack: &mut Stack<'a>) -> Result<Option<Stop>> {
        let header = self.columns.names.filter(|_| self.reader.awaits_header());
        if let Some(names) = header
            && let Some(stop) = self.read_header(args, stack, names)?
        {
            return Ok(Some(stop));
        }
        let (Some(wanted), None) = (self.columns.wanted, self.columns.picks) else {
            return Ok(None);
        };
        match self.columns.pick(args, stack, wanted, self.scratch)? {
            Some(cause) if header.is_some() => self.reject(cause).map(Some),
            missing => Ok(missing.map(|cause| Stop::Fault(Fault { line: 1, cause }))),
        }
    }

    #[cold]
    fn read_header(
        &mut self,
        args: Args<'a>,
        stack: &mut Stack<'a>,
        names: Table<'a>,
    ) -> Result<Option<Stop>> {
        if let Some(stop) = self.next()? {
            return Ok(Some(stop));
        }
        let (seen, mut last_name, mut first_gap) = (args.new_table(stack), 0, usize::MAX);
        let mut lacks_first = false;
        let repeated =
            self.values(Pick::range(1, self.record.count), |Pick { position, .. }, name| {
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
                names.set_raw(stack, position).map(|()| None)
            })?;
        // So pandas and R write the column of their row names.
        if lacks_first && first_gap > last_name {
            stack.push_string(b"");
            names.set_raw(stack, 1)?;
            self.reader.hides_first_column = true;
        }
        repeated.map(|cause| self.reject(cause)).transpose()
    }
}

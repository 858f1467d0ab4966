//! `encode`.

use super::OPTIONS;
use super::write_options::{BAD_HEADER, WriteOptions};
use crate::api::charset;
use crate::api::scalar::with_text;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::charset::{Encoder, Unwritable};
use crate::formats::csv::count_line_ends;
use crate::formats::csv::read_back::{REMEDIES, Remedy, Written};
use crate::formats::csv::write::{Style, room_for};
use crate::host::{Args, Builder, Kind, Stack, Table, Value, Walk, shield};

pub fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let records = args.table(1)?;
    let options = WriteOptions::read(args, stack)?;
    let WriteOptions { style, names, .. } = options;
    args.with_builder(stack, |out, stack| {
        let (walk, mut writer) =
            (&mut args.walk(stack), Writer { style, written: Written::default(), out });
        if let Some(names) = names {
            args.guard_callbacks()?;
            writer.array(walk, names, |_| Error::argument(OPTIONS, BAD_HEADER))?;
            if !options.writes_names {
                writer.out.clear();
            }
        }
        let count = walk.extent(records);
        if count == 0 {
            walk.pairs(records, |_, _, _| Err(Error::argument(1, "array of records expected")))?;
        }
        for number in 1..=count {
            walk.item(records, number, |walk, record| writer.record(walk, record, names, number))?;
        }
        let (written, text) = (writer.written, out.bytes());
        if shield(|| written.reads_back(text, style.separator))? {
            return push_text(args, stack, text, &options);
        }
        args.with_builder(stack, |mended, stack| {
            mend(text, written, style, mended)?;
            push_text(args, stack, mended.bytes(), &options)
        })
    })
}

/// Writes the text again, with the mildest remedy that makes it read back.
#[cold]
fn mend(text: &[u8], written: Written, style: Style, out: &mut Builder) -> Result<()> {
    let Style { separator, newline, .. } = style;
    let room = shield(|| Remedy::room_for(text, separator))?;
    for remedy in REMEDIES {
        out.clear();
        let is_mended = out.write(room, |out| {
            remedy.apply(text, separator, newline, out);
            written.reads_back(out.written(), separator)
        })?;
        if is_mended {
            break;
        }
    }
    Ok(())
}

#[derive(thiserror::Error, Debug)]
#[error("line {0}: {1} (see the options 'charset' and 'invalid')")]
struct UnwritableLine(u64, Unwritable);

fn push_text<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: &[u8],
    options: &WriteOptions,
) -> Result<usize> {
    if options.style.charset.is_none() && options.mark.is_empty() {
        stack.push_string(text);
        return Ok(1);
    }
    args.with_builder(stack, |out, stack| {
        out.expect(text.len());
        out.extend(options.mark)?;
        if let Some(charset) = options.style.charset {
            let replaces = options.replaces_invalid;
            let mut encoder = shield(|| Encoder::new(charset, text, replaces))?;
            if let Some(fault) = charset::append_encoded(&mut encoder, out)? {
                let before = text.get(..encoder.offset()).unwrap_or_default();
                let line = shield(|| count_line_ends(before))? + 1;
                return stack.push_failure(UnwritableLine(line, fault));
            }
        } else {
            out.extend(text)?;
        }
        stack.push_string(out.bytes());
        Ok(1)
    })
}

struct Writer<'w, 'b> {
    style: Style,
    written: Written,
    out: &'w mut Builder<'b>,
}

impl Writer<'_, '_> {
    fn record(
        &mut self,
        walk: &mut Walk,
        record: Value,
        names: Option<Table>,
        number: usize,
    ) -> Result<()> {
        let record = record.table().ok_or(bad_record(number, "is not a table"))?;
        let Some(names) = names else {
            let bad_field = |index| Error::Argument(1, Problem::BadField(number, index));
            if self.array(walk, record, bad_field)? == 0 {
                let has_keys = bad_record(number, "has keys: set the option 'header'");
                walk.pairs(record, |_, _, _| Err(has_keys))?;
            }
            return Ok(());
        };
        let start = self.out.bytes().len();
        if !self.columns::<true>(walk, record, names, number)?
            && is_array(walk, record, names, number)?
        {
            self.out.truncate(start);
            self.columns::<false>(walk, record, names, number)?;
        }
        self.out.extend(self.style.newline)
    }

    /// Writes a field for each name: the record's value of that name, or else at that position.
    /// Tells whether it had any.
    #[inline(always)]
    fn columns<const BY_NAME: bool>(
        &mut self,
        walk: &mut Walk,
        record: Table,
        names: Table,
        number: usize,
    ) -> Result<bool> {
        let (count, mut has_any) = (names.raw_len(), false);
        for index in 1..=count {
            let write = |_: &mut Walk, value: Value| {
                if value.kind() == Kind::Nil {
                    return self.text(b"", false, (index, count)).map(Some);
                }
                has_any = true;
                self.field(value, (index, count))
            };
            let written = match BY_NAME {
                true => walk.named(record, (names, index), write)?,
                false => walk.item(record, index, write)?,
            };
            if written.is_none() {
                let excerpt = |name: &[u8]| Ok(Excerpt::new(name));
                let name = walk.item(names, index, |_, name| with_text(name, excerpt))?;
                let by_position = Problem::BadField(number, index);
                let problem = name.map_or(by_position, |name| Problem::BadColumn(number, name));
                return Err(Error::Argument(1, problem));
            }
        }
        Ok(has_any)
    }

    /// Gives the number of fields.
    fn array(
        &mut self,
        walk: &mut Walk,
        fields: Table,
        bad: impl Fn(usize) -> Error,
    ) -> Result<usize> {
        let count = walk.extent(fields);
        self.written.add_record(count);
        for index in 1..=count {
            let written = walk.item(fields, index, |_, value| self.field(value, (index, count)))?;
            written.ok_or_else(|| bad(index))?;
        }
        self.out.extend(self.style.newline).map(|()| count)
    }

    /// Gives `None` for a value that cannot be a field.
    #[inline(always)]
    fn field(&mut self, value: Value, place: (usize, usize)) -> Result<Option<()>> {
        match value.kind() {
            Kind::Boolean => {
                let text: &[u8] = if value.is_true() { b"true" } else { b"false" };
                self.text(text, false, place).map(Some)
            }
            Kind::Other if value.is_null_pointer() => self.text(b"", false, place).map(Some),
            kind => with_text(value, |text| self.text(text, kind == Kind::String, place)),
        }
    }

    fn text(&mut self, text: &[u8], is_string: bool, (index, count): (usize, usize)) -> Result<()> {
        let (style, is_first) = (self.style, self.out.bytes().is_empty());
        self.written.may_have_dittos |= style.may_look_like_dittos(text);
        self.out.write(shield(|| room_for(text))?, |out| {
            if index > 1 {
                out.push(style.separator);
            }
            let must_quote = index == 1 && style.misleads(text, count == 1, is_first);
            style.write_field(text, is_string && style.must_defuse(text), must_quote, out);
        })
    }
}

fn bad_record(number: usize, problem: &'static str) -> Error {
    Error::Argument(1, Problem::BadRecord(number, problem))
}

/// Whether a record that has none of the names has its fields by position.
fn is_array(walk: &mut Walk, record: Table, names: Table, number: usize) -> Result<bool> {
    let (count, mut has_items) = (names.raw_len(), false);
    walk.pairs(record, |_, key, _| {
        let position = (key.kind() == Kind::Number).then(|| key.whole_number()).flatten();
        has_items |= position >= Some(1);
        match position > Some(count as i64) {
            true => Err(bad_record(number, "has more fields than the header has names")),
            false => Ok(()),
        }
    })?;
    // A number in the header picks the item at that index, so which is meant is unclear.
    let is_number = |index| walk.item(names, index, |_, name| name.kind() == Kind::Number);
    if has_items && (1..=count).any(is_number) {
        return Err(bad_record(number, "is an array, but the option 'header' holds numbers"));
    }
    Ok(has_items)
}

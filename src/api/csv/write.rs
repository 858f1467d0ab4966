//! `encode`, and the text of `b:putcsv`.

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
    let options = WriteOptions::read(args, stack, 2)?;
    let WriteOptions { style, names, .. } = options;
    args.with_builder(stack, |out, stack| {
        let (walk, mut writer) = (&mut args.walk(stack), Writer::new(style, 1, out));
        if let Some(names) = names {
            args.guard_callbacks()?;
            writer.header(walk, names, options.writes_names)?;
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
            mend(text, written, style, &REMEDIES, mended)?;
            push_text(args, stack, mended.bytes(), &options)
        })
    })
}

/// Writes the record that is an argument into an empty builder, by the options after it. Only one
/// that `starts_text` gets the quotes that guide the reader's guesses.
pub fn write_record<'a>(
    args: Args<'a>,
    argument: usize,
    starts_text: bool,
    out: &mut Builder,
    stack: &mut Stack<'a>,
) -> Result<()> {
    let record = args.table(argument)?;
    let options = WriteOptions::read(args, stack, argument + 1)?;
    let WriteOptions { style, names, .. } = options;
    let (walk, mut writer) =
        (&mut args.walk(stack), Writer { starts_text, ..Writer::new(style, argument, out) });
    if let Some(names) = names {
        args.guard_callbacks()?;
        writer.header(walk, names, false)?;
    }
    writer.record(walk, record.value(), names, 1)?;
    let (written, text) = (writer.written, out.bytes());
    if starts_text && !shield(|| written.reads_back(text, style.separator))? {
        let [quoting @ .., _names_separator] = REMEDIES;
        rewrite(args, stack, out, |text, out| mend(text, written, style, &quoting, out))?;
    }
    if let Some(charset) = style.charset {
        let convert = |text: &[u8], out: &mut Builder| {
            let mut encoder = shield(|| Encoder::new(charset, text, options.replaces_invalid))?;
            charset::append_encoded(&mut encoder, out)
        };
        if let Some(fault) = rewrite(args, stack, out, convert)? {
            return Err(stack.error(Refused(fault)));
        }
    }
    Ok(())
}

/// Replaces the text in a builder by what `write` makes of it.
fn rewrite<'a, R>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    out: &mut Builder,
    write: impl FnOnce(&[u8], &mut Builder) -> Result<R>,
) -> Result<R> {
    args.with_builder(stack, |copy, _| {
        copy.extend(out.bytes())?;
        out.clear();
        write(copy.bytes(), out)
    })
}

/// Writes the text again, with the first of the remedies that makes it read back, or else the last.
#[cold]
fn mend(
    text: &[u8],
    written: Written,
    style: Style,
    remedies: &[Remedy],
    out: &mut Builder,
) -> Result<()> {
    let Style { separator, newline, .. } = style;
    let room = shield(|| Remedy::room_for(text, separator))?;
    for remedy in remedies {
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
#[error("{0} (see the options 'charset' and 'invalid')")]
struct Refused(Unwritable);

#[derive(thiserror::Error, Debug)]
#[error("line {0}: {1}")]
struct RefusedLine(u64, Refused);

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
                return stack.push_failure(RefusedLine(line, Refused(fault)));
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
    /// The one that holds the records. The options follow it.
    argument: usize,
    /// Whether nothing comes before `out`.
    starts_text: bool,
    written: Written,
    out: &'w mut Builder<'b>,
}

impl<'w, 'b> Writer<'w, 'b> {
    fn new(style: Style, argument: usize, out: &'w mut Builder<'b>) -> Self {
        Self { style, argument, starts_text: true, written: Written::default(), out }
    }

    fn header(&mut self, walk: &mut Walk, names: Table, is_written: bool) -> Result<()> {
        let bad_header = Error::argument(self.argument + 1, BAD_HEADER);
        if is_written {
            return self.array(walk, names, |_| bad_header).map(drop);
        }
        let count = walk.extent(names);
        self.written.add_record(count);
        let are_fields = (1..=count).all(|index| walk.item(names, index, |_, name| is_field(name)));
        if are_fields { Ok(()) } else { Err(bad_header) }
    }

    fn record(
        &mut self,
        walk: &mut Walk,
        record: Value,
        names: Option<Table>,
        number: usize,
    ) -> Result<()> {
        let argument = self.argument;
        let bad_record = |problem| Error::Argument(argument, Problem::BadRecord(number, problem));
        let record = record.table().ok_or(bad_record("is not a table"))?;
        let Some(names) = names else {
            let bad_field = |index| Error::Argument(argument, Problem::BadField(number, index));
            if self.array(walk, record, bad_field)? == 0 {
                let has_keys = bad_record("has keys: set the option 'header'");
                walk.pairs(record, |_, _, _| Err(has_keys))?;
            }
            return Ok(());
        };
        let start = self.out.bytes().len();
        if !self.columns::<true>(walk, record, names, number)?
            && is_array(walk, record, names, bad_record)?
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
                return Err(Error::Argument(self.argument, problem));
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
        let (style, is_first) = (self.style, self.out.bytes().is_empty() && self.starts_text);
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

fn is_field(value: Value) -> bool {
    matches!(value.kind(), Kind::String | Kind::Number | Kind::Boolean) || value.is_null_pointer()
}

/// Whether a record that has none of the names has its fields by position.
fn is_array(
    walk: &mut Walk,
    record: Table,
    names: Table,
    bad_record: impl Fn(&'static str) -> Error,
) -> Result<bool> {
    let (count, mut has_items) = (names.raw_len(), false);
    walk.pairs(record, |_, key, _| {
        let position = (key.kind() == Kind::Number).then(|| key.whole_number()).flatten();
        has_items |= position >= Some(1);
        match position > Some(count as i64) {
            true => Err(bad_record("has more fields than the header has names")),
            false => Ok(()),
        }
    })?;
    // A number in the header picks the item at that index, so which is meant is unclear.
    let is_number = |index| walk.item(names, index, |_, name| name.kind() == Kind::Number);
    if has_items && (1..=count).any(is_number) {
        return Err(bad_record("is an array, but the option 'header' holds numbers"));
    }
    Ok(has_items)
}

//! `encode`.

use super::{OPTIONS, separator};
use crate::api::options;
use crate::api::scalar::with_text;
use crate::error::{Error, Problem, Result};
use crate::formats::csv::write::{Style, room_for};
use crate::host::{Args, Builder, Kind, Stack, Table, Value, Walk, shield};

const BAD_HEADER: &str = "option 'header' must be an array of names";

pub fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let records = args.table(1)?;
    let (style, names) = read_options(args, stack)?;
    args.push_built(stack, |out, stack| {
        let (walk, mut writer) = (&mut args.walk(stack), Writer { style, out });
        if let Some(names) = names {
            args.guard_callbacks()?;
            writer.array(walk, names, |_| Error::argument(OPTIONS, BAD_HEADER))?;
        }
        let count = walk.extent(records);
        if count == 0 {
            walk.pairs(records, |_, _, _| Err(Error::argument(1, "array of records expected")))?;
        }
        for number in 1..=count {
            walk.item(records, number, |walk, record| writer.record(walk, record, names, number))?;
        }
        Ok(())
    })?;
    Ok(1)
}

fn read_options<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<(Style, Option<Table<'a>>)> {
    let (mut style, mut has_header) = (Style::default(), false);
    options::read(args, stack, OPTIONS, |setting| {
        match setting.name {
            b"sep" => style.separator = separator(setting)?,
            b"header" => has_header = setting.value.is_true(),
            b"formulas" => style.allows_formulas = setting.flag()?,
            b"newline" => {
                let given = setting.value.string();
                let known =
                    [&b"\r\n"[..], b"\n", b"\r"].into_iter().find(|&end| given == Some(end));
                style.newline =
                    known.ok_or(setting.invalid("option 'newline' must be a line end"))?;
            }
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    if !has_header {
        return Ok((style, None));
    }
    let names = args.inner_table(stack, args.table(OPTIONS)?, b"header");
    let names = names.filter(|names| names.raw_len() > 0);
    Ok((style, Some(names.ok_or(Error::argument(OPTIONS, BAD_HEADER))?)))
}

struct Writer<'w, 'b> {
    style: Style,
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
        let bad_record = |problem| Error::Argument(1, Problem::BadRecord(number, problem));
        let bad_field = |index| Error::Argument(1, Problem::BadField(number, index));
        let record = record.table().ok_or(bad_record("is not a table"))?;
        let Some(names) = names else {
            if self.array(walk, record, bad_field)? == 0 {
                walk.pairs(record, |_, _, _| Err(bad_record("has keys: set the option 'header'")))?;
            }
            return Ok(());
        };
        let (count, mut is_blank) = (names.raw_len(), true);
        for index in 1..=count {
            walk.named(record, (names, index), |_, value| {
                if value.kind() == Kind::Nil {
                    return self.text(b"", false, (index, count));
                }
                is_blank = false;
                self.field(value, (index, count))?.ok_or_else(|| bad_field(index))
            })?;
        }
        if is_blank && record.raw_len() > 0 {
            return Err(bad_record("is an array, but the option 'header' is set"));
        }
        self.out.extend(self.style.newline)
    }

    /// Gives the number of fields.
    fn array(
        &mut self,
        walk: &mut Walk,
        fields: Table,
        bad: impl Fn(usize) -> Error,
    ) -> Result<usize> {
        let count = walk.extent(fields);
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
            kind => with_text(value, |text| self.text(text, kind == Kind::String, place)),
        }
    }

    fn text(&mut self, text: &[u8], is_string: bool, (index, count): (usize, usize)) -> Result<()> {
        let (style, is_first) = (self.style, self.out.bytes().is_empty() && index == 1);
        self.out.write(shield(|| room_for(text))?, |out| {
            if index > 1 {
                out.push(style.separator);
            }
            // An empty line would be passed over.
            let must_quote = count == 1 && text.is_empty()
                || is_first && style.misleads_at_start(text, count == 1);
            style.write_field(text, is_string && style.must_defuse(text), must_quote, out);
        })
    }
}

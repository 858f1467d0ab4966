//! `encode`.

use super::{OPTIONS, WIDE_SEPARATOR, charset_label, separator};
use crate::api::scalar::with_text;
use crate::api::{charset, options};
use crate::error::{Error, Problem, Result};
use crate::formats::charset::{Charset, Encoder, Unwritable};
use crate::formats::csv::read_back::{REMEDIES, Remedy, Written};
use crate::formats::csv::write::{Style, room_for};
use crate::formats::csv::{count_line_ends, is_comment};
use crate::host::{Args, Builder, Kind, Stack, Table, Value, Walk, shield};

const BAD_HEADER: &str = "option 'header' must be an array of names";

struct WriteOptions<'a> {
    style: Style,
    names: Option<Table<'a>>,
    charset: Option<Charset>,
    mark: &'static [u8],
}

pub fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let records = args.table(1)?;
    let options = read_options(args, stack)?;
    let WriteOptions { style, names, .. } = options;
    args.with_builder(stack, |out, stack| {
        let (written, has_header) = (Written::default(), names.is_some());
        let (walk, mut writer) =
            (&mut args.walk(stack), Writer { style, has_header, written, out });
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
#[error("line {0}: {1} (see the option 'charset')")]
struct UnwritableLine(u64, Unwritable);

fn push_text<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: &[u8],
    options: &WriteOptions,
) -> Result<usize> {
    if options.charset.is_none() && options.mark.is_empty() {
        stack.push_string(text);
        return Ok(1);
    }
    args.with_builder(stack, |out, stack| {
        out.expect(text.len());
        out.extend(options.mark)?;
        if let Some(charset) = options.charset {
            let mut encoder = shield(|| Encoder::new(charset, text, false))?;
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

fn read_options<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<WriteOptions<'a>> {
    let (mut style, mut has_header) = (Style::default(), false);
    let (mut charset, mut wants_mark) = (None, None);
    options::read(args, stack, OPTIONS, |setting| {
        match setting.name {
            b"sep" => style.separator = separator(setting)?,
            b"header" => has_header = setting.value.is_true(),
            b"formulas" => style.allows_formulas = setting.flag()?,
            b"charset" => charset = Some(charset::named(charset_label(setting)?, OPTIONS)?),
            b"bom" => wants_mark = Some(setting.flag()?),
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
    if charset.is_some() && !style.separator.is_ascii() {
        return Err(Error::argument(OPTIONS, WIDE_SEPARATOR));
    } else if charset == Some(Charset::REPLACEMENT) {
        return Err(Error::argument(OPTIONS, charset::DECLINED));
    }
    let wants_mark = wants_mark.unwrap_or(charset.is_some_and(Charset::is_utf16));
    let mark = charset::mark(charset.unwrap_or(Charset::UTF_8), wants_mark, OPTIONS)?;
    let mut names = None;
    if has_header {
        let given = args.keep_field(stack, OPTIONS, c"header").and_then(Value::table);
        let given = given.filter(|names| names.raw_len() > 0);
        names = Some(given.ok_or(Error::argument(OPTIONS, BAD_HEADER))?);
    }
    Ok(WriteOptions { style, names, charset, mark })
}

struct Writer<'w, 'b> {
    style: Style,
    has_header: bool,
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
            kind => with_text(value, |text| self.text(text, kind == Kind::String, place)),
        }
    }

    fn text(&mut self, text: &[u8], is_string: bool, (index, count): (usize, usize)) -> Result<()> {
        let (style, is_first) = (self.style, self.out.bytes().is_empty() && index == 1);
        // With a header, the reader would doubt that such a line is a record.
        let seems_comment =
            index == 1 && self.has_header && text.len() > 1 && is_comment(text, style.separator);
        self.written.may_have_dittos |= style.may_look_like_dittos(text);
        self.out.write(shield(|| room_for(text))?, |out| {
            if index > 1 {
                out.push(style.separator);
            }
            let must_quote = seems_comment
                || count == 1 && Style::vanishes_alone(text)
                || is_first && style.misleads_at_start(text, count == 1);
            style.write_field(text, is_string && style.must_defuse(text), must_quote, out);
        })
    }
}

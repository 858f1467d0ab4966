//! The options of `decode` and `records`.

use std::ffi::CStr;

use super::columns::Columns;
use super::{NAMES_NEED_HEADER, charset_label, check_charset, separator};
use crate::api::charset;
use crate::api::options::{self, Setting};
use crate::error::{Error, Result};
use crate::formats::charset::{Charset, Transcoder};
use crate::formats::csv::{CommentPrefix, CsvReader, Header, Quotes, Settings};
use crate::host::{Args, Kind, Stack, Table, Value, Walk, items};

const OPTIONS: usize = 2;
/// A guess at the charset rests on so many bytes.
const GUESS_SAMPLE: usize = 64 << 10;
const BAD_HEADER: &str = "option 'header' must be a boolean, or an array of different names";
const BAD_NAMES: &str = "option 'columns' must be an array of names";
const BAD_NUMBERS: &str =
    "option 'columns' must be an array of numbers from 1 on, or of names with the option 'header'";

/// The options that only `records` has.
#[derive(Default)]
pub struct StreamOptions {
    pub lines: Option<bool>,
    pub names: bool,
}

/// Gives the reader that the options describe, and its columns.
#[inline(always)]
pub fn new_reader<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    mut stream: Option<&mut StreamOptions>,
) -> Result<(CsvReader, Columns<'a>)> {
    let (mut settings, mut transcoder, mut skip) = (Settings::default(), Transcoder::BYTES, 0);
    let (mut replaces_invalid, mut picks_columns) = (false, false);
    options::read(args, stack, OPTIONS, |setting| {
        match (setting.name, &mut stream) {
            (b"lines", Some(stream)) => stream.lines = Some(setting.flag()?),
            (b"names", Some(stream)) => stream.names = setting.flag()?,
            (b"charset", _) => {
                if let Some(label) = charset_label(setting)? {
                    transcoder = charset::transcoder(label, OPTIONS, GUESS_SAMPLE)?;
                }
            }
            (b"invalid", _) => replaces_invalid = setting.replaces_invalid()?,
            (b"columns", _) => picks_columns = !setting.is_off(),
            (b"skip", _) if setting.is_off() => {}
            (b"skip", _) => {
                let count = setting.value.whole_number().and_then(|count| count.try_into().ok());
                skip = count.ok_or(setting.invalid("skip must be a whole number, 0 or more"))?;
                settings.guesses_titles = false;
            }
            _ => apply(setting, &mut settings)?,
        }
        Ok(())
    })?;
    check_charset(
        OPTIONS,
        !transcoder.passes_bytes(),
        replaces_invalid,
        settings.syntax.separator,
    )?;
    if settings.header == Header::None && stream.is_some_and(|stream| stream.names) {
        return Err(Error::argument(OPTIONS, NAMES_NEED_HEADER));
    }
    // A charset that cannot be read at all would become one U+FFFD.
    transcoder.replaces_invalid = replaces_invalid && transcoder.charset != Charset::REPLACEMENT;
    let mut reader = CsvReader::new(settings, transcoder, skip);
    let mut columns = Columns::default();
    if settings.header == Header::Given {
        let (names, has_repeats) = copy_names(args, stack, c"header", BAD_HEADER)?;
        if has_repeats {
            return Err(Error::argument(OPTIONS, BAD_HEADER));
        }
        reader.set_width(names.raw_len());
        columns.names = Some(names);
    } else if settings.header == Header::InText {
        columns.names = Some(args.new_table(stack));
    }
    if picks_columns {
        columns.wanted = Some(match columns.names {
            Some(_) => copy_names(args, stack, c"columns", BAD_NAMES)?.0,
            None => copy_numbers(args, stack)?,
        });
    }
    Ok((reader, columns))
}

fn apply(setting: Setting, settings: &mut Settings) -> Result<()> {
    let value = setting.value;
    match setting.name {
        b"sep" => settings.set_separator(separator(setting)?),
        b"trim" => (settings.syntax.trims, settings.doubts_blanks) = (setting.flag()?, false),
        b"maxrecord" => settings.max_record = setting.limit()? as u64,
        b"header" => {
            settings.header = match value.kind() {
                Kind::Table => Header::Given,
                Kind::Boolean if value.is_true() => Header::InText,
                Kind::Boolean => Header::None,
                _ => return Err(setting.invalid(BAD_HEADER)),
            };
        }
        b"comment" => {
            settings.guesses_comments = false;
            if value.is_true() {
                settings.comment =
                    value
                        .string()
                        .and_then(CommentPrefix::new)
                        .ok_or(setting.invalid(
                            "option 'comment' must be 1 to 22 bytes of a line, or false",
                        ))?;
            }
        }
        b"escape" => {
            settings.doubts_quotes = false;
            settings.syntax.escape = match value.string() {
                _ if !value.is_true() => b'"',
                Some(&[byte]) if byte != b'\r' && byte != b'\n' => byte,
                _ => {
                    let problem = "option 'escape' must be one byte that is no line end, or false";
                    return Err(setting.invalid(problem));
                }
            };
        }
        b"quote" => {
            settings.doubts_quotes = false;
            settings.syntax.quotes = if setting.flag()? { Quotes::All } else { Quotes::None };
        }
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

/// An option that is an array with some items, and their number.
fn given_array<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    option: &CStr,
) -> Option<(Table<'a>, usize)> {
    let given = args.keep_field(stack, OPTIONS, option).and_then(Value::table)?;
    Some((given, args.walk(stack).extent(given))).filter(|&(_, count)| count > 0)
}

/// Copies each name of an option once, and tells whether any came again.
fn copy_names<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    option: &CStr,
    problem: &'static str,
) -> Result<(Table<'a>, bool)> {
    let bad = Error::argument(OPTIONS, problem);
    let (given, count) = given_array(args, stack, option).ok_or(bad)?;
    let (names, seen, mut copied) = (args.new_table(stack), args.new_table(stack), 0);
    args.with_builder(stack, |name, stack| {
        for index in 1..=count {
            name.clear();
            args.walk(stack)
                .item(given, index, |_, value| name.extend(value.string().ok_or(bad)?))?;
            if seen.insert(stack, name.bytes()) {
                copied += 1;
                stack.push_string(name.bytes());
                names.set_raw(stack, copied)?;
            }
        }
        Ok((names, copied < count))
    })
}

/// Copies the option `columns`, where there is no header.
fn copy_numbers<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<Table<'a>> {
    let bad = Error::argument(OPTIONS, BAD_NUMBERS);
    let (given, count) = given_array(args, stack, c"columns").ok_or(bad)?;
    let is_position = |_: &mut Walk, number: Value| number.whole_number() >= Some(1);
    let are_positions = (1..=count).all(|index| args.walk(stack).item(given, index, is_position));
    if are_positions { items::keep_copy(args, stack, given, count) } else { Err(bad) }
}

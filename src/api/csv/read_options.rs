//! The options of `decode` and `records`.

use super::{NAMES_NEED_HEADER, OPTIONS, charset_label, check_charset, separator};
use crate::api::charset;
use crate::api::options::{self, Setting};
use crate::error::{Error, Result};
use crate::formats::charset::{Charset, Transcoder};
use crate::formats::csv::{CommentPrefix, CsvReader, Header, Quotes, Settings};
use crate::host::{Args, Kind, Stack, Table, Value};

/// A guess at the charset rests on so many bytes.
const GUESS_SAMPLE: usize = 64 << 10;
const BAD_HEADER: &str = "option 'header' must be a boolean, or an array of different names";

/// The options that only `records` has.
#[derive(Default)]
pub struct StreamOptions {
    pub lines: Option<bool>,
    pub names: bool,
}

/// Gives the reader that the options describe, and with `header` its columns.
#[inline(always)]
pub fn new_reader<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    mut stream: Option<&mut StreamOptions>,
) -> Result<(CsvReader, Option<Table<'a>>)> {
    let (mut settings, mut transcoder, mut skip) = (Settings::default(), Transcoder::BYTES, 0);
    let mut replaces_invalid = false;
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
    check_charset(!transcoder.passes_bytes(), replaces_invalid, settings.syntax.separator)?;
    if settings.header == Header::None && stream.is_some_and(|stream| stream.names) {
        return Err(Error::argument(OPTIONS, NAMES_NEED_HEADER));
    }
    // A charset that cannot be read at all would become one U+FFFD.
    transcoder.replaces_invalid = replaces_invalid && transcoder.charset != Charset::REPLACEMENT;
    let mut reader = CsvReader::new(settings, transcoder, skip);
    let columns = (settings.header != Header::None).then(|| args.new_table(stack));
    if let Some(columns) = columns.filter(|_| settings.header == Header::Given) {
        reader.set_width(copy_names(args, stack, columns)?);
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

/// Fills the columns from the option `header`, and gives their number.
fn copy_names<'a>(args: Args<'a>, stack: &mut Stack<'a>, columns: Table<'a>) -> Result<usize> {
    let bad_header = Error::argument(OPTIONS, BAD_HEADER);
    let given =
        args.keep_field(stack, OPTIONS, c"header").and_then(Value::table).ok_or(bad_header)?;
    let (seen, count) = (args.new_table(stack), args.walk(stack).extent(given));
    args.with_builder(stack, |name, stack| {
        (1..=count).try_for_each(|position| {
            name.clear();
            args.walk(stack)
                .item(given, position, |_, value| name.extend(value.string().ok_or(bad_header)?))?;
            if !seen.insert(stack, name.bytes()) {
                return Err(bad_header);
            }
            stack.push_string(name.bytes());
            columns.set_raw(stack, position)
        })
    })?;
    if count == 0 { Err(bad_header) } else { Ok(count) }
}

//! The options of `encode` and `b:putcsv`.

use super::{NAMES_NEED_HEADER, charset_label, check_charset, separator};
use crate::api::{charset, options};
use crate::error::{Error, Result};
use crate::formats::charset::Charset;
use crate::formats::csv::write::Style;
use crate::host::{Args, Stack, Table, Value};

pub const BAD_HEADER: &str = "option 'header' must be an array of names";

pub struct WriteOptions<'a> {
    pub style: Style,
    pub names: Option<Table<'a>>,
    pub writes_names: bool,
    pub replaces_invalid: bool,
    pub mark: &'static [u8],
}

impl<'a> WriteOptions<'a> {
    pub fn read(args: Args<'a>, stack: &mut Stack<'a>, argument: usize) -> Result<Self> {
        let (mut style, mut replaces_invalid) = (Style::default(), false);
        let (mut wants_mark, mut wants_names) = (None, None);
        options::read(args, stack, argument, |setting| {
            match setting.name {
                b"sep" => style.separator = separator(setting)?,
                b"header" => style.has_header = !setting.is_off(),
                b"names" => wants_names = Some(setting.flag()?),
                b"formulas" => style.allows_formulas = setting.flag()?,
                b"charset" => {
                    let label = charset_label(setting)?;
                    style.charset =
                        label.map(|label| charset::named(label, argument)).transpose()?;
                }
                b"invalid" => replaces_invalid = setting.replaces_invalid()?,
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
        let refuse = |problem| Err(Error::argument(argument, problem));
        check_charset(argument, style.charset.is_some(), replaces_invalid, style.separator)?;
        if style.charset == Some(Charset::REPLACEMENT) {
            return refuse(charset::DECLINED);
        } else if replaces_invalid && style.separator == b'?' {
            return refuse("option 'sep' must not be '?', which the option 'invalid' writes");
        } else if wants_names == Some(true) && !style.has_header {
            return refuse(NAMES_NEED_HEADER);
        }
        let wants_mark = wants_mark.unwrap_or(style.charset.is_some_and(Charset::is_utf16));
        let mark = charset::mark(style.charset.unwrap_or(Charset::UTF_8), wants_mark, argument)?;
        let mut names = None;
        if style.has_header {
            let given = args.keep_field(stack, argument, c"header").and_then(Value::table);
            let given = given.filter(|names| names.raw_len() > 0);
            names = Some(given.ok_or(Error::argument(argument, BAD_HEADER))?);
        }
        Ok(Self { style, names, writes_names: wants_names != Some(false), replaces_invalid, mark })
    }
}

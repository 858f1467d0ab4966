//! `encode` and `decode` as lua-cjson has them. Each carries a table whose first item is the packed
//! settings, which lua/quickstring/cjson/instance.lua renews at each change.

use bytemuck::{CheckedBitPattern, NoUninit, bytes_of, checked};

use super::decode::push_value;
use crate::api::options;
use crate::error::{Error, Result};
use crate::formats::json::read::{CjsonReport, Cursor, Grammar, Options};
use crate::formats::json::write::{Cjson, Escape, NotFinite, Style};
use crate::host::{Args, Stack, bound, dialect, function, json};

/// The indent follows it in the packed string.
#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
struct Settings {
    read: Options,
    write: Cjson,
    max_write_depth: u32,
    escapes_slash: bool,
    is_empty_an_array: bool,
    not_finite: NotFinite,
    padding: u8,
}

/// `pack(settings)`, from a table with a field for each.
pub fn pack<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let mut all: Settings = checked::try_pod_read_unaligned(&[0; size_of::<Settings>()])
        .or(Err(Error::Internal("no settings")))?;
    all.read.has_integers = dialect().has_integers;
    options::read(args, stack, 1, |setting| {
        let (is_on, number) = (setting.value.is_true(), setting.value.integer().unwrap_or(0));
        match setting.name {
            b"decode_allow_comment" => all.read.allows_comments = is_on,
            b"decode_array_with_array_mt" => all.read.marks_arrays = is_on,
            b"decode_invalid_numbers" if is_on => {
                all.read.grammar = Grammar::CjsonWithInvalidNumbers
            }
            b"decode_invalid_numbers" => all.read.grammar = Grammar::Cjson,
            b"decode_max_depth" => all.read.max_depth = number as u32,
            b"encode_empty_table_as_object" => all.is_empty_an_array = !is_on,
            b"encode_escape_forward_slash" => all.escapes_slash = is_on,
            b"encode_invalid_numbers" => {
                all.not_finite = match setting.value.string() {
                    Some(b"null") => NotFinite::Null,
                    _ if is_on => NotFinite::Name,
                    _ => NotFinite::Refuse,
                };
            }
            b"encode_max_depth" => all.max_write_depth = number as u32,
            b"encode_number_precision" => all.write.precision = number.clamp(1, 16) as u8,
            b"encode_skip_unsupported_value_types" => all.write.skips_unsupported = is_on,
            b"sparse_convert" => all.write.converts_sparse = is_on,
            b"sparse_ratio" => all.write.sparse_ratio = number as u32,
            b"sparse_safe" => all.write.sparse_safe = number as u32,
            b"encode_indent" | b"encode_keep_buffer" => {}
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    let indent = args.keep_field(stack, 1, c"encode_indent").and_then(|indent| indent.string());
    args.push_built(stack, |out, _| {
        out.extend(bytes_of(&all)).and_then(|()| out.extend(indent.unwrap_or_default()))
    })?;
    Ok(1)
}

/// `bind(table)`: an `encode` and a `decode`. Like lua-cjson's, they go by the name at the call.
pub fn bind<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    bound::push_function(stack, function!(drop_in c"?", encode), args.get(1))?;
    bound::push_function(stack, function!(drop_in c"?", decode), args.get(1))?;
    Ok(2)
}

/// `protect(f)`: a function of one argument that gives `nil` and a message where `f` raises.
pub fn protect<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    fn call<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
        check_count(args)?;
        bound::call_protected(args, stack, args.get(1))
    }
    bound::push_function(stack, function!(drop_in c"?", call), args.get(1))?;
    Ok(1)
}

fn check_count(args: Args) -> Result<()> {
    if args.count() == 1 { Ok(()) } else { Err(Error::argument(1, "expected 1 argument")) }
}

#[inline(always)]
fn settings<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<(Settings, &'a [u8])> {
    check_count(args)?;
    bound::first_string(args, stack)
        .and_then(|packed| packed.split_at_checked(size_of::<Settings>()))
        .and_then(|(settings, indent)| {
            Some((checked::try_pod_read_unaligned(settings).ok()?, indent))
        })
        .ok_or(Error::Internal("no settings"))
}

fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (options, text) = (settings(args, stack)?.0.read, args.string(1)?);
    if let [0, _, ..] | [_, 0, ..] = text {
        return Err(Error::Message("JSON parser does not support UTF-16 or UTF-32"));
    }
    match push_value(args, stack, Cursor::new(text, true, options), json::StandIns::default())? {
        Ok(()) => Ok(1),
        Err(fault) => Err(stack.error(CjsonReport { fault, text, options })),
    }
}

fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (settings, indent) = settings(args, stack)?;
    let style = Style {
        max_depth: settings.max_write_depth,
        escape: if settings.escapes_slash { Escape::CjsonWithSlash } else { Escape::Cjson },
        not_finite: settings.not_finite,
        is_empty_an_array: settings.is_empty_an_array,
        indent: Some(indent).filter(|indent| !indent.is_empty()),
        cjson: Some(settings.write),
        ..Style::default()
    };
    args.push_built(stack, |out, stack| json::write(args, stack, args.get(1), None, &style, out))?;
    Ok(1)
}

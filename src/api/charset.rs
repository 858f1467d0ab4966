//! `quickstring.charset`.

use std::fmt::Display;

use super::options;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::charset::{
    Charset, Decoder, Encoder, Progress, UTF_32_MARKS, Unwritable, ascii_len, guess,
};
use crate::host::{Args, Builder, Function, Stack, function, shield};

pub const FUNCTIONS: &[Function] = &[function!(c"decode", decode), function!(c"encode", encode)];

const NAME: usize = 2;
const OPTIONS: usize = 3;
/// A guess rests on so many bytes, as it is far slower than a conversion.
const GUESS_SAMPLE: usize = 1 << 20;
pub const DECLINED: &str = "the Encoding Standard has a label for this charset, but no conversion";

/// The charset that an argument or one of its options names, or `None` for "auto".
pub fn named_or_auto(label: &[u8], argument: usize) -> Result<Option<Charset>> {
    if label.eq_ignore_ascii_case(b"auto") { Ok(None) } else { named(label, argument).map(Some) }
}

pub fn named(label: &[u8], argument: usize) -> Result<Charset> {
    shield(|| Charset::for_label(label))?
        .ok_or_else(|| Error::Argument(argument, Problem::UnknownCharset(Excerpt::new(label))))
}

/// The mark that the option `bom` asks for.
pub fn mark(charset: Charset, is_wanted: bool, argument: usize) -> Result<&'static [u8]> {
    match charset.mark() {
        _ if !is_wanted => Ok(b""),
        [] => Err(Error::argument(argument, "option 'bom' needs UTF-8 or UTF-16")),
        mark => Ok(mark),
    }
}

/// Appends the UTF-8, and tells whether all of the bytes were converted.
pub fn append_decoded(decoder: &mut Decoder, out: &mut Builder) -> Result<bool> {
    loop {
        match out.write(decoder.room(), |out| decoder.step(out))? {
            Progress::More => {}
            last => return Ok(last == Progress::Done),
        }
    }
}

/// Appends the bytes, up to what cannot be written.
pub fn append_encoded(encoder: &mut Encoder, out: &mut Builder) -> Result<Option<Unwritable>> {
    loop {
        match out.write(encoder.room(), |out| encoder.step(out))? {
            Progress::More => {}
            Progress::Done => return Ok(None),
            Progress::Failed(fault) => return Ok(Some(fault)),
        }
    }
}

/// Gives `invalid` and `bom`. `decode` takes `bom` too, so that one table serves both ways.
fn read_options<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<(bool, bool)> {
    let (mut replaces, mut wants_mark) = (false, false);
    options::read(args, stack, OPTIONS, |setting| {
        match setting.name {
            b"invalid" => replaces = setting.replaces_invalid()?,
            b"bom" => wants_mark = setting.flag()?,
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    Ok((replaces, wants_mark))
}

#[derive(thiserror::Error, Debug)]
#[error("{0} at position {1} (see the option 'invalid')")]
struct BadData<T: Display>(T, usize);

#[derive(thiserror::Error, Debug)]
#[error("invalid {0}")]
struct Invalid(&'static str);

/// The charset of the bytes, and the bytes without their mark.
fn identify(bytes: &[u8], named: Option<Charset>) -> (Charset, &[u8]) {
    if let Some(charset) = Charset::marked(bytes, named) {
        return (charset, bytes.strip_prefix(charset.mark()).unwrap_or(bytes));
    }
    let guessed = || {
        let (ascii, rest) = bytes.split_at(ascii_len(bytes));
        guess(ascii, rest.get(..GUESS_SAMPLE).unwrap_or(rest), rest.len() <= GUESS_SAMPLE)
    };
    (named.unwrap_or_else(guessed), bytes)
}

/// Whether the text is the same in UTF-8 and in the charset.
fn needs_no_conversion(text: &[u8], charset: Charset) -> bool {
    match charset {
        Charset::UTF_8 => simdutf8::basic::from_utf8(text).is_ok(),
        _ => charset.keeps_ascii() && ascii_len(text) == text.len(),
    }
}

fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (whole, named) = (args.anchored(1)?, named_or_auto(args.string(NAME)?, NAME)?);
    let ((replaces, _), marked) = (read_options(args, stack)?, whole.bytes());
    if named.is_none() && UTF_32_MARKS.iter().any(|mark| marked.starts_with(mark)) {
        return stack.push_failure("the text is UTF-32, which is not supported");
    }
    let (charset, bytes) = shield(|| identify(marked, named))?;
    if charset == Charset::REPLACEMENT && !replaces && !bytes.is_empty() {
        return stack.push_failure(DECLINED);
    } else if shield(|| needs_no_conversion(bytes, charset))? {
        stack.push_part(whole, bytes);
        stack.push_string(charset.name().as_bytes());
        return Ok(2);
    }
    args.with_builder(stack, |out, stack| {
        let mut decoder = shield(|| Decoder::new(charset, bytes, replaces))?;
        out.expect(bytes.len() + bytes.len() / 8);
        if !append_decoded(&mut decoder, out)? {
            let position = marked.len() - decoder.rest().len() + 1;
            return stack.push_failure(BadData(Invalid(charset.name()), position));
        }
        stack.push_string(out.bytes());
        stack.push_string(charset.name().as_bytes());
        Ok(2)
    })
}

fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (whole, charset) = (args.anchored(1)?, named(args.string(NAME)?, NAME)?);
    let (replaces, wants_mark) = read_options(args, stack)?;
    let (text, mark) = (whole.bytes(), mark(charset, wants_mark, OPTIONS)?);
    if charset == Charset::REPLACEMENT {
        return stack.push_failure(DECLINED);
    } else if !wants_mark && shield(|| needs_no_conversion(text, charset))? {
        stack.push_part(whole, text);
        return Ok(1);
    }
    args.with_builder(stack, |out, stack| {
        let mut encoder = shield(|| Encoder::new(charset, text, replaces))?;
        out.expect(text.len());
        out.extend(mark)?;
        if let Some(fault) = append_encoded(&mut encoder, out)? {
            return stack.push_failure(BadData(fault, encoder.offset() + 1));
        }
        stack.push_string(out.bytes());
        Ok(1)
    })
}

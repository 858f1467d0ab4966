//! `quickstring.charset`.

use std::fmt::Display;

use super::options;
use super::transcode::with_decoded;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::charset::{Charset, Encoder, Ending, Progress, Transcoder, Unwritable};
use crate::host::{Args, Builder, Function, Stack, function, shield};

pub const FUNCTIONS: &[Function] = &[function!(c"decode", decode), function!(c"encode", encode)];

const NAME: usize = 2;
const OPTIONS: usize = 3;
/// A guess rests on so many bytes, as it is far slower than a conversion.
const GUESS_SAMPLE: usize = 1 << 20;
pub const DECLINED: &str = "the Encoding Standard has a label for this charset, but no conversion";

/// For the label that an argument or one of its options gives. "auto" guesses from a sample.
pub fn transcoder(label: &[u8], argument: usize, sample: usize) -> Result<Transcoder> {
    match label.eq_ignore_ascii_case(b"auto") {
        true => Ok(Transcoder::guessing(sample)),
        false => named(label, argument).map(Transcoder::from),
    }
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

fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let source = args.anchored(1)?;
    let mut transcoder = transcoder(args.string(NAME)?, NAME, GUESS_SAMPLE)?;
    (transcoder.replaces_invalid, _) = read_options(args, stack)?;
    with_decoded(
        args,
        stack,
        transcoder,
        (source, true),
        |stack, Transcoder { charset, ending, .. }, text| match ending {
            Ending::Utf32 => stack.push_failure("the text is UTF-32, which is not supported"),
            Ending::Invalid if charset == Charset::REPLACEMENT => stack.push_failure(DECLINED),
            Ending::Invalid => {
                let position = source.bytes().len() - text.left_over.len() + 1;
                stack.push_failure(BadData(Invalid(charset.name()), position))
            }
            Ending::More | Ending::Nothing => {
                text.push(stack);
                stack.push_string(charset.name().as_bytes());
                Ok(2)
            }
        },
    )
}

fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (whole, charset) = (args.anchored(1)?, named(args.string(NAME)?, NAME)?);
    let (replaces, wants_mark) = read_options(args, stack)?;
    let (text, mark) = (whole.bytes(), mark(charset, wants_mark, OPTIONS)?);
    if charset == Charset::REPLACEMENT {
        return stack.push_failure(DECLINED);
    } else if !wants_mark && shield(|| charset.same_len(text))? == text.len() {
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

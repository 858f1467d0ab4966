//! `quickstring.timestamp`.

use super::options;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::timestamp::{
    self, DAY, HTTP_FORMAT, Instant, LocalTime, Parsed, Pieces, ROOM, UnknownDirective, YEARS,
};
use crate::host::{Args, Function, Stack, function, shield};

pub const FUNCTIONS: &[Function] = &[function!(c"parse", parse), function!(c"format", format)];

const FORMAT: usize = 2;
const OPTIONS: usize = 3;

/// `format` takes `year` too, so that one table serves both ways.
#[derive(Default)]
struct Options {
    offset: i32,
    year: Option<i32>,
}

#[inline(always)]
fn read_options<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<Options> {
    const BAD_OFFSET: &str = "option 'offset' must be a whole number of seconds, less than a day";
    const BAD_YEAR: &str = "option 'year' must be a whole number from 1 to 9999";
    let mut found = Options::default();
    options::read(args, stack, OPTIONS, |setting| {
        let number = setting.value.whole_number().and_then(|number| i32::try_from(number).ok());
        match (setting.name, number) {
            (b"offset", Some(offset)) if i64::from(offset).abs() < DAY => found.offset = offset,
            (b"year", Some(year)) if YEARS.contains(&year) => found.year = Some(year),
            (b"offset" | b"year", _) if setting.is_off() => {}
            (b"offset", _) => return Err(setting.invalid(BAD_OFFSET)),
            (b"year", _) => return Err(setting.invalid(BAD_YEAR)),
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    Ok(found)
}

fn unknown(UnknownDirective(directive): UnknownDirective) -> Error {
    Error::Argument(FORMAT, Problem::UnknownDirective(Excerpt::new(directive)))
}

fn parse<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, format) = (args.string(1)?, args.optional(FORMAT, Args::string)?);
    let Options { offset, year } = read_options(args, stack)?;
    let parsed = match format {
        None => shield(|| timestamp::parse_standard(text, offset))?,
        Some(b"http") => shield(|| timestamp::parse_http(text))?,
        Some(format) => {
            shield(|| timestamp::parse_by_format(text, format, offset, year))?.map_err(unknown)?
        }
    };
    let Parsed { instant, offset } = match parsed {
        Ok(parsed) => parsed,
        Err(fault) => return stack.push_failure(fault),
    };
    push_seconds(stack, instant);
    let Some(offset) = offset else { return Ok(1) };
    stack.push_integer(offset.into());
    Ok(2)
}

#[inline(always)]
fn push_seconds(stack: &mut Stack, instant: Instant) {
    // A float holds every whole second of the calendar exactly.
    match instant.to_float() {
        seconds if seconds as i64 as f64 == seconds => stack.push_integer(seconds as i64),
        seconds => stack.push_number(seconds),
    }
}

fn format<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (seconds, format) = (args.number(1)?, args.optional(FORMAT, Args::string)?);
    let (format, offset) = match (format, read_options(args, stack)?.offset) {
        (Some(b"http"), _) => (Some(HTTP_FORMAT), 0),
        other => other,
    };
    let time = shield(|| LocalTime::new(Instant::from_float(seconds)?, offset))?
        .ok_or_else(|| Error::argument(1, "not a time in seconds within the years 1 to 9999"))?;
    args.push_built(stack, |out, _| {
        let Some(format) = format else { return out.write(ROOM, |out| time.write_rfc_3339(out)) };
        let mut pieces = Pieces::new(format);
        while !out.write_at_will(ROOM, |out| time.write(&mut pieces, out))?.map_err(unknown)? {}
        Ok(())
    })?;
    Ok(1)
}

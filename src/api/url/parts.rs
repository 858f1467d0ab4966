//! `parse`, `build`, `resolve` and `normalize`.

use crate::api::options::name_of;
use crate::api::scalar::with_text;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::url::{BadUrl, Url, port_number, write_lower_host};
use crate::host::{Args, Builder, Kind, Stack, Table, Value, shield};
use crate::kernel::bulk;
use crate::span::Span;

pub fn parse<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let url = match shield(|| Url::parse(text))? {
        Ok(url) => url,
        Err(fault) => return stack.push_failure(fault),
    };
    let (scheme, host) = (url.scheme.unwrap_or_default(), url.host.unwrap_or_default());
    args.with_builder(stack, |scratch, stack| {
        scratch.write(scheme.len() + host.len(), |out| {
            bulk::lower(scheme, out);
            write_lower_host(host, out);
        })?;
        let (scheme, host) = scratch.bytes().split_at_checked(scheme.len()).unwrap_or_default();
        let url =
            Url { scheme: url.scheme.and(Some(scheme)), host: url.host.and(Some(host)), ..url };
        push_parts(args, stack, &url)
    })?;
    Ok(1)
}

fn push_parts<'a>(args: Args<'a>, stack: &mut Stack<'a>, url: &Url) -> Result<()> {
    let port = url.port.and_then(port_number);
    let texts: [(&[u8], _); 7] = [
        (b"scheme", url.scheme),
        (b"user", url.user),
        (b"password", url.password),
        (b"host", url.host),
        (b"path", Some(url.path)),
        (b"query", url.query),
        (b"fragment", url.fragment),
    ];
    let count = texts.iter().filter(|(_, text)| text.is_some()).count();
    let table = args.new_sized_table(stack, 0, count + usize::from(port.is_some()));
    for (name, text) in texts {
        if let Some(text) = text {
            stack.push_string(name);
            stack.push_string(text);
            table.set_raw_pair(stack)?;
        }
    }
    if let Some(port) = port {
        stack.push_string(b"port");
        stack.push_integer(port.into());
        table.set_raw_pair(stack)?;
    }
    Ok(())
}

pub fn build<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let table = args.table(1)?;
    args.with_builder(stack, |scratch, stack| {
        let spans = copy_parts(table, stack, scratch)?;
        let [scheme, user, password, host, port, path, query, fragment] =
            spans.map(|span| span.map(|span| span.of(scratch.bytes())));
        let path = path.unwrap_or_default();
        let url = Url { scheme, user, password, host, port, path, query, fragment };
        shield(|| url.check())?.map_err(|fault| {
            Error::Argument(1, Problem::BadUrlPart(fault.what, fault.offset + 1))
        })?;
        if let Some(problem) = shield(|| url.mismatch())? {
            return Err(Error::argument(1, problem));
        }
        let room = scratch.bytes().len() + Url::PUNCTUATION;
        args.push_built(stack, |out, _| out.write(room, |out| url.write(out)))
    })?;
    Ok(1)
}

/// Where the text of each part is in the scratch space, in the order of a URL.
fn copy_parts<'a>(
    table: Table<'a>,
    stack: &mut Stack<'a>,
    scratch: &mut Builder,
) -> Result<[Option<Span>; 8]> {
    let mut spans = [None; 8];
    let [scheme, user, password, host, port, path, query, fragment] = &mut spans;
    table.for_each(stack, |key, value| {
        let Some(name) = name_of(key) else {
            return Err(Error::argument(1, "unknown part: its name must be a string"));
        };
        let span = match name {
            b"scheme" => &mut *scheme,
            b"user" => user,
            b"password" => password,
            b"host" => host,
            b"port" => port,
            b"path" => path,
            b"query" => query,
            b"fragment" => fragment,
            _ => return Err(Error::Argument(1, Problem::UnknownUrlPart(Excerpt::new(name)))),
        };
        if value.is_true() {
            let start = scratch.bytes().len();
            if name == b"port" {
                scratch.extend(itoa::Buffer::new().format(read_port(value)?).as_bytes())?;
            } else {
                with_text(value, |text| scratch.extend(text))?
                    .ok_or_else(|| Error::Argument(1, Problem::UrlPartType(Excerpt::new(name))))?;
            }
            *span = Some(Span::new(start, scratch.bytes().len()));
        }
        Ok(())
    })?;
    Ok(spans)
}

fn read_port(value: Value) -> Result<u16> {
    let port = match value.kind() {
        Kind::String => value.string().and_then(port_number),
        _ => value.whole_number().and_then(|number| number.try_into().ok()),
    };
    port.ok_or_else(|| Error::argument(1, "the port must be a whole number from 0 to 65535"))
}

pub fn resolve<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (base, reference) = (args.string(1)?, args.string(2)?);
    let room = base.len().saturating_add(reference.len()).saturating_add(Url::PUNCTUATION);
    let base = match shield(|| Url::parse(base))? {
        Ok(Url { scheme: None, .. }) => return stack.push_failure("the base has no scheme"),
        Ok(url) => url,
        Err(fault) => return stack.push_failure(InArgument(fault, "base")),
    };
    let reference = match shield(|| Url::parse(reference))? {
        Ok(url) => url,
        Err(fault) => return stack.push_failure(InArgument(fault, "reference")),
    };
    args.push_built(stack, |out, _| out.write(room, |out| reference.write_resolved(&base, out)))?;
    Ok(1)
}

/// A fault, and the name of the argument that has it.
#[derive(Debug, thiserror::Error)]
#[error("{0} of the {1}")]
struct InArgument(BadUrl, &'static str);

pub fn normalize<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let url = match shield(|| Url::parse(text))? {
        Ok(url) => url,
        Err(fault) => return stack.push_failure(fault),
    };
    let room = text.len() + Url::PUNCTUATION;
    args.push_built(stack, |out, _| out.write(room, |out| url.write_normalized(out)))?;
    Ok(1)
}

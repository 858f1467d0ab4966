//! `set`.

use super::decode::{Choices, with_text};
use super::encode::Writing;
use super::paths::with_path;
use super::tape::read_to_tape;
use crate::error::{Error, Result};
use crate::formats::json::edit::{Edit, Locator};
use crate::formats::json::paths::{Key, Paths};
use crate::host::{Args, Kept, Kind, Stack, json, shield};

const PATH: usize = 2;
const VALUE: usize = 3;
const OPTIONS: usize = 4;

pub fn set<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (source, path) = (args.anchored(1)?, args.string(PATH)?);
    let is_removal = args.get(VALUE).kind() == Kind::Nil;
    if args.count() < VALUE {
        return Err(Error::argument(VALUE, "value expected"));
    } else if is_removal && path.is_empty() {
        return Err(Error::argument(PATH, "the whole value cannot be removed"));
    }
    let mut writing = Writing::default();
    let choices = Choices::read(args, stack, OPTIONS, |setting| writing.apply(setting))?;
    let mut style = writing.style(args, stack, OPTIONS, choices.stand_ins);
    if args.sealed(stack, VALUE, Kept::JsonRaw).is_some() {
        // Its lines must not be moved to the margin.
        style.indent = None;
    }
    with_path(args, stack, (PATH, path), |stack, path| {
        if !(is_removal || style.replaces_invalid || shield(|| is_utf8(path))?) {
            return Err(Error::argument(PATH, "invalid UTF-8 in a key"));
        }
        args.with_builder(stack, |value, stack| {
            if !is_removal {
                json::write(args, stack, args.get(VALUE), choices.stand_ins.null, &style, value)?;
            }
            let value = (!is_removal).then(|| value.bytes());
            with_text(args, stack, (source, choices.options), |stack, cursor, charset| {
                args.with_builder(stack, |tape, stack| {
                    let mut locator = Locator::new(cursor, is_removal);
                    let spots = match read_to_tape(tape, |tape| locator.locate(path, tape))? {
                        Ok(len) => tape.bytes().get(..len).unwrap_or_default(),
                        Err(fault) => return Ok(Err(fault)),
                    };
                    let (source, path, style) = ((source.bytes(), charset), &*path, &style);
                    push_edited(args, stack, &Edit { source, cursor, path, spots, value, style })
                        .map(Ok)
                })
            })
        })
    })
}

fn is_utf8(path: &Paths) -> bool {
    path.keys(0).all(|key| !matches!(key, Key::Name(name) if str::from_utf8(name).is_err()))
}

fn push_edited<'a>(args: Args<'a>, stack: &mut Stack<'a>, edit: &Edit) -> Result<()> {
    let mut len = 0_usize;
    shield(|| edit.write(&mut |piece| len = len.saturating_add(piece.len())))?;
    args.push_written(stack, len, |out| edit.write(&mut |piece| out.extend(piece)))
}

//! `format`: hands each directive its argument, and checks in the order that each host does.

mod numbers;
mod texts;

use crate::dialect::FormatStyle;
use crate::error::{Error, FormatError, Result};
use crate::host::{Args, Builder, Stack, Value, dialect, shield};
use crate::printf::{self, Conversion, Directive};

#[inline(always)]
pub fn format<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let format = args.string(1)?;
    if args.count() == 1 && shield(|| printf::plain_len(format))? == format.len() {
        stack.push_value(args.get(1));
        return Ok(1);
    }
    // From Lua 5.3 on, the builder sees to it that a lone long string is not copied.
    if dialect().zero_ends_text()
        && let [b'%', directive @ ..] = format
        && directive.ends_with(b"s")
        && texts::is_shown_whole(args, 2, directive, stack)
    {
        stack.push_value(args.get(2));
        return Ok(1);
    }
    args.push_built(
        stack,
        #[inline(always)]
        |out, stack| write_items(Item::before(args, 1), format, out, stack),
    )?;
    Ok(1)
}

/// Appends the format at index `first`, filled in with the arguments after it.
pub fn write_formatted<'a>(
    args: Args<'a>,
    first: usize,
    out: &mut Builder,
    stack: &mut Stack<'a>,
) -> Result<()> {
    write_items(Item::before(args, first), args.string(first)?, out, stack)
}

#[inline(always)]
fn write_items<'a>(
    mut item: Item<'a>,
    mut rest: &'a [u8],
    out: &mut Builder,
    stack: &mut Stack<'a>,
) -> Result<()> {
    let args = item.args;
    loop {
        let has_argument = item.index < args.count();
        rest = match rest {
            [] => return Ok(()),
            // The two usual directives get code of their own, in which most tests fold away.
            [b'%', b's', tail @ ..] if has_argument => {
                item.write_next(&Directive::TEXT, out, stack).map(|()| tail)?
            }
            [b'%', b'd', tail @ ..] if has_argument => {
                item.write_next(&Directive::DECIMAL, out, stack).map(|()| tail)?
            }
            [b'%', b'%', ..] => write_plain(rest, out)?,
            [b'%', tail @ ..] => {
                let directive = match Directive::usual(tail, dialect().format) {
                    Some(directive) if has_argument => directive,
                    _ => stack.out_of_line(|stack| unusual(args, item.index + 1, tail, stack))?,
                };
                item.write_next(&directive, out, stack)?;
                tail.get(directive.text.len()..).unwrap_or_default()
            }
            [first, tail @ ..] => {
                match rest.first_chunk().map(|word| (word, printf::plain_len_of_word(word))) {
                    None => out.extend(&[*first]).map(|()| tail)?,
                    Some((word, len @ ..8)) => {
                        out.extend_prefix(word, len)?;
                        rest.get(len..).unwrap_or_default()
                    }
                    Some(_) => write_plain(rest, out)?,
                }
            }
        };
    }
}

fn write_plain<'a>(format: &'a [u8], out: &mut Builder) -> Result<&'a [u8]> {
    out.write(format.len(), move |out| printf::write_plain(format, out))
}

/// A directive for the argument at `index` that some release refuses, or that has no argument.
fn unusual<'a>(
    args: Args<'a>,
    index: usize,
    format: &'a [u8],
    stack: &mut Stack<'a>,
) -> Result<Directive<'a>> {
    let (has_argument, style) = (index <= args.count(), dialect().format);
    if !has_argument && style != FormatStyle::LuaJit {
        return Err(Error::argument(index, "no value"));
    }
    match shield(|| Directive::parse(format, style))? {
        Ok(directive) if has_argument => Ok(directive),
        Ok(_) => Err(Error::argument(index, "value expected")),
        Err(FormatError::BadDirective(len)) => {
            let parts =
                [b"invalid option '%", format.get(..len).unwrap_or(format), b"' to 'format'"];
            args.push_built(stack, |out, _| parts.iter().try_for_each(|part| out.extend(part)))?;
            Err(Error::Pushed)
        }
        Err(error) => Err(error.into()),
    }
}

/// The argument that is being written.
#[derive(Clone, Copy)]
struct Item<'a> {
    args: Args<'a>,
    index: usize,
    /// Strings are known to have no `__tostring`, as only a finalizer can have run since the check.
    strings_are_plain: bool,
}

impl<'a> Item<'a> {
    /// Stands before the first argument of the format at `index`.
    fn before(args: Args<'a>, index: usize) -> Self {
        Self { args, index, strings_are_plain: false }
    }

    fn value(&self) -> Value<'a> {
        self.args.get(self.index)
    }

    #[inline(always)]
    fn write_next(
        &mut self,
        directive: &Directive,
        out: &mut Builder,
        stack: &mut Stack<'a>,
    ) -> Result<()> {
        self.index += 1;
        match directive.conversion {
            Conversion::Text => self.write_as_text(directive, out, stack),
            Conversion::Signed | Conversion::Unsigned => self.write_integer(directive, out),
            Conversion::Float => self.write_float(directive, out, stack),
            Conversion::Char => self.write_char(directive, out),
            Conversion::Quoted => {
                let item = *self;
                self.strings_are_plain = false;
                stack.out_of_line(move |stack| item.write_literal(out, stack))
            }
            Conversion::Pointer => self.write_pointer(directive, out, stack),
        }
    }
}

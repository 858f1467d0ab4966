//! `%s` and `%q`, which take any value.

use super::Item;
use crate::api::quoted::write_quoted;
use crate::dialect::{Case, FormatStyle, release};
use crate::error::{Error, Result};
use crate::formats::literal::Escapes;
use crate::host::{Args, Builder, Kind, Stack, dialect, shield};
use crate::kernel::Room;
use crate::printf::{self, Directive, MAX_ITEM, MAX_NUMBER, NEVER_PADDED, Number, Spec};

impl<'a> Item<'a> {
    #[inline(always)]
    pub(super) fn write_as_text(
        &mut self,
        directive: &Directive,
        out: &mut Builder,
        stack: &mut Stack<'a>,
    ) -> Result<()> {
        let (index, style) = (self.index, dialect().format);
        let kind = self.value().kind();
        let has_tostring = match (kind, style) {
            (_, FormatStyle::Lua51) | (Kind::String, FormatStyle::LuaJit) => false,
            (Kind::String, _) if self.strings_are_plain => false,
            (Kind::String | Kind::Number, _) => self.args.has_tostring(stack, self.value()),
            _ => true,
        };
        if has_tostring {
            self.strings_are_plain = false;
            self.args.push_as_text(stack, index)?;
            // Up to 5.3.2, `__tostring` may give no string, and that stands for a null pointer.
            let null = || match dialect().zero_ends_text() {
                true => printf::null_text(directive.spec),
                false => b"",
            };
            let text = stack.top().string().unwrap_or_else(null);
            write_text(text, directive, index, out)?;
            stack.pop();
            Ok(())
        } else if kind == Kind::Number && !release().printer.is_foreign(Case::Decimal) {
            let (mut room, number) = (Room::<MAX_NUMBER>::new(), self.value().typed_number());
            let mut text = room.sink();
            shield(|| number.write(&mut text))?;
            write_text(text.written(), directive, index, out)
        } else {
            self.strings_are_plain |= kind == Kind::String;
            let text = self.args.anchored(index)?;
            if !dialect().zero_ends_text() && !directive.has_modifiers() {
                return out.extend_anchored(text, stack);
            }
            write_text(text.bytes(), directive, index, out)
        }
    }

    pub(super) fn write_literal(self, out: &mut Builder, stack: &mut Stack<'a>) -> Result<()> {
        let (value, style) = (self.value(), dialect().format);
        match (style, value.kind()) {
            (_, kind) if kind == Kind::String || release().quotes_only_strings => {
                write_quoted(self.args.string(self.index)?, escapes(), out)
            }
            (FormatStyle::LuaJit, _) | (_, Kind::Nil | Kind::Boolean) => {
                self.args.push_as_text(stack, self.index)?;
                let text = stack.top().string().unwrap_or_default();
                if style == FormatStyle::LuaJit {
                    write_quoted(text, Escapes::Decimal, out)
                } else {
                    out.extend(text)
                }?;
                stack.pop();
                Ok(())
            }
            (_, Kind::Number) => {
                let number = value.typed_number();
                if let Number::Float(float) = number
                    && release().printer.is_foreign(printf::float_case(
                        float,
                        b'a',
                        Spec::default(),
                    ))
                {
                    return self.leave_to_host(b"q", out, stack);
                }
                out.write(MAX_ITEM, |out| number.write_literal(dialect(), out))
            }
            _ => Err(Error::argument(self.index, "value has no literal form")),
        }
    }
}

fn escapes() -> Escapes {
    if dialect().format == FormatStyle::Lua51 { Escapes::Lua51 } else { Escapes::Decimal }
}

/// Whether a whole directive is a `%s` that leaves the argument at `index` as it is.
pub(super) fn is_shown_whole<'a>(
    args: Args<'a>,
    index: usize,
    directive: &[u8],
    stack: &mut Stack<'a>,
) -> bool {
    let (value, style) = (args.get(index), dialect().format);
    value.kind() == Kind::String
        && value.string().is_some_and(|text| text.len() >= NEVER_PADDED)
        && Directive::usual(directive, style)
            .is_some_and(|read| read.text == directive && read.spec.precision().is_none())
        && !(style != FormatStyle::Lua51 && args.has_tostring(stack, value))
}

/// `%s`, which PUC Lua passes through C strings unless it has no need to.
#[inline(always)]
fn write_text(
    mut text: &[u8],
    directive: &Directive,
    index: usize,
    out: &mut Builder,
) -> Result<()> {
    let spec = directive.spec;
    let is_whole = spec.precision().is_none() && text.len() >= NEVER_PADDED;
    if dialect().zero_ends_text() {
        if !is_whole {
            let shown = text.get(..NEVER_PADDED).unwrap_or(text);
            text = shield(|| printf::before_zero(shown))?;
        }
    } else if directive.has_modifiers() && dialect().format != FormatStyle::LuaJit {
        if shield(|| printf::before_zero(text))?.len() < text.len() {
            return Err(Error::argument(index, "string contains zeros"));
        }
        directive.check_modifiers()?;
    }
    if is_whole || !directive.has_modifiers() {
        return out.extend(text);
    }
    out.write(NEVER_PADDED, move |out| printf::write_text(text, spec, out))
}

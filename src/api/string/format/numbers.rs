//! The directives that take a number, and `%p`.

use super::Item;
use crate::dialect::{Case, FormatStyle, Narrowing, release};
use crate::error::{Error, Result};
use crate::host::{Builder, Stack, dialect, shield};
use crate::kernel::{Room, Sink};
use crate::printf::{self, Conversion, Directive, MAX_ITEM, Number, ShortFixed};

impl<'a> Item<'a> {
    #[inline(always)]
    pub(super) fn write_integer(&self, directive: &Directive, out: &mut Builder) -> Result<()> {
        let Directive { letter, spec, .. } = *directive;
        let value = self.integer(directive.conversion == Conversion::Signed)?;
        directive.check_modifiers()?;
        if letter == b'd'
            && !directive.has_modifiers()
            && let Some((text, len)) = printf::short_decimal(value)
        {
            return out.extend_prefix(&text, len);
        }
        out.write(MAX_ITEM, move |out| printf::write_integer(value, letter, spec, out))
    }

    #[inline(always)]
    fn integer(&self, signed: bool) -> Result<i64> {
        if dialect().has_integers {
            return self.args.integer(self.index);
        }
        let Some(number) = self.value().number() else {
            let boxed = self.value().boxed_integer();
            return boxed.map(|value| value as i64).ok_or(Error::Type(self.index, "number"));
        };
        printf::to_integer(number, signed, dialect())
            .map_err(|problem| Error::argument(self.index, problem))
    }

    #[inline(always)]
    pub(super) fn write_float(
        &self,
        directive: &Directive,
        out: &mut Builder,
        stack: &mut Stack<'a>,
    ) -> Result<()> {
        let Directive { letter, spec, .. } = *directive;
        let is_hex = letter.eq_ignore_ascii_case(&b'a');
        if is_hex {
            directive.check_modifiers()?;
        }
        let value = self.args.number(self.index)?;
        directive.check_modifiers()?;
        if is_hex && directive.has_modifiers() && release().refuses_hex_modifiers {
            return Err(Error::Message("modifiers for format '%a'/'%A' not implemented"));
        }
        let printer = &release().printer;
        if printer.foreign_cases != 0 && printer.is_foreign(printf::float_case(value, letter, spec))
        {
            return self.leave_to_host(directive.text, out, stack);
        }
        if letter == b'f'
            && let Some(short) = ShortFixed::of(value, spec, printer)
        {
            return out.write(
                ShortFixed::ROOM,
                #[inline(always)]
                move |out| short.write(out),
            );
        }
        out.write(MAX_ITEM, move |out| printf::write_float(value, letter, spec, printer, out))
    }

    /// For what the host's C library prints in a way of its own.
    #[inline(always)]
    pub(super) fn leave_to_host(
        &self,
        directive: &[u8],
        out: &mut Builder,
        stack: &mut Stack<'a>,
    ) -> Result<()> {
        let value = self.value();
        stack.out_of_line(move |stack| {
            let mut room = Room::<32>::new();
            let mut format = room.sink();
            shield(|| [b"%", directive].iter().for_each(|part| format.extend(part)))?;
            stack.push_host_formatted(format.written(), value)?;
            let text = stack.top().string().unwrap_or_default();
            out.write(text.len(), |out| printf::write_in_c_locale(text, out))?;
            stack.pop();
            Ok(())
        })
    }

    #[inline(always)]
    pub(super) fn write_char(&self, directive: &Directive, out: &mut Builder) -> Result<()> {
        directive.check_modifiers()?;
        let is_lua51 = dialect().format == FormatStyle::Lua51;
        let narrowing = if is_lua51 { Narrowing::Convert } else { dialect().counts };
        let (byte, spec) = (narrowing.apply(self.args.integer(self.index)?) as u8, directive.spec);
        if byte != 0 && !directive.has_modifiers() {
            return out.extend(&[byte]);
        }
        out.write(MAX_ITEM, move |out| printf::write_char(byte, spec, dialect(), out))
    }

    #[inline(always)]
    pub(super) fn write_pointer(
        &self,
        directive: &Directive,
        out: &mut Builder,
        stack: &mut Stack<'a>,
    ) -> Result<()> {
        directive.check_modifiers()?;
        if release().printer.is_foreign(Case::Pointer) {
            return self.leave_to_host(directive.text, out, stack);
        }
        let (address, spec) = (self.value().address(), directive.spec);
        out.write(MAX_ITEM, move |out| {
            printf::write_pointer(address, spec, &release().printer, out)
        })
    }
}

impl Number {
    /// Writes it as `tostring` does, in at most [`printf::MAX_NUMBER`] bytes.
    #[inline(always)]
    pub fn write(self, out: &mut Sink) {
        match self {
            Self::Integer(value) => printf::write_decimal(value, out),
            Self::Float(value) => printf::write_number(value, dialect(), out),
        }
    }
}

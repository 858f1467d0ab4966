//! Reading a table of options.

use crate::error::{Error, Excerpt, Problem, Result};
use crate::host::{Args, Kind, Stack, Value};

/// One entry of the table.
#[derive(Clone, Copy)]
pub struct Setting<'v> {
    argument: usize,
    pub name: &'v [u8],
    pub value: Value<'v>,
}

/// Visits each entry of an argument that is a table, `nil` or missing.
#[inline(always)]
pub fn read<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    argument: usize,
    mut apply: impl FnMut(Setting) -> Result<()>,
) -> Result<()> {
    let Some(options) = args.optional(argument, Args::table)? else { return Ok(()) };
    options.for_each(stack, |key, value| match name_of(key) {
        Some(name) => apply(Setting { argument, name, value }),
        None => Err(Error::argument(argument, "unknown option: its name must be a string")),
    })
}

/// A key that is a string. A number is not converted.
#[inline(always)]
pub fn name_of<'v>(key: Value<'v>) -> Option<&'v [u8]> {
    if key.kind() == Kind::String { key.string() } else { None }
}

impl Setting<'_> {
    pub fn flag(self) -> Result<bool> {
        match self.value.kind() {
            Kind::Boolean => Ok(self.value.is_true()),
            _ => Err(Error::Argument(self.argument, Problem::NotAFlag(Excerpt::new(self.name)))),
        }
    }

    /// `false` turns off any option that can be off.
    pub fn is_off(self) -> bool {
        !self.value.is_true()
    }

    /// See [`limit`]. With `false` there is none.
    pub fn limit(self) -> Result<usize> {
        if self.is_off() { Ok(usize::MAX) } else { limit(self.value, self.argument, self.name) }
    }

    /// What one of some words stands for, unless the option is off.
    pub fn choice<T: Copy>(self, words: &[(&str, T)], problem: &'static str) -> Result<Option<T>> {
        let given = self.value.string();
        match words.iter().find(|(word, _)| given == Some(word.as_bytes())) {
            Some(&(_, choice)) => Ok(Some(choice)),
            None if self.is_off() => Ok(None),
            None => Err(self.invalid(problem)),
        }
    }

    /// Reads the option `invalid`.
    pub fn replaces_invalid(self) -> Result<bool> {
        Ok(self.choice(&[("replace", ())], "option 'invalid' must be \"replace\"")?.is_some())
    }

    pub fn invalid(self, problem: &'static str) -> Error {
        Error::argument(self.argument, problem)
    }

    pub fn unknown(self) -> Error {
        Error::Argument(self.argument, Problem::UnknownOption(Excerpt::new(self.name)))
    }
}

/// A whole number from 1 on, or `math.huge` for no limit.
pub fn limit(value: Value, argument: usize, name: &[u8]) -> Result<usize> {
    match value.whole_number() {
        Some(limit @ 1..) => Ok(limit.try_into().unwrap_or(usize::MAX)),
        None if value.number() == Some(f64::INFINITY) => Ok(usize::MAX),
        _ => Err(Error::Argument(argument, Problem::NotALimit(Excerpt::new(name)))),
    }
}

//! The option `key`, of the functions whose first argument is an array of items.

use crate::error::{Error, Problem, Result};
use crate::host::items::replace_by_field;
use crate::host::{Args, Kind, Stack, Table, Value};

/// What gives an item's text.
#[derive(Clone, Copy)]
pub enum Key<'a> {
    Item,
    Field(Value<'a>),
    Function(Value<'a>),
}

fn bad_item(index: usize, problem: &'static str) -> Error {
    Error::Argument(1, Problem::BadItem(index, problem))
}

pub fn nil_item(index: usize) -> Error {
    bad_item(index, "is nil")
}

impl<'a> Key<'a> {
    /// Reads it from the options in this argument.
    pub fn read(args: Args<'a>, stack: &mut Stack<'a>, argument: usize) -> Result<Self> {
        let key = args.keep_field(stack, argument, c"key").filter(|key| key.is_true());
        match key.map(|key| (key.kind(), key)) {
            None => Ok(Self::Item),
            Some((Kind::String | Kind::Number, name)) => Ok(Self::Field(name)),
            Some((Kind::Function, function)) => Ok(Self::Function(function)),
            _ => {
                Err(Error::argument(argument, "option 'key' must be a field's name or a function"))
            }
        }
    }

    /// Pushes the key of one item. Lua code may run: see [`Args::guard_callbacks`].
    #[inline(always)]
    pub fn push(self, stack: &mut Stack<'a>, items: Table<'a>, index: usize) -> Result<()> {
        if let Self::Function(function) = self {
            stack.push_value(function);
        }
        items.push_raw(stack, index);
        if let Self::Item = self {
            return Ok(());
        }
        match (self, stack.top().kind()) {
            (_, Kind::Nil) => Err(nil_item(index)),
            (Self::Field(name), Kind::Table | Kind::Other) => replace_by_field(stack, name),
            (Self::Field(_), _) => Err(bad_item(index, "is not a table")),
            _ => stack.call(1),
        }
    }

    /// The text of the key that was just pushed.
    #[inline(always)]
    pub fn text<'s>(self, stack: &'s Stack<'a>, index: usize) -> Result<&'s [u8]> {
        stack.top().string().ok_or_else(|| match self {
            Self::Item if stack.top().kind() == Kind::Nil => nil_item(index),
            Self::Item => bad_item(index, "is not a string, and there is no option 'key'"),
            _ => bad_item(index, "has a key that is not a string"),
        })
    }
}

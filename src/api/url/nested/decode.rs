//! From a query to tables inside tables.
//!
//! While the pairs are read, a table has either items or names, and is never empty. An index is a
//! name like any other until the end, so its size costs nothing and the order does not matter.

use std::mem;

use crate::api::options::name_of;
use crate::api::url::pairs::read_pairs;
use crate::error::{Excerpt, Result};
use crate::formats::url::BadQuery;
use crate::formats::url::brackets::{MAX_LEVELS, Name};
use crate::host::{Args, Kind, Stack, Table, TableCursor, shield};

pub fn decode<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    query: &[u8],
    max: usize,
) -> Result<usize> {
    args.with_builder(stack, |scratch, stack| {
        let mut tree = Tree::new(args, stack);
        let refusal = read_pairs(query, max, scratch, |name, value, position| {
            Ok(match tree.add(stack, &shield(|| Name::new(name))?, value)? {
                Outcome::Added => None,
                Outcome::TooDeep => Some(BadQuery::TooDeep { position }),
                Outcome::Conflict => {
                    Some(BadQuery::Conflict { name: Excerpt::new(name), position })
                }
            })
        })?;
        if let Some(refusal) = refusal {
            return stack.push_failure(refusal);
        }
        tree.make_arrays(stack)?;
        stack.push_value(tree.root.value());
        Ok(1)
    })
}

/// A place in a table.
#[derive(Clone, Copy, PartialEq)]
enum Key<'k> {
    Name(&'k [u8]),
    NewItem,
}

enum Outcome {
    Added,
    TooDeep,
    Conflict,
}

struct Tree<'a> {
    root: Table<'a>,
    /// A list of the tables that have the name `0`, and so may be arrays.
    indexed: Table<'a>,
    current: TableCursor<'a>,
    child: TableCursor<'a>,
}

impl<'a> Tree<'a> {
    fn new(args: Args<'a>, stack: &mut Stack<'a>) -> Self {
        let (root, indexed) = (args.new_table(stack), args.new_table(stack));
        let [current, child] = [(); 2].map(|()| TableCursor::new(args, stack, root));
        Self { root, indexed, current, child }
    }

    /// Adds a string, or else `true`.
    fn add(&mut self, stack: &mut Stack<'a>, name: &Name, value: Option<&[u8]>) -> Result<Outcome> {
        if name.levels > MAX_LEVELS {
            return Ok(Outcome::TooDeep);
        }
        stack.push_value(self.root.value());
        self.current.move_to_top(stack)?;
        let mut key = Key::Name(name.root);
        for next in name.keys() {
            let next = if next.is_empty() { Key::NewItem } else { Key::Name(next) };
            if !self.enter(stack, key, next)? {
                return Ok(Outcome::Conflict);
            }
            key = next;
        }
        let is_repeated = self.push(stack, key)? != Kind::Nil;
        stack.pop();
        // A name that comes again is read as if it ended in `[]`.
        if is_repeated {
            if name.levels == MAX_LEVELS {
                return Ok(Outcome::TooDeep);
            } else if !self.enter(stack, key, Key::NewItem)? {
                return Ok(Outcome::Conflict);
            }
            key = Key::NewItem;
        }
        self.set(stack, key, |stack| match value {
            Some(value) => stack.push_string(value),
            None => stack.push_boolean(true),
        })?;
        Ok(Outcome::Added)
    }

    /// Moves to the table at `key`, which is made if need be. Tells whether `next` fits in it.
    fn enter(&mut self, stack: &mut Stack<'a>, key: Key, next: Key) -> Result<bool> {
        let (found, needs_array) = (self.push(stack, key)?, next == Key::NewItem);
        let fits = if found == Kind::Table {
            self.child.move_to_top(stack)?;
            (self.child.table().raw_len() > 0) == needs_array
        } else {
            stack.push_table(0);
            self.child.move_to_top(stack)?;
            let child = self.child.table();
            // A value that was there becomes the first item.
            if found == Kind::Nil {
                stack.pop()
            } else {
                child.set_raw(stack, 1)?
            }
            self.set(stack, key, |stack| stack.push_value(child.value()))?;
            found == Kind::Nil || needs_array
        };
        mem::swap(&mut self.current, &mut self.child);
        Ok(fits)
    }

    /// Pushes what the current table has at a key.
    fn push(&self, stack: &mut Stack<'a>, key: Key) -> Result<Kind> {
        match key {
            Key::Name(name) => {
                stack.push_string(name);
                stack.look_up(self.current.table())?;
            }
            Key::NewItem => stack.push_nil(),
        }
        Ok(stack.top().kind())
    }

    fn set(
        &self,
        stack: &mut Stack<'a>,
        key: Key,
        push: impl FnOnce(&mut Stack<'a>),
    ) -> Result<()> {
        let table = self.current.table();
        let Key::Name(name) = key else {
            push(stack);
            return table.set_raw(stack, table.raw_len() + 1);
        };
        if name == b"0" && table.value().address() != self.root.value().address() {
            stack.push_value(table.value());
            self.indexed.set_raw(stack, self.indexed.raw_len() + 1)?;
        }
        stack.push_string(name);
        push(stack);
        table.set_raw_pair(stack)
    }

    /// Turns each table whose names are all the numbers from 0 on into an array.
    fn make_arrays(&mut self, stack: &mut Stack<'a>) -> Result<()> {
        for index in 1..=self.indexed.raw_len() {
            self.indexed.push_raw(stack, index);
            self.current.move_to_top(stack)?;
            let (table, mut digits) = (self.current.table(), itoa::Buffer::new());
            for item in 0..count_indexes(table, stack)?.unwrap_or(0) {
                let name = digits.format(item).as_bytes();
                self.push(stack, Key::Name(name))?;
                table.set_raw(stack, item + 1)?;
                stack.push_string(name);
                stack.push_nil();
                table.set_raw_pair(stack)?;
            }
        }
        Ok(())
    }
}

/// How many keys a table has, if they are the names `0`, `1` and so on, with no gap.
fn count_indexes<'a>(table: Table<'a>, stack: &mut Stack<'a>) -> Result<Option<usize>> {
    let (mut count, mut largest) = (0, 0);
    table.for_each(stack, |key, _| {
        let name = name_of(key);
        (count, largest) = (count + 1, largest.max(name.and_then(as_index).unwrap_or(usize::MAX)));
        Ok(())
    })?;
    Ok((largest < count).then_some(count))
}

/// No two names give the same index.
fn as_index(name: &[u8]) -> Option<usize> {
    let is_plain = matches!(name, b"0" | [b'1'..=b'9', ..]);
    str::from_utf8(name).ok().filter(|_| is_plain)?.parse().ok()
}

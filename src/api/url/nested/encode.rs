//! From tables inside tables to a query. The recursion ends at [`MAX_LEVELS`], as any cycle does.

use crate::api::scalar::with_text;
use crate::api::url::pairs::{BAD_KEY, Entry, read_entry, write_pair};
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::url::Escapes;
use crate::formats::url::brackets::{self, MAX_LEVELS, Name};
use crate::host::{Args, Builder, Kind, Stack, Table, Value, Walk, shield};

pub fn encode<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    table: Table<'a>,
    escapes: &Escapes,
) -> Result<usize> {
    args.with_builder(stack, |name, stack| {
        args.with_builder(stack, |index, stack| {
            args.with_builder(stack, |out, stack| {
                Writer { escapes, name, index, out }.members(&mut args.walk(stack), table, 0)?;
                stack.push_string(out.bytes().strip_prefix(b"&").unwrap_or_default());
                Ok(1)
            })
        })
    })
}

struct Writer<'w, 'n, 'i, 'o> {
    escapes: &'w Escapes,
    /// The name of the present value, not yet encoded.
    name: &'w mut Builder<'n>,
    /// An [`Entry`] for each member so far of the open tables.
    index: &'w mut Builder<'i>,
    /// The pairs, each after a `&`. Until a table is sorted, its keys lie between them.
    out: &'w mut Builder<'o>,
}

impl Writer<'_, '_, '_, '_> {
    /// Writes a value whose name has so many pairs of brackets.
    fn value(&mut self, walk: &mut Walk, value: Value, level: usize) -> Result<()> {
        let Some(table) = value.table() else {
            // With no name and no `=`, there would be no pair.
            if self.name.bytes().is_empty() && value.kind() == Kind::Boolean && value.is_true() {
                return Err(self.refuse(Problem::BadNestedKey));
            }
            return write_pair(self.name.bytes(), value, self.escapes, self.out)?
                .ok_or_else(|| self.refuse(Problem::BadNestedValue));
        };
        if level == MAX_LEVELS {
            return Err(self.refuse(Problem::DeepQuery));
        }
        let shape = Shape::of(walk, table)?;
        if level == 0 && !brackets::can_be_root(self.name.bytes()) {
            // Such a name can only be repeated, and one pair would not read back as an array.
            let Shape::Scalars { count, written: 0 | 2.. } = shape else {
                return Err(self.refuse(Problem::BadNestedKey));
            };
            return self.items(walk, table, count, level);
        }
        match shape {
            Shape::Scalars { count, .. } => {
                self.in_brackets(b"", |this| this.items(walk, table, count, level + 1))
            }
            Shape::Array(count) => self.indexed_items(walk, table, count, level + 1),
            Shape::Members => self.members(walk, table, level + 1),
        }
    }

    fn items(&mut self, walk: &mut Walk, table: Table, count: usize, level: usize) -> Result<()> {
        (1..=count)
            .try_for_each(|at| walk.item(table, at, |walk, item| self.value(walk, item, level)))
    }

    fn indexed_items(
        &mut self,
        walk: &mut Walk,
        table: Table,
        count: usize,
        level: usize,
    ) -> Result<()> {
        let (mut index, mut digits) = (0_usize, itoa::Buffer::new());
        for at in 1..=count {
            let start = self.out.bytes().len();
            self.in_brackets(digits.format(index).as_bytes(), |this| {
                walk.item(table, at, |walk, item| this.value(walk, item, level))
            })?;
            // An item that writes nothing must leave no gap, or the rest would be no array.
            index += usize::from(self.out.bytes().len() > start);
        }
        Ok(())
    }

    fn members(&mut self, walk: &mut Walk, table: Table, level: usize) -> Result<()> {
        let (start, first_entry) = (self.out.bytes().len(), self.index.bytes().len());
        walk.pairs(table, |walk, key, value| {
            with_text(key, |key| self.member(walk, key, value, level))?.ok_or(BAD_KEY)
        })?;
        self.sort(start, first_entry)
    }

    fn member(&mut self, walk: &mut Walk, key: &[u8], value: Value, level: usize) -> Result<()> {
        let reads_back =
            shield(
                || if level == 0 { Name::new(key).levels == 0 } else { brackets::can_be_key(key) },
            );
        if !reads_back? {
            return Err(bad_key(key));
        }
        let start = self.out.bytes().len();
        self.out.extend(key)?;
        if level == 0 {
            self.name.clear();
            self.name.extend(key)?;
            self.value(walk, value, level)?;
        } else {
            self.in_brackets(key, |this| this.value(walk, value, level))?;
        }
        let entry: Entry = [start, start + key.len(), self.out.bytes().len()];
        self.index.extend(bytemuck::bytes_of(&entry))
    }

    fn in_brackets(
        &mut self,
        key: &[u8],
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let len = self.name.bytes().len();
        [b"[", key, b"]"].into_iter().try_for_each(|part| self.name.extend(part))?;
        write(self)?;
        self.name.truncate(len);
        Ok(())
    }

    /// Replaces the keys and pairs from `start` on by the pairs alone, in the order of their keys.
    fn sort(&mut self, start: usize, first_entry: usize) -> Result<()> {
        let entries = self.index.bytes_mut().get_mut(first_entry..).unwrap_or_default();
        let (entries, _) = entries.as_chunks_mut::<{ size_of::<Entry>() }>();
        let written = self.out.bytes();
        let key = |entry| read_entry(entry, written).0;
        shield(|| entries.sort_unstable_by_key(|&entry| key(entry)))?;
        // The keys 1 and "1" have one name.
        let mut neighbours = entries.iter().zip(entries.iter().skip(1));
        if let Some((&twin, _)) = neighbours.find(|&(&one, &next)| key(one) == key(next)) {
            return Err(bad_key(key(twin)));
        }
        // The pairs go by way of the room after the name.
        let name_len = self.name.bytes().len();
        entries.iter().try_for_each(|&entry| self.name.extend(read_entry(entry, written).1))?;
        self.out.truncate(start);
        self.out.extend(self.name.bytes().get(name_len..).unwrap_or_default())?;
        self.name.truncate(name_len);
        self.index.truncate(first_entry);
        Ok(())
    }

    fn refuse(&self, problem: fn(Excerpt) -> Problem) -> Error {
        Error::Argument(1, problem(Excerpt::new(self.name.bytes())))
    }
}

fn bad_key(key: &[u8]) -> Error {
    Error::Argument(1, Problem::BadNestedKey(Excerpt::new(key)))
}

enum Shape {
    /// An array of so many items, none of which is a table. All but `false` are written.
    Scalars {
        count: usize,
        written: usize,
    },
    Array(usize),
    Members,
}

impl Shape {
    fn of(walk: &mut Walk, table: Table) -> Result<Self> {
        let (mut count, mut written, mut largest, mut has_table) = (0, 0, 0, false);
        walk.pairs(table, |_, key, value| {
            let index = if key.kind() == Kind::Number { key.whole_number() } else { None };
            let index = index.and_then(|index| index.try_into().ok()).filter(|&index| index > 0);
            (count, largest) = (count + 1, largest.max(index.unwrap_or(usize::MAX)));
            written += usize::from(value.is_true());
            has_table |= value.kind() == Kind::Table;
            Ok(())
        })?;
        Ok(match (largest == count, has_table) {
            (true, false) => Self::Scalars { count, written },
            (true, true) => Self::Array(count),
            (false, _) => Self::Members,
        })
    }
}

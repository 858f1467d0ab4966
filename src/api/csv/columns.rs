//! What the columns are called, and which of them are made.

use crate::error::{Excerpt, Result};
use crate::formats::csv::{Cause, CsvReader};
use crate::host::{Args, Builder, Stack, Table, Value, shield};

#[derive(Clone, Copy, Default)]
pub struct Columns<'a> {
    /// With a header: the name of each column, or `false`.
    pub names: Option<Table<'a>>,
    /// Our copy of the option `columns`: names with a header, and numbers without.
    pub wanted: Option<Table<'a>>,
    /// Once those are found: a string of [`Pick`]s, from the leftmost on.
    pub picks: Option<Value<'a>>,
}

/// The keys of the three in the table that holds them between the steps of `records`.
const SAVED: [usize; 3] = [1, 2, 3];

/// A field to look at, and its index in a record that is an array. Both count from 1.
#[derive(Clone, Copy)]
pub struct Pick {
    pub position: usize,
    pub index: usize,
}

impl Pick {
    const SIZE: usize = size_of::<u128>();

    /// The fields from `first` to `last`, each at its own index.
    #[inline(always)]
    pub fn range(first: usize, last: usize) -> impl Iterator<Item = Self> {
        (first..last + 1).map(|position| Self { position, index: position })
    }

    #[inline(always)]
    pub fn list(bytes: &[u8]) -> impl ExactSizeIterator<Item = Self> {
        bytes.as_chunks::<{ Self::SIZE }>().0.iter().map(|&bytes| {
            let both = u128::from_be_bytes(bytes);
            Self { position: (both >> 64) as usize, index: both as u64 as usize }
        })
    }

    /// These sort as the positions do.
    fn to_bytes(self) -> [u8; Self::SIZE] {
        ((self.position as u128) << 64 | self.index as u128).to_be_bytes()
    }
}

impl<'a> Columns<'a> {
    /// Pushes a table that holds them, or `nil` if records are plain arrays.
    pub fn push_saved(self, args: Args<'a>, stack: &mut Stack<'a>) -> Result<()> {
        if self.names.or(self.wanted).is_none() {
            stack.push_nil();
            return Ok(());
        }
        let saved = args.new_sized_table(stack, SAVED.len(), 0);
        self.save(stack, saved)
    }

    pub fn save(self, stack: &mut Stack<'a>, saved: Table<'a>) -> Result<()> {
        let parts = [self.names.map(Table::value), self.wanted.map(Table::value), self.picks];
        for (key, part) in SAVED.into_iter().zip(parts) {
            if let Some(part) = part {
                stack.push_value(part);
                saved.set_raw(stack, key)?;
            }
        }
        Ok(())
    }

    pub fn restore(args: Args<'a>, stack: &mut Stack<'a>, saved: Table<'a>) -> Self {
        let [names, wanted, picks] = SAVED.map(|key| {
            saved.push_raw(stack, key);
            args.keep_last(stack)
        });
        Self {
            names: names.table(),
            wanted: wanted.table(),
            picks: picks.is_true().then_some(picks),
        }
    }

    /// Copies the keys of the records to an array, as far as the reader knows them.
    pub fn list_keys(
        self,
        stack: &mut Stack<'a>,
        reader: &CsvReader,
        keys: Table<'a>,
    ) -> Result<()> {
        let (source, first) = match (self.names, self.wanted) {
            (Some(names), None) => (names, 1 + usize::from(reader.hides_first_column)),
            (Some(_), Some(wanted)) if !reader.awaits_header() => (wanted, 1),
            _ => return Ok(()),
        };
        let mut count = 0;
        for index in first..=source.raw_len() {
            source.push_raw(stack, index);
            if stack.top().is_true() {
                count += 1;
                keys.set_raw(stack, count)?;
            } else {
                stack.pop();
            }
        }
        Ok(())
    }

    /// Finds the `wanted` columns, or tells which is missing. The names must be known.
    #[cold]
    pub fn pick(
        &mut self,
        args: Args<'a>,
        stack: &mut Stack<'a>,
        wanted: Table<'a>,
        picks: &mut Builder,
    ) -> Result<Option<Cause>> {
        picks.clear();
        let positions =
            self.names.map(|names| index_names(args, stack, names, picks)).transpose()?;
        for index in 1..=wanted.raw_len() {
            wanted.push_raw(stack, index);
            positions.map_or(Ok(()), |positions| stack.look_up(positions))?;
            let position = stack.top().whole_number();
            stack.pop();
            let Some(position) = position else {
                let name = args
                    .walk(stack)
                    .item(wanted, index, |_, name| Excerpt::new(name.string().unwrap_or_default()));
                return Ok(Some(Cause::MissingName(name)));
            };
            let position = position.try_into().unwrap_or(usize::MAX);
            picks.extend(&Pick { position, index }.to_bytes())?;
        }
        let (list, _) = picks.bytes_mut().as_chunks_mut::<{ Pick::SIZE }>();
        shield(|| list.sort_unstable())?;
        stack.push_string(picks.bytes());
        self.picks = Some(args.keep_last(stack));
        Ok(None)
    }
}

/// Gives a table from each name to its position. A column with no name is picked, since a value
/// there is bad data.
fn index_names<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    names: Table<'a>,
    picks: &mut Builder,
) -> Result<Table<'a>> {
    let positions = args.new_sized_table(stack, 0, names.raw_len());
    for pick in Pick::range(1, names.raw_len()) {
        names.push_raw(stack, pick.position);
        if stack.top().is_true() {
            stack.push_size(pick.position);
            positions.set_raw_pair(stack)?;
        } else {
            stack.pop();
            picks.extend(&pick.to_bytes())?;
        }
    }
    Ok(positions)
}

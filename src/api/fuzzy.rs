//! `quickstring.fuzzy`.

use super::key::Key;
use super::options;
use super::utf8::rewrite::rewrite;
use crate::error::Result;
use crate::fuzzy::align::{self, Needs};
use crate::fuzzy::item::{self, Item};
use crate::fuzzy::query::{Query, Rules};
use crate::fuzzy::rank::{self, Hit};
use crate::fuzzy::screen;
use crate::host::{Args, Builder, Function, Stack, function, shield};
use crate::kernel::chars;

pub const FUNCTIONS: &[Function] = &[function!(c"match", match_one), function!(c"filter", filter)];

/// `match` takes them all too, so that a picker can pass one table to both functions.
struct Options<'a> {
    ignores_case: Option<bool>,
    limit: usize,
    key: Key<'a>,
}

fn read_options<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<Options<'a>> {
    let (mut ignores_case, mut limit) = (None, usize::MAX);
    options::read(args, stack, 3, |setting| {
        match setting.name {
            b"ignorecase" => ignores_case = Some(setting.flag()?),
            b"limit" => limit = setting.limit()?,
            b"key" => {}
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    Ok(Options { ignores_case, limit, key: Key::read(args, stack, 3)? })
}

/// A query, and the scratch space that serves each item in turn.
struct Matcher<'m, 'r, 'b, 'c> {
    query: Query<'m>,
    records: &'m mut Builder<'r>,
    bytes: &'m mut Builder<'b>,
    cells: &'m mut Builder<'c>,
}

fn with_matcher<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    (query, ignores_case): (&[u8], Option<bool>),
    body: impl FnOnce(&mut Matcher, &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    let rules = shield(|| Rules::of(query, ignores_case))?;
    args.with_builder(stack, |compiled, stack| {
        rewrite(compiled, 0, |out| Query::compile(query, rules, out))?;
        let query = Query::new(compiled.bytes(), rules);
        args.with_builder(stack, |records, stack| {
            args.with_builder(stack, |bytes, stack| {
                args.with_builder(stack, |cells, stack| {
                    body(&mut Matcher { query, records, bytes, cells }, stack)
                })
            })
        })
    })
}

impl Matcher<'_, '_, '_, '_> {
    /// See [`align::score`].
    #[inline(never)]
    fn score(&mut self, text: &[u8], marks: &mut [u8]) -> Result<Option<i64>> {
        let query = &self.query;
        if query.is_empty() {
            return Ok(Some(0));
        }
        let item = if chars::is_ascii(text) {
            Item::new(text, &[])
        } else {
            self.records.clear();
            rewrite(self.records, 0, |out| item::write_records(text, query.rules, out))?;
            let records = self.records.bytes();
            self.bytes.clear();
            self.bytes.write(item::count(records), |out| item::write_bytes(records, out))?;
            Item::new(self.bytes.bytes(), records)
        };
        let mut room = 0;
        loop {
            self.cells.clear();
            match self.cells.write_at_will(room, |cells| align::score(query, item, cells, marks))? {
                Ok(score) => return Ok(score),
                Err(Needs(more)) => room = more,
            }
        }
    }
}

fn match_one<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, query) = (args.string(1)?, args.string(2)?);
    let Options { ignores_case, .. } = read_options(args, stack)?;
    with_matcher(args, stack, (query, ignores_case), |matcher, stack| {
        args.with_builder(stack, |marks, stack| {
            marks.write(text.len(), |out| out.fill(0, text.len()))?;
            let Some(score) = matcher.score(text, marks.bytes_mut())? else {
                stack.push_nil();
                return Ok(1);
            };
            let marks = marks.bytes();
            let results = 1 + marks.iter().filter(|&&mark| mark != 0).count();
            // The builders need three slots to give their blocks back.
            stack.reserve(results + 3, "too many positions to return")?;
            stack.push_integer(score);
            memchr::memchr_iter(1, marks).for_each(|offset| stack.push_size(offset + 1));
            Ok(results)
        })
    })
}

/// Reads each item once and holds none, so Lua code that changes the array can do no harm.
fn filter<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (array, query) = (args.table(1)?, args.string(2)?);
    let Options { ignores_case, limit, key } = read_options(args, stack)?;
    args.guard_callbacks()?;
    with_matcher(args, stack, (query, ignores_case), |matcher, stack| {
        args.with_builder(stack, |hits, stack| {
            let query = matcher.query;
            for index in 1..=array.raw_len() {
                key.push(stack, array, index)?;
                let text = key.text(stack, index)?;
                if !shield(|| screen::rules_out(&query, text))?
                    && let Some(score) = matcher.score(text, &mut [])?
                {
                    // An empty query leaves the order to the indexes.
                    let len = if query.is_empty() { 0 } else { text.len() };
                    hits.extend(bytemuck::bytes_of(&Hit { score, len, index }))?;
                }
                stack.pop();
            }
            let hits = hits.bytes_mut();
            push_hits(args, stack, shield(move || rank::best(hits, limit))?)
        })
    })
}

fn push_hits<'a>(args: Args<'a>, stack: &mut Stack<'a>, hits: &[Hit]) -> Result<usize> {
    let indexes = args.new_sized_table(stack, hits.len(), 0);
    let scores = args.new_sized_table(stack, hits.len(), 0);
    for (place, hit) in (1..).zip(hits) {
        stack.push_size(hit.index);
        indexes.set_raw(stack, place)?;
        stack.push_integer(hit.score);
        scores.set_raw(stack, place)?;
    }
    Ok(2)
}

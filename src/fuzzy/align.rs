//! Choosing a place in the item for each letter of a word.

use bytemuck::{Pod, Zeroable};

use super::item::Item;
use super::query::{Query, Wanted};
use super::score::{SKIPPED_LETTER, Scorer};
use crate::kernel::{Kernel, Sink, dispatch, scan};

/// The best alignment is found while the item's letters times the query's are at most this. That
/// also keeps a cell's fields within 32 bits.
const MOST_CELLS: usize = 1 << 22;

const MATCHES: &str = "the word matches";

/// The room for cells was too small. Try again with this much.
pub struct Needs(pub usize);

/// The best way to match a word up to some letter, with that letter at this place.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Cell {
    place: u32,
    score: i32,
    /// The index of the cell for the letter before.
    previous: u32,
}

/// The score, if every word matches. `marks` is empty, or has a byte for each of the text's, which
/// is set to 1 where a matched character starts.
pub fn score(
    query: &Query,
    item: Item,
    room: &mut Sink,
    marks: &mut [u8],
) -> Result<Option<i64>, Needs> {
    dispatch!(|kernel| {
        for word in query.words() {
            if earliest_end(kernel, word, &item).is_none() {
                return Ok(None);
            }
        }
        let scorer = Scorer::new(kernel, item, query.rules);
        let finds_best = item.bytes.len().saturating_mul(query.letters.len()) <= MOST_CELLS;
        let needed = if finds_best { room_needed(kernel, query, &item) } else { 0 };
        if needed > room.spare() {
            return Err(Needs(needed));
        }
        let mut total = 0;
        for word in query.words() {
            total += match finds_best {
                true => best(kernel, word, &scorer, room, marks),
                false => earliest(kernel, word, &scorer, marks),
            };
        }
        Ok(Some(total))
    })
}

/// The bytes for the cells of any one word.
#[inline(always)]
fn room_needed(kernel: impl Kernel, query: &Query, item: &Item) -> usize {
    let mut most = 0;
    for word in query.words() {
        let mut cells = 0;
        for wanted in word {
            cells += scan::count(kernel, wanted.bytes(), item.bytes);
        }
        most = most.max(cells);
    }
    most * size_of::<Cell>()
}

#[inline(always)]
fn mark(marks: &mut [u8], item: &Item, place: usize) {
    if let Some(mark) = marks.get_mut(item.offset(place)) {
        *mark = 1;
    }
}

/// The first place that can follow an alignment.
#[inline(always)]
fn earliest_end(kernel: impl Kernel, word: &[Wanted], item: &Item) -> Option<usize> {
    let mut end = 0;
    for wanted in word {
        end = item.find(kernel, wanted, end)? + 1;
    }
    Some(end)
}

/// Scores the alignment that ends first, with each other letter as late as it can be.
#[inline(always)]
fn earliest(kernel: impl Kernel, word: &[Wanted], scorer: &Scorer, marks: &mut [u8]) -> i64 {
    let item = &scorer.item;
    let (mut place, mut score) = (earliest_end(kernel, word, item).expect(MATCHES) - 1, 0);
    for wanted in word.iter().rev().skip(1) {
        let previous = item.find_back(kernel, wanted, place).expect(MATCHES);
        score += scorer.points(Some(previous), place);
        mark(marks, item, place);
        place = previous;
    }
    mark(marks, item, place);
    score + scorer.points(None, place)
}

#[inline(always)]
fn cells_in<'r>(room: &'r Sink) -> &'r [Cell] {
    bytemuck::cast_slice(room.written())
}

/// Scores the best alignment of a word that matches.
///
/// Each letter has a row of cells, but only for the places where it occurs, which are few.
#[inline(always)]
fn best(
    kernel: impl Kernel,
    word: &[Wanted],
    scorer: &Scorer,
    room: &mut Sink,
    marks: &mut [u8],
) -> i64 {
    room.clear();
    let mut row = 0..0;
    for wanted in word {
        let mut above = Above { next: row.start, end: row.end, leader: row.start };
        let mut from = cells_in(room).get(row.start).map_or(0, |first| first.place as usize + 1);
        while let Some(place) = scorer.item.find(kernel, wanted, from) {
            let cell = if row.is_empty() {
                Cell { place: place as u32, score: scorer.points(None, place) as i32, previous: 0 }
            } else {
                above.extend(cells_in(room), scorer, place)
            };
            room.extend(bytemuck::bytes_of(&cell));
            from = place + 1;
        }
        row = row.end..cells_in(room).len();
    }
    let cells = cells_in(room);
    // Of equal ones, this takes the first.
    let last = cells[row].iter().rev().max_by_key(|cell| cell.score).expect(MATCHES);
    if !marks.is_empty() {
        let path = std::iter::successors(Some(last), |cell| cells.get(cell.previous as usize));
        path.take(word.len()).for_each(|cell| mark(marks, &scorer.item, cell.place as usize));
    }
    last.score.into()
}

/// A pass along the row of the letter before. Its fields are indexes of cells.
struct Above {
    next: usize,
    end: usize,
    /// Of the cells before `next`, the best to jump from. That is the same for any later place.
    leader: usize,
}

impl Above {
    /// The cell for a place, which is after the row's first and after any that was asked before.
    #[inline(always)]
    fn extend(&mut self, cells: &[Cell], scorer: &Scorer, place: usize) -> Cell {
        let lead = |cell: Cell| i64::from(cell.score) - SKIPPED_LETTER * i64::from(cell.place);
        while self.next < self.end && (cells[self.next].place as usize) < place {
            if lead(cells[self.next]) > lead(cells[self.leader]) {
                self.leader = self.next;
            }
            self.next += 1;
        }
        let after = |previous: usize| {
            let points = scorer.points(Some(cells[previous].place as usize), place);
            let score = cells[previous].score + points as i32;
            Cell { place: place as u32, score, previous: previous as u32 }
        };
        // Only the nearest can make a run, which is worth more than any jump from it.
        let (jump, nearest) = (after(self.leader), after(self.next - 1));
        if jump.score > nearest.score { jump } else { nearest }
    }
}

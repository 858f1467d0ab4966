//! Telling the header from the titles, comments and other lines above it.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::fit::TITLES_PER_RECORD;
use super::quotes::lost_quote;
use super::sample::{Role, Row, Sample};
use crate::formats::csv::scan::Form;

/// The header may be at either of two offsets.
pub struct Doubt {
    pub first: usize,
    pub second: usize,
}

/// Where the header is, in a sample whose first line may be a title or a comment.
pub fn find(sample: Sample, guesses_comments: bool) -> Result<usize, Doubt> {
    let is_comment = |row: &Row| guesses_comments && sample.is_comment(row.line);
    let mut rows = sample.rows(0);
    let (mut above, mut titles) = (None, 0);
    let header = loop {
        let Some(row) = rows.next() else { return find_in_column(sample, is_comment) };
        let start = row.line.span.start;
        if row.line.form == Form::Joined && lost_quote(sample.syntax, sample.text, start).is_some()
        {
            // The reader finds the fault there.
            return Ok(start);
        } else if names_in(&row) > 1 && !is_comment(&row) {
            break row;
        }
        (above, titles) = (Some(row), titles + u32::from(!is_comment(&row)));
    };
    let Some(above) = above else { return Ok(0) };
    let (wide, narrow) = rows.clone().fold((1, 0), |(wide, narrow), row| match row.line.width {
        1 => (wide, narrow + 1),
        _ => (wide + 1, narrow),
    });
    if wide < narrow || titles > TITLES_PER_RECORD * wide {
        return find_in_column(sample, is_comment);
    }
    let is_typed = header.heads(rows.clone());
    let is_set_apart = is_set_apart(&header, rows);
    let is_clear = if is_typed {
        true
    } else if is_comment(&above) {
        let is_unlike = above.line.width != header.line.width
            || above.line.role == Role::InProse && header.line.role != Role::InProse;
        if !is_unlike && header.data > 0 && above.data == 0 {
            // A header that is written as a comment.
            return Ok(above.line.span.start);
        }
        above.filled == 1 || is_unlike && header.data == 0
    } else if header.data > 0 {
        header.line.width > 2 && (is_set_apart || sample.is_phrase(above.line, 3))
    } else if is_set_apart || header.line.width > 2 && header.line.role == Role::Parting {
        true
    } else {
        // `name,` may be a header whose second name is blank, and `name` that of one column.
        let is_lone_title = titles == 1 && narrow == 0 && header.line.role == Role::Parting;
        match above.line.width {
            1 => is_lone_title || sample.is_phrase(above.line, 3),
            _ => sample.is_phrase(above.line, 4),
        }
    };
    let start = header.line.span.start;
    if is_clear { Ok(start) } else { Err(Doubt { first: above.line.span.start, second: start }) }
}

/// A name over the second of two columns is a header that lacks the first.
fn names_in(row: &Row) -> usize {
    row.filled + usize::from(row.lacks_first && (row.filled > 1 || row.line.width == 2))
}

/// In a text of one column, the header is the first line, unless another looks more like one.
fn find_in_column(sample: Sample, is_comment: impl Fn(&Row) -> bool) -> Result<usize, Doubt> {
    let mut rows = sample.rows(0);
    let Some(first) = rows.next() else { return Ok(0) };
    let doubt = |row: &Row| Doubt { first: first.line.span.start, second: row.line.span.start };
    if is_comment(&first) {
        let Some(row) = rows.find(|row| !is_comment(row)) else { return Ok(0) };
        let is_right_below = sample.next_start(first.line.span.end) == row.line.span.start;
        return match row.data {
            0 if is_set_apart(&row, rows.clone()) || data_below(rows) > 0 => {
                Ok(row.line.span.start)
            }
            1.. if is_right_below => Ok(0),
            _ => Err(doubt(&row)),
        };
    }
    let has_words = first.line.span.of(sample.text).trim_ascii().contains(&b' ');
    // A blank line may be a missing value, so further down it takes more than that.
    let mut follows_title = true;
    for _ in 0..TITLES_PER_RECORD {
        let Some(row) = rows.next() else { break };
        let is_typed = data_below(rows.clone()) > if has_words || row.gap > 0 { 0 } else { 2 };
        if row.data == 0 && (is_typed || follows_title && is_set_apart(&row, rows.clone())) {
            return Err(doubt(&row));
        } else if row.data > 0 && !sample.is_phrase(row.line, 3) {
            break;
        }
        follows_title = sample.is_phrase(first.line, 3);
    }
    Ok(0)
}

/// Whether more blank lines come before the row than after it.
fn is_set_apart(row: &Row, mut below: impl Iterator<Item = Row>) -> bool {
    below.next().is_some_and(|next| row.gap > next.gap)
}

/// How many of the next rows were looked at, if all of those have data; or else 0.
fn data_below(below: impl Iterator<Item = Row>) -> usize {
    below.take(8).try_fold(0, |count, row| (row.data > 0).then_some(count + 1)).unwrap_or(0)
}

/// What is kept of the header, to tell whether a record soon after it is a better one. So it is
/// below the lines of names and values that banks put above a table.
#[derive(Clone, Copy, Default, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct HeaderTraits {
    pub width: u32,
    names: u32,
    has_data: bool,
    is_prose: bool,
    lacks_first: bool,
    pub starts_with_hash: bool,
}

impl HeaderTraits {
    pub fn of(sample: Sample) -> Self {
        let row = sample.row(sample.line_at(0));
        Self {
            width: row.line.width.try_into().unwrap_or(u32::MAX),
            names: names_in(&row).try_into().unwrap_or(u32::MAX),
            has_data: row.data > 0,
            is_prose: row.line.role == Role::InProse,
            lacks_first: row.lacks_first && row.filled == 1,
            starts_with_hash: sample.text.starts_with(b"#"),
        }
    }

    pub fn is_prose(&self) -> bool {
        self.is_prose
    }

    /// Whether the row could be the header instead, so that it takes the rows below to tell.
    pub fn is_challenged_by(&self, row: &Row, is_next: bool) -> bool {
        let (names, own) = (names_in(row), self.names as usize);
        let is_unlike = self.is_prose && row.line.role != Role::InProse;
        let is_weak = self.has_data || self.starts_with_hash || self.lacks_first && is_next;
        let has_names = row.data == 0 || row.years > 1 && row.data == row.years;
        let is_as_wide = names >= own || self.has_data && row.gap > 0 && row.line.width >= own;
        has_names && own > 1 && is_as_wide && (is_weak || is_unlike || row.gap > 0 || names > own)
    }

    /// Whether a row that challenges it is as good a header.
    pub fn yields_to(
        &self,
        row: &Row,
        below: impl Iterator<Item = Row> + Clone,
        trims: bool,
    ) -> bool {
        let Some(next) = below.clone().next() else { return false };
        let is_wider = |row: &Row| row.filled > self.names as usize;
        let is_unlike = |row: &Row| self.is_prose && row.line.role != Role::InProse;
        let is_weak = self.has_data || self.starts_with_hash || self.lacks_first;
        let is_typed = row.heads(below.clone()) && below.clone().all(|row| row.data > 0);
        is_wider(row) && is_wider(&next)
            || is_unlike(row) && (is_typed || is_unlike(&next) && !trims)
            || is_typed && (is_weak || row.gap > next.gap || is_wider(row))
            || self.has_data && row.gap > next.gap
    }
}

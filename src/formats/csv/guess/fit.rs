//! How well one separator fits a sample, and whether that makes the sample a table.

use super::sample::{Line, Role, Row, Sample};
use crate::formats::csv::scan::Form;

/// A table has at most so many title lines for each of its records. More are a column of their own.
pub const TITLES_PER_RECORD: u32 = 5;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// One column, with the separator in some of its values.
    #[default]
    Column,
    Unsure,
    Table,
}

/// The counts are of records.
#[derive(Clone, Copy, Default)]
pub struct Fit {
    pub separator: u8,
    pub verdict: Verdict,
    pub first: Role,
    pub records: u32,
    /// Before the first that it splits.
    pub leading: u32,
    pub split: u32,
    /// Split into the most usual number of fields, and that number.
    pub agreeing: u32,
    pub width: usize,
    pub parted: u32,
    pub in_prose: u32,
    /// Split, with quotes that fit; with quotes that do not.
    pub quoted: u32,
    pub misquoted: u32,
    pub score: u32,
}

impl Fit {
    /// `trims` is the option, which the sample's own syntax always has.
    pub fn measure(sample: Sample, trims: bool) -> Self {
        const WIDTHS: usize = 32;
        let mut fit = Self { separator: sample.syntax.separator, ..Self::default() };
        // The records and their points, by width.
        let (mut tally, mut most) = ([(0, 0); WIDTHS], (0, 0));
        let (text, mut at) = (sample.text, 0);
        while at < text.len() {
            let line = sample.line_at(at);
            if line.span.end == text.len() && !sample.is_whole && fit.split > 0 {
                break;
            }
            let is_blank = line.width == 1 && line.span.of(text).trim_ascii().is_empty();
            if !(is_blank || line.role != Role::Parting && sample.is_comment(line)) {
                let (points, slot) = (fit.add(&line), &mut tally[line.width % WIDTHS]);
                *slot = (slot.0 + u32::from(line.width > 1), slot.1 + points);
                if *slot > most {
                    (most, fit.width) = (*slot, line.width);
                }
            }
            at = sample.next_start(line.span.end);
        }
        fit.agreeing = most.0;
        fit.score = (fit.score + most.1).saturating_sub(2 * fit.gaps());
        fit.verdict = if fit.may_be_table(trims) { fit.judge(sample) } else { Verdict::Column };
        fit
    }

    /// Returns the record's points.
    fn add(&mut self, line: &Line) -> u32 {
        let is_quoted = line.width > 1 && matches!(line.form, Form::Quoted | Form::Escaped);
        let role = if is_quoted { Role::Parting } else { line.role };
        let points = match role {
            _ if line.form == Form::Joined => 0,
            Role::Absent => 0,
            Role::InNumber | Role::InProse => 1,
            Role::Parting => 2 + u32::from(is_quoted),
        };
        if self.records == 0 {
            self.first = role;
        }
        self.records += 1;
        self.split += u32::from(role != Role::Absent);
        self.leading += u32::from(self.split == 0);
        self.parted += u32::from(role == Role::Parting);
        self.in_prose += u32::from(role == Role::InProse);
        self.quoted += u32::from(is_quoted);
        self.misquoted += u32::from(line.form == Form::Joined);
        self.score += points;
        points
    }

    /// Records inside the table that it does not split.
    pub fn gaps(&self) -> u32 {
        self.records - self.leading - self.split
    }

    pub fn splits_all_alike(&self) -> bool {
        self.agreeing == self.records && self.misquoted == 0
    }

    fn may_be_table(&self, trims: bool) -> bool {
        let starts_split = matches!(self.first, Role::InNumber | Role::Parting);
        let is_mostly_split = self.split > self.gaps();
        if starts_split || self.quoted > 0 {
            true
        } else if self.parted == 0 {
            // Below a line without it, `Lovelace, Ada` is one value, unless spaces are expected.
            self.in_prose > 0 && is_mostly_split && (self.leading == 0 || trims)
        } else {
            let titles = if self.split == 1 { 1 } else { TITLES_PER_RECORD * self.split };
            is_mostly_split && self.leading <= titles
                || self.separator == b',' && 3 * self.parted >= self.records
        }
    }

    /// Weighs a table against one column, where the counts allow a table.
    fn judge(&self, sample: Sample) -> Verdict {
        let is_even = 5 * self.agreeing >= 4 * self.split;
        // Lists in a value vary in length, and are most often made with bars.
        let is_regular = is_even || self.separator != b'|';
        // Whoever writes with commas quotes those in a value.
        if self.quoted > 0 && self.misquoted < self.quoted
            || self.separator == b',' && (self.parted > 0 || self.gaps() == 0)
            || self.split == self.records && is_regular
        {
            return Verdict::Table;
        }
        let signs = Signs::of(sample);
        let is_tab = self.separator == b'\t';
        let gaps = self.gaps().saturating_sub(signs.footers);
        let is_solid = if is_tab { gaps < self.split } else { 8 * gaps <= self.split };
        let has_title = signs.is_set_apart || signs.starts_with_phrase;
        let is_table = match self.leading {
            _ if signs.has_typed_header => true,
            0 => is_solid && is_regular,
            _ if is_tab || signs.is_set_apart => is_solid && is_regular,
            _ => {
                let is_wide = self.width > 2 && self.split > 2 && signs.has_names;
                let is_titled = has_title
                    && !signs.may_be_under_name
                    && (self.separator != b'|' || self.width > 2);
                // In a column, values without it would come further down too.
                let is_long = self.leading > 1 && self.split >= 32 && gaps == 0;
                is_solid && is_even && (is_wide || is_titled || is_long)
            }
        };
        let may_be_table = has_title || is_tab || is_solid && is_even;
        let is_column = self.leading > 0 && !may_be_table;
        match (is_table, is_column) {
            (true, _) => Verdict::Table,
            (_, true) => Verdict::Column,
            _ => Verdict::Unsure,
        }
    }
}

/// What the content says, where some lines are split and others are not.
#[derive(Default)]
struct Signs {
    starts_with_phrase: bool,
    /// A blank line comes before the first split line, and none after it.
    is_set_apart: bool,
    /// An unsplit line above it is set apart, as the name of one column is from a title.
    may_be_under_name: bool,
    /// The first split line has names over data; or names that do not recur, as tags would.
    has_typed_header: bool,
    has_names: bool,
    /// Unsplit lines at the end that are phrases, or follow a blank line.
    footers: u32,
}

impl Signs {
    fn of(sample: Sample) -> Self {
        let is_split = |row: &Row| row.line.width > 1 && !sample.is_comment(row.line);
        let mut rows = sample.rows(0);
        let first = rows.clone().find(|row| !sample.is_comment(row.line));
        let above = rows.clone().take_while(|row| !is_split(row));
        let widest_gap = above.skip(1).map(|row| row.gap).max().unwrap_or(0);
        let Some(header) = rows.find(is_split) else { return Self::default() };
        let next = rows.clone().next();
        let footers = rows.clone().fold(0, |footers, row| match row.line.width {
            _ if sample.is_comment(row.line) => footers,
            1 if footers > 0 || row.gap > 0 || sample.is_phrase(row.line, 3) => footers + 1,
            _ => 0,
        });
        Self {
            starts_with_phrase: first.is_some_and(|row| sample.is_phrase(row.line, 3)),
            is_set_apart: next.is_some_and(|next| header.gap > next.gap),
            may_be_under_name: widest_gap > header.gap,
            has_typed_header: header.heads(rows.clone()),
            has_names: header.data == 0 && !recurs(sample, header.line, rows),
            footers: footers.min(TITLES_PER_RECORD),
        }
    }
}

/// Whether one of the first values of a line comes again below it.
fn recurs(sample: Sample, line: Line, below: impl Iterator<Item = Row>) -> bool {
    let (mut names, mut count, mut found) = ([&b""[..]; 4], 0, false);
    sample.each_value(line, |name| {
        if let Some(slot) = names.get_mut(count) {
            (*slot, count) = (name, count + 1);
        }
    });
    for row in below {
        sample.each_value(row.line, |value| found |= !value.is_empty() && names.contains(&value));
    }
    found
}

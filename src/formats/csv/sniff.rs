//! The choices that rest on a sample of the text: the separator, and where the header is.

use super::scan::{Form, NO_SEPARATOR, Syntax, skip_line_ends};
use super::{Cause, Record};
use crate::kernel::dispatch;
use crate::span::Span;

pub const SAMPLE: usize = 64 << 10;
/// Most texts leave no doubt within so many bytes, and so many records.
const GLANCE: usize = 2 << 10;
const CONVINCING: u32 = 8;
const CANDIDATES: [u8; 4] = *b",;\t|";
/// A table has at most so many title lines for each of its records. More are a column of their own.
const TITLES_PER_RECORD: u32 = 5;

#[derive(Clone, Copy)]
pub struct Sample<'t> {
    pub text: &'t [u8],
    /// If not, its last line may be cut short.
    pub is_whole: bool,
}

impl Sample<'_> {
    pub fn first(self, len: usize) -> Self {
        let is_whole = self.is_whole && self.text.len() <= len;
        Self { text: self.text.get(..len).unwrap_or(self.text), is_whole }
    }
}

/// How surely the separators of a record part fields, by the surest of them.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    #[default]
    Absent,
    /// As in `1,5` or `1,234,567`.
    InNumber,
    /// As in `Lovelace, Ada`.
    InProse,
    Parting,
}

impl Role {
    fn of(text: &[u8], at: usize) -> Self {
        let (before, after) = (text[..at].last().copied().unwrap_or(b' '), &text[at + 1..]);
        let digits = after.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let is_list = digits != 3 && after.get(digits) == Some(&b',');
        match (text[at], after.first()) {
            (b',' | b';', Some(b' ')) if before != b' ' => Self::InProse,
            (b',', _) if before.is_ascii_digit() && digits > 0 && !is_list => Self::InNumber,
            _ => Self::Parting,
        }
    }
}

/// What one separator makes of one line, or of several where quotes join them.
#[derive(Default)]
struct Shape {
    width: usize,
    role: Role,
    /// The latest among its fields' forms.
    form: Form,
}

/// How well one separator fits the sample. The counts are of records.
#[derive(Clone, Copy, Default)]
struct Fit {
    separator: u8,
    first: Role,
    records: u32,
    /// Before the first that it splits.
    leading: u32,
    split: u32,
    /// Split into the most usual number of fields.
    agreeing: u32,
    parted: u32,
    in_prose: u32,
    /// Split, with quotes that fit; with quotes that do not.
    quoted: u32,
    misquoted: u32,
    score: u32,
}

impl Fit {
    fn measure(sample: Sample, separator: u8) -> Self {
        const WIDTHS: usize = 32;
        let (text, syntax) = (sample.text, Syntax { separator, trims: true });
        let mut fit = Self { separator, ..Self::default() };
        // The records and their points, by width.
        let (mut tally, mut most) = ([(0, 0); WIDTHS], (0, 0));
        let mut at = 0;
        while at < text.len() {
            let mut shape = Shape::default();
            let end =
                dispatch!(|kernel| syntax.fields(kernel, text, at, |field, Span { end, .. }| {
                    (shape.width, shape.form) = (shape.width + 1, shape.form.max(field.form));
                    if shape.role < Role::Parting && text.get(end) == Some(&separator) {
                        shape.role = shape.role.max(Role::of(text, end));
                    }
                    true
                }));
            shape.width += usize::from(end.is_err());
            let end = end.unwrap_or(text.len());
            if end == text.len() && !sample.is_whole && fit.split > 0 {
                break;
            } else if shape.width > 1 || !text[at..end].trim_ascii().is_empty() {
                let (points, slot) = (fit.add(&shape), &mut tally[shape.width % WIDTHS]);
                *slot = (slot.0 + u32::from(shape.width > 1), slot.1 + points);
                most = most.max(*slot);
            }
            at = skip_line_ends(text, end);
        }
        fit.agreeing = most.0;
        fit.score = (fit.score + most.1).saturating_sub(2 * fit.gaps());
        fit
    }

    /// Returns the record's points.
    fn add(&mut self, shape: &Shape) -> u32 {
        let is_quoted = shape.width > 1 && matches!(shape.form, Form::Quoted | Form::Escaped);
        let role = if is_quoted { Role::Parting } else { shape.role };
        let points = match role {
            _ if shape.form == Form::Joined => 0,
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
        self.misquoted += u32::from(shape.form == Form::Joined);
        self.score += points;
        points
    }

    /// Records inside the table that it does not split.
    fn gaps(&self) -> u32 {
        self.records - self.leading - self.split
    }

    /// Whether this is a table, and not one column with the separator in some of its values.
    fn is_table(&self, trims: bool) -> bool {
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
                // Whoever writes with commas quotes those in a value.
                || self.separator == b',' && 3 * self.parted >= self.records
        }
    }

    fn splits_all_alike(&self) -> bool {
        self.agreeing == self.records && self.misquoted == 0
    }

    /// Among those that fit without a flaw, only quotes can tell.
    fn rank(&self) -> (bool, u32) {
        let is_flawless = self.splits_all_alike() && self.first == Role::Parting;
        (is_flawless, if is_flawless { u32::from(self.quoted > 0) } else { self.score })
    }

    /// Whether it leaves a doubt about the one that ranks first.
    fn rivals(&self, best: &Self) -> bool {
        let is_spaced_table = self.splits_all_alike() && self.in_prose == self.records;
        self.rank() == best.rank() || is_spaced_table && !best.splits_all_alike()
    }
}

/// The best fit, if the sample is a table, and its rival.
fn contest(sample: Sample, trims: bool) -> Option<(Fit, Option<Fit>)> {
    let fits = CANDIDATES.map(|separator| {
        let is_present = memchr::memchr(separator, sample.text).is_some();
        is_present.then(|| Fit::measure(sample, separator)).filter(|fit| fit.is_table(trims))
    });
    let best = *fits.iter().flatten().rev().max_by_key(|fit| fit.rank())?;
    let mut others = fits.into_iter().flatten().filter(|fit| fit.separator != best.separator);
    Some((best, others.find(|fit| fit.rivals(&best))))
}

/// The separator of a sample that starts with a record.
pub fn separator(sample: Sample, trims: bool) -> Result<u8, Cause> {
    let mut outcome = contest(sample.first(GLANCE), trims);
    let is_sure = matches!(outcome, Some((best, None))
        if best.parted >= CONVINCING && best.leading + best.agreeing == best.records);
    if !is_sure && sample.text.len() > GLANCE {
        outcome = contest(sample, trims);
    }
    match outcome {
        Some((best, None)) => Ok(best.separator),
        Some((best, Some(rival))) => Err(Cause::TwoSeparators(best.separator, rival.separator)),
        None if !sample.is_whole && !holds_a_record(sample.text) => Ok(b','),
        None => Ok(NO_SEPARATOR),
    }
}

fn holds_a_record(text: &[u8]) -> bool {
    let syntax = Syntax { separator: NO_SEPARATOR, trims: true };
    dispatch!(|kernel| syntax.fields(kernel, text, 0, |_, _| true))
        .is_ok_and(|end| end < text.len())
}

/// Where the header is in a sample whose first record, the one given, has one filled field.
pub fn header_offset(sample: Sample, syntax: Syntax, record: &mut Record) -> usize {
    // A name over the second of two columns is a header that lacks the first.
    if matches!(record.batch(), [first, _] if !first.is_filled()) {
        return 0;
    }
    let (text, mut at) = (sample.text, 0);
    let (mut header, mut titles, mut wide, mut narrow) = (None, 0, 0, 0);
    while at < text.len() {
        dispatch!(|kernel| record.scan(kernel, syntax, text, at));
        if record.lost_quote.is_some() && header.is_none() {
            return at;
        } else if record.filled > 1 {
            header.get_or_insert(at);
        }
        match header {
            None => titles += u32::from(record.filled > 0),
            Some(_) if record.count > 1 => wide += 1,
            Some(_) => narrow += u32::from(!record.is_blank(text)),
        }
        at = skip_line_ends(text, record.span.end);
    }
    header.filter(|_| wide >= narrow && titles <= TITLES_PER_RECORD * wide).unwrap_or(0)
}

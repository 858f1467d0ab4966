//! Choosing the separator. It is chosen only where one reading is clearly right.

use super::fit::{Fit, Verdict};
use super::sample::{Role, Sample};
use crate::formats::csv::Cause;
use crate::formats::csv::scan::{NO_SEPARATOR, Syntax};

pub const CANDIDATES: [u8; 4] = *b",;\t|";
/// Most texts leave no doubt within so many bytes, and so many records.
const SHORT_SAMPLE: usize = 2 << 10;
const CONVINCING: u32 = 8;

/// Among those that fit without a flaw, only quotes can tell.
fn rank(fit: &Fit) -> (bool, u32) {
    let is_flawless = fit.splits_all_alike() && fit.first == Role::Parting;
    (is_flawless, if is_flawless { u32::from(fit.quoted > 0) } else { fit.score })
}

/// Whether `other` leaves a doubt about the one that ranks first.
fn rivals(other: &Fit, best: &Fit, trims: bool) -> bool {
    if rank(other) == rank(best) {
        return true;
    } else if other.verdict != Verdict::Table || other.quoted < best.quoted {
        return false;
    }
    let is_even = other.splits_all_alike();
    let is_spaced = is_even && other.in_prose > 0;
    // It makes a header of the last line above the other's table.
    let has_header = other.agreeing > best.split && other.gaps() == 0 && other.parted > 0;
    // Decimal commas, and names such as `Lovelace, Ada`, are why people choose `;` or tabs.
    let outweighs = match best.separator {
        b'|' => is_even && other.width + 2 >= best.width,
        b';' => is_spaced && (trims || other.width > best.width),
        _ => false,
    };
    outweighs
        || !best.splits_all_alike() && (has_header || is_even && other.in_prose == other.records)
}

/// The best fit, unless the sample is one column, and its rival.
fn contest(sample: Sample) -> Option<(Fit, Option<Fit>)> {
    let trims = sample.syntax.trims;
    let fits = CANDIDATES.map(|separator| {
        memchr::memchr(separator, sample.text)?;
        let syntax = Syntax { separator, trims: true, ..sample.syntax };
        Some(Fit::measure(Sample { syntax, ..sample }, trims))
            .filter(|fit| fit.verdict != Verdict::Column)
    });
    let best = *fits.iter().flatten().rev().max_by_key(|fit| rank(fit))?;
    let mut others = fits.iter().flatten().filter(|fit| fit.separator != best.separator);
    Some((best, others.find(|fit| rivals(fit, &best, trims)).copied()))
}

/// The separator of a sample that starts with a record, or [`NO_SEPARATOR`].
pub fn choose(sample: Sample, starts_with_header: bool) -> Result<u8, Cause> {
    let mut outcome = contest(sample.first(SHORT_SAMPLE));
    let is_sure = matches!(outcome, Some((best, None)) if best.verdict == Verdict::Table
        && best.parted >= CONVINCING && best.leading + best.agreeing == best.records);
    if !is_sure && sample.text.len() > SHORT_SAMPLE {
        outcome = contest(sample);
    }
    match outcome {
        Some((best, Some(rival))) => Err(Cause::TwoSeparators(best.separator, rival.separator)),
        Some((best, None)) if best.verdict == Verdict::Table => Ok(best.separator),
        Some((best, None)) if starts_with_header && best.leading > 0 => Ok(NO_SEPARATOR),
        Some((best, None)) => Err(Cause::SeparatorOrColumn(best.separator)),
        None if !sample.is_whole && !holds_a_record(sample) => Ok(b','),
        None => Ok(NO_SEPARATOR),
    }
}

fn holds_a_record(sample: Sample) -> bool {
    let syntax = Syntax { separator: NO_SEPARATOR, trims: true, ..sample.syntax };
    Sample { syntax, ..sample }.line_at(0).span.end < sample.text.len()
}

/// How many of the first candidate that a line has are outside its quotes.
pub fn count_separators(line: &[u8]) -> usize {
    let outside = || line.split(|&byte| byte == b'"').step_by(2).flatten();
    let count = |separator: &u8| outside().filter(|&byte| byte == separator).count();
    CANDIDATES.iter().rev().map(count).find(|&count| count > 0).unwrap_or(0)
}

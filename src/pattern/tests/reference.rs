//! A plain recursive matcher that reads the pattern's text as it goes, by the rules of Lua 5.4.
//! It shares no code with the engine, which the tests hold against it.

use crate::error::PatternError::{self, *};
use crate::pattern::Capture;
use crate::span::Span;

/// A match, and its captures as they would be pushed.
pub type Match = (Span, Vec<Result<Capture, PatternError>>);

type Outcome = Result<Option<(usize, Vec<Slot>)>, PatternError>;

#[derive(Clone, Copy)]
enum Slot {
    Open(usize),
    Done(Capture),
}

/// Each match in turn, as `gsub` finds them, and the error that ended the search, if any.
pub fn matches(
    pattern: &[u8],
    subject: &[u8],
    mut at: usize,
) -> (Vec<Match>, Option<PatternError>) {
    let body = pattern.strip_prefix(b"^");
    let mut found: Vec<Match> = Vec::new();
    while at <= subject.len() {
        match rest(body.unwrap_or(pattern), subject, at, &[]) {
            Err(error) => return (found, Some(error)),
            Ok(Some((end, slots))) if found.last().is_none_or(|last| last.0.end != end) => {
                let capture = |slot| {
                    if let Slot::Done(capture) = slot {
                        Ok(capture)
                    } else {
                        Err(UnfinishedCapture)
                    }
                };
                found.push((Span::new(at, end), slots.into_iter().map(capture).collect()));
                at = end;
            }
            Ok(_) => at += 1,
        }
        if body.is_some() {
            break;
        }
    }
    (found, None)
}

fn rest(pattern: &[u8], subject: &[u8], at: usize, slots: &[Slot]) -> Outcome {
    let go_on = |skipped: usize, end: Option<usize>| {
        end.map_or(Ok(None), |end| rest(&pattern[skipped..], subject, end, slots))
    };
    match pattern {
        [] => Ok(Some((at, slots.to_vec()))),
        [b'$'] => go_on(1, (at == subject.len()).then_some(at)),
        [b'(', ..] if slots.len() == 32 => Err(TooManyCaptures),
        [b'(', b')', tail @ ..] => {
            rest(tail, subject, at, &[slots, &[Slot::Done(Capture::Position(at))]].concat())
        }
        [b'(', tail @ ..] => rest(tail, subject, at, &[slots, &[Slot::Open(at)]].concat()),
        [b')', tail @ ..] => {
            let mut slots = slots.to_vec();
            let slot = slots
                .iter_mut()
                .rfind(|slot| matches!(slot, Slot::Open(_)))
                .ok_or(NothingToClose)?;
            if let Slot::Open(start) = *slot {
                *slot = Slot::Done(Capture::Text(Span::new(start, at)));
            }
            rest(tail, subject, at, &slots)
        }
        [b'%', b'b', open, close, ..] => go_on(4, balanced(*open, *close, subject, at)),
        [b'%', b'b', ..] => Err(BalanceArguments),
        [b'%', b'f', b'[', ..] => {
            let set = first_class(&pattern[2..])?;
            let has = |at: usize| class_has(set, *subject.get(at).unwrap_or(&0));
            go_on(2 + set.len(), (has(at) && !has(at.wrapping_sub(1))).then_some(at))
        }
        [b'%', b'f', ..] => Err(FrontierWithoutSet),
        [b'%', digit @ b'0'..=b'9', ..] => match slots.get(usize::from(*digit).wrapping_sub(49)) {
            Some(Slot::Done(Capture::Text(span))) => {
                go_on(2, subject[at..].starts_with(span.of(subject)).then_some(at + span.len()))
            }
            Some(Slot::Done(_)) => Ok(None),
            _ => Err(BadCaptureNumber((digit - b'0').into())),
        },
        _ => {
            let class = first_class(pattern)?;
            let run = subject[at..].iter().take_while(|&&byte| class_has(class, byte)).count();
            let (counts, suffix): (Vec<usize>, _) = match pattern.get(class.len()) {
                Some(b'*') => ((0..=run).rev().collect(), 1),
                Some(b'+') => ((1..=run).rev().collect(), 1),
                Some(b'-') => ((0..=run).collect(), 1),
                Some(b'?') => ((0..=run.min(1)).rev().collect(), 1),
                _ => ((1..=run.min(1)).collect(), 0),
            };
            let mut outcomes =
                counts.into_iter().map(|count| go_on(class.len() + suffix, Some(at + count)));
            outcomes.find(|outcome| !matches!(outcome, Ok(None))).unwrap_or(Ok(None))
        }
    }
}

fn balanced(open: u8, close: u8, subject: &[u8], at: usize) -> Option<usize> {
    subject.get(at).filter(|&&byte| byte == open)?;
    let mut depth = 1;
    let closer = (at + 1..subject.len()).find(|&next| {
        depth += if subject[next] == close { -1 } else { i32::from(subject[next] == open) };
        depth == 0
    });
    closer.map(|closer| closer + 1)
}

/// The text of the single-byte class that a pattern starts with.
fn first_class(pattern: &[u8]) -> Result<&[u8], PatternError> {
    match pattern[0] {
        b'%' => pattern.get(..2).ok_or(EndsWithEscape),
        b'[' => {
            let first = if pattern.get(1) == Some(&b'^') { 2 } else { 1 };
            let mut escaped = false;
            let close = (first..pattern.len()).find(|&at| {
                let closes = pattern[at] == b']' && at > first && !escaped;
                escaped = !escaped && pattern[at] == b'%';
                closes
            });
            close.map(|close| &pattern[..=close]).ok_or(UnclosedSet)
        }
        _ => Ok(&pattern[..1]),
    }
}

fn class_has(class: &[u8], byte: u8) -> bool {
    match *class {
        [b'.'] => true,
        [b'%', letter] => named_has(letter, byte),
        [b'[', b'^', _, ..] => !members_have(&class[2..], byte),
        [b'[', ..] => members_have(&class[1..], byte),
        _ => class[0] == byte,
    }
}

/// The members end with their closing bracket.
fn members_have(members: &[u8], byte: u8) -> bool {
    match *members {
        [] | [_] => false,
        [b'%', letter, ..] => named_has(letter, byte) || members_have(&members[2..], byte),
        [low, b'-', high, _, ..] => {
            (low..=high).contains(&byte) || members_have(&members[3..], byte)
        }
        [member, ..] => member == byte || members_have(&members[1..], byte),
    }
}

fn named_has(letter: u8, byte: u8) -> bool {
    let has = match letter.to_ascii_lowercase() {
        b'a' => byte.is_ascii_alphabetic(),
        b'c' => byte.is_ascii_control(),
        b'd' => byte.is_ascii_digit(),
        b'g' => byte.is_ascii_graphic(),
        b'l' => byte.is_ascii_lowercase(),
        b'p' => byte.is_ascii_punctuation(),
        b's' => byte.is_ascii_whitespace() || byte == 11,
        b'u' => byte.is_ascii_uppercase(),
        b'w' => byte.is_ascii_alphanumeric(),
        b'x' => byte.is_ascii_hexdigit(),
        b'z' => byte == 0,
        _ => return letter == byte,
    };
    has != letter.is_ascii_uppercase()
}

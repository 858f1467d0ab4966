//! Each strategy, forced, against the reference matcher.

mod plans;
mod reference;

use std::collections::HashSet;

use fastrand::Rng;

use self::reference::Match;
use super::engine::budget::SearchBudget;
use super::engine::search::backtrack_with;
use super::program::{Engine, Kind, Prefilter};
use super::*;
use crate::dialect::LUA54;
use crate::error::{PatternError, Stop};
use crate::span::Span;
use crate::testing::{each_kernel, pick, random_text};

type Found = (Vec<Match>, Option<PatternError>);

/// Runs an algorithm as the host layer does, giving it the memory that it asks for.
fn with_memory<T>(
    memory: &mut Vec<u64>,
    mut algorithm: impl FnMut(&mut [u8]) -> Result<T, Stop>,
) -> Result<T, PatternError> {
    loop {
        match algorithm(bytemuck::cast_slice_mut(memory)) {
            Ok(value) => return Ok(value),
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::Needs(size)) => *memory = vec![0; size.div_ceil(8)],
        }
    }
}

fn compiled<A: Alphabet>(pattern: &[u8]) -> Vec<u64> {
    compiled_as::<A>(pattern, false)
}

fn compiled_as<A: Alphabet>(pattern: &[u8], is_plain: bool) -> Vec<u64> {
    let size = Size::of::<A>(pattern, true, &LUA54).unwrap();
    let mut block = vec![0; size.bytes() / 8];
    compile::<A>(pattern, true, &LUA54, is_plain, size, bytemuck::cast_slice_mut(&mut block))
        .unwrap();
    block
}

fn describe(whole: Span, captures: &Captures) -> Match {
    (whole, (0..captures.count()).map(|index| captures.get(index, whole)).collect())
}

fn collect(mut next: impl FnMut(&mut Captures, &mut [u8]) -> Result<Option<Span>, Stop>) -> Found {
    let (mut found, mut workspace, mut captures) = (Vec::new(), Vec::new(), Captures::default());
    loop {
        match with_memory(&mut workspace, |workspace| next(&mut captures, workspace)) {
            Ok(Some(whole)) => found.push(describe(whole, &captures)),
            outcome => return (found, outcome.err()),
        }
    }
}

const NO_LIMIT: Limit = Limit { steps: u64::MAX, is_cap: false };

fn search_from<A: Alphabet>(pattern: &[u8], subject: &[u8], from: usize, limit: Limit) -> Found {
    let block = compiled::<A>(pattern);
    let compiled = bytemuck::cast_slice(&block);
    let mut search = Search::new(compiled, subject, Cursor::at(from), limit, &LUA54);
    collect(|captures, workspace| search.next::<A>(compiled, subject, captures, workspace))
}

fn search_all(pattern: &[u8], subject: &[u8], steps: u64) -> Found {
    search_from::<Bytes>(pattern, subject, 0, Limit { steps, is_cap: false })
}

fn random_pattern(rng: &mut Rng) -> Vec<u8> {
    const CLASSES: [&str; 16] = [
        "a", "a", "b", " ", ".", ".", "%a", "%s", "%S", "%d", "[ab]", "[^a]", "[%s1]", "[a-%%]",
        "%(", "\0",
    ];
    const OTHERS: [&str; 12] =
        ["()", "%b()", "%baa", "%f[%a]", "%f[%z]", "%1", "ab", "ba ", "(", ")", "[", "%"];
    let mut pattern = String::from(pick(rng, &["", "", "", "^"]));
    for _ in 0..rng.usize(..=4) {
        let item = match rng.usize(..5) {
            0 => pick(rng, &OTHERS).to_string(),
            _ => pick(rng, &CLASSES).to_string() + pick(rng, &["", "", "*", "+", "-", "?"]),
        };
        pattern += &if rng.usize(..4) == 0 { format!("({item})") } else { item };
    }
    (pattern + pick(rng, &["", "", "", "$"])).into()
}

/// What a verdict says must be true, and what it leaves open must lose nothing.
fn check_verdicts<A: Alphabet>(
    pattern: &[u8],
    subject: &[u8],
    from: usize,
    expected: &Found,
    case: &str,
) {
    let block = compiled::<A>(pattern);
    let compiled = bytemuck::cast_slice(&block);
    let first = expected.0.first();
    let is_barren = first.is_none() && expected.1.is_none();
    let skips_nothing = |at: usize| at >= from && first.is_none_or(|first| at <= first.0.start);
    let check = |name: &str, must_settle: bool, run: &dyn Fn(&mut Captures) -> Verdict| {
        let mut captures = Captures::default();
        match run(&mut captures) {
            Verdict::Match(whole) => {
                assert_eq!(Some(&describe(whole, &captures)), first, "{name}: {case}")
            }
            Verdict::NoMatch => assert!(is_barren, "{name}: {case}"),
            Verdict::Undecided(at) | Verdict::Exhausted(at) => {
                let raises = first.is_none() && !is_barren;
                assert!(skips_nothing(at) && (raises || !must_settle), "{name}: {case}")
            }
        }
    };
    check("first byte", false, &|_| {
        strategy::by_first_byte::<A>(compiled, subject, from).unwrap_or(Verdict::Undecided(from))
    });
    check("first", false, &|into| first_match::<A>(compiled, subject, from, u64::MAX, into));
    for steps_left in [5, 50, isize::MAX] {
        // It also gives up on a long run of wide characters.
        check(
            "interpreter",
            steps_left == isize::MAX && (!A::IS_WIDE || subject.len() < 60),
            &|into| {
                let steps_left = &mut { steps_left };
                Interpreter::<A>::start((pattern, true), &LUA54, subject, from, steps_left)
                    .map_or(Verdict::NoMatch, |it| it.run(subject, steps_left, into))
            },
        );
    }
    let program = Program::view(compiled);
    each_kernel!(|kernel| {
        check("backtracker", true, &|into| {
            let (mut at, budget) =
                (from, &mut SearchBudget::new(NO_LIMIT, false, subject.len(), from));
            match backtrack_with::<A, _>(kernel, program, subject, &mut at, budget, into) {
                Ok(found) => found.map_or(Verdict::NoMatch, Verdict::Match),
                Err(_) => Verdict::Undecided(at),
            }
        });
    });
}

fn check_against<A: Alphabet>(pattern: &[u8], subject: &[u8], from: usize, expected: &Found) {
    let case =
        format!("\"{}\" on \"{}\" from {from}", pattern.escape_ascii(), subject.escape_ascii());
    check_verdicts::<A>(pattern, subject, from, expected, &case);
    assert_eq!(&search_from::<A>(pattern, subject, from, NO_LIMIT), expected, "search: {case}");

    // A cap may end a search early, but must never change what it finds.
    for steps in [1, 4, 30, 1 << 40] {
        let (found, error) =
            search_from::<A>(pattern, subject, from, Limit { steps, is_cap: true });
        match error {
            Some(PatternError::WorkLimit) if steps < 100 => {
                assert!(expected.0.starts_with(&found), "cap of {steps}: {case}")
            }
            _ => assert_eq!(&(found, error), expected, "cap of {steps}: {case}"),
        }
    }

    let block = compiled::<A>(pattern);
    let compiled = bytemuck::cast_slice(&block);
    let fresh = Search::new(compiled, subject, Cursor::at(from), NO_LIMIT, &LUA54);
    for switch_after in [0, 2] {
        let (mut search, mut calls) = (fresh, 0);
        let found = collect(|captures, memory| {
            if calls == switch_after && Program::plan(compiled).has_references == 0 {
                search.exhaust(compiled);
            }
            calls += 1;
            search.next::<A>(compiled, subject, captures, memory)
        });
        assert_eq!(&found, expected, "memo after {switch_after}: {case}");
    }

    let mut batched = BatchedSearch::new(fresh);
    let (found, error) = collect(|into, memory| batched.next::<A>(compiled, subject, into, memory));
    let spans = |found: &[Match]| found.iter().map(|found| found.0).collect::<Vec<_>>();
    assert_eq!((spans(&found), error), (spans(&expected.0), expected.1), "batch: {case}");

    let block = compiled_as::<A>(pattern, true);
    let plain = bytemuck::cast_slice(&block);
    let mut search = Search::new(plain, subject, Cursor::at(from), NO_LIMIT, &LUA54);
    let found = collect(|into, memory| search.next::<A>(plain, subject, into, memory));
    assert_eq!(&found, expected, "plain: {case}");
}

fn check_every_strategy(pattern: &[u8], subject: &[u8], from: usize) {
    check_against::<Bytes>(pattern, subject, from, &reference::matches(pattern, subject, from));
}

#[test]
fn every_strategy_agrees_with_the_reference() {
    let mut rng = Rng::with_seed(4);
    let mut seen = HashSet::new();
    for round in 0..30_000 {
        let pattern = random_pattern(&mut rng);
        let subject = random_text(&mut rng, b"aaabb  1()\0%", if round % 8 == 0 { 80 } else { 14 });
        check_every_strategy(&pattern, &subject, rng.usize(..=subject.len()) * (round % 2));

        let block = compiled::<Bytes>(&pattern);
        let Program { plan, ops, .. } = Program::view(bytemuck::cast_slice(&block));
        seen.extend([
            ("prefilter", bytemuck::cast::<_, u8>(plan.prefilter)),
            ("engine", bytemuck::cast(plan.engine)),
        ]);
        seen.extend(ops.iter().map(|op| ("kind", bytemuck::cast(op.kind))));
    }
    let last = [
        ("prefilter", bytemuck::cast(Prefilter::TO_TAIL)),
        ("engine", bytemuck::cast(Engine::EVERY_PLACE)),
        ("kind", bytemuck::cast(Kind::RAISE)),
    ];
    for (name, last) in last {
        (0..=last).for_each(|value| {
            assert!(seen.contains(&(name, value)), "{name} {value} was never tried")
        });
    }
}

#[test]
fn registers_and_literals_cross_their_sizes() {
    for count in 1..=60 {
        let subject = "ab".repeat(count) + "c";
        for unit in ["(a)b", "a?a?b", "(.-)b", "ab"] {
            check_every_strategy((unit.repeat(count) + "c").as_bytes(), subject.as_bytes(), 0);
        }
    }
}

#[test]
fn nesting_is_limited_by_what_the_match_uses() {
    let outcome =
        |optionals: usize, len: usize| search_all(&b"a?".repeat(optionals), &b"a".repeat(len), 0).1;
    assert_eq!(outcome(999, 2000), None);
    assert_eq!(outcome(1000, 2000), Some(PatternError::TooComplex));
    assert_eq!(outcome(2000, 999), None);
}

#[test]
fn hard_cases_finish() {
    let subject = [b"(".repeat(100_000), b"a".repeat(100_000)].concat();
    for pattern in ["a*a*a*a*a*b?%d", ".a*%d", "%b()", "(.-)(.-)(.-)%d", "%f[a].*.*%d"] {
        assert_eq!(search_all(pattern.as_bytes(), &subject, 0), (Vec::new(), None), "{pattern}");
    }
}

#[test]
fn only_back_references_meet_the_work_limit() {
    let subject = b"a".repeat(200);
    assert_eq!(search_all(b"(a*)a*a*%1%d", &subject, 10_000).1, Some(PatternError::WorkLimit));
    assert_eq!(search_all(b"(a*)a*a*%d", &subject, 1).1, None);
}

#[test]
fn one_sweep_of_a_repeat_never_meets_the_work_limit() {
    let subject = [&b"'"[..], &b"ab".repeat(500_000), b"'!"].concat();
    for pattern in ["^(.)(.-)%f[%p]%1", "^(.?)(.-)()%1!", "^(.?)(.*)()%1ab"] {
        assert_eq!(search_all(pattern.as_bytes(), &subject, 1).1, None, "{pattern}");
    }
}

#[test]
fn memory_is_refused_before_it_is_asked_for() {
    let (pattern, subject) = (b".-".repeat(900), b"a".repeat(3 << 20));
    assert_eq!(
        search_all(&[&pattern[..], b"%d"].concat(), &subject, 0).1,
        Some(PatternError::MemoryLimit)
    );
}

/// The reference knows bytes only, so each of these stands for a wider or an invalid character
/// that is in the same classes. The invalid one is also the last byte of the first.
const WIDER: [(u8, &[u8]); 5] = [
    (b'a', "я".as_bytes()),
    (b'b', "𐐨".as_bytes()),
    (b' ', "\u{2003}".as_bytes()),
    (b'1', "٣".as_bytes()),
    (0x80, b"\x8f"),
];

fn widen(text: &[u8]) -> Vec<u8> {
    let wider = |byte: &u8| match WIDER.iter().find(|(narrow, _)| narrow == byte) {
        Some((_, wide)) => wide.to_vec(),
        None => vec![*byte],
    };
    text.iter().flat_map(wider).collect()
}

#[test]
fn characters_match_as_the_bytes_that_they_stand_for() {
    // In these, a capital is a class or a mark, and any other letter is a character.
    const CLASSES: [&[u8]; 18] = [
        b"a",
        b"b",
        b" ",
        b"1",
        b".",
        b".",
        b"%L",
        b"%S",
        b"%D",
        b"[^%L]",
        b"[ab]",
        b"[^a]",
        b"[%S1]",
        b"[^%D ]",
        b"[a-a,]",
        b"[^,]",
        b"\x80",
        b"[^\x80b]",
    ];
    const OTHERS: [&[u8]; 10] = [
        b"()", b"%Bab", b"%B,a", b"%B\x80,", b"%F[%L]", b"%F[^a]", b"%@", b"ab", b"b,a ", b"a\xff",
    ];
    let syntax = |text: Vec<u8>, complement: bool| -> Vec<u8> {
        let letter = |byte: u8| match byte {
            b'@' => b'1',
            b'B' | b'F' => byte.to_ascii_lowercase(),
            b'L' | b'S' | b'D' if !complement => byte.to_ascii_lowercase(),
            _ => byte,
        };
        text.into_iter().map(letter).collect()
    };
    let mut rng = Rng::with_seed(5);
    for round in 0..12_000 {
        let mut pattern = pick(&mut rng, &["", "", "", "^"]).as_bytes().to_vec();
        for _ in 0..rng.usize(..=4) {
            let item = match rng.usize(..5) {
                0 => pick(&mut rng, &OTHERS).to_vec(),
                _ => [
                    pick(&mut rng, &CLASSES),
                    pick(&mut rng, &["", "", "*", "+", "-", "?"]).as_bytes(),
                ]
                .concat(),
            };
            pattern.extend(if rng.usize(..4) == 0 {
                [b"(", &item[..], b")"].concat()
            } else {
                item
            });
        }
        pattern.extend(pick(&mut rng, &["", "", "", "$"]).as_bytes());
        let alphabet: &[u8] =
            if round % 3 == 0 { b"xxxy,,,,xyxyxyxyxyxyxxxya" } else { b"aaabb  1,x\x80\xff" };
        let subject = random_text(&mut rng, alphabet, if round % 4 == 0 { 90 } else { 12 });
        let from = rng.usize(..=subject.len()) * (round % 2);
        let complement = rng.bool();

        let (mut found, error) =
            reference::matches(&syntax(pattern.clone(), complement), &subject, from);
        let offset = |at: usize| widen(&subject[..at]).len();
        let span = |span: Span| Span::new(offset(span.start), offset(span.end));
        for (whole, captures) in &mut found {
            *whole = span(*whole);
            for capture in captures.iter_mut().flatten() {
                *capture = match *capture {
                    Capture::Text(text) => Capture::Text(span(text)),
                    Capture::Position(at) => Capture::Position(offset(at)),
                };
            }
        }
        let pattern = syntax(widen(&pattern), complement);
        check_against::<Chars>(&pattern, &widen(&subject), offset(from), &(found, error));
    }
}

#[test]
fn plain_text_matches_whole_characters_only() {
    let mut rng = Rng::with_seed(6);
    let pieces: [&[u8]; 5] = ["é".as_bytes(), "é".as_bytes(), b"\xc3", b"\xa9", b"a"];
    for _ in 0..20_000 {
        let mut text = |runs: usize, longest: usize| -> Vec<u8> {
            (0..runs).flat_map(|_| pick(&mut rng, &pieces).repeat(rng.usize(1..=longest))).collect()
        };
        let (subject, needle) = (text(5, 14), text(2, 4));
        let is_at = |&at: &usize| {
            subject[at..].starts_with(&needle)
                && [at, at + needle.len()].iter().all(|&at| Chars::is_boundary(&subject, at))
        };
        assert_eq!(find_substring::<Chars>(&subject, &needle, 0), (0..subject.len()).find(is_at));
    }
    let needle = [b"\xa9", "é".repeat(200_000).as_bytes()].concat();
    assert_eq!(find_substring::<Chars>("é".repeat(2_000_000).as_bytes(), &needle, 0), None);
}

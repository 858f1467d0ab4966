//! Each strategy, forced, against the reference matcher.

use std::collections::HashSet;

use fastrand::Rng;

use super::glance::glance_with;
use super::program::{Glance, Kind, Shape, Skip};
use super::reference::{self, Match};
use super::{Captures, Matches, Program, Search, Verdict, compile, find_first, glance, outlook};
use crate::dialect::LUA54;
use crate::error::{PatternError, Stop};
use crate::span::Span;
use crate::testing::{each_kernel, pick, random_text};

type Found = (Vec<Match>, Option<PatternError>);

/// Runs an algorithm as the stack layer does, giving it the memory that it asks for.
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

fn compiled(pattern: &[u8]) -> Vec<u64> {
    let mut block = Vec::new();
    with_memory(&mut block, |bytes| compile(pattern, true, &LUA54, bytes)).unwrap();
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

fn search_all(pattern: &[u8], subject: &[u8], work_limit: u64) -> Found {
    let block = compiled(pattern);
    let program = Program::view(bytemuck::cast_slice(&block));
    let mut search = Search::new(program, subject, 0, work_limit, &LUA54);
    collect(|captures, workspace| search.next(program, subject, captures, workspace))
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

/// What a glance or an outlook says must be true, and what it leaves open must lose nothing.
fn check_shortcuts(compiled: &[u8], subject: &[u8], from: usize, expected: &Found, case: &str) {
    let first = expected.0.first();
    let is_barren = first.is_none() && expected.1.is_none();
    let skips_nothing = |at: usize| at >= from && first.is_none_or(|first| at <= first.0.start);
    let check = |look: &dyn Fn(&mut Captures) -> Verdict| {
        let mut captures = Captures::default();
        match look(&mut captures) {
            Verdict::Match(whole) => {
                assert_eq!(Some(&describe(whole, &captures)), first, "glance: {case}")
            }
            Verdict::NoMatch => assert!(is_barren, "glance: {case}"),
            Verdict::Open(at) => assert!(skips_nothing(at), "glance: {case}"),
        }
    };
    check(&|captures| glance(compiled, subject, from, captures));
    let program = Program::view(compiled);
    if program.plan.glance != Glance::USELESS {
        each_kernel!(|kernel| check(&|into| glance_with(kernel, program, subject, from, into)));
    }
    if from == 0 {
        let is_sound = outlook(compiled, subject).map_or(is_barren, |it| skips_nothing(it.from));
        assert!(is_sound, "outlook: {case}");
    }
}

fn check_every_strategy(pattern: &[u8], subject: &[u8], from: usize) {
    let expected = reference::matches(pattern, subject, from);
    let case =
        format!("\"{}\" on \"{}\" from {from}", pattern.escape_ascii(), subject.escape_ascii());
    let block = compiled(pattern);
    let program = Program::view(bytemuck::cast_slice(&block));
    let fresh = Search::new(program, subject, from, u64::MAX, &LUA54);

    each_kernel!(|kernel| {
        let mut search = fresh;
        let found = collect(|captures, memory| {
            search.next_with(kernel, program, subject, captures, memory)
        });
        assert_eq!(found, expected, "quick: {case}");
    });

    for switch_after in [0, 2] {
        let (mut search, mut calls) = (fresh, 0);
        let found = collect(|captures, memory| {
            if calls == switch_after {
                search.start_remembering(program);
            }
            calls += 1;
            search.next(program, subject, captures, memory)
        });
        assert_eq!(found, expected, "memo after {switch_after}: {case}");
    }

    let mut matches = Matches::new(fresh);
    let (found, _) = collect(|captures, memory| matches.next(program, subject, captures, memory));
    assert!(
        found.iter().map(|found| found.0).eq(expected.0.iter().map(|found| found.0)),
        "batch: {case}"
    );

    check_shortcuts(bytemuck::cast_slice(&block), subject, from, &expected, &case);

    let mut captures = Captures::default();
    match find_first(bytemuck::cast_slice(&block), subject, from, u64::MAX, &mut captures) {
        Ok(whole) => assert_eq!(
            whole.map(|whole| describe(whole, &captures)).as_ref(),
            expected.0.first(),
            "{case}"
        ),
        Err(Stop::Failed(error)) => {
            assert_eq!((Vec::new(), Some(error)), expected, "first: {case}")
        }
        Err(Stop::Needs(_)) => {}
    }
}

#[test]
fn every_strategy_agrees_with_the_reference() {
    let mut rng = Rng::with_seed(4);
    let mut seen = HashSet::new();
    for round in 0..30_000 {
        let pattern = random_pattern(&mut rng);
        let subject = random_text(&mut rng, b"aaabb  1()\0%", if round % 8 == 0 { 80 } else { 14 });
        check_every_strategy(&pattern, &subject, rng.usize(..=subject.len()) * (round % 2));

        let block = compiled(&pattern);
        let Program { plan, ops } = Program::view(bytemuck::cast_slice(&block));
        seen.extend([
            ("skip", bytemuck::cast::<_, u8>(plan.skip)),
            ("shape", bytemuck::cast(plan.shape)),
            ("glance", bytemuck::cast(plan.glance)),
        ]);
        seen.extend(ops.iter().map(|op| ("kind", bytemuck::cast(op.kind))));
    }
    let last = [
        ("skip", bytemuck::cast(Skip::TO_TAIL)),
        ("shape", bytemuck::cast(Shape::RUN)),
        ("glance", bytemuck::cast(Glance::ONE_BYTE)),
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
fn memory_is_refused_before_it_is_asked_for() {
    let (pattern, subject) = (b".-".repeat(900), b"a".repeat(3 << 20));
    assert_eq!(
        search_all(&[&pattern[..], b"%d"].concat(), &subject, 0).1,
        Some(PatternError::MemoryLimit)
    );
}

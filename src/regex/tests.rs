//! Each way to a match, on seeded random regexes. The oracle is the plainest engine of
//! `regex-automata`, or for what that lacks, the backtracker with no memo.

use fastrand::Rng;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::{Input, util::syntax};

use super::strategy::{Forced, Settings};
use super::{
    Compiler, Fault, Form, Mode, Options, Recipe, Regex, Search, Set, UNSET, escape, list,
};
use crate::error::{PatternError, Stop};
use crate::pattern::Limit;
use crate::span::Span;
use crate::testing::{pick, random_text};

const WAYS: [Forced; 4] = [Forced::Nothing, Forced::Memo, Forced::Dfa, Forced::Lockstep];
const NO_CAP: Limit = Limit { steps: 3_000_000, is_cap: false };

/// A match and its groups.
type Found = Vec<Span>;

/// More rounds are for a longer look, after a change to an engine.
fn rounds(count: usize) -> usize {
    count * std::env::var("REGEX_ROUNDS").map_or(1, |times| times.parse().unwrap())
}

fn compile(form: Form, source: &[u8], options: Options) -> Result<Vec<u64>, Fault> {
    let mut compiler = Compiler::new(Recipe { form, source, options }, u64::MAX, || usize::MAX);
    loop {
        let mut workspace = vec![0xA5; compiler.workspace_size()];
        if let Some(place) = compiler.run(&mut workspace)? {
            let mut words = vec![0; place.len().div_ceil(8)];
            bytemuck::cast_slice_mut(&mut words)[..place.len()].copy_from_slice(&workspace[place]);
            return Ok(words);
        }
    }
}

fn regex_of(compiled: &[u64]) -> Regex<'_> {
    Regex::at(bytemuck::cast_slice(compiled), 0).unwrap()
}

/// Each match of a loop, and the steps that it took if there is a cap.
fn run(
    regex: Regex,
    subject: &[u8],
    from: usize,
    settings: Settings,
) -> Result<(Vec<Found>, u64), PatternError> {
    let mut search = Search::new(regex, subject, from, settings);
    let (mut spans, mut workspace, mut all) =
        (vec![UNSET; regex.spans(true)], vec![0_u64; 0], vec![]);
    loop {
        match search.next(regex, subject, &mut spans, bytemuck::cast_slice_mut(&mut workspace)) {
            Ok(Some(whole)) => all.push([&[whole], &spans[regex.spans(false)..]].concat()),
            Ok(None) => return Ok((all, settings.limit.steps.saturating_sub(search.steps_left()))),
            Err(Stop::Needs(size)) => workspace = vec![0; size.div_ceil(8)],
            Err(Stop::Failed(error)) => return Err(error),
        }
    }
}

fn matches(regex: Regex, subject: &[u8], from: usize, forced: Forced) -> Vec<Found> {
    let (settings, mut spans) =
        (Settings { limit: NO_CAP, forced }, vec![UNSET; regex.spans(true)]);
    let all = run(regex, subject, from, settings).unwrap().0;
    if let Some(first) = super::first_match(regex, subject, from, settings, &mut spans) {
        let first = first.map(|whole| [&[whole], &spans[regex.spans(false)..]].concat());
        assert_eq!(first.as_ref(), all.first());
    }
    all
}

fn oracle(source: &str, options: Options) -> Option<PikeVM> {
    let config = syntax::Config::new()
        .utf8(false)
        .unicode(options.mode == Mode::Unicode)
        .case_insensitive(options.ignore_case)
        .ignore_whitespace(options.extended)
        .multi_line(options.multiline);
    PikeVM::builder()
        .syntax(config)
        .thompson(thompson::Config::new().utf8(false))
        .build(source)
        .ok()
}

fn oracle_matches(
    oracle: &PikeVM,
    regex: Regex,
    subject: &[u8],
    mut at: usize,
    is_unicode: bool,
) -> Vec<Found> {
    let (mut cache, mut groups, mut all) =
        (oracle.create_cache(), oracle.create_captures(), Vec::<Found>::new());
    while at <= subject.len() {
        oracle.captures(&mut cache, Input::new(subject).range(at..), &mut groups);
        let Some(whole) = groups.get_match() else { break };
        let is_inside = is_unicode && !crate::utf8::lenient::is_boundary(subject, whole.end());
        let follows_match = all.last().is_some_and(|last| last[0].end == whole.end());
        if !(whole.is_empty() && (is_inside || follows_match)) {
            let span =
                |index| groups.get_group(index).map_or(UNSET, |it| Span::new(it.start, it.end));
            all.push((0..=regex.groups()).map(span).collect());
        }
        at = whole.end() + usize::from(whole.is_empty());
    }
    all
}

struct Grammar {
    atoms: &'static [&'static str],
    anchors: &'static [&'static str],
    openings: &'static [&'static str],
    repeats: &'static [&'static str],
    pieces: &'static [&'static [u8]],
}

const BYTES: Grammar = Grammar {
    atoms: &["a", "a", "b", "b", "abc", "ab", ".", r"\w", r"\s", "[^a]", "[ab]", r"\xff", ""],
    anchors: &["^", "$", r"\b", r"\B", r"\<", r"\b{end-half}", "(?Rm:$)", "(?Rm:^)"],
    openings: &["(", "(", "(?:", "(?i:"],
    repeats: &[
        "", "", "", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{0,2}?", "{2,}",
        "{0,30}", "{1,9}", "{8}", "{2,8}?", "{2,}?",
    ],
    pieces: &[b"a", b"a", b"b", b"b", b"c", b"ab", b"A", b" ", b"\n", b"\r", b"\xff"],
};

const CHARACTERS: Grammar = Grammar {
    atoms: &[
        "a",
        "é",
        "ж",
        "k",
        ".",
        r"\w",
        r"\W",
        "[^ж]",
        "[а-я]",
        "[éж語]",
        r"\p{Lu}",
        "(?-u:.)",
        "",
    ],
    pieces: &[
        b"a",
        b"K",
        b" ",
        "é".as_bytes(),
        "ж".as_bytes(),
        "Ж".as_bytes(),
        "語".as_bytes(),
        "\u{212A}".as_bytes(),
        b"\xff",
    ],
    ..BYTES
};

const NESTED: Grammar = Grammar {
    atoms: &["a", "a", "b", "b", "ab", ".", r"\w", "[^a]", "[éa]", "[^é]", "é", ""],
    anchors: &["^", "$", r"\b", r"\G", r"\Z"],
    openings: &["(", "(", "(?:", "(?=", "(?=", "(?!", "(?>", "(?>", "(?<=", "(?<!"],
    repeats: &[
        "", "", "", "", "*", "+", "?", "*?", "+?", "??", "{1,3}", "{0,2}?", "*+", "++", "?+",
        "{1,3}+", "{1,8}+",
    ],
    pieces: &[b"a", b"a", b"a", b"b", b"ab", b" ", b"\n", "é".as_bytes(), "ж".as_bytes(), b"\xa9"],
};

impl Grammar {
    fn regex(&self, rng: &mut Rng, depth: usize) -> String {
        let branches = pick(rng, &[1, 1, 1, 1, 1, 2, 2, 3, if depth == 0 { 30 } else { 2 }]);
        let sequence = |_| (0..rng.usize(1..4)).map(|_| self.item(rng, depth)).collect::<String>();
        (0..branches).map(sequence).collect::<Vec<_>>().join("|")
    }

    fn item(&self, rng: &mut Rng, depth: usize) -> String {
        let atom = match rng.usize(..9) {
            0 => return pick(rng, self.anchors).into(),
            1..=3 if depth > 0 => {
                format!("{}{})", pick(rng, self.openings), self.regex(rng, depth - 1))
            }
            _ => pick(rng, self.atoms).into(),
        };
        if atom.is_empty() { atom } else { atom + pick(rng, self.repeats) }
    }

    /// Some are long, and repeat a few pieces, so that runs and paths cross the memo's blocks.
    fn subject(&self, rng: &mut Rng) -> Vec<u8> {
        let stretch = |rng: &mut Rng| {
            let unit: Vec<_> = (0..rng.usize(1..3)).map(|_| pick(rng, self.pieces)).collect();
            unit.concat().repeat(if rng.usize(..12) == 0 { rng.usize(..80) } else { 1 })
        };
        (0..rng.usize(..10)).flat_map(|_| stretch(rng)).collect()
    }
}

fn agrees_with_the_oracle(rng: &mut Rng, source: &str, options: Options, grammar: &Grammar) {
    let Some(oracle) = oracle(source, options) else { return };
    let compiled = compile(Form::Regex, source.as_bytes(), options);
    let compiled = compiled.unwrap_or_else(|fault| panic!("{source} {options:?}: {fault:?}"));
    let (regex, is_unicode) = (regex_of(&compiled), options.mode == Mode::Unicode);
    for _ in 0..3 {
        let subject = grammar.subject(rng);
        let from = pick(rng, &[0, 0, 1, 2]) * subject.len() / 3;
        let expected = oracle_matches(&oracle, regex, &subject, from, is_unicode);
        for way in WAYS {
            let found = matches(regex, &subject, from, way);
            assert_eq!(
                found,
                expected,
                "{source} {options:?} {way:?} in {} from {from}",
                subject.escape_ascii()
            );
        }
    }
}

#[test]
fn every_way_finds_the_matches_and_groups_that_the_oracle_does() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..rounds(1500) {
        let (grammar, mode) =
            if round % 10 == 0 { (&CHARACTERS, Mode::Unicode) } else { (&BYTES, Mode::Typed) };
        let options = Options {
            mode,
            ignore_case: rng.usize(..4) == 0,
            multiline: rng.bool(),
            ..Options::default()
        };
        let depth = rng.usize(..3);
        let source = grammar.regex(rng, depth);
        agrees_with_the_oracle(rng, &source, options, grammar);
    }
}

#[test]
fn a_long_alternation_keeps_its_order() {
    let rng = &mut Rng::with_seed(8);
    for _ in 0..rounds(300) {
        let count = pick(rng, &[3, 8, 9, 20, 48, 49, 150]);
        let word = |rng: &mut Rng| {
            (0..rng.usize(2..6)).map(|_| pick(rng, &["a", "b", "c", " "])).collect::<String>()
        };
        let tails = ["", "", "", "", "b?", "(a)", r"\b"];
        let branches: Vec<_> = (0..count)
            .map(|_| [pick(rng, &tails), &word(rng), pick(rng, &tails)].concat())
            .collect();
        let [before, after] = [0; 2].map(|_| pick(rng, &["", "", r"\b", r"\w*", "[ab]", "^.*?"]));
        let options = Options { ignore_case: rng.bool(), ..Options::default() };
        agrees_with_the_oracle(
            rng,
            &format!("{before}({}){after}", branches.join("|")),
            options,
            &BYTES,
        );
    }
}

#[test]
fn the_parser_takes_all_that_the_oracle_does() {
    const TOKENS: &[&str] = &[
        "a",
        "b",
        "c",
        "1",
        "2",
        " ",
        "\n",
        "#",
        "[",
        "[",
        "[^",
        "]",
        "]",
        "]",
        "-",
        "--",
        "&&",
        "~~",
        "[:alpha:]",
        "[:^upper:]",
        ":",
        "(",
        ")",
        "(?:",
        "(?i)",
        "(?x)",
        "(?-x:",
        "(?U)",
        "(?<n>",
        "|",
        "*",
        "?",
        "{",
        "}",
        ",",
        "{2}",
        "{1, 2}",
        "^",
        "$",
        ".",
        "\\",
        r"\W",
        r"\x",
        r"\x61",
        r"\u{62}",
        r"\b",
        "{start}",
    ];
    let rng = &mut Rng::with_seed(4);
    for _ in 0..rounds(20_000) {
        let source: String = (0..rng.usize(1..8)).map(|_| pick(rng, TOKENS)).collect();
        let options = Options { extended: rng.usize(..4) == 0, ..Options::default() };
        let grammar = Grammar {
            pieces: &[b"a", b"b", b"c", b"A", b"1", b" ", b"-", b"]", b"[", b":", b"^", b"&"],
            ..BYTES
        };
        agrees_with_the_oracle(rng, &source, options, &grammar);
    }
}

#[test]
fn the_memo_changes_no_answer_of_a_nested_match() {
    let (rng, mut compared) = (&mut Rng::with_seed(5), 0);
    for _ in 0..rounds(3000) {
        let depth = rng.usize(1..4);
        let source = NESTED.regex(rng, depth);
        // Its look-behind may be too long.
        let Ok(compiled) = compile(Form::Regex, source.as_bytes(), Options::default()) else {
            continue;
        };
        for _ in 0..3 {
            let (regex, subject) = (regex_of(&compiled), NESTED.subject(rng));
            let limit = Limit { steps: 100_000, is_cap: false };
            let Ok((expected, _)) =
                run(regex, &subject, 0, Settings { limit, forced: Forced::NoMemo })
            else {
                continue;
            };
            compared += 1;
            for way in WAYS {
                let found = matches(regex, &subject, 0, way);
                assert_eq!(found, expected, "{source} {way:?} in {}", subject.escape_ascii());
            }
        }
    }
    assert!(compared > rounds(3000));
}

#[test]
fn ten_times_the_subject_takes_about_ten_times_the_steps() {
    let rng = &mut Rng::with_seed(6);
    let settings = Settings { limit: Limit { steps: 1 << 40, is_cap: true }, forced: Forced::Memo };
    for _ in 0..rounds(300) {
        let source = NESTED.regex(rng, 2).replace(r"\G", "") + pick(rng, &["", "c"]);
        let Ok(compiled) = compile(Form::Regex, source.as_bytes(), Options::default()) else {
            continue;
        };
        let unit = [pick(rng, NESTED.pieces), pick(rng, &[&b""[..], b"a", b"b"])].concat();
        let steps = |count| {
            run(regex_of(&compiled), &[unit.repeat(count), b"\nc".into()].concat(), 0, settings)
                .unwrap()
                .1
        };
        // Each time that it needs more room it starts again, which costs up to as much again.
        let (short, long) = (steps(400), steps(4000));
        assert!(
            long < 35 * short + 1000,
            "{source} in {}: {short}, then {long}",
            unit.escape_ascii()
        );
    }
}

#[test]
fn a_cap_gives_the_same_matches_or_an_error() {
    let (rng, mut stopped) = (&mut Rng::with_seed(7), 0);
    for _ in 0..rounds(2000) {
        let grammar = pick(rng, &[&BYTES, &NESTED]);
        let source = grammar.regex(rng, 1);
        let Ok(compiled) = compile(Form::Regex, source.as_bytes(), Options::default()) else {
            continue;
        };
        // The subject is cut where the steps cannot reach, and most of these are longer.
        let padding = [0; 3].map(|_| pick(rng, grammar.pieces)).concat().repeat(200);
        let (regex, subject) = (regex_of(&compiled), [padding, grammar.subject(rng)].concat());
        let limit = Limit { steps: rng.u64(1..60), is_cap: true };
        match run(regex, &subject, 0, Settings { limit, forced: Forced::Nothing }) {
            Ok((found, _)) => {
                assert_eq!(found, matches(regex, &subject, 0, Forced::Nothing), "{source}")
            }
            Err(error) => stopped += usize::from(error == PatternError::WorkLimit),
        }
    }
    assert!(stopped > rounds(1000));
}

#[test]
fn each_level_of_look_around_adds_to_the_steps_and_does_not_multiply_them() {
    let settings =
        Settings { limit: Limit { steps: 1 << 40, is_cap: true }, forced: Forced::Nothing };
    for (before, after) in [("(?<!", ".{0,30}x)"), ("(?=.*?", "(?![a]a?))")] {
        let steps = |depth| {
            let source = before.repeat(depth) + &after.repeat(depth) + ".";
            let compiled = compile(Form::Regex, source.as_bytes(), Options::default()).unwrap();
            run(regex_of(&compiled), &[&[b'a'; 60][..], b"b"].concat(), 0, settings).unwrap().1
        };
        assert!(steps(8) < 4 * steps(4) + 10_000, "{before}: {}, then {}", steps(4), steps(8));
    }
}

fn list_of(items: &[impl AsRef<[u8]>]) -> Vec<u8> {
    items
        .iter()
        .flat_map(|item| [&list::header(item.as_ref().len()), item.as_ref()].concat())
        .collect()
}

#[test]
fn a_set_passes_over_no_regex_that_matches() {
    let (rng, mut passed_over) = (&mut Rng::with_seed(2), 0);
    for _ in 0..rounds(200) {
        let sources: Vec<_> = (0..rng.usize(..80)).map(|_| BYTES.regex(rng, 1)).collect();
        let compiled = compile(Form::Set, &list_of(&sources), Options::default()).unwrap();
        let (set, subject) =
            (Set::new(bytemuck::cast_slice(&compiled)).unwrap(), BYTES.subject(rng));
        let mut room = vec![0; set.room()];
        let bits = set.candidates(&subject, 0, &mut { NO_CAP }, &mut room).unwrap();
        for (index, source) in sources.iter().enumerate() {
            let alone = compile(Form::Regex, source.as_bytes(), Options::default()).unwrap();
            let expected = matches(regex_of(&alone), &subject, 0, Forced::Nothing);
            let is_candidate = bits[index / 64] >> (index % 64) & 1 == 1;
            assert!(is_candidate || expected.is_empty(), "{source} in {}", subject.escape_ascii());
            assert_eq!(matches(set.member(index).unwrap(), &subject, 0, Forced::Nothing), expected);
            passed_over += usize::from(!is_candidate);
        }
    }
    assert!(passed_over > 200);
}

#[test]
fn words_and_escaped_text_are_literal() {
    let (rng, options) = (&mut Rng::with_seed(3), Options::default());
    for round in 0..rounds(1000) {
        let count = pick(rng, &[1, 3, 9, 24, 25, 90]);
        let mut words: Vec<_> = (0..count).map(|_| random_text(rng, b"ab.(\xff", 6)).collect();
        if round % 4 > 0 {
            words.iter_mut().for_each(|word| word.push(b'a'));
        }
        if round % 200 == 1 {
            // So many states and classes that most states have no full row.
            words.extend((0..=255).flat_map(|byte| (0..12).map(move |other| vec![byte, other])));
        }
        let subject = random_text(rng, b"ab.(\xff", 60);
        let leftmost_longest = |words: &[Vec<u8>]| {
            (0..=subject.len()).find_map(|at| {
                let fitting = words.iter().filter(|word| subject[at..].starts_with(word));
                Some(vec![Span::new(at, at + fitting.map(Vec::len).max()?)])
            })
        };
        let first = |form, source: &[u8]| {
            let compiled = compile(form, source, options).unwrap();
            matches(regex_of(&compiled), &subject, 0, Forced::Nothing).into_iter().next()
        };
        assert_eq!(first(Form::Words, &list_of(&words)), leftmost_longest(&words), "{words:?}");
        let mut source = Vec::new();
        escape(&words[0], |piece| source.extend(piece));
        assert_eq!(first(Form::Regex, &source), leftmost_longest(&words[..1]), "{words:?}");
    }
}

//! Each way to a match against the plainest engine of `regex-automata`, on seeded random regexes.

use fastrand::Rng;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::{Input, util::syntax};

use super::{Budget, Cursor, Options, Regex, Set, UNSET, escape, list};
use crate::span::Span;
use crate::testing::{pick, random_text};

const ALPHABET: &[u8] = b"abcA1 \n\xff";

/// Under a cap, other engines run.
fn budget(rng: &mut Rng) -> Budget<'static> {
    Budget::new(&|_| true, || usize::MAX, rng.bool().then_some(u64::MAX))
}

fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let item = |rng: &mut Rng| {
        let atom = match rng.usize(..6) {
            0 => return pick(rng, &["^", "$", r"\b", r"\B"]).to_string(),
            1 if depth > 0 => format!("({})", random_regex(rng, depth - 1)),
            2 if depth > 0 => {
                format!("(?:{}|{})", random_regex(rng, depth - 1), random_regex(rng, depth - 1))
            }
            _ => pick(rng, &["a", "b", "abc", ".", r"\w", r"\s", "[^a]", r"\xff"]).to_string(),
        };
        atom + pick(rng, &["", "", "", "*", "+", "?", "*?", "+?", "{2}", "{1,3}"])
    };
    (0..rng.usize(1..4)).map(|_| item(rng)).collect()
}

fn oracle(source: &str, options: Options, subject: &[u8], from: usize) -> Option<Vec<Span>> {
    let bytes = syntax::Config::new().unicode(false).utf8(false);
    let engine = PikeVM::builder()
        .syntax(bytes.case_insensitive(options.ignore_case).multi_line(options.multiline))
        .thompson(thompson::Config::new().utf8(false))
        .build(source)
        .unwrap();
    let mut groups = engine.create_captures();
    engine.captures(&mut engine.create_cache(), Input::new(subject).range(from..), &mut groups);
    let span = |group: regex_automata::Span| Span::new(group.start, group.end);
    groups.is_match().then(|| groups.iter().map(|group| group.map_or(UNSET, span)).collect())
}

fn first(regex: &mut Regex, subject: &[u8], from: usize, rng: &mut Rng) -> Option<Vec<Span>> {
    let mut spans = vec![UNSET; regex.shape().groups + 1];
    let is_found = regex.next(subject, &mut Cursor::at(from), &mut spans, &mut budget(rng));
    is_found.unwrap().then_some(spans)
}

fn list_of(items: &[impl AsRef<[u8]>]) -> Vec<u8> {
    items.iter().flat_map(|item| [&list::header(item.as_ref()), item.as_ref()].concat()).collect()
}

#[test]
fn a_regex_finds_the_match_and_groups_that_the_oracle_does() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..1500 {
        let source = random_regex(rng, 2);
        let options =
            Options { ignore_case: rng.bool(), multiline: rng.bool(), ..Options::default() };
        let mut regex = Regex::new(source.as_bytes(), options, &mut budget(rng)).unwrap();
        for _ in 0..4 {
            let subject = random_text(rng, ALPHABET, 60);
            let from = rng.usize(..=subject.len()) / 2;
            let expected = oracle(&source, options, &subject, from);
            let call = format!("{source} in {} from {from}", subject.escape_ascii());
            let is_found = regex.test(&subject, from, &mut budget(rng)).unwrap();
            assert_eq!(is_found, expected.is_some(), "{call}");
            assert_eq!(first(&mut regex, &subject, from, rng), expected, "{call}");
        }
    }
}

#[test]
fn a_set_names_the_members_that_match() {
    let (rng, options) = (&mut Rng::with_seed(2), Options::default());
    for _ in 0..500 {
        let sources: Vec<_> = (0..rng.usize(1..6)).map(|_| random_regex(rng, 1)).collect();
        let mut set = Set::new(&list_of(&sources), options, &mut budget(rng)).unwrap();
        let subject = random_text(rng, ALPHABET, 20);
        let matches = |&index: &usize| oracle(&sources[index], options, &subject, 0).is_some();
        let expected: Vec<_> = (0..sources.len()).filter(matches).collect();
        assert_eq!(set.which(&subject, 0, &mut budget(rng)).unwrap(), expected, "{sources:?}");
    }
}

#[test]
fn words_and_escaped_text_are_literal() {
    let (rng, options) = (&mut Rng::with_seed(3), Options::default());
    for _ in 0..1000 {
        let words: Vec<_> = (0..rng.usize(1..4)).map(|_| random_text(rng, b"a.(\xff", 3)).collect();
        let subject = random_text(rng, b"ab.(\xff", 30);
        let leftmost_longest = |words: &[Vec<u8>]| {
            (0..=subject.len()).find_map(|at| {
                let fitting = words.iter().filter(|word| subject[at..].starts_with(word));
                Some(vec![Span::new(at, at + fitting.map(Vec::len).max()?)])
            })
        };
        let mut any = Regex::words(&list_of(&words), options, &mut budget(rng)).unwrap();
        assert_eq!(first(&mut any, &subject, 0, rng), leftmost_longest(&words), "{words:?}");
        let mut source = Vec::new();
        escape(&words[0], |piece| source.extend(piece));
        let mut one = Regex::new(&source, options, &mut budget(rng)).unwrap();
        assert_eq!(first(&mut one, &subject, 0, rng), leftmost_longest(&words[..1]), "{words:?}");
    }
}

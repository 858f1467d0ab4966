//! Against Rust's own UTF-8, and other crates of the same Unicode version.

use fastrand::Rng;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::case::{self, Case};
use super::normalize::{NFC, NFD, NFKC, NFKD};
use super::tables::{CLUSTERS, NORMAL};
use super::{
    MAX_CODE, Output, VERSION, class, classes, decode, encode, grapheme, len, lenient, utf16,
};
use crate::kernel::{ByteSet, Portable, chars};
use crate::span::Span;
use crate::testing::{pick, written};

/// Starts with too little room, so that the second try runs too.
fn output(algorithm: impl Fn(&mut Output)) -> Vec<u8> {
    let mut needed = None;
    let first = written(40, |sink| needed = Output::fill(sink, &algorithm));
    needed
        .map_or(first, |room| written(room, |sink| assert_eq!(Output::fill(sink, algorithm), None)))
}

fn convert(text: &[u8], case: Case) -> Vec<u8> {
    output(|out| case::convert(text, Span::new(0, text.len()), case, out))
}

#[test]
fn codes_come_back_and_only_characters_are_strict() {
    let mut rng = Rng::with_seed(7);
    for code in (0..0x1_0100).chain((0..20_000).map(|_| rng.u32(..=MAX_CODE) >> rng.u32(..12))) {
        let (bytes, len) = encode(code);
        assert_eq!(decode(&bytes[..len], 0, true), Some((code, len)));
        assert_eq!(decode(&bytes[..len - 1], 0, true), None);
        let strict = str::from_utf8(&bytes[..len]).ok().and_then(|text| text.chars().next());
        assert_eq!(strict, char::from_u32(code));
        assert_eq!(decode(&bytes, 0, false).is_some(), strict.is_some());
    }
}

#[test]
fn length_and_case_agree_with_the_standard_library() {
    const PIECES: [&str; 12] =
        ["a", "Word ", "ß", "Σ", "Σ", "'", "\u{301}", "ǅ", "İ", "ﬃ", "語", "😀"];
    let mut rng = Rng::with_seed(8);
    for _ in 0..5000 {
        let text: String = (0..rng.usize(..30)).map(|_| pick(&mut rng, &PIECES)).collect();
        assert_eq!(convert(text.as_bytes(), Case::Upper), text.to_uppercase().as_bytes());
        assert_eq!(convert(text.as_bytes(), Case::Lower), text.to_lowercase().as_bytes());

        let mut bytes = text.into_bytes();
        bytes.insert(rng.usize(..=bytes.len()), rng.u8(..));
        let expected = str::from_utf8(&bytes)
            .map(|text| text.chars().count())
            .map_err(|error| error.valid_up_to());
        assert_eq!(len(&bytes, Span::new(0, bytes.len()), false), expected);
    }
}

#[test]
fn invalid_bytes_pass_through() {
    assert_eq!(
        convert(b"a\xff\xc3\xa9\xe2\x82b\xed\xa0\x80", Case::Upper),
        b"A\xff\xc3\x89\xe2\x82B\xed\xa0\x80"
    );
}

/// Valid and invalid sequences from each edge of the encoding.
fn any_bytes(rng: &mut Rng, pieces: usize) -> Vec<u8> {
    const EDGES: &[u8] =
        b"a\x80\x8f\x90\x9f\xa0\xbf\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5\xff";
    const VALID: [&str; 7] = ["a", "some plain words", "é", "я", "क", "語", "😀"];
    let (mut text, kinds, noise) = (Vec::new(), rng.usize(1..=VALID.len()), rng.u8(..4));
    for _ in 0..pieces {
        if rng.u8(..3) < noise {
            text.push(pick(rng, EDGES));
            text.extend((0..rng.usize(..4)).map(|_| pick(rng, &EDGES[1..7])));
        } else {
            text.extend(pick(rng, &VALID[..kinds]).bytes());
        }
    }
    text
}

#[test]
fn lenient_reading_agrees_with_the_standard_library() {
    let mut rng = Rng::with_seed(9);
    for round in 0..20_000 {
        let text = any_bytes(&mut rng, round % 70);
        let mut expected = Vec::new();
        for chunk in text.utf8_chunks() {
            expected.extend(chunk.valid().chars().map(|c| (u32::from(c), c.len_utf8())));
            expected.extend(chunk.invalid().iter().map(|&b| (lenient::INVALID + u32::from(b), 1)));
        }
        let mut starts = vec![0];
        for (at, &(character, len)) in expected.iter().enumerate() {
            let start = starts[at];
            assert_eq!(lenient::decode(&text, start), (character, len));
            assert_eq!(lenient::decode_back(&text, start + len), (character, len));
            assert!((start..start + len).all(|at| lenient::floor_boundary(&text, at) == start));
            starts.push(start + len);
        }
        let total = expected.len();
        assert_eq!(lenient::count(&text), total);
        assert_eq!(chars::count(Portable, &text), total);
        assert_eq!(chars::is_ascii(&text), text.is_ascii());
        let (from, n) = (rng.usize(..=total), rng.usize(..total + 3));
        let (on, back) = ((from + n).min(total), from.saturating_sub(n));
        assert_eq!(lenient::skip(&text, starts[from], n), (starts[on], from + n - on));
        assert_eq!(lenient::skip_back(&text, starts[from], n), (starts[back], back + n - from));
    }
}

#[test]
fn utf16_positions_agree_with_the_standard_library() {
    let mut rng = Rng::with_seed(12);
    for round in 0..10_000 {
        let text = any_bytes(&mut rng, round % 70);
        // For each unit, where its character starts.
        let (mut starts, mut at) = (Vec::new(), 0);
        for chunk in text.utf8_chunks() {
            let valid = chunk.valid().chars().map(|c| (c.len_utf16(), c.len_utf8()));
            for (units, len) in valid.chain(chunk.invalid().iter().map(|_| (1, 1))) {
                starts.extend(std::iter::repeat_n(at, units));
                at += len;
            }
        }
        assert_eq!(utf16::count(&text), starts.len());
        assert_eq!(chars::count_utf16(Portable, &text), starts.len());
        let (from, to) = (rng.usize(..=text.len()), rng.usize(..=text.len()));
        let inside = starts.iter().filter(|start| (from..to).contains(start)).count();
        assert_eq!(utf16::len(&text, Span::new(from, to)), inside);
        starts.push(text.len());
        let n = rng.usize(..starts.len() + 2);
        assert_eq!(utf16::offset(&text, n), starts.get(n).copied());
    }
}

#[test]
fn ascii_has_the_classes_of_byte_patterns() {
    use class::*;
    for (bit, set) in [
        (ALPHA, ByteSet::ALPHA),
        (LOWER, ByteSet::LOWER),
        (UPPER, ByteSet::UPPER),
        (DIGIT, ByteSet::DIGIT),
        (ALNUM, ByteSet::ALNUM),
        (SPACE, ByteSet::SPACE),
        (CONTROL, ByteSet::CONTROL),
        (PUNCT, ByteSet::PUNCT),
        (GRAPH, ByteSet::GRAPH),
        (XDIGIT, ByteSet::XDIGIT),
    ] {
        assert!((0..128).all(|byte| (classes(byte.into()) & bit != 0) == set.contains(byte)));
    }
    assert!((0..256).all(|byte| classes(lenient::INVALID + byte) == 0));
}

/// Every character, in groups that have the same value.
fn grouped(value: impl Fn(u32) -> u16) -> Vec<Vec<char>> {
    let mut groups = std::collections::BTreeMap::<_, Vec<_>>::new();
    (char::MIN..=char::MAX).for_each(|c| groups.entry(value(c.into())).or_default().push(c));
    groups.into_values().collect()
}

#[test]
fn graphemes_agree_with_unicode_segmentation() {
    let (major, minor, patch) = unicode_segmentation::UNICODE_VERSION;
    assert_eq!(VERSION, format!("{major}.{minor}.{patch}"));
    let mut groups = grouped(|code| CLUSTERS.get(code));
    groups.extend([vec!['\r'], vec!['\n'], vec!['\u{200d}'], vec!['a']]);
    let mut rng = Rng::with_seed(10);
    for _ in 0..100_000 {
        let few = [(); 5].map(|()| &groups[rng.usize(..groups.len())]);
        let text: String =
            [(); 8].map(|()| pick(&mut rng, &few)).into_iter().map(|g| pick(&mut rng, g)).collect();
        let mut rest = Span::new(0, text.len());
        let ours = std::iter::from_fn(|| grapheme::take(text.as_bytes(), &mut rest));
        assert!(ours.map(|part| &text[part.start..part.end]).eq(text.graphemes(true)), "{text:?}");
    }
}

#[test]
fn normal_forms_agree_with_unicode_normalization() {
    fn check(text: &str) {
        let expected: [String; 4] = [
            text.nfc().collect(),
            text.nfd().collect(),
            text.nfkc().collect(),
            text.nfkd().collect(),
        ];
        for (form, expected) in [&NFC, &NFD, &NFKC, &NFKD].into_iter().zip(expected) {
            let bytes = text.as_bytes();
            let doubt = form.next_doubt(bytes, 0).unwrap_or_default();
            assert_eq!(
                output(|out| form.write(bytes, doubt, out)),
                expected.as_bytes(),
                "{text:?}"
            );
        }
    }
    let groups = grouped(|code| NORMAL.get(code));
    let composites: Vec<char> =
        (char::MIN..=char::MAX).filter(|&c| c.nfd().nth(1).is_some()).collect();
    groups.iter().for_each(|group| check(&group.iter().take(200_000).collect::<String>()));
    let mut rng = Rng::with_seed(11);
    for &composite in composites.iter().cycle().take(100_000) {
        // Its parts, with some composed again, and strangers among them.
        let mut parts: Vec<char> = composite.nfd().collect();
        let rest = parts.split_off(rng.usize(..parts.len()));
        parts = parts.into_iter().nfc().chain(rest.into_iter().nfc()).collect();
        for _ in 0..rng.usize(..4) {
            let group = &groups[rng.usize(..groups.len())];
            parts.insert(rng.usize(..=parts.len()), pick(&mut rng, group));
        }
        check(&String::from_iter(parts));
    }
}

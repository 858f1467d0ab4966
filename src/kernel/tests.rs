//! Each kernel against a naive twin.

use fastrand::Rng;

use super::scan::{self, Class, Either, Not};
use super::{BLOCK, ByteSet, Kernel, bulk};
use crate::span::{Batch, Span};
use crate::testing::{each_kernel, pick, random_text, written};

fn all_bytes() -> Vec<u8> {
    (0..=255).collect()
}

fn drain(
    len: usize,
    mut refill: impl FnMut(usize, &mut Batch) -> usize,
    mut at: usize,
) -> Vec<Span> {
    let (mut batch, mut spans) = (Batch::default(), Vec::new());
    while at < len {
        at = refill(at, &mut batch);
        assert!(!batch.is_empty() || at == len, "an empty batch ends the search");
        spans.extend(std::iter::from_fn(|| batch.pop()));
    }
    spans
}

fn check_class<K: Kernel>(
    kernel: K,
    class: impl Class,
    has: impl Fn(u8) -> bool,
    text: &[u8],
    span: Span,
) {
    let Span { start, end } = span;
    let hits: Vec<usize> = (start..text.len()).filter(|&at| has(text[at])).collect();
    let mut runs: Vec<Span> = Vec::new();
    for &at in &hits {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(Span::new(at, at + 1)),
        }
    }
    let window = hits.iter().filter(|&&at| at < start + BLOCK).map(|at| 1 << (at - start)).sum();
    let after_last = hits.iter().rfind(|&&at| at < end).map_or(start, |at| at + 1);
    let singles: Vec<Span> = hits.iter().map(|&at| Span::new(at, at + 1)).collect();

    assert_eq!(scan::window(kernel, class, text, start), window);
    assert_eq!(scan::find(kernel, class, text, start), *hits.first().unwrap_or(&text.len()));
    assert_eq!(scan::find_back(kernel, class, text, span), after_last);
    assert_eq!(scan::count(kernel, class, &text[start..]), hits.len());
    assert_eq!(scan::count_runs(kernel, class, &text[start..]), runs.len());
    assert_eq!(
        drain(text.len(), |at, batch| scan::batch_bytes(kernel, class, text, at, batch), start),
        singles
    );
    assert_eq!(
        drain(text.len(), |at, batch| scan::batch_runs(kernel, class, text, at, batch), start),
        runs
    );
}

#[test]
fn scans_agree_with_a_byte_loop() {
    let mut rng = Rng::with_seed(1);
    for round in 0..4000 {
        let alphabet: Vec<u8> = (0..rng.usize(1..40)).map(|_| rng.u8(..)).collect();
        let members = &alphabet[..rng.usize(1..=alphabet.len())];
        let text = random_text(&mut rng, &alphabet, [40, 70, 140, 2500][round % 4]);
        let start = rng.usize(..=text.len()) * (round % 3).min(1);
        let span = Span::new(start, rng.usize(start..=text.len()));
        let (set, a, b) = (ByteSet::of(members), members[0], pick(&mut rng, &alphabet));
        each_kernel!(|kernel| {
            check_class(kernel, &set, |byte| members.contains(&byte), &text, span);
            check_class(kernel, Not(&set), |byte| !members.contains(&byte), &text, span);
            check_class(kernel, a, |byte| byte == a, &text, span);
            check_class(kernel, Either(a, b), |byte| byte == a || byte == b, &text, span);
        });
    }
}

#[test]
fn every_byte_is_told_from_every_other() {
    let (text, whole) = (all_bytes(), Span::new(0, 256));
    for wanted in 0..=255 {
        each_kernel!(|kernel| {
            check_class(kernel, wanted, |byte| byte == wanted, &text, whole);
            check_class(kernel, &ByteSet::single(wanted), |byte| byte == wanted, &text, whole);
            let range = ByteSet::range(100, wanted);
            check_class(kernel, &range, |byte| (100..=wanted).contains(&byte), &text, whole);
        });
    }
}

#[test]
fn literal_search_agrees_with_trying_each_place() {
    let mut rng = Rng::with_seed(2);
    for round in 0..6000 {
        let text = random_text(&mut rng, &b"abcdefgh"[..2 + round % 7], [30, 100, 6000][round % 3]);
        let (from, start) = (rng.usize(..=text.len()) * (round % 2), rng.usize(..=text.len()));
        let mut needle = text[start..text.len().min(start + rng.usize(..40))].to_vec();
        if !needle.is_empty() && rng.bool() {
            let changed = rng.usize(..needle.len());
            needle[changed] = pick(&mut rng, b"abz");
        }
        let expected = (from..=text.len()).find(|&at| text[at..].starts_with(&needle));
        each_kernel!(|kernel| assert_eq!(
            scan::find_literal(kernel, &needle, &text, from),
            expected
        ));
    }
}

#[test]
fn transformations_agree_with_a_byte_loop() {
    let mut rng = Rng::with_seed(3);
    for len in (0..300).chain([4095, 4096, 4097]) {
        let text: Vec<u8> = (0..len).map(|_| rng.u8(..)).collect();
        let shifted = |letters: std::ops::RangeInclusive<u8>| -> Vec<u8> {
            text.iter()
                .map(|&byte| if letters.contains(&byte) { byte ^ 32 } else { byte })
                .collect()
        };
        let hex: String = text.iter().map(|byte| format!("{byte:02x}")).collect();
        let check = || {
            assert_eq!(written(len, |out| bulk::upper(&text, out)), shifted(b'a'..=b'z'));
            assert_eq!(written(len, |out| bulk::lower(&text, out)), shifted(b'A'..=b'Z'));
            assert!(written(len, |out| bulk::reverse(&text, out)).iter().eq(text.iter().rev()));
            assert_eq!(written(2 * len, |out| bulk::encode_hex(&text, out)), hex.as_bytes());
            assert_eq!(written(len, |out| bulk::decode_hex(hex.as_bytes(), out)), text);
            assert_eq!(
                written(len, |out| bulk::decode_hex(hex.to_uppercase().as_bytes(), out)),
                text
            );
            assert_eq!(written(len, |out| out.extend(&text)), text);
        };
        check();
        #[cfg(target_arch = "x86_64")]
        super::x86::without_avx2(check);
    }
}

#[test]
#[should_panic(expected = "out of range")]
fn a_sink_never_writes_past_its_room() {
    written(3, |out| out.extend(b"four"));
}

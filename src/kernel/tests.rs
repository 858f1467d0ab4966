//! Each kernel against a naive twin.

use fastrand::Rng;

use super::rewrite::{Pause, ROOM, Rewrite, Short, ShortTable};
use super::scan::{self, Class, Either, Not};
use super::{BLOCK, Buckets, ByteSet, Kernel, bulk, literal};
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
        each_kernel!(|kernel| assert_eq!(literal::find(kernel, &needle, &text, from), expected));
    }
}

#[test]
fn a_literal_is_found_at_every_distance_and_among_near_misses() {
    let check = || {
        for filler in ["q-", "q-zebra-x-"] {
            let filler = filler.repeat(2000);
            for at in (0..literal::NO_SET_UP + 4 * literal::STRIDE).chain([3000]) {
                for after in [0, 1, literal::STRIDE] {
                    let text = [&filler[..at], "q-zebra-q", &filler[..after]].concat();
                    let find = |end| crate::text::find(&text.as_bytes()[..end], b"q-zebra-q", 0);
                    let expected = text.find("q-zebra-q");
                    assert_eq!(find(text.len()), expected);
                    assert_eq!(find(expected.unwrap() + 8), None);
                }
            }
        }
    };
    check();
    #[cfg(target_arch = "x86_64")]
    super::x86::without_avx2(check);
}

/// Rewrites in pieces of so much room. A declined byte becomes `?`.
fn rewritten<K: Kernel, const RUNS: bool>(
    kernel: K,
    set: &ByteSet,
    (text, from): (&[u8], usize),
    room: usize,
    replace: impl Fn(usize) -> Option<Short>,
) -> (Vec<u8>, usize) {
    let (mut rewrite, mut result, mut pause) = (Rewrite::from(from), Vec::new(), Pause::Full);
    while pause != Pause::Finished {
        result.extend(written(room, |out| {
            pause = rewrite.resume::<_, RUNS>(kernel, set, text, out, &replace);
        }));
        if let Pause::Declined(at) = pause {
            assert!(replace(at).is_none());
            result.push(b'?');
        }
    }
    (result, rewrite.count)
}

#[test]
fn rewriting_agrees_with_a_byte_loop() {
    let mut rng = Rng::with_seed(11);
    assert!(Short::new(&[0; Short::CAPACITY + 1]).is_none());
    for round in 0..4000 {
        let text = random_text(&mut rng, b"ab \0\xff", [40, 70, 140, 2500][round % 4]);
        let from = rng.usize(..=text.len()) * (round % 3).min(1);
        let set = ByteSet::of(&b"\0 \xffa"[..rng.usize(1..=4)]);
        let new = &b"\0<>\xff567"[..rng.usize(..=Short::CAPACITY)];
        let mut table = ShortTable::default();
        [0, b'a'].into_iter().for_each(|byte| table.set(byte, Short::new(new).unwrap()));

        let (mut by_byte, mut by_run) = ((Vec::new(), 0), (Vec::new(), 0));
        for (at, &byte) in text.iter().enumerate().skip(from) {
            if !set.contains(byte) {
                by_byte.0.push(byte);
                by_run.0.push(byte);
                continue;
            }
            by_byte.0.extend(if matches!(byte, 0 | b'a') { new } else { b"?" });
            by_byte.1 += 1;
            if at == from || !set.contains(text[at - 1]) {
                by_run.0.extend(new);
                by_run.1 += 1;
            }
        }
        let (input, room) = ((&text[..], from), ROOM + pick(&mut rng, &[0, 1, 100, 20_000]));
        let (look_up, fixed) = (|at: usize| table.get(text[at]), |_| Short::new(new));
        each_kernel!(|kernel| {
            assert_eq!(rewritten::<_, false>(kernel, &set, input, room, look_up), by_byte);
            assert_eq!(rewritten::<_, true>(kernel, &set, input, room, fixed), by_run);
        });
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

#[test]
fn buckets_answer_for_a_block_as_for_each_place() {
    let (rng, mut hits) = (&mut Rng::with_seed(9), 0);
    for _ in 0..500 {
        let mut tables = [<Buckets as bytemuck::Zeroable>::zeroed(); 3];
        let text: [u8; BLOCK + 2] = std::array::from_fn(|_| rng.u8(..));
        let mut planted = 0;
        for _ in 0..rng.usize(..12) {
            let (at, bucket) = (rng.usize(..BLOCK), rng.usize(..Buckets::COUNT));
            tables.iter_mut().zip(&text[at..]).for_each(|(table, &byte)| table.add(bucket, byte));
            planted |= 1 << at;
        }
        let is_hit = |at: usize| Buckets::have(&tables, [text[at], text[at + 1], text[at + 2]]);
        let expected = (0..BLOCK).fold(0, |mask, at| mask | u32::from(is_hit(at)) << at);
        assert_eq!(expected & planted, planted);
        hits += expected.count_ones();
        let blocks = [0, 1, 2].map(|offset| text[offset..].first_chunk().unwrap());
        each_kernel!(|kernel| assert_eq!(kernel.in_buckets(blocks, &tables), expected));
    }
    assert!(hits < 500 * 8, "nearly everything is a hit");
}

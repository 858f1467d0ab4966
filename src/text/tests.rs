use std::convert::Infallible;

use fastrand::Rng;

use super::split::{Cutter, Separator, Separators};
use crate::testing::{pick, random_text, written};

fn split(text: &[u8], separator: Option<&[u8]>, max: usize, trim_empty: bool) -> Vec<String> {
    let separator = Separator::new(separator);
    let mut cutter = Cutter::for_separator(text, separator, max, trim_empty);
    let mut separators = Separators::from(cutter.start());
    let capacity = separators.remaining(text, separator) + 1;
    let next = || {
        cutter.next(text.len(), || Ok::<_, Infallible>(separators.next(text, separator))).unwrap()
    };
    let pieces: Vec<_> = std::iter::from_fn(next)
        .map(|piece| String::from_utf8(piece.of(text).into()).unwrap())
        .collect();
    assert!(pieces.len() <= capacity);
    pieces
}

#[test]
fn splitting_agrees_with_the_standard_library() {
    let mut rng = Rng::with_seed(9);
    for round in 0..4000 {
        let bytes = random_text(&mut rng, b"ab,, \t", [20, 200, 3000][round % 3]);
        let text = str::from_utf8(&bytes).unwrap();
        let (separator, max) =
            (pick(&mut rng, &[",", ",,", "ab", "a,a"]), pick(&mut rng, &[1, 2, 17, usize::MAX]));
        let mut expected: Vec<_> = text.splitn(max, separator).collect();
        assert_eq!(split(&bytes, Some(separator.as_bytes()), max, false), expected);
        assert_eq!(super::count(&bytes, separator.as_bytes()), text.matches(separator).count());
        for _ in 0..2 {
            expected = expected.into_iter().rev().skip_while(|piece| piece.is_empty()).collect();
        }
        assert_eq!(split(&bytes, Some(separator.as_bytes()), max, true), expected);
        assert_eq!(
            split(&bytes, None, usize::MAX, false),
            text.split_whitespace().collect::<Vec<_>>()
        );
        assert!(
            split(&bytes, Some(b""), usize::MAX, false)
                .into_iter()
                .eq(text.chars().map(String::from))
        );
    }
}

#[test]
fn repeating_agrees_with_joining() {
    for (text, separator) in [("x", ""), ("x", "-"), ("", "--"), ("abc", ""), ("abc", ", ")] {
        for count in [1, 2, 3, 100, 8193, 20_000] {
            let expected = vec![text; count].join(separator);
            let repeated = written(expected.len(), |out| {
                super::repeat(text.as_bytes(), separator.as_bytes(), out)
            });
            assert_eq!(repeated, expected.as_bytes());
        }
    }
}

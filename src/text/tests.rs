use std::convert::Infallible;

use fastrand::Rng;

use super::literal::{self, Escapes, Literal};
use super::split::{Cutter, Separator, Separators};
use crate::kernel::rewrite::{Pause, ROOM, Rewrite};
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

#[test]
fn literals_read_back_and_cut_ones_do_not() {
    let mut rng = Rng::with_seed(10);
    for round in 0..4000 {
        let text = random_text(&mut rng, &b"]]==[\n1\"\\\0\x7f\xff\r"[..5 + round % 9], 80);
        let mut literals = [Escapes::Lua51, Escapes::Decimal, Escapes::Readable]
            .map(|escapes| {
                written(4 * text.len() + ROOM + 2, |out| {
                    out.push(b'"');
                    let pause = literal::write_escaped(&mut Rewrite::from(0), &text, escapes, out);
                    assert_eq!(pause, Pause::Finished);
                    out.push(b'"');
                })
            })
            .to_vec();
        literals.extend(literal::long_level(&text).map(|level| {
            written(text.len() + 2 * level + 5, |out| literal::write_long(&text, level, out))
        }));
        for source in literals {
            let literal = Literal::at(&source, 0).unwrap();
            assert_eq!(
                (literal.end, written(literal.len, |out| literal.write_value(out))),
                (source.len(), text.clone())
            );
            assert!(Literal::at(&source[..rng.usize(..source.len())], 0).is_err());
        }
    }
}

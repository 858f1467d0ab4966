use fastrand::Rng;

use crate::formats::literal::{self, Escapes, Literal};
use crate::kernel::rewrite::{Pause, ROOM, Rewrite};
use crate::testing::{random_text, written};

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

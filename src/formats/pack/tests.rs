use fastrand::Rng;

use super::{Endian, Field, FieldKind, Layout, MAX_SIZE};
use crate::dialect::PackStyle;
use crate::error::PackError;

#[test]
fn integers_come_back_exactly_when_they_fit() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..20_000 {
        let (size, little_endian, signed) = (rng.usize(1..=MAX_SIZE), rng.bool(), rng.bool());
        let kind = if signed { FieldKind::Signed } else { FieldKind::Unsigned };
        let endian = if little_endian { Endian::Little } else { Endian::Big };
        let (field, value) =
            (Field { kind, size, padding: 0, endian }, rng.i64(..) >> rng.u32(..64));
        let wide = if signed { i128::from(value) } else { i128::from(value as u64) };
        let mut expected = wide.to_le_bytes()[..size].to_vec();
        if !little_endian {
            expected.reverse();
        }
        assert_eq!(field.encode_wide(value)[..size], expected);
        assert!(size > 8 || field.encode_narrow(value as u64)[..size] == expected);
        assert_eq!(field.decode_integer(&expected) == Ok(value), field.holds(value));
    }
}

#[test]
fn a_wide_integer_must_be_all_sign() {
    let field = Field { kind: FieldKind::Signed, size: 9, padding: 0, endian: Endian::Big };
    assert_eq!(field.decode_integer(&[0xff; 9]), Ok(-1));
    assert_eq!(field.decode_integer(&[1, 0, 0, 0, 0, 0, 0, 0, 0]), Err(PackError::TooWide(9)));
}

#[test]
fn fields_are_aligned_up_to_the_maximum() {
    let (mut layout, mut offsets, mut at) =
        (Layout::new(b"!4bhc3dbXi2", 1, PackStyle::Lua54), Vec::new(), 0);
    while let Some(field) = layout.next(at).unwrap() {
        offsets.extend((field.kind != FieldKind::Padding).then_some(at + field.padding));
        at += field.padding + field.size;
    }
    assert_eq!((offsets, at), (vec![0, 2, 4, 8, 16], 18));
}

use super::*;

fn bytes_of(heads: &[Head]) -> Vec<u8> {
    let parts = heads.iter().map(|head| head.bytes());
    parts.flat_map(|(block, len)| block.into_iter().take(len)).collect()
}

#[test]
fn sizes_come_back_in_each_width() {
    for index in (0..0x2100).chain([u32::MAX]) {
        let bytes = bytes_of(&[Head::word(index)]);
        let width = if index < 224 {
            1
        } else if index < 8160 {
            2
        } else {
            5
        };
        assert_eq!(measure(&bytes), Ok(1 + width));
        assert_eq!(ItemReader::new(&bytes).item(), Ok(Item::Word(index)));
    }
}

#[test]
fn boxed_values_come_back() {
    for value in [Boxed::Signed(-1), Boxed::Unsigned(u64::MAX), Boxed::Complex(0.1, -2.0)] {
        assert_eq!(ItemReader::new(&bytes_of(&Head::boxed(value))).item(), Ok(Item::Boxed(value)));
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn sizes_stop_at_32_bits() {
    const MAX: usize = u32::MAX as usize;
    let largest = Head::table(MAX - 1, MAX).map(|head| bytes_of(&[head])).unwrap_or_default();
    let expected = TableHead { first: 1, end: u32::MAX, pairs: u32::MAX, metatable: None };
    assert_eq!(ItemReader::new(&largest).item(), Ok(Item::Table(expected)));
    assert!(Head::string(MAX - 32).is_some());
    for head in [Head::string(MAX - 31), Head::table(MAX, 0), Head::table(0, MAX + 1)] {
        assert!(head.is_none());
    }
}

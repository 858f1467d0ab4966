//! Items to operations, written straight into memory that the caller owns.

use bytemuck::Zeroable;

use super::parse::{Item, Parser, Repeat};
use super::program::{Kind, Nesting, Op, Plan};
use super::{BASE_MEMORY_LIMIT, optimise};
use crate::dialect::Dialect;
use crate::error::{PatternError, Stop};
use crate::kernel::ByteSet;

/// Compiles into `bytes`, or says how many to try next. With `anchors`, a leading `^` is an
/// anchor; `gmatch` takes it for text.
pub fn compile(
    pattern: &[u8],
    anchors: bool,
    dialect: &Dialect,
    bytes: &mut [u8],
) -> Result<(), Stop> {
    /// Enough operations for most patterns, which then need only one pass.
    const USUAL: usize = 12;
    let Some((plan, ops)) = bytes.split_at_mut_checked(size_of::<Plan>()) else {
        return Err(needs(USUAL.min(pattern.len() + 1)));
    };
    let plan: &mut Plan = bytemuck::from_bytes_mut(plan);
    let ops = bytemuck::cast_slice_mut(ops.as_chunks_mut::<{ size_of::<Op>() }>().0);

    let anchored = anchors && pattern.starts_with(b"^");
    let mut parser = Parser::new(&pattern[usize::from(anchored)..], dialect);
    let counts_nesting =
        pattern.len() >= dialect.max_nesting && can_be_too_complex(&parser, dialect);
    let mut writer = Writer { ops, len: 0, literal_len: 0, dialect, counts_nesting };
    for item in parser.by_ref() {
        writer.item(item);
    }
    writer.push(Op::new(Kind::END));

    let ops = writer.ops.get_mut(..writer.len).ok_or_else(|| needs(writer.len))?;
    *plan = Plan {
        captures: parser.captures,
        max_nesting: dialect.max_nesting as u32,
        ..Plan::zeroed()
    };
    optimise::optimise(plan, ops, anchored);
    Ok(())
}

fn needs(ops: usize) -> Stop {
    match ops.saturating_mul(size_of::<Op>()) {
        bytes if bytes > BASE_MEMORY_LIMIT => PatternError::MemoryLimit.into(),
        bytes => Stop::Needs(size_of::<Plan>() + bytes),
    }
}

#[cold]
fn can_be_too_complex(parser: &Parser, dialect: &Dialect) -> bool {
    let nests = |item: &Item| match item {
        Item::Set(_, repeat) => *repeat != Repeat::Once,
        item => matches!(item, Item::Save(_)),
    };
    parser.clone().filter(nests).count() >= dialect.max_nesting
}

/// Writes the operations that fit, and counts them all.
struct Writer<'a> {
    ops: &'a mut [Op],
    len: usize,
    /// The length of the last operation if that is a literal, or 0.
    literal_len: usize,
    dialect: &'a Dialect,
    counts_nesting: bool,
}

impl Writer<'_> {
    #[inline(always)]
    fn push(&mut self, op: Op) {
        if let Some(slot) = self.ops.get_mut(self.len) {
            *slot = op;
        }
        (self.len, self.literal_len) = (self.len + 1, 0);
    }

    #[inline(always)]
    fn item(&mut self, item: Item) {
        match item {
            Item::Byte(byte) => self.byte(byte),
            Item::Set(set, repeat) => self.repeat(set, repeat),
            Item::Save(register) => {
                self.nest(Nesting::ALWAYS, ByteSet::EMPTY);
                self.push(Op { register, ..Op::new(Kind::SAVE) });
            }
            Item::Balance(a, b) => self.push(Op { a, b, ..Op::new(Kind::BALANCE) }),
            Item::Frontier(set) => self.push(Op { set, ..Op::new(Kind::FRONTIER) }),
            Item::Reference(register) => self.push(Op { register, ..Op::new(Kind::REFERENCE) }),
            Item::AtEnd => self.push(Op::new(Kind::AT_END)),
            Item::Malformed(error) => self.push(Op::raise(error)),
        }
    }

    #[inline(always)]
    fn byte(&mut self, byte: u8) {
        if self.literal_len.is_multiple_of(size_of::<ByteSet>()) {
            self.push(Op::new(Kind::LITERAL));
        }
        if let Some(op) = self.ops.get_mut(self.len - 1) {
            bytemuck::bytes_of_mut(&mut op.set)[self.literal_len] = byte;
            op.a += 1;
        }
        self.literal_len += 1;
    }

    #[inline(always)]
    fn repeat(&mut self, set: ByteSet, repeat: Repeat) {
        let kind = match repeat {
            Repeat::Once => Kind::ONE,
            Repeat::Optional => Kind::OPTIONAL,
            Repeat::ZeroOrMore | Repeat::OneOrMore => Kind::GREEDY,
            Repeat::Lazy => Kind::LAZY,
        };
        match repeat {
            Repeat::Once => {}
            // This counts nothing, and notes the position for the one that comes after.
            Repeat::Optional => self.nest(Nesting::IF_NEXT_IN_SET, ByteSet::EMPTY),
            Repeat::ZeroOrMore | Repeat::Lazy if self.dialect.repeats_always_nest => {
                self.nest(Nesting::ALWAYS, set);
            }
            _ => self.nest(Nesting::IF_NEXT_IN_SET, set),
        }
        let (a, takes_all) = ((repeat == Repeat::OneOrMore).into(), (set == ByteSet::ALL).into());
        self.push(Op { set, a, takes_all, ..Op::new(kind) });
        if repeat == Repeat::Optional {
            self.nest(Nesting::IF_MOVED, set);
        }
    }

    #[inline(always)]
    fn nest(&mut self, when: u8, set: ByteSet) {
        if self.counts_nesting {
            self.push(Op { a: when, set, ..Op::new(Kind::NEST) });
        }
    }
}

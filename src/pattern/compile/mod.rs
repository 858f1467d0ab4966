//! Items to operations, written straight into memory that the caller owns.

pub mod admission;
mod optimise;

use bytemuck::Zeroable;

use crate::dialect::Dialect;
use crate::error::PatternError;
use crate::kernel::ByteSet;
use crate::pattern::alphabet::Alphabet;
use crate::pattern::engine::set;
use crate::pattern::program::{
    BASE_MEMORY_LIMIT, BalanceOp, Kind, Op, Plan, Prefilter, RaiseOp, RegisterOp, SetOp, TextOp,
};
use crate::pattern::strategy;
use crate::pattern::syntax::class::Class;
use crate::pattern::syntax::parse::{Item, Parser, Repeat};

/// The parts of a program, which have to be counted before it can be written.
#[derive(Clone, Copy)]
pub struct Size {
    ops: usize,
    cells: usize,
}

impl Size {
    pub fn of<A: Alphabet>(
        pattern: &[u8],
        anchors: bool,
        dialect: &Dialect,
    ) -> Result<Self, PatternError> {
        let mut writer = Writer::new(&mut [], &mut []);
        writer.write_all(&mut Parser::<A>::new(pattern, anchors, dialect).0)?;
        Ok(writer.size)
    }

    pub fn bytes(self) -> usize {
        size_of::<Plan>() + self.ops * size_of::<Op>() + self.cells * size_of::<ByteSet>()
    }
}

/// Compiles into as many zeroed bytes as the pattern's size says, aligned for `u32`. A plain
/// program has no optimisation, no prefilter and no engine but the backtracker.
pub fn compile<A: Alphabet>(
    pattern: &[u8],
    anchors: bool,
    dialect: &Dialect,
    is_plain: bool,
    size: Size,
    bytes: &mut [u8],
) -> Result<(), PatternError> {
    let (plan, rest) = bytes.split_at_mut(size_of::<Plan>());
    let (ops, cells) = rest.split_at_mut(size.ops * size_of::<Op>());
    let (ops, cells) = (bytemuck::cast_slice_mut(ops), bytemuck::cast_slice_mut(cells));
    let (mut parser, is_anchored) = Parser::<A>::new(pattern, anchors, dialect);
    let mut writer = Writer::new(ops, cells);
    writer.write_all(&mut parser)?;
    let Writer { plan: mut written, repeats, .. } = writer;
    written.captures = parser.captures;
    (written.op_count, written.max_nesting) = (size.ops as u32, dialect.max_nesting as u32);
    // Every choice that the host would make has to be counted, so none is optimised away.
    let may_be_too_complex = repeats >= dialect.max_nesting;
    written.always_nests = (may_be_too_complex && dialect.repeats_always_nest).into();
    let simplifies = !(may_be_too_complex || is_plain);
    let cannot_fail = optimise::optimise::<A>(&mut written, ops, cells, simplifies);
    if is_anchored {
        written.prefilter = Prefilter::ANCHORED;
    }
    if simplifies {
        strategy::complete::<A>(&mut written, ops, cells, cannot_fail);
    }
    *bytemuck::from_bytes_mut(plan) = written;
    Ok(())
}

/// Writes what fits, and counts it all.
struct Writer<'a> {
    plan: Plan,
    ops: &'a mut [Op],
    cells: &'a mut [ByteSet],
    size: Size,
    repeats: usize,
    /// The length of the last operation if that is a literal, or 0.
    literal_len: usize,
}

impl<'a> Writer<'a> {
    fn new(ops: &'a mut [Op], cells: &'a mut [ByteSet]) -> Self {
        let size = Size { ops: 0, cells: 0 };
        Self { plan: Plan::zeroed(), ops, cells, size, repeats: 0, literal_len: 0 }
    }

    #[inline(never)]
    fn write_all<A: Alphabet>(&mut self, parser: &mut Parser<A>) -> Result<(), PatternError> {
        while self.size.bytes() <= BASE_MEMORY_LIMIT {
            let op = match parser.next() {
                Item::Literal(text) => {
                    self.literal(text);
                    continue;
                }
                Item::End => Op::zeroed(),
                Item::One(class) => self.set(Kind::ONE, class),
                Item::Repeated(class, repeat) => self.repeat(class, repeat),
                Item::Frontier(class) => self.set(Kind::FRONTIER, class),
                Item::Save(register) => {
                    Op::new(Kind::SAVE, |op: &mut RegisterOp| op.register = register)
                }
                Item::Reference(register) => {
                    self.plan.has_references = 1;
                    Op::new(Kind::REFERENCE, |op: &mut RegisterOp| op.register = register)
                }
                Item::Balance(open, close) => Op::new(Kind::BALANCE, |op: &mut BalanceOp| {
                    (op.brackets, op.table) = ([open, close], self.plan.balances);
                    self.plan.balances += 1;
                }),
                Item::AtEnd => Op::new(Kind::AT_END, |_: &mut Op| {}),
                Item::Malformed(error) => Op::new(Kind::RAISE, |op: &mut RaiseOp| op.set(error)),
            };
            self.push(op);
            if matches!(op.kind, Kind::END | Kind::RAISE) {
                return Ok(());
            }
        }
        Err(PatternError::MemoryLimit)
    }

    fn push(&mut self, op: Op) {
        if let Some(slot) = self.ops.get_mut(self.size.ops) {
            *slot = op;
        }
        (self.size.ops, self.literal_len) = (self.size.ops + 1, 0);
    }

    /// Gives the number of the first.
    fn take_cells(&mut self, count: usize) -> u32 {
        self.size.cells += count;
        (self.size.cells - count) as u32
    }

    #[inline(always)]
    fn literal(&mut self, text: &[u8]) {
        if self.literal_len == 0 || self.literal_len + text.len() > size_of::<ByteSet>() {
            let cell = self.take_cells(1);
            self.push(Op::new(Kind::LITERAL, |op: &mut TextOp| op.cell = cell));
        }
        if let Some(op) = self.ops.get_mut(self.size.ops - 1) {
            let cell = bytemuck::bytes_of_mut(&mut self.cells[self.size.cells - 1]);
            cell[self.literal_len..][..text.len()].copy_from_slice(text);
            op.view_mut::<TextOp>().len += text.len() as u8;
        }
        self.literal_len += text.len();
    }

    fn set<A: Alphabet>(&mut self, kind: Kind, class: Class<A>) -> Op {
        Op::new(kind, |op: &mut SetOp| {
            op.set = self.take_cells(set::cell_count(class));
            if let Some(cells) = self.cells.get_mut(op.set as usize..self.size.cells) {
                op.breadth = set::write(class, cells);
            }
        })
    }

    #[inline(always)]
    fn repeat<A: Alphabet>(&mut self, class: Class<A>, repeat: Repeat) -> Op {
        let kind = match repeat {
            Repeat::Optional => Kind::OPTIONAL,
            Repeat::ZeroOrMore | Repeat::OneOrMore => Kind::GREEDY,
            Repeat::Lazy => Kind::LAZY,
        };
        let mut op = self.set(kind, class);
        let view: &mut SetOp = op.view_mut();
        view.least = (repeat == Repeat::OneOrMore).into();
        if kind.is_unbounded() {
            view.stops = self.take_cells(1);
        }
        self.repeats += 1;
        op
    }
}

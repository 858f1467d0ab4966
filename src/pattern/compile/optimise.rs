//! What can be known of a pattern beforehand: which repeats never give back, and how a match begins.

use crate::kernel::ByteSet;
use crate::pattern::alphabet::Alphabet;
use crate::pattern::engine::set::CompiledSet;
use crate::pattern::engine::wide;
use crate::pattern::program::{BalanceOp, Breadth, Kind, Op, Plan, RegisterOp, SetOp, TextOp};

/// Tells whether the pattern is known to match wherever it is tried. Without `simplifies`, every
/// repeat stays as it was written.
pub fn optimise<A: Alphabet>(
    plan: &mut Plan,
    ops: &mut [Op],
    cells: &mut [ByteSet],
    simplifies: bool,
) -> bool {
    let whole = simplifies.then(|| simplify_repeats::<A>(plan, ops, cells));
    plan.first = whole.as_ref().map_or(ByteSet::ALL, |whole| whole.wanted);
    plan.least_len = if simplifies { least_len(ops) } else { 0 };
    for op in ops.iter_mut().filter(|op| op.kind.is_unbounded() || op.kind == Kind::OPTIONAL) {
        let op: &mut SetOp = op.view_mut();
        op.row = plan.rows;
        plan.rows += 1;
        if !simplifies && op.kind.is_unbounded() {
            cells[op.stops as usize] = ByteSet::ALL;
        }
    }
    let is_well_formed = ops.last().is_some_and(|last| last.kind == Kind::END);
    is_well_formed && whole.is_some_and(|whole| whole.cannot_fail)
}

fn least_len(ops: &[Op]) -> u32 {
    let len = |op: &Op| match op.kind {
        Kind::LITERAL => op.view::<TextOp>().len.into(),
        Kind::ONE => 1,
        Kind::BALANCE => 2,
        Kind::GREEDY | Kind::RUN => op.view::<SetOp>().least.into(),
        _ => 0,
    };
    ops.iter().map(len).fold(0, u32::saturating_add)
}

/// The bytes that an operation starts with, if it always takes a character.
fn first_bytes<A: Alphabet>(op: &Op, cells: &[ByteSet]) -> Option<ByteSet> {
    match op.kind {
        Kind::LITERAL => Some(ByteSet::single(op.view::<TextOp>().text(cells)[0])),
        Kind::BALANCE => Some(match op.view::<BalanceOp>().brackets {
            [open, _] if A::IS_WIDE => wide::first_bytes(open, open),
            [open, _] => ByteSet::single(open as u8),
        }),
        Kind::GREEDY | Kind::RUN if op.view::<SetOp>().least == 0 => None,
        Kind::ONE | Kind::GREEDY | Kind::RUN => Some(cells[op.view::<SetOp>().set as usize]),
        _ => None,
    }
}

/// The same for each capture that a back-reference can name.
fn first_bytes_of_captures<A: Alphabet>(ops: &[Op], cells: &[ByteSet]) -> [Option<ByteSet>; 9] {
    let mut firsts = [None; 9];
    for (save, next) in ops.iter().zip(&ops[1..]).filter(|(op, _)| op.kind == Kind::SAVE) {
        let register = save.view::<RegisterOp>().register as usize;
        if let (0, Some(first)) = (register % 2, firsts.get_mut(register / 2)) {
            *first = first_bytes::<A>(next, cells);
        }
    }
    firsts
}

/// What is known of the rest of a pattern.
struct Rest {
    /// Before any other byte it fails, and without raising.
    wanted: ByteSet,
    cannot_fail: bool,
    /// The kind and the index of its first operation that is not a `SAVE`.
    lead: (Kind, usize),
    /// If it is a run and then `$`, the least that the run takes.
    tail: Option<u8>,
}

/// Works back from the end, until the rest is the whole pattern.
fn simplify_repeats<A: Alphabet>(plan: &Plan, ops: &mut [Op], cells: &mut [ByteSet]) -> Rest {
    let referred = (plan.has_references != 0).then(|| first_bytes_of_captures::<A>(ops, cells));
    let mut rest =
        Rest { wanted: ByteSet::ALL, cannot_fail: true, lead: (Kind::END, 0), tail: None };
    for (index, op) in ops.iter_mut().enumerate().rev().filter(|(_, op)| op.kind != Kind::SAVE) {
        if matches!(op.kind, Kind::OPTIONAL | Kind::GREEDY | Kind::LAZY) {
            simplify::<A>(op.view_mut(), index, &rest, cells);
        }
        let set = || cells[op.view::<SetOp>().set as usize];
        (rest.wanted, rest.cannot_fail) = match (first_bytes::<A>(op, cells), op.kind) {
            (Some(first), _) => (first, false),
            (_, Kind::END | Kind::RAISE) => (ByteSet::ALL, true),
            (_, Kind::REFERENCE) => {
                let capture = op.view::<RegisterOp>().register as usize / 2;
                (
                    referred.as_ref().and_then(|firsts| firsts[capture]).unwrap_or(ByteSet::ALL),
                    false,
                )
            }
            (_, Kind::LAZY_TO_TAIL) if op.view::<SetOp>().breadth == Breadth::ALL => {
                (ByteSet::ALL, rest.tail == Some(0))
            }
            (_, Kind::AT_END) => (ByteSet::EMPTY, false),
            (_, Kind::FRONTIER) => (set().intersection(&rest.wanted), false),
            _ => (set().union(&rest.wanted), rest.cannot_fail),
        };
        let is_tail = op.kind == Kind::RUN && rest.lead.0 == Kind::AT_END;
        rest.tail = is_tail.then_some(op.view::<SetOp>().least);
        rest.lead = (op.kind, index);
    }
    rest
}

fn simplify<A: Alphabet>(op: &mut SetOp, index: usize, rest: &Rest, cells: &mut [ByteSet]) {
    let set = CompiledSet::<A>::new(op, cells);
    let (is_apart, others) = (set.may.is_disjoint(&rest.wanted), set.sure().complement());
    // Only the 64 ends of captures can come between.
    let distance = rest.lead.1.wrapping_sub(index) as u8;
    match op.kind {
        Kind::OPTIONAL if is_apart || rest.cannot_fail => op.kind = Kind::MAYBE,
        Kind::OPTIONAL => {}
        _ if is_apart => op.kind = Kind::RUN,
        Kind::GREEDY if rest.cannot_fail => op.kind = Kind::RUN,
        Kind::GREEDY => cells[op.stops as usize] = rest.wanted,
        // A lazy repeat then takes nothing.
        _ if rest.cannot_fail => {
            (op.kind, op.breadth, cells[op.set as usize]) =
                (Kind::MAYBE, Breadth::BYTES, ByteSet::EMPTY)
        }
        _ if rest.tail.is_some() => (op.kind, op.goal) = (Kind::LAZY_TO_TAIL, distance),
        _ => {
            cells[op.stops as usize] = rest.wanted.union(&others);
            if op.breadth == Breadth::ALL && rest.lead.0 == Kind::LITERAL {
                op.goal = distance;
            }
        }
    }
}

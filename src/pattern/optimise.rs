//! Choices made once per pattern: which repeats never give back, and how a search skips ahead.

use super::program::{CaptureKinds, Glance, Kind, Op, Plan, Shape, Skip};
use crate::kernel::ByteSet;

pub fn optimise(plan: &mut Plan, ops: &mut [Op], anchored: bool) {
    plan.first = simplify_repeats(ops);
    link(plan, ops);
    if anchored {
        plan.skip = Skip::ANCHORED;
    } else {
        choose_skip(plan, ops);
    }
    plan.glance = choose_glance(plan, ops);
    plan.needs_byte = needs_byte(ops).into();
}

fn choose_glance(plan: &Plan, ops: &[Op]) -> Glance {
    let is_beyond = |op: &Op| match op.kind {
        // What follows can only match once this has given something back.
        Kind::GREEDY => op.follow.is_disjoint(&op.set.complement()),
        kind => matches!(kind, Kind::BALANCE | Kind::REFERENCE),
    };
    match (plan.skip, ops) {
        (Skip::ANCHORED, [only, _]) if is_one_byte(only) => Glance::ONE_BYTE,
        // A search has a better way than the first byte to find these.
        (Skip::TO_TAIL, _) => Glance::USELESS,
        (Skip::TO_LITERAL, _) if plan.shape == Shape::GENERAL => Glance::USELESS,
        _ if ops.iter().any(is_beyond) => Glance::USELESS,
        _ => Glance::WORTHWHILE,
    }
}

fn is_one_byte(op: &Op) -> bool {
    matches!((op.kind, op.a), (Kind::ONE, _) | (Kind::LITERAL, 1))
}

fn needs_byte(ops: &[Op]) -> bool {
    let settles = |op: &Op| match op.kind {
        Kind::END | Kind::RAISE | Kind::NEST => Some(false),
        Kind::LITERAL | Kind::ONE | Kind::BALANCE => Some(true),
        Kind::GREEDY | Kind::RUN if op.a > 0 => Some(true),
        _ => None,
    };
    ops.iter().find_map(settles).unwrap_or(false)
}

/// Works back from the end, and returns the bytes at which the whole pattern can begin.
fn simplify_repeats(ops: &mut [Op]) -> ByteSet {
    // Before any other byte the rest of the pattern fails, and without raising.
    let mut wanted = ByteSet::ALL;
    let mut cannot_fail = true;
    // Whether the rest is `$`, and the run that the rest is if `$` follows that.
    let (mut at_end, mut tail) = (false, None);
    for op in ops.iter_mut().rev() {
        let set = op.set;
        match op.kind {
            Kind::SAVE => continue,
            Kind::OPTIONAL if cannot_fail || set.is_disjoint(&wanted) => op.kind = Kind::MAYBE,
            Kind::GREEDY if cannot_fail => op.kind = Kind::RUN,
            Kind::GREEDY | Kind::LAZY if set.is_disjoint(&wanted) => op.kind = Kind::RUN,
            Kind::GREEDY => op.follow = wanted,
            Kind::LAZY => match tail {
                Some(tail) => (op.kind, op.follow) = (Kind::LAZY_TO_TAIL, tail),
                None => op.follow = wanted.union(&set.complement()),
            },
            _ => {}
        }
        tail = (at_end && op.kind == Kind::RUN).then_some(set);
        at_end = op.kind == Kind::AT_END;
        (wanted, cannot_fail) = match op.kind {
            Kind::END | Kind::RAISE => (ByteSet::ALL, true),
            Kind::REFERENCE | Kind::NEST => (ByteSet::ALL, false),
            Kind::AT_END => (ByteSet::EMPTY, false),
            Kind::LITERAL => (ByteSet::single(op.literal()[0]), false),
            Kind::BALANCE => (ByteSet::single(op.a), false),
            Kind::FRONTIER => (set.intersection(&wanted), false),
            _ if op.kind == Kind::ONE || op.a > 0 => (set, false),
            _ => (set.union(&wanted), cannot_fail),
        };
    }
    wanted
}

/// Hands out registers and rows. With no alternatives or groups that repeat, each choice is open
/// at most once, so the backtracking stack is this fixed chain.
fn link(plan: &mut Plan, ops: &mut [Op]) {
    let take = |counter: &mut u32, count| std::mem::replace(counter, *counter + count);
    plan.registers = 2 * plan.captures.count;
    let (mut after_choice, mut last_nest) = (0, None);
    for (index, op) in (1..).zip(ops) {
        op.after_choice = after_choice;
        if op.kind.is_choice() {
            (op.register, after_choice) = (take(&mut plan.registers, 2), index);
        }
        match op.kind {
            kind if kind.is_unbounded() || kind == Kind::OPTIONAL => {
                op.row = take(&mut plan.rows, 1)
            }
            Kind::BALANCE => op.row = take(&mut plan.balances, 1),
            Kind::REFERENCE => plan.has_references = 1,
            Kind::NEST => {
                // The first one counts on from two registers that stay zero.
                op.row = last_nest.unwrap_or_else(|| take(&mut plan.registers, 2));
                op.register = take(&mut plan.registers, 2);
                last_nest = Some(op.register);
            }
            _ => {}
        }
    }
}

fn choose_skip(plan: &mut Plan, ops: &[Op]) {
    let next_from = |from: usize| (from..ops.len()).find(|&index| ops[index].kind != Kind::SAVE);
    let lead = next_from(0).unwrap_or(0);
    let second = next_from(lead + 1).unwrap_or(lead);
    // Only the 64 ends of captures can come before these.
    (plan.lead, plan.second) = (lead as u8, second as u8);
    plan.skips_lead_run = (ops[lead].kind.is_unbounded() && plan.has_references == 0).into();
    plan.skip = match (ops[lead].kind, ops[second].kind) {
        (Kind::LITERAL, _) => Skip::TO_LITERAL,
        (Kind::RUN, Kind::LITERAL) => Skip::TO_INNER_LITERAL,
        (Kind::RUN, Kind::AT_END) => Skip::TO_TAIL,
        _ if plan.first == ByteSet::ALL => Skip::NONE,
        _ => Skip::TO_SET,
    };

    let CaptureKinds { count, positions, unfinished } = plan.captures;
    let captures_whole = count == 1 && positions | unfinished == 0 && (lead, second) == (1, 3);
    if ops[second].kind == Kind::END && (count == 0 || captures_whole) {
        plan.shape = match (ops[lead].kind, ops[lead].a) {
            _ if is_one_byte(&ops[lead]) => Shape::BYTE,
            (Kind::RUN, 1) => Shape::RUN,
            _ => Shape::GENERAL,
        };
    }
}

//! From a tree to operations.
//!
//! It works from the end of the regex to its start, so each node knows what follows it. That tells
//! which bytes each way of a choice can start with, and which runs never need to give back.

use bytemuck::Zeroable;

use super::Job;
use crate::kernel::ByteSet;
use crate::kernel::chars::CONTINUATION;
use crate::regex::Result;
use crate::regex::allowance::Allowance;
use crate::regex::assertion::Assertion;
use crate::regex::pool::List;
use crate::regex::program::{Head, Kind, Nest, Op, Scope, UNBOUNDED, WORD, traits};
use crate::regex::syntax::tree::{Greed, Item, Node, Tree};

/// The rest of a match, from some operation on.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
struct Rest {
    /// Before any other byte it fails. This says nothing of the subject's end.
    first: ByteSet,
    op: u32,
    /// Bits, since a `Result` would keep its tag in a `bool` and copy the rest around that.
    facts: u32,
}

const CANNOT_FAIL: u32 = 1;
/// It fails anywhere but where the search began.
const IS_ANCHORED: u32 = 2;

impl Rest {
    fn starting_with(op: u32, first: ByteSet) -> Self {
        Self { op, first, facts: 0 }
    }

    fn end(op: u32) -> Self {
        Self { op, first: ByteSet::ALL, facts: CANNOT_FAIL }
    }

    /// The same after a test that takes nothing, and passes only before some bytes.
    fn after_test(self, op: u32, bytes: &ByteSet) -> Self {
        Self { op, first: self.first.intersection(bytes), facts: self.facts & IS_ANCHORED }
    }
}

/// What lies around the node that is being emitted.
#[derive(Clone, Copy)]
struct Around {
    scope: Scope,
    depth: u8,
    /// A match may skip the node, or come back out of it.
    is_optional: bool,
    /// A loop whose pass may be empty.
    has_empty_loop: bool,
}

struct Emitter<'e, 'w> {
    tree: &'e mut Tree<'w>,
    ops: &'e mut List<'w, Op>,
    allowance: &'e mut Allowance,
    around: Around,
    traits: u32,
    /// The slot of the first group's start.
    group_slots: u32,
}

/// Fills the job's operations, and what the head says of them.
pub fn program(job: &mut Job, root: &Node, head: &mut Head) -> Result<()> {
    let Job { tree, ops, allowance, .. } = job;
    let nests = tree.nodes.iter().chain([root]).any(|node| node.item == Item::NESTED);
    head.scope_spans = if nests { u32::from(root.levels).div_ceil(2) } else { 0 };
    let around = Around { scope: Scope::TOP, depth: 0, is_optional: false, has_empty_loop: false };
    ops.truncate(0);
    let group_slots = 2 * head.scope_spans;
    let mut emitter = Emitter { tree, ops, allowance, around, traits: 0, group_slots };
    let end = emitter.push(Kind::MATCH, 0, Op::zeroed())?;
    let start = emitter.node(root, &Rest::end(end))?;
    head.traits =
        emitter.traits | if start.facts & IS_ANCHORED != 0 { traits::ANCHORED } else { 0 };
    (head.entry, head.prefilter.first) = (start.op, start.first);
    let entry = &ops[start.op as usize];
    if entry.kind == Kind::ASSERT && Assertion(entry.variant) == Assertion::START {
        (head.entry, head.traits) = (entry.next, head.traits | traits::AT_START);
    }
    let mut lead = start.op as usize;
    while ops[lead].kind == Kind::SAVE {
        lead = ops[lead].next as usize;
    }
    // A match that starts inside a character may have an empty run, which proves nothing.
    let run = &ops[lead];
    if run.is_run() && (!run.is_wide() || run.min > 0 || start.first.is_disjoint(&CONTINUATION)) {
        head.lead_run = lead as u32;
    }
    Ok(())
}

impl Emitter<'_, '_> {
    #[inline]
    fn push(&mut self, kind: Kind, next: u32, op: Op) -> Result<u32> {
        self.allowance.charge(1)?;
        let Around { scope, depth, .. } = self.around;
        self.ops.push(Op { kind, next, scope, depth, ..op })
    }

    fn push_with_slot(&mut self, kind: Kind, next: u32, slot: u32) -> Result<u32> {
        self.push(kind, next, Op { slot, ..Op::zeroed() })
    }

    fn within<T>(&mut self, around: Around, emit: impl FnOnce(&mut Self) -> T) -> T {
        let outside = std::mem::replace(&mut self.around, around);
        let result = emit(self);
        self.around = outside;
        result
    }

    fn optional(&self) -> Around {
        Around { is_optional: true, ..self.around }
    }

    /// A scope that has the next free slot.
    fn with_slot(&self, scope: Scope) -> (Around, u32) {
        (Around { scope, depth: self.around.depth + 1, ..self.around }, self.around.depth.into())
    }

    fn node(&mut self, node: &Node, rest: &Rest) -> Result<Rest> {
        match node.item {
            Item::TEXT | Item::CLASS | Item::ASSERTION => self.leaf(node, rest),
            Item::SEQUENCE => {
                node.parts.range().try_rfold(*rest, |rest, part| self.part(part, &rest))
            }
            Item::ALTERNATION => self.within(self.optional(), |it| it.alternation(node, rest)),
            Item::REPEAT => self.repeat(node, rest),
            Item::GROUP => self.group(node, rest),
            Item::NESTED => self.nested(node, rest),
            _ => self.behind(node, rest),
        }
    }

    fn part(&mut self, index: usize, rest: &Rest) -> Result<Rest> {
        self.node(&{ self.tree.nodes[index] }, rest)
    }

    fn inside(&mut self, node: &Node, rest: &Rest) -> Result<Rest> {
        self.part(node.parts.start as usize, rest)
    }

    #[inline(never)]
    fn leaf(&mut self, node: &Node, rest: &Rest) -> Result<Rest> {
        if node.is_empty() {
            return Ok(*rest);
        } else if node.item == Item::ASSERTION {
            return self.assertion(Assertion(node.variant), rest);
        }
        let mut op = rest.op;
        if node.item == Item::CLASS {
            op = self.push(Kind::ONE, op, class_op(self.tree, node))?;
        } else {
            for start in (0..node.parts.len as usize).step_by(WORD).rev() {
                let text = &self.tree.text_of(node)[start..];
                op = self.push(
                    Kind::TEXT,
                    op,
                    Op::with_text(&text[..WORD.min(text.len())], node.is_caseless()),
                )?;
            }
        }
        Ok(Rest::starting_with(op, first_bytes(self.tree, node)))
    }

    fn assertion(&mut self, assertion: Assertion, rest: &Rest) -> Result<Rest> {
        let op = self.push(Kind::ASSERT, rest.op, Op { variant: assertion.0, ..Op::zeroed() })?;
        if assertion == Assertion::ORIGIN && self.around.scope != Scope::TOP {
            self.traits |= traits::NESTED_ORIGIN;
        }
        let anchors = matches!(assertion, Assertion::START | Assertion::ORIGIN);
        let test = rest.after_test(op, &assertion.next_bytes());
        Ok(if anchors { Rest { facts: IS_ANCHORED, ..test } } else { test })
    }

    fn alternation(&mut self, node: &Node, rest: &Rest) -> Result<Rest> {
        let mut branches = node.parts.range();
        let last = self.part(branches.next_back().unwrap_or_default(), rest)?;
        branches.try_rfold(last, |later, branch| {
            let branch = self.part(branch, rest)?;
            self.split([&branch, &later], Greed::GREEDY)
        })
    }

    #[inline(never)]
    fn split(&mut self, ways: [&Rest; 2], greed: Greed) -> Result<Rest> {
        let op = self.push(Kind::SPLIT, 0, Op::zeroed())?;
        self.fill_split(op, ways, greed)
    }

    /// A greedy one prefers the first way.
    #[inline(never)]
    fn fill_split(&mut self, op: u32, [a, b]: [&Rest; 2], greed: Greed) -> Result<Rest> {
        let [a, b] = if greed == Greed::LAZY { [b, a] } else { [a, b] };
        let guard = self.tree.add_set(b.first)?;
        let split = &mut self.ops[op as usize];
        *split = Op { next: a.op, other: b.op, set: a.first, guard, ..*split };
        let facts = (a.facts | b.facts) & CANNOT_FAIL | a.facts & b.facts & IS_ANCHORED;
        Ok(Rest { op, first: a.first.union(&b.first), facts })
    }

    fn group(&mut self, node: &Node, rest: &Rest) -> Result<Rest> {
        let kind = if self.around.is_optional { Kind::SAVE_UNDOABLY } else { Kind::SAVE };
        let slot = self.group_slots + 2 * node.index;
        let end = Rest { op: self.push_with_slot(kind, rest.op, slot + 1)?, ..*rest };
        let inside = self.inside(node, &end)?;
        Ok(Rest { op: self.push_with_slot(kind, inside.op, slot)?, ..inside })
    }

    fn repeat(&mut self, node: &Node, rest: &Rest) -> Result<Rest> {
        if self.is_run(node) {
            return self.run(node, false, rest);
        }
        let (mut tail, copies) = match node.max {
            UNBOUNDED => {
                (self.within(self.optional(), |it| it.cycle(node, rest))?, node.min.max(1) - 1)
            }
            _ => (*rest, node.min),
        };
        for _ in node.min..if node.max == UNBOUNDED { 0 } else { node.max } {
            let pass = self.within(self.optional(), |it| it.inside(node, &tail))?;
            tail = self.split([&pass, rest], Greed(node.variant))?;
        }
        (0..copies).try_fold(tail, |tail, _| self.inside(node, &tail))
    }

    /// Whether a repeat can be one operation. In a loop whose pass may be empty, the choice to take
    /// nothing must be a split, as that is where the memo ends such a loop. A greedy run at the top
    /// has tried all else by then, so is the exception.
    fn is_run(&self, node: &Node) -> bool {
        let is_exempt = self.around.scope == Scope::TOP && Greed(node.variant) == Greed::GREEDY;
        let needs_split = self.around.has_empty_loop && node.min == 0 && !is_exempt;
        node.item == Item::REPEAT && self.tree.inside(node).is_single() && !needs_split
    }

    #[inline(never)]
    fn run(&mut self, node: &Node, is_possessive: bool, rest: &Rest) -> Result<Rest> {
        let member = self.tree.as_class(*self.tree.inside(node))?;
        let (class, is_lazy) = (self.tree.class(&member), Greed(node.variant) == Greed::LAZY);
        let (first, stops) = (class.first_bytes(), class.bytes.complement().union(&rest.first));
        let mut op = Op { min: node.min, max: node.max, ..class_op(self.tree, &member) };
        let has_one_way = is_possessive || node.min == node.max || first.is_disjoint(&rest.first);
        let kind = match is_lazy {
            _ if has_one_way => Kind::POSSESSIVE_RUN,
            false if rest.facts & CANNOT_FAIL != 0 => Kind::POSSESSIVE_RUN,
            false => Kind::GREEDY_RUN,
            true => Kind::LAZY_RUN,
        };
        if (Op { kind, ..op }).has_guard() {
            op.guard = self.tree.add_set(rest.first)?;
        }
        if kind == Kind::LAZY_RUN {
            op.other = self.tree.add_set(stops)?;
        }
        let run = Rest::starting_with(self.push(kind, rest.op, op)?, first);
        Ok(match node.min {
            0 => Rest { first: first.union(&rest.first), facts: rest.facts & CANNOT_FAIL, ..run },
            _ => run,
        })
    }

    /// The last pass of an unbounded repeat, and the way back to its start.
    ///
    /// After a pass that took nothing, a loop in a nested match ends, as in PCRE2. At the top such
    /// a pass fails unless it is the first, as in RE2, because the memo lets nothing be tried twice.
    fn cycle(&mut self, node: &Node, rest: &Rest) -> Result<Rest> {
        let (body, greed) = (*self.tree.inside(node), Greed(node.variant));
        let split = self.push(Kind::SPLIT, 0, Op::zeroed())?;
        self.allowance.charge(body.size as usize / 4)?;
        let first = first_bytes(self.tree, &body).union(&rest.first);
        let again = Rest { op: split, first, facts: rest.facts & CANNOT_FAIL };
        let pass = match self.around.scope {
            _ if body.shortest > 0 => self.node(&body, &again)?,
            Scope::TOP => {
                self.traits |= traits::EMPTY_LOOP;
                let around = Around { has_empty_loop: true, ..self.around };
                self.within(around, |it| it.node(&body, &again))?
            }
            _ => {
                let (around, slot) = self.with_slot(Scope::LOOP);
                let exit = Op { slot, other: rest.op, ..Op::zeroed() };
                let end = Rest { op: self.push(Kind::EXIT_IF_EMPTY, split, exit)?, ..again };
                let around = Around { has_empty_loop: true, ..around };
                let pass = self.within(around, |it| it.node(&body, &end))?;
                Rest { op: self.push_with_slot(Kind::SAVE_UNDOABLY, pass.op, slot)?, ..pass }
            }
        };
        let choice = self.fill_split(split, [&pass, rest], greed)?;
        match node.min {
            1.. => Ok(pass),
            0 if body.shortest > 0 => Ok(choice),
            0 => self.split([&pass, rest], greed),
        }
    }

    fn nested(&mut self, node: &Node, rest: &Rest) -> Result<Rest> {
        let (nest, inside) = (Nest(node.variant), *self.tree.inside(node));
        if let Some(simple) = self.without_nesting(nest, &inside, rest)? {
            return Ok(simple);
        }
        self.traits |= traits::NESTS;
        let end = Rest::end(self.push(Kind::LEAVE, rest.op, Op::zeroed())?);
        let around = Around { scope: Scope::NESTED, has_empty_loop: false, ..self.optional() };
        let body = self.within(around, |it| it.node(&inside, &end))?;
        let enter = Op { variant: nest.0, other: body.op, ..Op::zeroed() };
        let op = self.push(Kind::ENTER, rest.op, enter)?;
        Ok(match nest {
            Nest::ATOMIC if inside.shortest > 0 => body.after_test(op, &ByteSet::ALL),
            Nest::ATOMIC => {
                Rest::starting_with(op, first_bytes(self.tree, &inside).union(&rest.first))
            }
            Nest::AHEAD => rest.after_test(op, &body.first),
            _ => rest.after_test(op, &ByteSet::ALL),
        })
    }

    /// A possessive run, or a look-around for one member of a class.
    #[inline(never)]
    fn without_nesting(&mut self, nest: Nest, inside: &Node, rest: &Rest) -> Result<Option<Rest>> {
        let member = *if inside.item == Item::BEHIND { self.tree.inside(inside) } else { inside };
        if nest == Nest::ATOMIC {
            let is_run = self.is_run(inside) && Greed(inside.variant) == Greed::GREEDY;
            return is_run.then(|| self.run(inside, true, rest)).transpose();
        } else if !member.is_single() {
            return Ok(None);
        }
        let member = self.tree.as_class(member)?;
        let op =
            self.push(Kind::PEEK, rest.op, Op { variant: nest.0, ..class_op(self.tree, &member) })?;
        let next_bytes = match nest {
            Nest::AHEAD => self.tree.class(&member).first_bytes(),
            Nest::NOT_AHEAD => self.tree.class(&member).bytes.complement(),
            _ => ByteSet::ALL,
        };
        Ok(Some(rest.after_test(op, &next_bytes)))
    }

    /// One alternative of a look-behind is matched forwards, from each place that could be its start.
    fn behind(&mut self, node: &Node, rest: &Rest) -> Result<Rest> {
        let back = Op { min: node.shortest, max: node.longest, ..Op::zeroed() };
        let op = if node.shortest == node.longest {
            let inside = self.inside(node, rest)?;
            self.push(Kind::STEP_BACK, inside.op, back)?
        } else {
            let (around, slot) = self.with_slot(Scope::BEHIND);
            let end = self.push_with_slot(Kind::ENDS_AT, rest.op, slot)?;
            let end = Rest::starting_with(end, ByteSet::ALL);
            let inside = self.within(around, |it| it.inside(node, &end))?;
            let back = self.push(Kind::STEP_BACK, inside.op, back)?;
            self.push_with_slot(Kind::SAVE_UNDOABLY, back, slot)?
        };
        Ok(Rest::starting_with(op, ByteSet::ALL))
    }
}

fn class_op(tree: &Tree, class: &Node) -> Op {
    Op { set: *tree.class(class).bytes, wide: class.wide, min: 1, max: 1, ..Op::zeroed() }
}

/// The bytes that a node may take first.
fn first_bytes(tree: &Tree, node: &Node) -> ByteSet {
    let mut first = ByteSet::EMPTY;
    match node.item {
        _ if node.longest == 0 => {}
        Item::TEXT => first = tree.first_of(node),
        Item::CLASS => first = tree.class(node).first_bytes(),
        _ => {
            for part in tree.parts(node) {
                first = first.union(&first_bytes(tree, part));
                if node.item == Item::SEQUENCE && part.shortest > 0 {
                    break;
                }
            }
        }
    }
    first
}

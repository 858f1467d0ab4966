//! A lazy DFA, which passes over text that has no match at one look-up for each byte.
//!
//! It only filters, so it may accept too much: it takes look-around for granted, counts only so
//! far, and knows a wide character by its first byte. The backtracker has the last word.
//!
//! A state is what the byte before was like, and the threads that are alive. A thread is an
//! operation, and how much of that it has taken. Each state is a record in one array of numbers:
//! its transitions, the byte before, the count of its threads, and those.

use bytemuck::{Pod, Zeroable};

use crate::kernel::ByteSet;
use crate::kernel::chars::{CONTINUATION, NOT_ASCII};
use crate::regex::assertion::{Assertion, WORD};
use crate::regex::program::{Kind, Nest, Op, Program, traits};
use crate::span::Span;

/// What a transition may hold in place of a state.
const UNKNOWN: u32 = 0;
const MATCHED: u32 = 1;
const DEAD: u32 = 2;
const FIRST_STATE: u32 = 3;

/// Stands for the byte before the start, and the one after the end.
const EDGE: u32 = 256;
/// One byte of each kind that assertions tell apart.
const KINDS: [u32; 6] = [EDGE, b'\n' as u32, b'\r' as u32, b'a' as u32, 0x80, b' ' as u32];
/// A run's bounds beyond this are loosened.
const MOST_COUNTED: u32 = 24;
/// Making a transition costs about so many steps of the backtracker, beside one for each thread.
const TRANSITION_STEPS: i64 = 16;
/// And telling the bytes of one more set apart, so many.
const SET_STEPS: i64 = 128;

/// The operation in its high half.
type Thread = u64;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Head {
    /// Bytes that the program does not tell apart have one class. The last class is the end.
    classes: [u8; 256],
    class_count: u32,
    /// How much of the records is in use. It is 0 until the DFA is set up.
    used: u32,
    /// The states before this have no threads.
    first_busy: u32,
    transitions_made: u32,
}

pub struct Dfa<'d> {
    program: Program<'d>,
    head: &'d mut Head,
    /// The threads that are being worked on: the first half to follow, and the second to keep.
    threads: &'d mut [Thread],
    /// For each operation, the last transition that reached its start.
    reached: &'d mut [u32],
    /// A hash table of the states.
    states: &'d mut [u32],
    records: &'d mut [u32],
}

pub enum Verdict {
    NoMatch,
    /// No match starts before this span of places. One of them may start one.
    Candidates(Span),
    /// The same, but it has stopped for want of credit or of room.
    GaveUp(Span),
}

/// The bytes that it takes to have about so many for states.
pub fn workspace_size(program: Program, for_states: usize) -> usize {
    (size_of::<Head>() + 4 * program.ops.len() + for_states).next_multiple_of(8)
}

impl<'d> Dfa<'d> {
    /// Picks up from what the room holds, which is zeroed at first.
    pub fn new(program: Program<'d>, room: &'d mut [u8]) -> Self {
        let (head, room) = room.split_at_mut(size_of::<Head>());
        let share = (room.len() - 4 * program.ops.len()) / 128 * 8;
        let (threads, room) = room.split_at_mut(share);
        let (reached, room) = bytemuck::cast_slice_mut(room).split_at_mut(program.ops.len());
        let (states, records) = room.split_at_mut(share / 2);
        let (head, threads) = (bytemuck::from_bytes_mut(head), bytemuck::cast_slice_mut(threads));
        Self { program, head, threads, reached, states, records }
    }

    /// Looks for the first place where a match from `from` on may end. Making states spends the
    /// credit, and each byte that it passes earns some.
    pub fn scan(&mut self, subject: &[u8], from: usize, credit: &mut i64) -> Verdict {
        let gave_up = |start, at| Verdict::GaveUp(Span::new(start, at + 1));
        let before = subject.get(from.wrapping_sub(1)).map_or(EDGE, |&byte| byte.into());
        let Some(mut state) = self.start(before, credit) else {
            self.head.used = 0;
            return gave_up(from, from);
        };
        let (mut at, mut idle_at) = (from, from);
        loop {
            let (begun, Head { classes, first_busy, class_count, .. }) = (at, &*self.head);
            let mut class = *class_count - 1;
            for &byte in &subject[at..] {
                // With the class added first, each byte waits for the last by one load only.
                let next = self.records[usize::from(classes[usize::from(byte)])..][state as usize];
                if next < FIRST_STATE {
                    class = classes[usize::from(byte)].into();
                    break;
                }
                (state, at) = (next, at + 1);
                idle_at = if state < *first_busy { at } else { idle_at };
            }
            *credit += (at - begun) as i64;
            let place = (state + class) as usize;
            match self.records[place] {
                MATCHED => return Verdict::Candidates(Span::new(idle_at, at + 1)),
                DEAD => return Verdict::NoMatch,
                _ if *credit < 0 => return gave_up(idle_at, at),
                _ => {
                    let byte = subject.get(at).map_or(EDGE, |&byte| byte.into());
                    let Some(next) = self.transition(state, byte, credit) else {
                        self.head.used = 0;
                        return gave_up(idle_at, at);
                    };
                    self.records[place] = next;
                }
            }
        }
    }

    fn is_anchored(&self) -> bool {
        self.program.head.traits & traits::ANCHORED != 0
    }

    /// Each of these gives `None` if there is no room.
    fn start(&mut self, before: u32, credit: &mut i64) -> Option<u32> {
        if self.head.used == 0 {
            *credit -= self.classify() + self.states.len() as i64 / 16;
            self.states.fill(0);
            self.head.used = FIRST_STATE;
            KINDS.iter().try_for_each(|&kind| self.state(kind, 0..0).map(drop))?;
            self.head.first_busy = self.head.used;
        }
        if self.is_anchored() {
            self.threads[0] = thread(self.program.head.entry, 0);
            return self.state(KINDS[kind_of(before)], 0..1);
        }
        Some(FIRST_STATE + kind_of(before) as u32 * (self.head.class_count + 2))
    }

    /// Gives the steps that it has taken.
    fn classify(&mut self) -> i64 {
        let mut in_text = ByteSet::of(b"\n\r");
        for op in self.program.ops.iter().filter(|op| op.kind == Kind::TEXT) {
            (0..op.min)
                .flat_map(|offset| op.text_bytes(offset))
                .for_each(|byte| in_text.insert(byte));
        }
        let (classes, mut count) = (&mut self.head.classes, 0_u32);
        let mut renumber = |key: &dyn Fn(u8, u8) -> usize| {
            let mut numbers = [None; 512];
            count = 0;
            for (byte, class) in (0..=255).zip(classes.iter_mut()) {
                *class = *numbers[key(byte, *class)].get_or_insert_with(|| {
                    count += 1;
                    (count - 1) as u8
                });
            }
        };
        renumber(&|byte, _| if in_text.contains(byte) { byte.into() } else { 256 });
        // Every other set of the program is made of those that the operations take.
        let taken = self
            .program
            .ops
            .iter()
            .filter(|op| !matches!(op.kind, Kind::SPLIT | Kind::TEXT))
            .map(|op| &op.set);
        let leads = self.program.wides().iter().map(|wide| &wide.leads);
        let (mut recent, mut steps) = ([&ByteSet::EMPTY; 8], 0);
        for set in taken.chain(leads).chain(&[WORD, NOT_ASCII, CONTINUATION]) {
            if *set != ByteSet::EMPTY && !recent.contains(&set) {
                renumber(&|byte, class| 2 * usize::from(class) + usize::from(set.contains(byte)));
                recent.rotate_left(1);
                (recent[0], steps) = (set, steps + SET_STEPS);
            }
        }
        self.head.class_count = count + 1;
        steps + self.program.ops.len() as i64
    }

    /// The state that has some of the `threads`, which are sorted.
    fn state(&mut self, before: u32, threads: std::ops::Range<usize>) -> Option<u32> {
        let (width, threads) = (self.head.class_count as usize, &self.threads[threads]);
        let mix =
            |hash: u64, it: &u64| (hash.rotate_left(23) ^ it).wrapping_mul(0x2d35_8dcc_aa6c_78a5);
        let mut index =
            (threads.iter().fold(before.into(), mix) >> 24) as usize % self.states.len();
        let (name, threads) = ([before, threads.len() as u32], bytemuck::cast_slice(threads));
        // The records run out of room before this is full.
        while let state @ 1.. = self.states[index] {
            let record = &self.records[state as usize + width..];
            if record[..2] == name && record[2..].starts_with(threads) {
                return Some(state);
            }
            index = (index + 1) % self.states.len();
        }
        let state = self.head.used;
        let record = self.records[state as usize..].get_mut(..width + 2 + threads.len())?;
        record[..width].fill(UNKNOWN);
        record[width..][..2].copy_from_slice(&name);
        record[width + 2..].copy_from_slice(threads);
        (self.states[index], self.head.used) = (state, state + record.len() as u32);
        Some(state)
    }

    fn transition(&mut self, state: u32, byte: u32, credit: &mut i64) -> Option<u32> {
        let record = &self.records[(state + self.head.class_count) as usize..];
        let (before, half) = (record[0], self.threads.len() / 2);
        let (to_follow, to_keep) = self.threads.split_at_mut(half);
        let mut work =
            Work { to_follow: Stack(to_follow, record[1] as usize), to_keep: Stack(to_keep, 0) };
        let alive = &record[2..][..2 * work.to_follow.1];
        bytemuck::cast_slice_mut(work.to_follow.0).get_mut(..alive.len())?.copy_from_slice(alive);
        let is_anchored = self.program.head.traits & traits::ANCHORED != 0;
        if !is_anchored {
            work.to_follow.push(self.program.head.entry, 0)?;
        }
        self.head.transitions_made += 1;
        *credit -= TRANSITION_STEPS;
        while let Some((index, count)) = work.to_follow.pop() {
            *credit -= 1;
            let (op, now) = (self.program.op(index), self.head.transitions_made);
            if op.kind == Kind::MATCH {
                return Some(MATCHED);
            } else if count > 0 || std::mem::replace(&mut self.reached[index as usize], now) != now
            {
                work.follow(self.program, (index, count), [before, byte])?;
            }
        }
        let kept = &mut work.to_keep.0[..work.to_keep.1];
        if byte == EDGE || is_anchored && kept.is_empty() {
            return Some(DEAD);
        }
        kept.sort_unstable();
        let mut len = 0;
        for index in 0..kept.len() {
            if index == 0 || kept[index] != kept[len - 1] {
                (kept[len], len) = (kept[index], len + 1);
            }
        }
        self.state(KINDS[kind_of(byte)], half..half + len)
    }
}

fn thread(op: u32, count: u32) -> Thread {
    u64::from(op) << 32 | u64::from(count)
}

/// An index of [`KINDS`].
fn kind_of(byte: u32) -> usize {
    match u8::try_from(byte) {
        Err(_) => 0,
        Ok(b'\n') => 1,
        Ok(b'\r') => 2,
        Ok(byte) if WORD.contains(byte) => 3,
        Ok(0x80..) => 4,
        Ok(_) => 5,
    }
}

/// Room, and how much of it is in use.
struct Stack<'s>(&'s mut [Thread], usize);

impl Stack<'_> {
    fn push(&mut self, op: u32, count: u32) -> Option<()> {
        *self.0.get_mut(self.1)? = thread(op, count);
        self.1 += 1;
        Some(())
    }

    fn pop(&mut self) -> Option<(u32, u32)> {
        self.1 = self.1.checked_sub(1)?;
        Some(((self.0[self.1] >> 32) as u32, self.0[self.1] as u32))
    }
}

/// The threads of a transition: those that stand before its byte, and those that have taken it.
struct Work<'w> {
    to_follow: Stack<'w>,
    to_keep: Stack<'w>,
}

impl Work<'_> {
    fn follow(
        &mut self,
        program: Program,
        (index, count): (u32, u32),
        sides: [u32; 2],
    ) -> Option<()> {
        let (op, byte) = (program.op(index), u8::try_from(sides[1]).ok());
        let may_start = |set: &ByteSet| byte.is_none_or(|byte| set.contains(byte));
        let mut go_if =
            |is_open: bool, op| if is_open { self.to_follow.push(op, 0) } else { Some(()) };
        match op.kind {
            Kind::SPLIT => go_if(may_start(&op.set), op.next)
                .and(go_if(may_start(program.set(op.guard)), op.other)),
            Kind::EXIT_IF_EMPTY => go_if(true, op.next).and(go_if(true, op.other)),
            Kind::ASSERT => go_if(may_hold(Assertion(op.variant), sides), op.next),
            Kind::ENTER if Nest(op.variant) == Nest::ATOMIC => go_if(true, op.other),
            Kind::TEXT if byte.is_none_or(|byte| !op.text_bytes(count).contains(&byte)) => Some(()),
            Kind::TEXT if count + 1 == op.min => self.to_keep.push(op.next, 0),
            Kind::TEXT => self.to_keep.push(index, count + 1),
            _ if op.kind == Kind::ONE || op.is_run() => {
                go_if(count >= op.min.min(MOST_COUNTED), op.next)?;
                byte.map_or(Some(()), |byte| self.take(program, (index, count), op, byte))
            }
            _ => go_if(true, op.next),
        }
    }

    /// A thread stays in a class after the first byte of a wide member, for the rest of that.
    fn take(
        &mut self,
        program: Program,
        (index, count): (u32, u32),
        op: &Op,
        byte: u8,
    ) -> Option<()> {
        let class = program.class(op);
        if class.wide.is_some() && CONTINUATION.contains(byte) {
            self.to_keep.push(index, count)?;
        }
        match count + 1 {
            _ if !class.first_bytes().contains(byte) => Some(()),
            count if op.max > MOST_COUNTED => {
                self.to_keep.push(index, count.min(op.min).min(MOST_COUNTED))
            }
            count if count == op.max && byte.is_ascii() => self.to_keep.push(op.next, 0),
            count if count <= op.max => self.to_keep.push(index, count),
            _ => Some(()),
        }
    }
}

fn may_hold(assertion: Assertion, sides: [u32; 2]) -> bool {
    let bytes = sides.map(|side| side as u8);
    let near = &bytes[usize::from(sides[0] == EDGE)..2 - usize::from(sides[1] == EDGE)];
    let at = usize::from(sides[0] != EDGE);
    assertion.is_by_character() && !near.is_ascii() || assertion.holds(near, at, at)
}

//! Which patterns earn a place in the cache.
//!
//! A pattern is interpreted from its text until that has cost a few times what compiling it would, so
//! compiling never adds much to any mix of patterns.

use std::cell::Cell;

const ACCOUNTS: usize = 4096;
const WORDS: usize = 512;
/// After so many notes they are all dropped, which keeps most of their bits clear.
const MAX_NOTES: u32 = 4096;
/// A full cache is emptied once it has refused so many patterns.
const MAX_REFUSALS: u32 = 4096;

/// Zeroed bytes are one that has seen nothing.
pub struct Admission {
    /// The steps spent on interpreting, by the hash of a pattern's address.
    accounts: [Cell<u16>; ACCOUNTS],
    /// Two bits for each pattern that has been due once. An account is not enough, as patterns
    /// share it, and the allocator gives one address to many.
    notes: [Cell<u64>; WORDS],
    note_count: Cell<u32>,
    refusals: Cell<u32>,
}

impl Admission {
    /// Counts one use.
    pub fn credit(&self, hash: usize, pattern: &[u8], steps: usize) {
        /// What the compiled form gains on even the shortest call.
        const CALL: usize = 6;
        let account = &self.accounts[hash % ACCOUNTS];
        let balance = usize::from(account.get()) + ((steps + CALL) >> scale(pattern));
        account.set(balance.min(u16::MAX.into()) as u16);
    }

    /// Whether compiling this pattern would have paid by now.
    pub fn is_due(&self, hash: usize, pattern: &[u8]) -> bool {
        usize::from(self.accounts[hash % ACCOUNTS].get())
            >= 384 + 12 * (pattern.len() >> scale(pattern))
    }

    pub fn settle(&self, hash: usize) {
        self.accounts[hash % ACCOUNTS].set(0);
    }

    /// Whether this same pattern has been due lately. If not, it now has.
    pub fn is_familiar(&self, hash: usize, pattern: &[u8]) -> bool {
        /// The middle of a longer one is left out, so that this stays cheap.
        const ENDS: usize = 64;
        let (head, tail) = pattern.split_at(pattern.len().min(ENDS));
        let mut print = hash as u64 ^ pattern.len() as u64;
        for bytes in head.chunks(8).chain(tail[tail.len().saturating_sub(ENDS)..].chunks(8)) {
            let word = bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
            print = (print.rotate_left(29) ^ word).wrapping_mul(0x2d35_8dcc_aa6c_78a5);
        }
        let word = &self.notes[(print >> 32) as usize % WORDS];
        let bits = 1 << (print >> 58) | 1 << (print >> 52 & 63);
        if word.get() & bits == bits {
            return true;
        }
        if wraps(&self.note_count, MAX_NOTES) {
            self.notes.iter().for_each(|word| word.set(0));
        }
        word.set(word.get() | bits);
        false
    }

    /// Counts a pattern that found the cache full, and tells whether to empty that.
    pub fn refuse(&self) -> bool {
        wraps(&self.refusals, MAX_REFUSALS)
    }
}

/// A long pattern counts in larger units, so that its price fits an account.
fn scale(pattern: &[u8]) -> u32 {
    usize::BITS - (pattern.len() >> 11).leading_zeros()
}

fn wraps(count: &Cell<u32>, limit: u32) -> bool {
    count.set((count.get() + 1) % limit);
    count.get() == 0
}

//! A vector scan that is paid for from a budget.

use std::hint::black_box;

use super::budget::Budget;
use crate::kernel::{BLOCK, Kernel, scan};

/// The first offset from `at` on whose byte is in the class, or else the length.
#[inline(always)]
pub fn scan_to<K: Kernel>(
    kernel: K,
    class: impl scan::Class,
    subject: &[u8],
    at: usize,
    budget: &mut impl Budget,
) -> usize {
    // A vector is slow to find what is right here.
    if subject.get(at).is_none_or(|&byte| class.has(byte)) {
        return at;
    }
    let found = match subject.len() {
        // Hidden, or the compiler would prepare for a short subject before every match.
        len @ ..BLOCK => scan::find(kernel, class, &subject[..black_box(len) % BLOCK], at + 1),
        _ => scan::find(kernel, class, subject, at + 1),
    };
    budget.scanned::<K>(found - at);
    found
}

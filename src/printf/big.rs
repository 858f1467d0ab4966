//! An integer wide enough for every digit of a float.

use std::hint::select_unpredictable;

use super::integer::write_nineteen_digits;
use super::powers::{MAX_FIVES, POWERS_OF_FIVE};
use crate::kernel::Sink;

const LIMBS: usize = 20;

/// The low limb comes first, and those from `len` on are zero.
pub struct Big {
    limbs: [u64; LIMBS],
    len: usize,
}

impl Big {
    pub fn new(value: u64) -> Self {
        let mut limbs = [0; LIMBS];
        limbs[0] = value;
        Self { limbs, len: 1 }
    }

    pub fn low(&self) -> u64 {
        self.limbs[0]
    }

    /// Multiplies by `5^fives * 2^twos`, and returns whether a fraction was cut off.
    pub fn scale(&mut self, fives: i32, twos: i32) -> bool {
        // Every division is by the same constant, which is doubled so that its top bit is set.
        const STEP: u64 = 2 * POWERS_OF_FIVE[MAX_FIVES];
        let (steps, rest) =
            (fives.div_euclid(MAX_FIVES as i32), fives.rem_euclid(MAX_FIVES as i32));
        let twos = twos - steps;
        self.multiply_add(POWERS_OF_FIVE[rest as usize], 0);
        (0..steps).for_each(|_| self.multiply_add(STEP, 0));
        // A shift to the right first goes left, to a whole number of limbs.
        self.multiply_add(1 << twos.rem_euclid(64), 0);
        let mut inexact = self.shift_limbs(twos.div_euclid(64));
        (steps..0).for_each(|_| inexact |= self.divide::<STEP>() != 0);
        inexact
    }

    pub fn halve(&mut self, adds_one: bool) {
        self.multiply_add(1 << 63, 0);
        self.shift_limbs(-1);
        self.multiply_add(1, adds_one.into());
    }

    pub fn write(mut self, out: &mut Sink) {
        let (mut groups, mut count) = ([0; LIMBS], 0);
        while self.len > 1 {
            groups[count] = self.divide::<{ 10_u64.pow(19) }>();
            count += 1;
        }
        out.extend(itoa::Buffer::new().format(self.low()).as_bytes());
        groups[..count].iter().rev().for_each(|&group| write_nineteen_digits(group, out));
    }

    fn multiply_add(&mut self, factor: u64, mut carry: u64) {
        for limb in &mut self.limbs[..self.len] {
            let wide = u128::from(*limb) * u128::from(factor) + u128::from(carry);
            (*limb, carry) = (wide as u64, (wide >> 64) as u64);
        }
        self.limbs[self.len] = carry;
        self.len += usize::from(carry != 0);
    }

    /// Shifts to the left, or for a negative count to the right. Returns whether a set bit was lost.
    fn shift_limbs(&mut self, count: i32) -> bool {
        let moved = count.unsigned_abs() as usize;
        if count >= 0 {
            self.limbs.copy_within(..self.len, moved);
            self.limbs[..moved].fill(0);
            self.len += moved;
            return false;
        }
        let (moved, len) = (moved.min(self.len), self.len);
        let lost = self.limbs[..moved].iter().any(|&limb| limb != 0);
        self.limbs.copy_within(moved..len, 0);
        self.len -= moved;
        self.limbs[self.len..len].fill(0);
        lost
    }

    /// Divides by a number whose top bit is set, and returns the remainder. It multiplies by the
    /// reciprocal, as Möller and Granlund do, since a CPU's wide division is slow or missing.
    fn divide<const DIVISOR: u64>(&mut self) -> u64 {
        let reciprocal = const { (u128::MAX / DIVISOR as u128) as u64 };
        let mut rest = 0_u64;
        for limb in self.limbs[..self.len].iter_mut().rev() {
            let guess = u128::from(reciprocal) * u128::from(rest)
                + (u128::from(rest) << 64 | u128::from(*limb));
            let mut quotient = ((guess >> 64) as u64).wrapping_add(1);
            rest = limb.wrapping_sub(quotient.wrapping_mul(DIVISOR));
            let is_over = rest > guess as u64;
            quotient = quotient.wrapping_sub(is_over.into());
            rest = select_unpredictable(is_over, rest.wrapping_add(DIVISOR), rest);
            if rest >= DIVISOR {
                (quotient, rest) = (quotient + 1, rest - DIVISOR);
            }
            *limb = quotient;
        }
        self.len -= usize::from(self.limbs[..self.len].last() == Some(&0));
        rest
    }
}

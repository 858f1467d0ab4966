//! The exact decimal digits of a float, rounded as each host rounds.

use super::big::Big;
use super::powers::{POWERS_OF_FIVE, TOP_BIT, near_power_of_five};
use crate::dialect::Ties;
use crate::kernel::Sink;

/// The size of a finite float, as `mantissa * 2^exponent`.
#[derive(Clone, Copy)]
pub struct Magnitude {
    mantissa: u64,
    exponent: i32,
}

impl Magnitude {
    #[inline(always)]
    pub fn of(value: f64) -> Self {
        let fraction = value.to_bits() & ((1 << 52) - 1);
        match (value.to_bits() >> 52 & 0x7ff) as i32 {
            0 => Self { mantissa: fraction, exponent: -1074 },
            biased => Self { mantissa: fraction | 1 << 52, exponent: biased - 1075 },
        }
    }

    /// The power of ten of its first digit.
    pub fn power(self) -> i32 {
        let Some(top_bit) = self.mantissa.checked_ilog2().map(|bit| bit as i32) else { return 0 };
        // The factor is log10(2) in 18 bits. This is right, or one too high.
        let power = (((self.exponent + top_bit) * 78_913) >> 18) + 1;
        let (fives, twos) = near_power_of_five(power).expect("the table spans the floats");
        let own = (self.exponent + top_bit, u128::from(self.mantissa) << (TOP_BIT - top_bit));
        power - i32::from(own < (TOP_BIT + twos + power, fives))
    }

    /// The integer nearest to it times `10^scale`, where 128 bits can work that out.
    #[inline(always)]
    pub fn scaled(self, scale: i32, ties: Ties) -> Option<u64> {
        if self.mantissa == 0 {
            return Some(0);
        }
        let shift = u32::try_from(-self.doubling_shift(scale)).ok().filter(|&shift| shift < 128)?;
        let product = u128::from(self.mantissa) * u128::from(*POWERS_OF_FIVE.get(scale as usize)?);
        let twice = u64::try_from(product >> shift).ok()?;
        // The fives are odd, so they add no trailing zero.
        let inexact = self.mantissa.trailing_zeros() < shift;
        Some(twice / 2 + u64::from(rounds_up(twice, inexact || ties_up(ties, scale))))
    }

    /// The same integer for any scale, if it has up to 31 digits and is not nearly a tie.
    #[inline(always)]
    fn estimated(self, scale: i32) -> Option<u128> {
        /// The product is too low by less than this.
        const ERROR: u128 = 1 << 12;
        let (fives, twos) = near_power_of_five(scale)?;
        let spare = self.mantissa.leading_zeros();
        let mantissa = u128::from(self.mantissa << spare);
        let product = mantissa * (fives >> 64) + ((mantissa * u128::from(fives as u64)) >> 64);
        let shift = spare as i32 - (64 + twos + self.exponent + scale);
        let unit = match shift {
            ..20 => return None,
            20..128 => 1_u128 << shift,
            128.. => return Some(0),
        };
        let raised = product + unit / 2;
        ((raised + ERROR) & (unit - 1) > ERROR).then_some(raised >> shift)
    }

    /// Writes that integer, whatever its size.
    pub fn write_scaled(self, scale: i32, ties: Ties, out: &mut Sink) {
        match self.scaled(scale, ties) {
            Some(rounded) => out.extend(itoa::Buffer::new().format(rounded).as_bytes()),
            None => self.write_far_scaled(scale, ties, out),
        }
    }

    #[inline(never)]
    fn write_far_scaled(self, scale: i32, ties: Ties, out: &mut Sink) {
        // Each binary place makes one decimal place, and only zeros follow those.
        let places = (-self.exponent - self.mantissa.trailing_zeros() as i32).max(0);
        let (scale, zeros) = (scale.min(places), (scale - places).max(0));
        let mut text = itoa::Buffer::new();
        match self.estimated(scale).map(|rounded| (u64::try_from(rounded), rounded)) {
            Some((Ok(narrow), _)) => out.extend(text.format(narrow).as_bytes()),
            Some((_, wide)) => out.extend(text.format(wide).as_bytes()),
            None => {
                let mut big = Big::new(self.mantissa);
                let inexact = big.scale(scale, self.doubling_shift(scale));
                big.halve(rounds_up(big.low(), inexact || ties_up(ties, scale)));
                big.write(out);
            }
        }
        out.fill(b'0', zeros as usize);
    }

    /// Twice the scaled value is worked out, so that its lowest bit is the half.
    fn doubling_shift(self, scale: i32) -> i32 {
        self.exponent + scale + 1
    }
}

fn ties_up(ties: Ties, scale: i32) -> bool {
    ties == Ties::Up || (ties == Ties::EvenIfSmall && scale < -9)
}

fn rounds_up(twice: u64, half_is_enough: bool) -> bool {
    twice & 1 != 0 && (half_is_enough || twice & 2 != 0)
}

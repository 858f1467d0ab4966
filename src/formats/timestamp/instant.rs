//! A point in time, to and from a number of seconds.

const BILLION: i64 = 1_000_000_000;

#[derive(Clone, Copy)]
pub struct Instant {
    /// Unix time, rounded down.
    pub seconds: i64,
    pub nanoseconds: i32,
}

impl Instant {
    /// Rounds to the microsecond, with ties to even, since further digits of a float are noise.
    /// Gives `None` for NaN, and for what is far outside the calendar.
    #[inline(always)]
    pub fn from_float(seconds: f64) -> Option<Self> {
        if !(-1e12..1e12).contains(&seconds) {
            return None;
        }
        // The methods that round would be calls into the C library.
        let (whole, magnitude) = (seconds.abs() as i64, seconds.abs());
        let exact = (magnitude - whole as f64) * 1e6;
        let (below, rest) = (exact as i64, exact - exact as i64 as f64);
        let rounds_up = rest > 0.5 || (rest == 0.5 && below % 2 == 1);
        let micros = whole * 1_000_000 + below + i64::from(rounds_up);
        let micros = if seconds < 0.0 { -micros } else { micros };
        let nanoseconds = 1000 * micros.rem_euclid(1_000_000) as i32;
        Some(Self { seconds: micros.div_euclid(1_000_000), nanoseconds })
    }

    /// The nearest float.
    #[inline(always)]
    pub fn to_float(self) -> f64 {
        let nanoseconds = i64::from(self.nanoseconds);
        // Near 1970, the sum would show that the fraction was rounded first.
        match self.seconds.abs() < (1 << 53) / BILLION {
            true => (self.seconds * BILLION + nanoseconds) as f64 / 1e9,
            false => self.seconds as f64 + nanoseconds as f64 / 1e9,
        }
    }
}

//! The habits of whatever prints the host's numbers: its C library, or LuaJIT's own code.

/// Which way a number goes that lies exactly between two outputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ties {
    Even,
    Up,
    /// Recent LuaJIT: to even, but up when the 5 stands for 10^9 or more.
    EvenIfSmall,
}

/// How `%p` shows an address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pointers {
    /// As `%#x` does.
    Hex,
    /// LuaJIT: in whole bytes, at least four, and with no modifiers.
    WholeBytes,
}

/// A kind of directive on which C libraries disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// `%e`, `%f` and `%g`.
    Decimal,
    /// The same with `#`.
    AlternateDecimal,
    /// A bare `%a`, and so `%q`.
    Hex,
    ModifiedHex,
    NotFinite,
    Pointer,
}

/// A short text, with zeros after it.
pub type Spelling = [u8; 16];

#[derive(Clone, Copy)]
pub struct Printer {
    pub ties: Ties,
    /// The same for `%a`, which otherwise rounds to even.
    pub hex_ties_up: bool,
    /// `%a` shifts a subnormal up to a leading 1.
    pub normalises_subnormals: bool,
    /// NaN shows its sign, and takes the `+` flag.
    pub signs_nan: bool,
    /// `%#g` loses its zeros when rounding carries into a new digit, and that alone brings in the
    /// exponent.
    pub loses_carried_zeros: bool,
    /// The fewest digits that an exponent has.
    pub exponent_digits: usize,
    /// `%05s` and `%05c` pad with zeros.
    pub pads_text_with_zeros: bool,
    pub pointers: Pointers,
    /// What `tostring` gives for infinity and for NaN, each without and with the sign bit.
    pub not_finite: [[Spelling; 2]; 2],
    /// A bit for each [`Case`] that these habits do not describe. The host's `format` writes those.
    pub foreign_cases: u8,
}

impl Printer {
    /// What the C standard says, and the GNU C library where it is silent.
    pub const C: Self = Self {
        ties: Ties::Even,
        hex_ties_up: false,
        normalises_subnormals: false,
        signs_nan: true,
        loses_carried_zeros: false,
        exponent_digits: 2,
        pads_text_with_zeros: false,
        pointers: Pointers::Hex,
        not_finite: [[spell(b"inf"), spell(b"-inf")], [spell(b"nan"), spell(b"-nan")]],
        foreign_cases: 0,
    };

    pub fn is_foreign(&self, case: Case) -> bool {
        self.foreign_cases & 1 << case as u8 != 0
    }

    pub fn set_foreign(&mut self, case: Case) {
        self.foreign_cases |= 1 << case as u8;
    }
}

pub const fn spell(text: &[u8]) -> Spelling {
    let (mut spelling, mut at) = ([0; size_of::<Spelling>()], 0);
    while at < text.len() && at < spelling.len() {
        spelling[at] = text[at];
        at += 1;
    }
    spelling
}

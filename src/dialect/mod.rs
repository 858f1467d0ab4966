//! Every difference between the hosts, as data.

mod printer;
mod release;

pub use printer::{Case, Pointers, Printer, Ties, spell};
pub use release::{Misfit, RELEASE, Release, release};

/// How a host makes a C `int` of an integer argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Narrowing {
    /// It keeps all 64 bits.
    None,
    /// It keeps the low 32 bits.
    Wrap,
    /// It converts the float, so the CPU decides what an overflow gives.
    Convert,
}

impl Narrowing {
    #[inline(always)]
    pub fn apply(self, value: i64) -> i64 {
        let wrapped = i64::from(value as i32);
        match self {
            _ if wrapped == value => value,
            Self::None => value,
            Self::Wrap => wrapped,
            Self::Convert if X86 => i32::MIN.into(),
            Self::Convert => value.clamp(i32::MIN.into(), i32::MAX.into()),
        }
    }
}

/// x86 converts every float that does not fit to the lowest integer; other CPUs saturate.
pub const X86: bool = cfg!(any(target_arch = "x86", target_arch = "x86_64"));

/// The longest string of LuaJIT, and the largest count that its `string.buffer` takes.
pub const LUAJIT_MAX_STRING: usize = 0x7fff_ff00;

/// Whose `format` to follow. They differ in grammar, in checks and in the order of the checks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FormatStyle {
    Lua51,
    Lua52,
    Lua53,
    Lua54,
    LuaJit,
}

/// Whose `pack` to follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PackStyle {
    /// `unpack` rejects position 0, and lets the end of the data end a `z`.
    Lua53,
    Lua54,
    /// Sizes have 64 bits.
    Lua55,
}

#[derive(Clone, Copy)]
pub struct Dialect {
    /// `LUA_VERSION_NUM`
    pub version: u16,
    /// Numbers have an integer subtype, and floats print with `.0`.
    pub has_integers: bool,
    /// `tostring` tries 15 digits, then 17, in place of 14.
    pub floats_round_trip: bool,
    /// Type errors use `__name`, and tell light userdata apart.
    pub names_types: bool,
    /// Hot Lua code becomes traces, which can call us through the FFI.
    pub compiles_traces: bool,
    /// Literals such as `1LL` make cdata, unless the host was built without its FFI.
    pub has_cdata: bool,
    /// The host may have the serializer of `string.buffer` built in.
    pub has_serializer: bool,
    /// Every push makes its own room on the stack.
    pub push_grows_stack: bool,
    /// `lua_concat` copies long strings straight into the result.
    pub joins_with_one_copy: bool,

    pub positions: Narrowing,
    /// The arguments of `char` and the count of `rep`.
    pub counts: Narrowing,
    pub char_range_error: &'static str,
    /// The most results that `byte` gives.
    pub max_byte_results: usize,
    /// Free stack slots that `byte` demands beyond its results.
    pub stack_margin: usize,
    pub rep_has_separator: bool,
    /// Longer results of `rep` are `resulting string too large`.
    pub rep_limit: u64,
    /// Longer strings are `not enough memory`.
    pub max_string: usize,

    pub zero_ends_pattern: bool,
    /// `find` looks for special characters only up to the first zero.
    pub zero_hides_specials: bool,
    pub has_graph_class: bool,
    /// `%t` is the characters that extend a grapheme.
    pub has_mark_class: bool,
    /// `find` and `match` take a start past the end as the end.
    pub clamps_init: bool,
    pub gmatch_has_init: bool,
    /// An empty match may directly follow another match.
    pub empty_match_after_match: bool,
    /// `*` and `-` count as nesting even where their first byte does not match.
    pub repeats_always_nest: bool,
    pub max_nesting: usize,
    /// The error for `%b` without its two bytes says that they are missing.
    pub explains_balance: bool,
    pub numbers_bad_reference: bool,
    pub numbers_bad_replacement: bool,
    /// In a replacement, `%` may only come before a digit or `%`.
    pub strict_replacement: bool,
    /// The error for a bad replacement says what it got.
    pub names_bad_replacement: bool,
    pub gsub_limit: Narrowing,
    pub negative_gsub_limit_is_none: bool,

    pub format: FormatStyle,
    /// `%x` takes 2^64 from a float of 2^63 or more, in place of C's cast to an unsigned type.
    pub wraps_unsigned: bool,
    pub pack: PackStyle,
}

impl Dialect {
    /// See [`Release::zero_ends_text`]. Most versions need not look.
    pub fn zero_ends_text(&self) -> bool {
        match self.format {
            FormatStyle::Lua51 | FormatStyle::Lua52 => true,
            FormatStyle::Lua53 | FormatStyle::LuaJit => release().zero_ends_text,
            FormatStyle::Lua54 => false,
        }
    }
}

pub const LUA51: Dialect = Dialect {
    version: 501,
    has_integers: false,
    floats_round_trip: false,
    names_types: false,
    compiles_traces: false,
    has_cdata: false,
    has_serializer: false,
    push_grows_stack: false,
    joins_with_one_copy: false,
    positions: Narrowing::None,
    counts: Narrowing::Wrap,
    char_range_error: "invalid value",
    max_byte_results: i32::MAX as usize,
    stack_margin: 0,
    rep_has_separator: false,
    rep_limit: u64::MAX,
    max_string: isize::MAX as usize / 2,
    zero_ends_pattern: true,
    zero_hides_specials: true,
    has_graph_class: false,
    has_mark_class: false,
    clamps_init: true,
    gmatch_has_init: false,
    empty_match_after_match: true,
    repeats_always_nest: true,
    max_nesting: 100_000,
    explains_balance: false,
    numbers_bad_reference: false,
    numbers_bad_replacement: false,
    strict_replacement: false,
    names_bad_replacement: false,
    gsub_limit: Narrowing::Wrap,
    negative_gsub_limit_is_none: false,
    format: FormatStyle::Lua51,
    wraps_unsigned: false,
    pack: PackStyle::Lua54,
};

/// `clamps_init` and `zero_hides_specials` depend on the release and its build, and are probed at load.
pub const LUAJIT: Dialect = Dialect {
    compiles_traces: true,
    has_cdata: true,
    has_serializer: true,
    push_grows_stack: true,
    max_byte_results: 8000,
    positions: Narrowing::Convert,
    counts: Narrowing::Convert,
    rep_has_separator: true,
    max_string: LUAJIT_MAX_STRING,
    zero_hides_specials: false,
    has_graph_class: true,
    max_nesting: 1000,
    format: FormatStyle::LuaJit,
    wraps_unsigned: true,
    ..LUA51
};

pub const LUA52: Dialect = Dialect {
    version: 502,
    char_range_error: "value out of range",
    stack_margin: 20,
    rep_has_separator: true,
    zero_ends_pattern: false,
    zero_hides_specials: false,
    has_graph_class: true,
    clamps_init: false,
    repeats_always_nest: false,
    max_nesting: 1000,
    explains_balance: true,
    numbers_bad_reference: true,
    strict_replacement: true,
    gsub_limit: Narrowing::None,
    negative_gsub_limit_is_none: true,
    format: FormatStyle::Lua52,
    ..LUA51
};

/// The patterns of luautf8, which are the same on every host.
pub const LUAUTF8: Dialect =
    Dialect { has_mark_class: true, negative_gsub_limit_is_none: false, ..LUA52 };

pub const LUA53: Dialect = Dialect {
    version: 503,
    has_integers: true,
    names_types: true,
    joins_with_one_copy: true,
    counts: Narrowing::None,
    stack_margin: 0,
    rep_limit: i32::MAX as u64,
    empty_match_after_match: false,
    numbers_bad_replacement: true,
    negative_gsub_limit_is_none: false,
    format: FormatStyle::Lua53,
    pack: PackStyle::Lua53,
    ..LUA52
};

/// Up to 5.3.2.
pub const EARLY_LUA53: Dialect = Dialect { empty_match_after_match: true, ..LUA53 };

pub const LUA54: Dialect = Dialect {
    version: 504,
    gmatch_has_init: true,
    names_bad_replacement: true,
    format: FormatStyle::Lua54,
    pack: PackStyle::Lua54,
    ..LUA53
};

pub const LUA55: Dialect = Dialect {
    version: 505,
    floats_round_trip: true,
    rep_limit: i64::MAX as u64 - 1,
    pack: PackStyle::Lua55,
    ..LUA54
};

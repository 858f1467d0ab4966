//! What differs between the releases and builds of one version. The host is asked at load.
//!
//! These facts stand apart from the [`Dialect`](super::Dialect) so that its own stay constants.

use std::sync::OnceLock;

use super::Printer;

/// What `pack` does with a string that is not the size of its `c` field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Misfit {
    /// Up to 5.3.1.
    Refused,
    /// 5.3.2.
    PaddedOrCut,
    PaddedOrRefused,
}

#[derive(Clone, Copy)]
pub struct Release {
    /// From 5.4.4 on, each conversion takes only the modifiers that C defines for it.
    pub checks_modifiers: bool,
    /// Up to 5.3.2, `%q` takes only strings.
    pub quotes_only_strings: bool,
    /// Up to 5.3.1, `%s` passes a short string through a C string, where a zero ends it.
    pub zero_ends_text: bool,
    /// Built for C89, as on Windows, Lua writes `%a` itself, and takes no modifiers for it.
    pub refuses_hex_modifiers: bool,
    /// `%d` and `%x` cast a float to a `long` of 32 bits.
    pub casts_to_32_bits: bool,
    pub misfit: Misfit,
    /// What `!` means with no number.
    pub native_alignment: usize,
    pub printer: Printer,
}

impl Release {
    /// What holds before a host has been asked, as in the Rust tests.
    pub const LUA54: Self = Self {
        checks_modifiers: true,
        quotes_only_strings: false,
        zero_ends_text: false,
        refuses_hex_modifiers: false,
        casts_to_32_bits: false,
        misfit: Misfit::PaddedOrRefused,
        native_alignment: align_of::<f64>(),
        printer: Printer::C,
    };
}

/// Set by the first load. A process links one Lua.
pub static RELEASE: OnceLock<Release> = OnceLock::new();

pub fn release() -> &'static Release {
    RELEASE.get().unwrap_or(&Release::LUA54)
}

//! Reading what follows a `%`, by each host's grammar.

use crate::dialect::FormatStyle;
use crate::error::{Excerpt, FormatError};

/// The flags, width and precision of a directive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spec {
    flags: u8,
    pub width: u8,
    pub precision: Option<u8>,
}

impl Spec {
    pub const LEFT: u8 = 1;
    pub const PLUS: u8 = 2;
    pub const SPACE: u8 = 4;
    pub const ALTERNATE: u8 = 8;
    pub const ZERO: u8 = 16;

    #[inline(always)]
    pub fn with_precision(self, precision: Option<u8>) -> Self {
        Self { precision, ..self }
    }

    #[inline(always)]
    pub fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    #[inline(always)]
    pub fn with(self, flags: u8) -> Self {
        Self { flags: self.flags | flags, ..self }
    }

    #[inline(always)]
    pub fn without(self, flags: u8) -> Self {
        Self { flags: self.flags & !flags, ..self }
    }

    #[inline(always)]
    pub(super) fn sign(self, negative: bool) -> &'static [u8] {
        match () {
            _ if negative => b"-",
            _ if self.has(Self::PLUS) => b"+",
            _ if self.has(Self::SPACE) => b" ",
            _ => b"",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    Char,
    Signed,
    Unsigned,
    Float,
    Pointer,
    Quoted,
    Text,
}

#[derive(Clone, Copy, Debug)]
pub struct Directive<'a> {
    /// Everything after the `%`, the letter included.
    pub text: &'a [u8],
    pub letter: u8,
    pub conversion: Conversion,
    pub spec: Spec,
    /// Lua 5.4 rejects these modifiers, at a moment that depends on the conversion.
    rejected: bool,
}

impl<'a> Directive<'a> {
    /// Reads the directive at the start of `format`, which is the text after its `%`.
    #[inline(always)]
    pub fn parse(format: &'a [u8], style: FormatStyle) -> Result<Self, FormatError> {
        if let Some((text @ &[letter], _)) = format.split_first_chunk()
            && let Some(conversion) = conversion(letter, style)
        {
            return Ok(Self { text, letter, conversion, spec: Spec::default(), rejected: false });
        }
        Self::parse_modified(format, style)
    }

    #[inline]
    fn parse_modified(format: &'a [u8], style: FormatStyle) -> Result<Self, FormatError> {
        let byte = |at: usize| format.get(at).copied().unwrap_or(0);
        let (spec, flag_count, spec_len) = read_spec(byte);
        let mut len = spec_len;
        match style {
            FormatStyle::LuaJit => {}
            FormatStyle::Lua54 => {
                while matches!(byte(len), b'-' | b'+' | b' ' | b'#' | b'.' | b'0'..=b'9') {
                    len += 1;
                }
                if len > 20 {
                    return Err(FormatError::TooLong);
                }
            }
            _ if flag_count > 5 => return Err(FormatError::RepeatedFlags),
            _ if byte(len).is_ascii_digit() => return Err(FormatError::TooManyDigits),
            _ => {}
        }
        let (letter, modifiers) = (byte(len), format.get(..len).unwrap_or(format));
        let text = format.get(..=len).unwrap_or(format);
        let Some(conversion) = conversion(letter, style) else {
            return Err(unknown(letter, modifiers, text, style));
        };
        let rejected =
            style == FormatStyle::Lua54 && (len > spec_len || !allows(conversion, letter, spec));
        if style == FormatStyle::Lua54 && conversion == Conversion::Quoted {
            return Err(FormatError::QuoteWithModifiers);
        }
        Ok(Self { text, letter, conversion, spec, rejected })
    }

    #[inline(always)]
    pub fn has_modifiers(&self) -> bool {
        self.text.len() > 1
    }

    #[inline(always)]
    pub fn check_modifiers(&self) -> Result<(), FormatError> {
        if self.rejected { Err(FormatError::BadModifiers(Excerpt::new(self.text))) } else { Ok(()) }
    }
}

/// The spec, the number of its flags, and its length.
#[inline(always)]
fn read_spec(byte: impl Fn(usize) -> u8) -> (Spec, usize, usize) {
    let (mut spec, mut at) = (Spec::default(), 0);
    loop {
        spec.flags |= match byte(at) {
            b'-' => Spec::LEFT,
            b'+' => Spec::PLUS,
            b' ' => Spec::SPACE,
            b'#' => Spec::ALTERNATE,
            b'0' => Spec::ZERO,
            _ => break,
        };
        at += 1;
    }
    let flag_count = at;
    let two_digits =
        |at: usize| match (byte(at).wrapping_sub(b'0'), byte(at + 1).wrapping_sub(b'0')) {
            (tens @ 0..=9, ones @ 0..=9) => (tens * 10 + ones, at + 2),
            (ones @ 0..=9, _) => (ones, at + 1),
            _ => (0, at),
        };
    (spec.width, at) = two_digits(at);
    if byte(at) == b'.' {
        let (precision, end) = two_digits(at + 1);
        (spec.precision, at) = (Some(precision), end);
    }
    (spec, flag_count, at)
}

#[inline(always)]
fn conversion(letter: u8, style: FormatStyle) -> Option<Conversion> {
    Some(match letter {
        b's' => Conversion::Text,
        b'd' | b'i' => Conversion::Signed,
        b'u' | b'o' | b'x' | b'X' => Conversion::Unsigned,
        b'e' | b'E' | b'f' | b'g' | b'G' => Conversion::Float,
        b'a' | b'A' if style != FormatStyle::Lua51 => Conversion::Float,
        b'F' if style == FormatStyle::LuaJit => Conversion::Float,
        b'c' => Conversion::Char,
        b'q' => Conversion::Quoted,
        b'p' if matches!(style, FormatStyle::Lua54 | FormatStyle::LuaJit) => Conversion::Pointer,
        _ => return None,
    })
}

/// Lua 5.4's rule for which modifiers go with which conversion.
#[inline(always)]
fn allows(conversion: Conversion, letter: u8, spec: Spec) -> bool {
    let (flags, precision) = match conversion {
        Conversion::Float => (u8::MAX, true),
        Conversion::Signed => (!Spec::ALTERNATE, true),
        Conversion::Unsigned if letter == b'u' => (Spec::LEFT | Spec::ZERO, true),
        Conversion::Unsigned => (Spec::LEFT | Spec::ZERO | Spec::ALTERNATE, true),
        Conversion::Text => (Spec::LEFT, true),
        _ => (Spec::LEFT, false),
    };
    !spec.has(!flags) && (precision || spec.precision.is_none())
}

#[cold]
fn unknown(letter: u8, modifiers: &[u8], text: &[u8], style: FormatStyle) -> FormatError {
    match style {
        FormatStyle::Lua54 => {
            FormatError::BadConversion(Excerpt::new(if letter == 0 { modifiers } else { text }))
        }
        FormatStyle::LuaJit => {
            FormatError::BadDirective(if letter < b' ' { modifiers } else { text }.len())
        }
        FormatStyle::Lua53 if !matches!(letter, b' '..=b'~') => {
            FormatError::UnprintableOption(letter)
        }
        FormatStyle::Lua51 if letter == 0 => FormatError::BadOption(Excerpt::new(b"")),
        _ => FormatError::BadOption(Excerpt::new(&[letter])),
    }
}

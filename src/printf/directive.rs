//! Reading what follows a `%`, by each host's grammar.

use crate::dialect::{FormatStyle, release};
use crate::error::{Excerpt, FormatError};

/// Where the flags are counted, there may be as many as there are kinds.
const MAX_FLAGS: usize = 5;

/// The flags, width and precision of a directive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spec {
    flags: u8,
    pub width: u8,
    precision: u8,
}

impl Spec {
    pub const LEFT: u8 = 1;
    pub const PLUS: u8 = 2;
    pub const SPACE: u8 = 4;
    pub const ALTERNATE: u8 = 8;
    pub const ZERO: u8 = 16;
    /// These two say that there is one, so that one test covers every modifier.
    pub const WIDTH: u8 = 32;
    pub const PRECISION: u8 = 64;

    pub fn precision(self) -> Option<u8> {
        self.has(Self::PRECISION).then_some(self.precision)
    }

    pub fn with_precision(self, precision: u8) -> Self {
        Self { precision, ..self.with(Self::PRECISION) }
    }

    pub fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    pub fn with(self, flags: u8) -> Self {
        Self { flags: self.flags | flags, ..self }
    }

    pub fn without(self, flags: u8) -> Self {
        Self { flags: self.flags & !flags, ..self }
    }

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
    pub const TEXT: Self = Self::bare(b"s", Conversion::Text);
    pub const DECIMAL: Self = Self::bare(b"d", Conversion::Signed);

    const fn bare(text: &'a [u8; 1], conversion: Conversion) -> Self {
        let spec = Spec { flags: 0, width: 0, precision: 0 };
        Self { text, letter: text[0], conversion, spec, rejected: false }
    }

    /// Reads the directive at the start of `format`, which is the text after its `%`, if every
    /// release of the version takes it. This cannot panic.
    #[inline(always)]
    pub fn usual(format: &'a [u8], style: FormatStyle) -> Option<Self> {
        let (spec, flag_count, rest) = read_spec(format);
        let (&letter, after) = rest.split_first()?;
        let known = Letter::of(letter, style)?;
        let text = format.get(..format.len() - after.len())?;
        (flag_count <= MAX_FLAGS && (style != FormatStyle::Lua54 || known.allows(spec)))
            .then_some(Self { text, letter, conversion: known.conversion, spec, rejected: false })
    }

    /// Reads any directive.
    pub fn parse(format: &'a [u8], style: FormatStyle) -> Result<Self, FormatError> {
        let byte = |at: usize| format.get(at).copied().unwrap_or(0);
        let (spec, flag_count, rest) = read_spec(format);
        let spec_len = format.len() - rest.len();
        let is_checked = style == FormatStyle::Lua54 && release().checks_modifiers;
        let mut len = spec_len;
        match style {
            FormatStyle::LuaJit => {}
            _ if is_checked => {
                while matches!(byte(len), b'-' | b'+' | b' ' | b'#' | b'.' | b'0'..=b'9') {
                    len += 1;
                }
                if len > 20 {
                    return Err(FormatError::TooLong);
                }
            }
            _ if flag_count > MAX_FLAGS => return Err(FormatError::RepeatedFlags),
            _ if byte(len).is_ascii_digit() => return Err(FormatError::TooManyDigits),
            _ => {}
        }
        let (letter, text) = (byte(len), format.get(..=len).unwrap_or(format));
        let Some(known @ Letter { conversion, .. }) = Letter::of(letter, style) else {
            return Err(unknown(letter, &format[..len], text, style));
        };
        if style == FormatStyle::Lua54 && conversion == Conversion::Quoted && len > 0 {
            return Err(FormatError::QuoteWithModifiers);
        }
        let rejected = is_checked && (len > spec_len || !known.allows(spec));
        Ok(Self { text, letter, conversion, spec, rejected })
    }

    pub fn has_modifiers(&self) -> bool {
        self.text.len() > 1
    }

    pub fn check_modifiers(&self) -> Result<(), FormatError> {
        if self.rejected { Err(FormatError::BadModifiers(Excerpt::new(self.text))) } else { Ok(()) }
    }
}

/// A table of what a `const fn` gives for each byte. Looking it up is faster than a `match`'s jump.
macro_rules! for_each_byte {
    ($function:ident) => {{
        let (mut table, mut byte) = ([$function(0); 256], 1);
        while byte < 256 {
            table[byte] = $function(byte as u8);
            byte += 1;
        }
        table
    }};
}
pub(crate) use for_each_byte;

static FLAGS: [u8; 256] = for_each_byte!(flag);
static LETTERS: [Letter; 256] = for_each_byte!(letter);

const fn flag(byte: u8) -> u8 {
    match byte {
        b'-' => Spec::LEFT,
        b'+' => Spec::PLUS,
        b' ' => Spec::SPACE,
        b'#' => Spec::ALTERNATE,
        b'0' => Spec::ZERO,
        _ => 0,
    }
}

/// What ends a directive.
#[derive(Clone, Copy)]
struct Letter {
    conversion: Conversion,
    /// A bit for each style that has it.
    styles: u8,
    /// The modifiers that Lua 5.4 allows with it.
    modifiers: u8,
}

const fn letter(byte: u8) -> Letter {
    const ALL: u8 = u8::MAX;
    const LUAJIT: u8 = 1 << FormatStyle::LuaJit as u8;
    const PADDED: u8 = Spec::LEFT | Spec::WIDTH;
    let (conversion, styles, modifiers) = match byte {
        b's' => (Conversion::Text, ALL, PADDED | Spec::PRECISION),
        b'd' | b'i' => (Conversion::Signed, ALL, !Spec::ALTERNATE),
        b'u' => (Conversion::Unsigned, ALL, PADDED | Spec::ZERO | Spec::PRECISION),
        b'o' | b'x' | b'X' => (Conversion::Unsigned, ALL, !(Spec::PLUS | Spec::SPACE)),
        b'e' | b'E' | b'f' | b'g' | b'G' => (Conversion::Float, ALL, ALL),
        b'a' | b'A' => (Conversion::Float, !(1 << FormatStyle::Lua51 as u8), ALL),
        b'F' => (Conversion::Float, LUAJIT, ALL),
        b'c' => (Conversion::Char, ALL, PADDED),
        b'q' => (Conversion::Quoted, ALL, 0),
        b'p' => (Conversion::Pointer, LUAJIT | 1 << FormatStyle::Lua54 as u8, PADDED),
        _ => (Conversion::Text, 0, 0),
    };
    Letter { conversion, styles, modifiers }
}

impl Letter {
    #[inline(always)]
    fn of(byte: u8, style: FormatStyle) -> Option<Self> {
        Some(LETTERS[usize::from(byte)]).filter(|letter| letter.styles & 1 << style as u8 != 0)
    }

    fn allows(self, spec: Spec) -> bool {
        !spec.has(!self.modifiers)
    }
}

/// The spec, the number of its flags, and what follows it.
#[inline(always)]
fn read_spec(format: &[u8]) -> (Spec, usize, &[u8]) {
    let (mut spec, mut rest) = (Spec::default(), format);
    while let [byte, after @ ..] = rest
        && let flag @ 1.. = FLAGS[usize::from(*byte)]
    {
        (spec, rest) = (spec.with(flag), after);
    }
    let flag_count = format.len() - rest.len();
    if let Some((width, after)) = two_digits(rest) {
        (spec, rest) = (Spec { width, ..spec.with(Spec::WIDTH) }, after);
    }
    if let [b'.', after @ ..] = rest {
        let (precision, after) = two_digits(after).unwrap_or((0, after));
        (spec, rest) = (spec.with_precision(precision), after);
    }
    (spec, flag_count, rest)
}

fn two_digits(text: &[u8]) -> Option<(u8, &[u8])> {
    match text {
        [tens @ b'0'..=b'9', ones @ b'0'..=b'9', rest @ ..] => {
            Some(((tens - b'0') * 10 + (ones - b'0'), rest))
        }
        [ones @ b'0'..=b'9', rest @ ..] => Some((ones - b'0', rest)),
        _ => None,
    }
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
            FormatError::UnprintableOption(letter.into())
        }
        FormatStyle::Lua51 if letter == 0 => FormatError::BadOption(Excerpt::new(b"")),
        _ => FormatError::BadOption(Excerpt::new(&[letter])),
    }
}

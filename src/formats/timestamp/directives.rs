//! The syntax of `strftime`'s formats, for reading and for writing.

use super::field::Field;

#[derive(Clone, Copy)]
pub enum Piece {
    Literal(u8),
    Number(Field, Padding),
    /// A month or a weekday in three letters, or AM or PM.
    ShortName(Field, Case),
    FullName(Field, Case),
    /// `%f` or `%N`, with the digits that it writes.
    Fraction(u8),
    /// The same with a width, as in `%3N`, which also limits what it reads.
    FixedFraction(u8),
    UnixTime,
    Offset,
    OffsetWithColon,
    Zone,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Padding {
    Zeros,
    Spaces,
    None,
}

#[derive(Clone, Copy)]
pub enum Case {
    Usual,
    Upper,
    Lower,
}

pub struct UnknownDirective<'f>(pub &'f [u8]);

/// The pieces of a format, with directives such as `%T` spelled out.
pub struct Pieces<'f> {
    rest: &'f [u8],
    /// While `rest` is what a directive stands for, this is what follows that directive.
    later: &'f [u8],
}

impl<'f> Pieces<'f> {
    pub fn new(format: &'f [u8]) -> Self {
        Self { rest: format, later: &[] }
    }

    #[inline(always)]
    pub fn next_piece(&mut self) -> Result<Option<Piece>, UnknownDirective<'f>> {
        loop {
            match *self.rest {
                [] if self.later.is_empty() => return Ok(None),
                [] => *self = Self::new(self.later),
                [b'%', ref after @ ..] => {
                    let Some((&letter, after)) = without_locale(after).split_first() else {
                        return Err(UnknownDirective(self.rest));
                    };
                    if let Some(piece) = plain(letter) {
                        self.rest = after;
                        return Ok(Some(piece));
                    } else if let Some(spelled_out) = shorthand(letter) {
                        *self = Self { rest: spelled_out, later: after };
                    } else {
                        let (piece, after) = modified(self.rest)?;
                        self.rest = after;
                        return Ok(Some(piece));
                    }
                }
                [byte, ref after @ ..] => {
                    self.rest = after;
                    return Ok(Some(Piece::Literal(byte)));
                }
            }
        }
    }
}

/// C's `%Ey`, `%Od` and the like ask for a locale's own forms, and English has none.
#[inline(always)]
fn without_locale(directive: &[u8]) -> &[u8] {
    match directive {
        [b'E', letter, ..] if b"cCxXyY".contains(letter) => &directive[1..],
        [b'O', letter, ..] if b"deHImMSuUVwWy".contains(letter) => &directive[1..],
        _ => directive,
    }
}

#[inline(always)]
fn plain(letter: u8) -> Option<Piece> {
    let number = |field| Piece::Number(field, Padding::Zeros);
    Some(match letter {
        b'Y' => number(Field::Year),
        b'C' => number(Field::Century),
        b'y' => number(Field::YearOfCentury),
        b'm' => number(Field::Month),
        b'b' | b'h' => Piece::ShortName(Field::Month, Case::Usual),
        b'B' => Piece::FullName(Field::Month, Case::Usual),
        b'd' => number(Field::Day),
        b'e' => Piece::Number(Field::Day, Padding::Spaces),
        b'j' => number(Field::DayOfYear),
        b'G' => number(Field::IsoYear),
        b'g' => number(Field::IsoYearOfCentury),
        b'V' => number(Field::IsoWeek),
        b'U' => number(Field::WeekFromSunday),
        b'W' => number(Field::WeekFromMonday),
        b'u' => number(Field::Weekday),
        b'w' => number(Field::WeekdayFromSunday),
        b'a' => Piece::ShortName(Field::Weekday, Case::Usual),
        b'A' => Piece::FullName(Field::Weekday, Case::Usual),
        b'H' => number(Field::Hour),
        b'k' => Piece::Number(Field::Hour, Padding::Spaces),
        b'I' => number(Field::HourOf12),
        b'l' => Piece::Number(Field::HourOf12, Padding::Spaces),
        b'p' => Piece::ShortName(Field::Meridiem, Case::Usual),
        b'P' => Piece::ShortName(Field::Meridiem, Case::Lower),
        b'M' => number(Field::Minute),
        b'S' => number(Field::Second),
        b'f' => Piece::Fraction(6),
        b'N' => Piece::Fraction(9),
        b's' => Piece::UnixTime,
        b'z' => Piece::Offset,
        b'Z' => Piece::Zone,
        b'n' => Piece::Literal(b'\n'),
        b't' => Piece::Literal(b'\t'),
        b'%' => Piece::Literal(b'%'),
        _ => return None,
    })
}

/// None of these holds another, so one `later` is enough.
#[inline(always)]
fn shorthand(letter: u8) -> Option<&'static [u8]> {
    Some(match letter {
        b'F' => b"%Y-%m-%d",
        b'D' | b'x' => b"%m/%d/%y",
        b'T' | b'X' => b"%H:%M:%S",
        b'R' => b"%H:%M",
        b'r' => b"%I:%M:%S %p",
        b'c' => b"%a %b %e %H:%M:%S %Y",
        _ => return None,
    })
}

/// A directive such as `%-d` at the start of a format, and what follows it.
fn modified(format: &[u8]) -> Result<(Piece, &[u8]), UnknownDirective<'_>> {
    let unknown = || {
        let last = format[1..].iter().position(|byte| !b"-_^:#+.0123456789".contains(byte));
        let start = last.map_or(format.len(), |last| last + 2);
        let inside = format[start..].iter().take_while(|byte| matches!(byte, 0x80..0xc0)).count();
        UnknownDirective(&format[..start + inside])
    };
    let [_, flag, letter, ref after @ ..] = *format else { return Err(unknown()) };
    let piece = match (flag, plain(letter).ok_or_else(unknown)?) {
        (b'-', Piece::Number(field, _)) => Piece::Number(field, Padding::None),
        (b'_', Piece::Number(field, _)) => Piece::Number(field, Padding::Spaces),
        (b'0', Piece::Number(field, _)) => Piece::Number(field, Padding::Zeros),
        (b'^', Piece::ShortName(field, Case::Usual)) => Piece::ShortName(field, Case::Upper),
        (b'^', Piece::FullName(field, _)) => Piece::FullName(field, Case::Upper),
        (b'1'..=b'9', Piece::Fraction(_)) => Piece::FixedFraction(flag - b'0'),
        (b':', Piece::Offset) => Piece::OffsetWithColon,
        _ => return Err(unknown()),
    };
    Ok((piece, after))
}

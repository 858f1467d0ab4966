//! Faults in lua-cjson's words, which name the token that was found.

use std::fmt;

use super::fault::{Cause, Expected, Fault};
use super::loose;
use super::options::{Grammar, Options};
use super::string::{self, STOPS};

pub struct CjsonReport<'t> {
    pub fault: Fault,
    pub text: &'t [u8],
    pub options: Options,
}

impl fmt::Display for CjsonReport<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Fault { at, cause, expected } = self.fault;
        let (found, at) = match cause {
            Cause::TooDeep(most) => {
                let (depth, at) = (u64::from(most) + 1, at + 1);
                return write!(
                    out,
                    "Found too many nested data structures ({depth}) at character {at}"
                );
            }
            Cause::OpenComment => ("unclosed multi-line comment", self.text.len()),
            Cause::CutString
            | Cause::ControlCharacter
            | Cause::BadEscape
            | Cause::BadUnicodeEscape
            | Cause::LoneSurrogate => self.rest_of_string(at).unwrap_or(("T_STRING", at)),
            _ if self.text.get(at) == Some(&b'"') => {
                self.rest_of_string(at + 1).unwrap_or(("T_STRING", at))
            }
            _ => (self.token(&self.text[at..]), at),
        };
        let expected = match expected {
            Expected::Value => "value",
            Expected::Key => "object key string",
            Expected::Colon => "colon",
            Expected::CommaOrBracket => "comma or array end",
            Expected::CommaOrBrace => "comma or object end",
            Expected::End | Expected::Space | Expected::LineEnd => "the end",
        };
        write!(out, "Expected {expected} but found {found} at character {}", at + 1)
    }
}

impl CjsonReport<'_> {
    /// What is wrong with a string from `at` on, and where.
    fn rest_of_string(&self, mut at: usize) -> Option<(&'static str, usize)> {
        loop {
            at += self.text[at..].iter().take_while(|&&byte| !STOPS.contains(byte)).count();
            let rest = &self.text[at..];
            match (string::special(rest, &self.options), rest) {
                (Ok(character), _) => at += character?.1,
                (_, [b'\\', b'u', ..]) => return Some(("invalid unicode escape code", at)),
                (_, [b'\\', ..]) => return Some(("invalid escape code", at)),
                _ => return Some(("unexpected end of string", at)),
            }
        }
    }

    fn token(&self, rest: &[u8]) -> &'static str {
        let grammar = self.options.grammar;
        let is_integer = |number: &[u8]| number.iter().all(|byte| b"+-0123456789".contains(byte));
        match rest {
            [] | [0, ..] => "T_END",
            [b'{', ..] => "T_OBJ_BEGIN",
            [b'}', ..] => "T_OBJ_END",
            [b'[', ..] => "T_ARR_BEGIN",
            [b']', ..] => "T_ARR_END",
            [b':', ..] => "T_COLON",
            [b',', ..] => "T_COMMA",
            _ if rest.starts_with(b"true") || rest.starts_with(b"false") => "T_BOOLEAN",
            _ if rest.starts_with(b"null") => "T_NULL",
            [first, ..] => match loose::read_as_cjson(rest, grammar) {
                Some((_, len)) if is_integer(&rest[..len]) => "T_INTEGER",
                Some(_) => "T_NUMBER",
                None if *first == b'-' || first.is_ascii_digit() => "invalid number",
                None if *first == b'+' && grammar != Grammar::Cjson => "invalid number",
                None => "invalid token",
            },
        }
    }
}

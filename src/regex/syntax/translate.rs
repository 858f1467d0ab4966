//! From the syntax tree to the form that the engines compile. `regex-syntax` can do this only with
//! its own Unicode tables.

use regex_syntax::ast::{
    self, AssertionKind, Ast, Flag, GroupKind, RepetitionKind, RepetitionRange,
};
use regex_syntax::hir::{self, Dot, Hir, Look};

use super::Text;
use super::class::Classes;
use crate::regex::{Options, Result};

#[derive(Clone, Copy)]
struct Flags {
    options: Options,
    swaps_greed: bool,
    /// `(?R)`: a line may also end in `\r\n` or `\r`.
    crlf: bool,
}

pub struct Translator<'t, 'b> {
    text: &'t Text,
    flags: Flags,
    pub classes: Classes<'t, 'b>,
}

impl<'t, 'b> Translator<'t, 'b> {
    pub fn new(text: &'t Text, options: Options, classes: Classes<'t, 'b>) -> Self {
        Self { text, flags: Flags { options, swaps_greed: false, crlf: false }, classes }
    }

    /// This recurses, so all that does not is kept out of its frame.
    pub fn translate(&mut self, ast: &Ast) -> Result<Hir> {
        match ast {
            Ast::Concat(concat) => self.each(&concat.asts).map(Hir::concat),
            Ast::Alternation(alternation) => self.each(&alternation.asts).map(Hir::alternation),
            Ast::Repetition(repeat) => self.repetition(repeat),
            Ast::Group(group) => self.group(group),
            _ => self.leaf(ast),
        }
    }

    fn each(&mut self, asts: &[Ast]) -> Result<Vec<Hir>> {
        let mut parts = Vec::with_capacity(asts.len());
        for ast in asts {
            parts.push(self.translate(ast)?);
        }
        Ok(parts)
    }

    fn repetition(&mut self, repeat: &ast::Repetition) -> Result<Hir> {
        let (min, max) = match repeat.op.kind {
            // The parser takes `a++` for a repeat of a repeat.
            RepetitionKind::OneOrMore if matches!(*repeat.ast, Ast::Repetition(_)) => {
                return Err(self
                    .text
                    .fault(&repeat.op.span, "possessive repeats are not supported"));
            }
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let (greedy, sub) = (repeat.greedy != self.flags.swaps_greed, self.translate(&repeat.ast)?);
        Ok(Hir::repetition(hir::Repetition { min, max, greedy, sub: Box::new(sub) }))
    }

    fn group(&mut self, group: &ast::Group) -> Result<Hir> {
        let outside = self.flags;
        if let GroupKind::NonCapturing(flags) = &group.kind {
            self.set(flags);
        }
        let sub = self.translate(&group.ast)?;
        self.flags = outside;
        Ok(match group.capture_index() {
            Some(index) => Hir::capture(hir::Capture { index, name: None, sub: Box::new(sub) }),
            None => sub,
        })
    }

    fn set(&mut self, changes: &ast::Flags) {
        let Flags { options, swaps_greed, crlf } = &mut self.flags;
        for (flag, value) in [
            (Flag::Unicode, &mut options.unicode),
            (Flag::CaseInsensitive, &mut options.ignore_case),
            (Flag::MultiLine, &mut options.multiline),
            (Flag::DotMatchesNewLine, &mut options.dot_all),
            (Flag::SwapGreed, swaps_greed),
            (Flag::CRLF, crlf),
        ] {
            *value = changes.flag_state(flag).unwrap_or(*value);
        }
    }

    #[inline(never)]
    fn leaf(&mut self, ast: &Ast) -> Result<Hir> {
        self.classes.options = self.flags.options;
        match ast {
            Ast::Flags(set) => self.set(&set.flags),
            Ast::Dot(_) => return Ok(Hir::dot(self.dot())),
            Ast::Assertion(assertion) => return Ok(Hir::look(self.look(&assertion.kind))),
            Ast::Literal(literal) => return self.classes.of_literal(literal),
            Ast::ClassPerl(class) => return self.classes.hir_of(|it| it.perl(class)),
            Ast::ClassUnicode(class) => return self.classes.hir_of(|it| it.property(class)),
            Ast::ClassBracketed(class) => return self.classes.hir_of(|it| it.bracketed(class)),
            _ => {}
        }
        Ok(Hir::empty())
    }

    fn dot(&self) -> Dot {
        match (self.flags.options.unicode, self.flags.options.dot_all, self.flags.crlf) {
            (true, true, _) => Dot::AnyChar,
            (true, false, true) => Dot::AnyCharExceptCRLF,
            (true, false, false) => Dot::AnyCharExceptLF,
            (false, true, _) => Dot::AnyByte,
            (false, false, true) => Dot::AnyByteExceptCRLF,
            (false, false, false) => Dot::AnyByteExceptLF,
        }
    }

    fn look(&self, kind: &AssertionKind) -> Look {
        use AssertionKind::*;
        let Flags { options, crlf, .. } = self.flags;
        let line = |either, only_lf| if crlf { either } else { only_lf };
        let word = |unicode, ascii| if options.unicode { unicode } else { ascii };
        match kind {
            StartLine if options.multiline => line(Look::StartCRLF, Look::StartLF),
            EndLine if options.multiline => line(Look::EndCRLF, Look::EndLF),
            StartLine | StartText => Look::Start,
            EndLine | EndText => Look::End,
            WordBoundary => word(Look::WordUnicode, Look::WordAscii),
            NotWordBoundary => word(Look::WordUnicodeNegate, Look::WordAsciiNegate),
            WordBoundaryStart | WordBoundaryStartAngle => {
                word(Look::WordStartUnicode, Look::WordStartAscii)
            }
            WordBoundaryEnd | WordBoundaryEndAngle => {
                word(Look::WordEndUnicode, Look::WordEndAscii)
            }
            WordBoundaryStartHalf => word(Look::WordStartHalfUnicode, Look::WordStartHalfAscii),
            WordBoundaryEndHalf => word(Look::WordEndHalfUnicode, Look::WordEndHalfAscii),
        }
    }
}

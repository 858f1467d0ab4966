//! From the bytes of a regex to its meaning.

mod class;
mod translate;

use std::convert::Infallible;
use std::fmt::Write;

use class::Classes;
use regex_syntax::ast::{self, Ast, Flag, GroupKind};
use regex_syntax::hir::Hir;
use translate::Translator;

use super::measure::{self, MAX_DEPTH, MAX_SOURCE, Measure};
use super::{Budget, Fault, Options, Result, Shape, fault};

/// The most that each byte of the text takes, in both trees.
const TREE_BYTES: usize = 1024;
const STEPS_PER_BYTE: usize = 3;

pub struct Parsed {
    pub hir: Hir,
    pub measure: Measure,
    pub shape: Shape,
    pub names: Vec<u8>,
    /// By the option, or by a `(?u)` anywhere.
    pub is_unicode: bool,
}

pub fn parse(source: &[u8], options: Options, budget: &mut Budget) -> Result<Parsed> {
    if source.len() > MAX_SOURCE {
        return Err(Fault::whole(measure::TOO_LONG));
    }
    let text_steps = STEPS_PER_BYTE * source.len();
    budget.charge(text_steps)?;
    let tree_bytes = (16 << 10) + TREE_BYTES * source.len();
    budget.reserve(tree_bytes)?;
    let Tree { text, ast, survey } = Tree::read(source, options)?;
    budget.need_stack(survey.deepest)?;

    let classes = Classes { text: &text, budget, other_bytes: tree_bytes, options, ranges: 0 };
    let mut translator = Translator::new(&text, options, classes);
    let (hir, ranges) = (translator.translate(&ast)?, translator.classes.ranges);
    let measure = Measure::checked(&hir, survey.groups)?;
    budget.charge(measure.size)?;
    let Survey { groups, names, is_unicode, .. } = survey;
    let names = if names.len() > groups { names } else { Vec::new() };
    let steps = text_steps + ranges + measure.size;
    let shape = Shape { groups, names_len: names.len(), members: 0, steps };
    Ok(Parsed { hir, measure, shape, names, is_unicode })
}

/// What the parser reads, which must be UTF-8.
pub struct Text {
    text: String,
    /// Where a byte was written as an escape: the offset after it here, and in the source.
    shifts: Vec<(usize, usize)>,
}

impl Text {
    /// Writes each byte over 127 as `\xNN`, so that it stands for itself alone.
    fn by_byte(source: &[u8]) -> Self {
        let (mut text, mut shifts) = (String::with_capacity(source.len()), Vec::new());
        let mut is_escaped = false;
        for (at, &byte) in source.iter().enumerate() {
            if byte.is_ascii() {
                text.push(byte.into());
            } else {
                let _ = write!(text, "{}x{byte:02X}", if is_escaped { "" } else { "\\" });
                shifts.push((text.len(), at + 1));
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
        Self { text, shifts }
    }

    fn by_character(source: &[u8]) -> Result<Self> {
        match str::from_utf8(source) {
            Ok(text) => Ok(Self { text: text.into(), shifts: Vec::new() }),
            Err(error) => Err(Fault::at(error.valid_up_to(), "invalid UTF-8 in a Unicode regex")),
        }
    }

    fn fault(&self, span: &ast::Span, cause: &'static str) -> Fault {
        let offset = span.start.offset;
        let (here, there) = *self.shifts.iter().rfind(|it| it.0 <= offset).unwrap_or(&(0, 0));
        Fault::at(there + offset - here, cause)
    }
}

struct Tree {
    text: Text,
    ast: Ast,
    survey: Survey,
}

impl Tree {
    /// Only a parse shows whether there is a `(?u)`, and so how to read bytes over 127.
    fn read(source: &[u8], options: Options) -> Result<Self> {
        let by_character = || Self::new(Text::by_character(source)?, options);
        if options.unicode || source.is_ascii() {
            return by_character();
        }
        let fault = match by_character() {
            Ok(tree) if tree.survey.is_unicode => return Ok(tree),
            other => other.err(),
        };
        let tree = Self::new(Text::by_byte(source), options)?;
        fault.filter(|_| tree.survey.is_unicode).map_or(Ok(tree), Err)
    }

    fn new(text: Text, options: Options) -> Result<Self> {
        let ast = ast::parse::ParserBuilder::new()
            .nest_limit(MAX_DEPTH)
            .ignore_whitespace(options.extended)
            .build()
            .parse(&text.text)
            .map_err(|error| text.fault(error.span(), fault::syntax_cause(&error, &text.text)))?;
        let Ok(survey) =
            ast::visit(&ast, Survey { is_unicode: options.unicode, ..Survey::default() });
        Ok(Self { text, ast, survey })
    }
}

#[derive(Default)]
struct Survey {
    is_unicode: bool,
    /// `(x){0}` has no meaning left, but its group keeps its number.
    groups: usize,
    names: Vec<u8>,
    depth: usize,
    deepest: usize,
}

type Visited = std::result::Result<(), Infallible>;

impl Survey {
    fn descend(&mut self) -> Visited {
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        Ok(())
    }

    fn ascend(&mut self) -> Visited {
        self.depth -= 1;
        Ok(())
    }
}

impl ast::Visitor for Survey {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> std::result::Result<Self, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Visited {
        let (flags, name) = match ast {
            Ast::Flags(set) => (Some(&set.flags), None),
            Ast::Group(group) => match &group.kind {
                GroupKind::NonCapturing(flags) => (Some(flags), None),
                GroupKind::CaptureIndex(_) => (None, Some("")),
                GroupKind::CaptureName { name, .. } => (None, Some(name.name.as_str())),
            },
            _ => (None, None),
        };
        self.is_unicode |= flags.is_some_and(|it| it.flag_state(Flag::Unicode) == Some(true));
        if let Some(name) = name {
            self.groups += 1;
            self.names.extend(name.bytes().chain([b',']));
        }
        self.descend()
    }

    fn visit_post(&mut self, _: &Ast) -> Visited {
        self.ascend()
    }

    fn visit_class_set_item_pre(&mut self, _: &ast::ClassSetItem) -> Visited {
        self.descend()
    }

    fn visit_class_set_item_post(&mut self, _: &ast::ClassSetItem) -> Visited {
        self.ascend()
    }

    fn visit_class_set_binary_op_pre(&mut self, _: &ast::ClassSetBinaryOp) -> Visited {
        self.descend()
    }

    fn visit_class_set_binary_op_post(&mut self, _: &ast::ClassSetBinaryOp) -> Visited {
        self.ascend()
    }
}

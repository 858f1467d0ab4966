//! Why compiling stops.

use std::fmt;

use super::Syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub enum Fault {
    Refused(Refusal),
    WorkLimit,
    /// The C stack is too small for so deep a regex.
    Stack,
    /// One part of the workspace needs at least so many bytes.
    Full(Part, usize),
}

/// Of the compiler's workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub enum Part {
    Nodes,
    Pending,
    Text,
    Names,
    Sets,
    Classes,
    Ranges,
    Ops,
    Landmarks,
    LandmarkText,
    Words,
    WordText,
    Tallies,
    Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    cause: &'static str,
    /// From 1, as is the index in a set. Either is 0 if there is none.
    position: u32,
    member: u32,
    syntax: Syntax,
}

impl Fault {
    #[cold]
    pub(super) fn at(offset: usize, cause: &'static str) -> Self {
        Self::Refused(Refusal {
            cause,
            position: offset as u32 + 1,
            member: 0,
            syntax: Syntax::Regex,
        })
    }

    /// For what has no one place, such as a size.
    #[cold]
    pub(super) fn whole(cause: &'static str) -> Self {
        Self::Refused(Refusal { cause, position: 0, member: 0, syntax: Syntax::Regex })
    }

    pub(super) fn in_member(self, index: usize) -> Self {
        match self {
            Self::Refused(refusal) => {
                Self::Refused(Refusal { member: index as u32 + 1, ..refusal })
            }
            other => other,
        }
    }

    pub(super) fn in_syntax(self, syntax: Syntax) -> Self {
        match self {
            Self::Refused(refusal) => Self::Refused(Refusal { syntax, ..refusal }),
            other => other,
        }
    }
}

impl Refusal {
    /// For a set whose members are not the items of the user's array.
    pub fn without_index(self) -> Self {
        Self { member: 0, ..self }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self.syntax {
            Syntax::Regex => "bad regex",
            Syntax::Glob => "bad glob",
            Syntax::Segments => "bad ignore rules",
        })?;
        for (what, number) in [("index", self.member), ("position", self.position)] {
            if number > 0 {
                write!(out, " at {what} {number}")?;
            }
        }
        write!(out, ": {}", self.cause)
    }
}

//! Text to a tape of values, from which each table can be made in its final size.
//!
//! A `Cursor` knows the grammar. The `Parser` drives one to lay a whole value on the tape, and the
//! `Walker` drives one to follow paths and to check what lies beside them.

mod blank;
mod cjson;
mod cursor;
mod fault;
mod find;
mod loose;
mod number;
mod options;
mod parser;
mod pick;
mod string;
mod tape;
mod walker;

pub(super) use blank::{comment_len, is_space};
pub use cjson::CjsonReport;
pub use cursor::{Cursor, Stop};
pub use fault::{Cause, Expected, Fault, Place, Report};
pub use find::Finder;
pub use options::{BigIntegers, Grammar, Options};
pub use parser::Parser;
pub use pick::Reader;
pub(super) use string::valid_end;
pub use tape::{NODE, Token, Tokens};
pub(super) use walker::{Event, Offsets, Position, Walker};

//! Text to a tape of values, from which each table can be made in its final size.

mod batch;
mod blank;
mod cjson;
mod fault;
mod follow;
mod loose;
mod number;
mod options;
mod parser;
mod stream;
mod string;
mod tape;

pub use batch::{Batch, Halt};
pub use cjson::CjsonReport;
pub use fault::{Cause, Expected, Fault, Place, Report};
pub use options::{BigIntegers, Grammar, Options};
pub use parser::{Parser, Stop};
pub use stream::Stream;
pub use tape::{Token, Tokens};

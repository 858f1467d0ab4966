//! Reading and writing dates and times.

mod calendar;
mod directives;
mod fault;
mod field;
mod instant;
mod reading;
mod scanner;
mod standard;
mod strftime;
mod strptime;

pub use calendar::{DAY, YEARS};
pub use directives::{Pieces, UnknownDirective};
pub use instant::Instant;
pub use reading::Parsed;
pub use standard::{parse_http, parse_standard};
pub use strftime::{HTTP_FORMAT, LocalTime, ROOM};
pub use strptime::parse_by_format;

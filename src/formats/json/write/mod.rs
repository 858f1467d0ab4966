//! Single values as text, and what cannot be written.

mod number;
mod quote;
mod refusal;
mod short;
mod style;

pub use number::{NUMBER_ROOM, write_integer, write_number};
pub use quote::{MARGIN, Progress, Quoter};
pub use refusal::{CjsonReport, Refusal, Report};
pub use short::{SHORT_ROOM, quoted_ascii, write_short};
pub use style::{Cjson, Escape, Layout, NotFinite, Style};

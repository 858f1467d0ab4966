//! Single values as text, and what cannot be written.

mod number;
mod quote;
mod refusal;
mod style;

pub use number::{NUMBER_ROOM, write_float, write_integer};
pub use quote::{MARGIN, Quoter, SHORT_ROOM, Start, start_string, write_short};
pub use refusal::{CjsonRefusal, Refusal, write_step};
pub use style::{Cjson, Escape, Layout, NotFinite, Style};

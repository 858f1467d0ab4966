//! URLs by RFC 3986: percent-encoding, queries, and the parts of a whole URL.

pub mod brackets;
mod check;
mod normalize;
mod parts;
mod path;
mod percent;
mod query;
mod resolve;

pub use parts::{BadUrl, Url, port_number, write_lower_host};
pub use percent::{Escapes, FORM, PLAIN, decode, decoded_room};
pub use query::{BadQuery, Names, Part, next_pair};

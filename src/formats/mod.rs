//! Formats of data, as bytes in and bytes out.

pub mod base64;
pub mod charset;
pub mod csv;
pub mod glob;
pub mod html;
pub mod json;
pub mod literal;
pub mod pack;
pub mod path;
pub mod serial;
pub mod shell;
pub mod timestamp;
pub mod url;

//! Part of the build script: lays out ICU4X's data as the tables that `utf8::tables` includes.
//!
//! ICU4X itself is not linked. It uses Rust's heap, and would take several look-ups for our one.

mod files;
#[path = "../layout.rs"]
mod layout;
mod line_breaks;
mod mappings;
pub mod properties;

pub fn generate() {
    properties::write_all();
    mappings::write_all();
    line_breaks::write_all();
}

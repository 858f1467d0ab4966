//! What the reader has to work out where no option tells it. A guess that is not clearly right
//! becomes a message that names the option.

mod fit;
pub mod header;
pub mod quotes;
pub mod sample;
pub mod separator;
pub mod wide;

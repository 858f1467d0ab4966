//! Messages that are too long for an [`Error`], or that come back after `nil`.

use std::fmt::{Display, Write};

use super::{Stack, shield};
use crate::error::{Error, Result};
use crate::formats::path::Path;
use crate::kernel::Room;

const LONGEST: usize = Path::LONGEST + 256;

impl Stack<'_> {
    /// Pushes the two results that bad data gets: `nil` and a message.
    #[cold]
    #[inline(never)]
    pub fn push_failure(&mut self, message: impl Display + Sync) -> Result<usize> {
        let mut room = Room::<LONGEST>::new();
        let mut text = room.sink();
        shield(|| write!(text, "{message}"))?.map_err(|_| Error::Internal("long message"))?;
        self.push_nil();
        self.push_string(text.written());
        Ok(2)
    }

    /// Pushes a message, and gives the error that raises it.
    pub fn error(&mut self, message: impl Display + Sync) -> Error {
        self.push_failure(message).err().unwrap_or(Error::Pushed)
    }
}

//! Building a text whose length is only known once it has been written.

use crate::error::Result;
use crate::host::Builder;
use crate::utf8::Output;

/// Appends a text of about `likely_len` bytes. The algorithm runs a second time if it is much
/// longer.
#[inline]
pub fn rewrite(
    out: &mut Builder,
    likely_len: usize,
    mut algorithm: impl FnMut(&mut Output) + Send,
) -> Result<()> {
    let mut room = Some(likely_len);
    while let Some(len) = room {
        room = out.write_at_will(len, |sink| Output::fill(sink, &mut algorithm))?;
    }
    Ok(())
}

//! A string between quotes, for `quote` and for `%q`.

use crate::error::Result;
use crate::formats::literal::{self, Escapes};
use crate::host::Builder;
use crate::kernel::Sink;
use crate::kernel::rewrite::{Pause, ROOM, Rewrite};
use crate::text;

#[inline]
pub fn write_quoted(text: &[u8], escapes: Escapes, out: &mut Builder) -> Result<()> {
    if text.len() <= literal::SHORT {
        return out.write(4 * literal::SHORT + 10, |out| literal::write_short(text, escapes, out));
    }
    let mut rewrite = Rewrite::from(0);
    out.expect(out.bytes().len() + text::likely_len(text));
    out.extend(b"\"")?;
    let mut resume = |out: &mut Sink| literal::write_escaped(&mut rewrite, text, escapes, out);
    while out.write_at_will(ROOM, &mut resume)? != Pause::Finished {}
    out.extend(b"\"")
}

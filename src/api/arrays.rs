//! Reading an array of which no item may be left out.

use crate::error::{Error, Result};
use crate::host::{Kind, Table, Walk};

/// The number of keys of the first argument, which must all be indexes. `#` may stop at a hole, but
/// a loop up to this count finds it.
pub fn count_items(walk: &mut Walk, array: Table) -> Result<usize> {
    let mut count = 0;
    walk.pairs(array, |_, key, _| {
        count += 1;
        match key.kind() {
            Kind::Number if key.whole_number() >= Some(1) => Ok(()),
            _ => Err(Error::argument(1, "array has a key that is not an index")),
        }
    })?;
    Ok(count)
}

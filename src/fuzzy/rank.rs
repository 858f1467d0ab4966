//! Putting the items that matched in order.

use std::cmp::Reverse;

use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Hit {
    pub score: i64,
    pub len: usize,
    pub index: usize,
}

/// The best `limit` of a list of hits, in order.
pub fn best(hits: &mut [u8], limit: usize) -> &[Hit] {
    let rank = |hit: &Hit| (Reverse(hit.score), hit.len, hit.index);
    let mut hits: &mut [Hit] = bytemuck::cast_slice_mut(hits);
    if limit < hits.len() {
        hits = hits.select_nth_unstable_by_key(limit, rank).0;
    }
    hits.sort_unstable_by_key(rank);
    hits
}

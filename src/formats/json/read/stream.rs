//! What `records` knows between its steps. It is plain data.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::fault::{Fault, Place};
use super::follow::Follower;
use super::options::Options;
use crate::formats::charset::{Ending, Transcoder};

/// An unfinished value is parsed again each time it has grown so many times, to find its faults.
const GROWTH: u64 = 4;
/// A longer record that passes its limit is refused unread, which saves joining its chunks.
const WORTH_JOINING: u64 = 1 << 20;

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Stream {
    /// Where the present text starts in the source, and how much of it has been read.
    pub origin: Place,
    pub(super) offset: u64,
    pub(super) max_record: u64,
    /// The length of the unfinished value, now and when it was last parsed.
    unfinished: u64,
    parsed: u64,
    follower: Follower,
    pub options: Options,
    pub source: Transcoder,
    /// The unfinished value may have ended, as far as the follower can tell.
    has_ended: bool,
    padding: u8,
}

impl Stream {
    pub const DEFAULT_MAX_RECORD: usize = 64 << 20;

    pub fn new(options: Options, max_record: usize) -> Self {
        Self {
            origin: Place::default(),
            offset: 0,
            max_record: max_record as u64,
            unfinished: 0,
            parsed: 0,
            follower: Follower::default(),
            options,
            source: options.transcoder(),
            has_ended: false,
            padding: 0,
        }
    }

    /// Notes more text, and tells whether it is time to read.
    pub fn arrive(&mut self, piece: &[u8]) -> Result<bool, Fault> {
        self.unfinished += piece.len() as u64;
        let is_too_long = self.unfinished > self.max_record;
        if self.parsed == 0 || self.has_ended || self.follower.finds_end(piece) {
            Ok(true)
        } else if is_too_long && self.max_record > WORTH_JOINING {
            Err(Fault::long_record(0))
        } else {
            let has_grown = self.unfinished >= GROWTH * self.parsed;
            Ok(is_too_long || has_grown || self.source.ending != Ending::More)
        }
    }

    /// Drops the text that has been read. The next text starts with what this returns.
    pub fn drop_read<'t>(&mut self, text: &'t [u8]) -> &'t [u8] {
        let (read, unread) = text.split_at(self.offset as usize);
        (self.origin, self.offset) = (self.origin.after(read), 0);
        (self.unfinished, self.parsed) = (unread.len() as u64, unread.len() as u64);
        self.follower = Follower::default();
        self.has_ended = self.follower.finds_end(unread);
        unread
    }
}

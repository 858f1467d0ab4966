//! What `records` knows between its steps. It is plain data.

use bytemuck::{CheckedBitPattern, NoUninit};

use super::follow::Follower;
use super::shorten::shortened;
use crate::formats::charset::{Ending, Transcoder};
use crate::formats::json::DEFAULT_MAX_DEPTH;
use crate::formats::json::read::{Fault, Options, Place, Position, Report};

/// An unfinished value is parsed again each time it has grown so many times, to find its faults.
const GROWTH: u64 = 4;
/// A longer record that passes its limit is refused unread, which saves joining its chunks.
const WORTH_JOINING: u64 = 1 << 20;

#[derive(Clone, Copy, CheckedBitPattern, NoUninit)]
#[repr(C)]
pub struct Stream {
    /// Where the present text starts in the source, and how much of it has been read.
    origin: Place,
    pub(super) offset: u64,
    /// Where the text's first token really starts, as it may have been shortened.
    first_token: Place,
    pub(super) max_record: u64,
    /// The length of the unfinished value, now and when it was last parsed.
    unfinished: u64,
    parsed: u64,
    follower: Follower,
    /// Of the walk along the path `at`.
    pub(super) position: Position,
    /// See `Paths::longest_key_text`.
    pub longest_key_text: u64,
    /// Only counted by `Lines`.
    pub(super) lines_read: u64,
    pub options: Options,
    pub source: Transcoder,
    /// The unfinished value may have ended, as far as the follower can tell.
    has_ended: bool,
    /// What is at the offset is no part of a record.
    pub(super) is_passing: bool,
    /// Each value has a line of its own.
    pub is_by_line: bool,
    /// The rest of this line is to be dropped.
    pub(super) is_in_long_line: bool,
    padding: [u8; 2],
}

impl Stream {
    pub const DEFAULT_MAX_RECORD: usize = 64 << 20;

    pub fn new(options: Options, max_record: usize, is_by_line: bool) -> Self {
        let checks_each_line = is_by_line && !options.replaces_invalid;
        Self {
            origin: Place::default(),
            offset: 0,
            first_token: Place::default(),
            max_record: max_record as u64,
            unfinished: 0,
            parsed: 0,
            follower: Follower::default(),
            position: Position::START,
            longest_key_text: 0,
            lines_read: 0,
            options,
            source: if checks_each_line { Transcoder::BYTES } else { options.transcoder() },
            has_ended: false,
            is_passing: false,
            is_by_line,
            is_in_long_line: false,
            padding: [0; 2],
        }
    }

    /// The most bytes in what is at the offset.
    pub(super) fn limit(&self) -> u64 {
        if self.is_passing { u64::MAX } else { self.max_record }
    }

    /// Notes more text, and tells how many more bytes to bring before it is time to read.
    pub fn arrive(&mut self, piece: &[u8]) -> Result<usize, Fault> {
        self.unfinished += piece.len() as u64;
        // Each step copies a byte for each open level, so a very deep walk waits for as much text.
        let levels = u64::from(self.position.passing);
        let is_deep = levels > DEFAULT_MAX_DEPTH.into() && self.source.ending == Ending::More;
        if is_deep && self.unfinished < levels {
            return Ok((levels - self.unfinished) as usize);
        }
        self.is_due(piece).map(|is_due| usize::from(!is_due))
    }

    fn is_due(&mut self, piece: &[u8]) -> Result<bool, Fault> {
        let is_too_long = self.unfinished > self.max_record;
        let is_last = self.source.ending != Ending::More;
        if self.is_by_line {
            let has_line_end = memchr::memchr(b'\n', piece).is_some();
            Ok(has_line_end || is_too_long || is_last || self.is_in_long_line)
        } else if self.parsed == 0
            || self.is_passing
            || self.has_ended
            || self.follower.finds_end(piece)
        {
            Ok(true)
        } else if is_too_long && self.max_record > WORTH_JOINING {
            Err(Fault::long_record(0))
        } else {
            Ok(is_too_long || is_last || self.unfinished >= GROWTH * self.parsed)
        }
    }

    /// Drops the text that has been read. The next text starts with the two parts that this
    /// returns.
    pub fn drop_read<'t>(&mut self, text: &'t [u8]) -> (&'t [u8], &'t [u8]) {
        let (read, unread) = text.split_at(self.offset as usize);
        (self.origin, self.offset) = (self.origin.after(read), 0);
        if !read.is_empty() {
            self.first_token = self.origin;
        }
        (self.unfinished, self.parsed) = (unread.len() as u64, unread.len() as u64);
        if self.is_by_line {
            return (b"", unread);
        } else if !self.is_passing {
            self.follower = Follower::default();
            self.has_ended = self.follower.finds_end(unread);
        } else if let Some((start, end)) =
            shortened(unread, self.longest_key_text as usize, self.options)
        {
            self.origin = self.origin.after(&unread[..unread.len() - end.len()]).before(start);
            return (start, end);
        }
        (b"", unread)
    }

    /// The message for a fault in the present text.
    pub fn report<'t>(&self, fault: Fault, text: &'t [u8]) -> Report<'t> {
        Report { fault, text, origin: if fault.at == 0 { self.first_token } else { self.origin } }
    }
}

//! From a charset to UTF-8.

use encoding_rs::DecoderResult;

use super::code_page::CodePage;
use super::{Charset, PIECE, Progress};
use crate::kernel::Sink;

const REPLACEMENT_CHARACTER: &[u8] = "\u{fffd}".as_bytes();
/// Fewer bytes than this may be the start of a character.
const LONGEST_CHARACTER: usize = 4;

pub struct Decoder<'b> {
    /// `None` for a code page.
    engine: Option<encoding_rs::Decoder>,
    page: Option<CodePage>,
    bytes: &'b [u8],
    at: usize,
    replaces: bool,
    is_last: bool,
}

impl<'b> Decoder<'b> {
    /// The bytes have no mark. Unless they are the last, a character may be cut short at their end.
    pub(super) fn new(charset: Charset, bytes: &'b [u8], replaces: bool, is_last: bool) -> Self {
        let engine = charset.standard().map(|encoding| encoding.new_decoder_without_bom_handling());
        Self { engine, page: charset.code_page(), bytes, at: 0, replaces, is_last }
    }

    /// Goes on from the state in which these few bytes of ISO-2022-JP would leave it.
    pub(super) fn follow(&mut self, earlier: &[u8]) {
        if let Some(engine) = &mut self.engine {
            let _ = engine.decode_to_utf8_without_replacement(earlier, &mut [0; 16], false);
        }
    }

    /// The bytes that are converted, and the others.
    pub(super) fn parts(&self) -> (&'b [u8], &'b [u8]) {
        self.bytes.split_at(self.at)
    }

    /// Whether what is left from this offset on is too little to judge.
    pub(super) fn may_be_cut(&self, at: usize) -> bool {
        !self.is_last && self.bytes.len() - at < LONGEST_CHARACTER
    }

    /// The room that the next step needs.
    pub fn room(&self) -> usize {
        let left = self.bytes.len().saturating_sub(self.at);
        PIECE.min(left.saturating_mul(3).saturating_add(16))
    }

    /// Fails before a character that is invalid or cut short.
    pub fn step(&mut self, out: &mut Sink) -> Progress<()> {
        let (mut piece, mut len, room) = ([0; PIECE], 0, self.room());
        let progress = loop {
            let (result, read, written) =
                self.convert(&mut piece[len..room - REPLACEMENT_CHARACTER.len()]);
            (self.at, len) = (self.at + read, len + written);
            let fault = match result {
                DecoderResult::InputEmpty => break Progress::Done,
                DecoderResult::OutputFull => break Progress::More,
                DecoderResult::Malformed(bad, after) => {
                    self.at.saturating_sub((bad + after).into())
                }
            };
            if !self.replaces || self.may_be_cut(fault) {
                self.at = fault;
                break Progress::Failed(());
            }
            piece[len..][..3].copy_from_slice(REPLACEMENT_CHARACTER);
            len += 3;
            // The engine needs room for a whole character.
            if len + 8 > room {
                break Progress::More;
            }
        };
        out.extend(&piece[..len]);
        progress
    }

    /// Converts as much as fits. Gives why it stopped, and how much it read and wrote.
    fn convert(&mut self, out: &mut [u8]) -> (DecoderResult, usize, usize) {
        let (rest, mut written) = (&self.bytes[self.at..], 0);
        if let Some(engine) = &mut self.engine {
            return engine.decode_to_utf8_without_replacement(rest, out, true);
        }
        for (read, &byte) in rest.iter().enumerate() {
            match self.page.and_then(|page| page.decode(byte)) {
                _ if written + 3 > out.len() => return (DecoderResult::OutputFull, read, written),
                Some(character) => written += character.encode_utf8(&mut out[written..]).len(),
                None => return (DecoderResult::Malformed(1, 0), read + 1, written),
            }
        }
        (DecoderResult::InputEmpty, rest.len(), written)
    }
}

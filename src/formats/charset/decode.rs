//! From a charset to UTF-8.

use encoding_rs::DecoderResult;

use super::{Charset, PIECE, Progress, cp437};
use crate::kernel::Sink;

const REPLACEMENT_CHARACTER: &[u8] = "\u{fffd}".as_bytes();

pub struct Decoder<'b> {
    /// `None` for code page 437.
    engine: Option<encoding_rs::Decoder>,
    bytes: &'b [u8],
    at: usize,
    replaces: bool,
}

impl<'b> Decoder<'b> {
    /// The bytes have no mark.
    pub fn new(charset: Charset, bytes: &'b [u8], replaces: bool) -> Self {
        let engine = charset.standard().map(|encoding| encoding.new_decoder_without_bom_handling());
        Self { engine, bytes, at: 0, replaces }
    }

    /// Starts in the state that an escape sequence of ISO-2022-JP selects.
    pub fn shift(&mut self, escape: &[u8]) {
        if let Some(engine) = &mut self.engine {
            let _ = engine.decode_to_utf8_without_replacement(escape, &mut [0; 16], false);
        }
    }

    /// The bytes that are not converted. After a failure, they start with a character that is
    /// invalid or cut short.
    pub fn rest(&self) -> &'b [u8] {
        &self.bytes[self.at..]
    }

    /// The room that the next step needs.
    pub fn room(&self) -> usize {
        let left = self.bytes.len().saturating_sub(self.at);
        PIECE.min(left.saturating_mul(3).saturating_add(16))
    }

    pub fn step(&mut self, out: &mut Sink) -> Progress<()> {
        let (rest, room) = (self.rest(), self.room());
        let Some(engine) = &mut self.engine else {
            let piece = &rest[..rest.len().min(room / 3)];
            for &byte in piece {
                out.extend(cp437::decode(byte).encode_utf8(&mut [0; 4]).as_bytes());
            }
            self.at += piece.len();
            return if piece.len() < rest.len() { Progress::More } else { Progress::Done };
        };
        let (mut piece, mut len) = ([0; PIECE], 0);
        let progress = loop {
            let free = &mut piece[len..room - REPLACEMENT_CHARACTER.len()];
            let (result, read, written) =
                engine.decode_to_utf8_without_replacement(&self.bytes[self.at..], free, true);
            (self.at, len) = (self.at + read, len + written);
            match result {
                DecoderResult::InputEmpty => break Progress::Done,
                DecoderResult::OutputFull => break Progress::More,
                DecoderResult::Malformed(bad, after) if !self.replaces => {
                    self.at = self.at.saturating_sub(usize::from(bad + after));
                    break Progress::Failed(());
                }
                DecoderResult::Malformed(..) => {
                    piece[len..][..3].copy_from_slice(REPLACEMENT_CHARACTER);
                    len += 3;
                    // The engine needs room for a whole character.
                    if len + 8 > room {
                        break Progress::More;
                    }
                }
            }
        };
        out.extend(&piece[..len]);
        progress
    }
}

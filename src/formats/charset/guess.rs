//! Guessing the charset of a text with no mark.
//!
//! `chardetng` scores every byte, and was made for prose. A table may hold one `£` or one name 200
//! times, and nothing else. So it is shown only the words that are evidence, and a text whose every
//! word could be Western is taken to be so.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::WINDOWS_1252;

use super::Charset;
use super::spelling::Kind;

/// With a top-level domain such as this one, the detector favours Windows-1252.
const WESTERN_DOMAIN: &[u8] = b"fr";

/// The sample starts at the first byte above 127, which the bytes `before` lead up to.
pub fn guess(before: [u8; 3], sample: &[u8], is_whole: bool) -> Charset {
    if is_mostly_utf8(sample) {
        return Charset::UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut lead = before.rsplit(|&byte| !is_in_word(byte)).next().unwrap_or_default();
    let mut verdict = Kind::Neutral;
    // The byte after a word goes with it, as it may end a character of Chinese or Japanese.
    for word in sample.split_inclusive(|&byte| !is_in_word(byte)) {
        let lead = std::mem::take(&mut lead);
        let kind = Kind::of(lead, word);
        if kind != Kind::Neutral {
            detector.feed(lead, false);
            detector.feed(word, false);
        }
        verdict = verdict.max(kind);
    }
    if verdict < Kind::Western {
        return Charset::of(WINDOWS_1252);
    }
    detector.feed(b"", is_whole);
    let domain = (verdict == Kind::Western).then_some(WESTERN_DOMAIN);
    Charset::of(detector.guess(domain, Utf8Detection::Deny))
}

/// Other charsets make a valid character by chance, but seldom most of them.
fn is_mostly_utf8(sample: &[u8]) -> bool {
    const VALID_FOR_EACH_FAULT: usize = 4;
    match simdutf8::compat::from_utf8(sample) {
        Ok(_) => return true,
        // Its last character is cut short.
        Err(error) if error.error_len().is_none() && error.valid_up_to() > 0 => return true,
        Err(_) => {}
    }
    let (mut characters, mut faults, mut good_runs, mut bad_runs) = (0, 0, 0, 0);
    for run in sample.split(u8::is_ascii).filter(|run| !run.is_empty()) {
        let faults_before = faults;
        for chunk in run.utf8_chunks() {
            characters += chunk.valid().chars().count();
            faults += usize::from(!chunk.invalid().is_empty());
        }
        // A long run of another charset outweighs a short one that is valid by chance.
        bad_runs += (faults - faults_before).div_ceil(2);
        good_runs += usize::from(faults == faults_before);
    }
    good_runs >= bad_runs || characters >= VALID_FOR_EACH_FAULT * faults
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

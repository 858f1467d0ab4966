//! Guessing the charset of a text with no mark.
//!
//! `chardetng` scores every byte, and was made for prose. A table may hold one `£` or one name 200
//! times, and nothing else. So it is shown only the words that are evidence, and a text whose every
//! word could be Western is taken to be so.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::WINDOWS_1252;

use super::Charset;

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
        *if faults == faults_before { &mut good_runs } else { &mut bad_runs } += 1;
    }
    good_runs >= bad_runs || characters >= VALID_FOR_EACH_FAULT * faults
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

/// What a word shows, if it is read as Windows-1252.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// ASCII, or symbols as in `£5`, `20°C` and `µmol`.
    Neutral,
    /// Quotes and dashes. They tell Windows from ISO, but nothing of the language.
    Punctuated,
    /// Such as `Müller`.
    Western,
    Other,
}

impl Kind {
    /// The `lead` is ASCII that came before the sample.
    fn of(lead: &[u8], word: &[u8]) -> Self {
        /// A unit such as `cm³` has no more letters. In `Micha³` the symbol is a Polish letter.
        const UNIT_LETTERS: usize = 2;
        if word.is_ascii() {
            return Self::Neutral;
        }
        let has = |test: fn(u8) -> bool| word.iter().copied().any(test);
        let letters = lead.iter().chain(word).filter(|byte| byte.is_ascii_alphabetic()).count();
        let high = word.iter().filter(|byte| !byte.is_ascii()).count();
        let next = |at: usize| word.get(at + 1).copied().unwrap_or(b' ');
        if (0..word.len()).any(|at| is_foreign(word[at], next(at)))
            || word.windows(2).any(|pair| pair[0].is_ascii_alphabetic() && pair[1] == b'\xbf')
            || letters > UNIT_LETTERS && has(may_be_central_letter)
            || word.windows(3).any(|three| three.iter().all(|&byte| byte > 0xa0))
            || has(is_letter) && letters == 0 && high > 1
        {
            Self::Other
        } else if has(is_letter) {
            Self::Western
        } else if has(|byte| byte >= 0xa0) {
            Self::Neutral
        } else {
            Self::Punctuated
        }
    }
}

fn is_letter(byte: u8) -> bool {
    byte >= 0xc0 && byte != 0xd7 && byte != 0xf7
}

/// Whether Western languages seldom have this byte before the next, and others often do.
fn is_foreign(byte: u8, next: u8) -> bool {
    let before_letter = next.is_ascii_alphabetic() || is_letter(next);
    let before_vowel = b"aeiou\xe1\xe9\xed".contains(&(next | 0x20));
    match char::from(byte).to_lowercase().next().unwrap_or_default() {
        // Š, Ž, ƒ and the like.
        '\u{81}' | '\u{83}' | '\u{88}' | '\u{8a}' | '\u{8c}'..='\u{90}' => true,
        '\u{9a}' | '\u{9c}'..='\u{9f}' | 'ð' | 'û' | 'ý' | 'þ' => true,
        'ì' | 'ù' | '©' | '®' | '»' => before_letter,
        'è' | 'ø' => before_vowel,
        'æ' => before_vowel || !before_letter,
        'ñ' => !before_vowel,
        'õ' => next | 0x20 != b'e',
        _ => false,
    }
}

/// The symbols that are letters in Windows-1250 or ISO-8859-2, and seldom touch a Western word.
fn may_be_central_letter(byte: u8) -> bool {
    matches!(byte, 0xa3 | 0xa5 | 0xa6 | 0xac | 0xaf | 0xb1 | 0xb3 | 0xb6 | 0xb9 | 0xbc | 0xbe)
}

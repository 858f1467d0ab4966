//! What a word's spelling tells of its charset.

/// What a word shows, if it is read as Windows-1252.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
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
    pub fn of(lead: &[u8], word: &[u8]) -> Self {
        if word.is_ascii() {
            return Self::Neutral;
        }
        let has = |test: fn(u8) -> bool| word.iter().copied().any(test);
        let letters = lead.iter().chain(word).filter(|byte| byte.is_ascii_alphabetic()).count();
        let has_digit = lead.iter().chain(word).any(u8::is_ascii_digit);
        let high = word.iter().filter(|byte| !byte.is_ascii()).count();
        let is_foreign_at = |at: usize| {
            let before = lower(word[..at].last().or(lead.last()));
            let [this, next, third] = [0, 1, 2].map(|ahead| lower(word.get(at + ahead)));
            is_foreign(before, this, next, third)
                || is_central_letter(before, this, letters, has_digit)
        };
        if (0..word.len()).any(|at| !word[at].is_ascii() && is_foreign_at(at))
            || word.windows(3).any(is_other_script)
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

/// Western words seldom have three such bytes in a row, but for Spanish `¡¡¡` and `¿¡¿`.
fn is_other_script(three: &[u8]) -> bool {
    three.iter().all(|&byte| byte > 0xa0) && !three.iter().all(|byte| b"\xa1\xbf".contains(byte))
}

/// A byte as Latin-1, in lower case. Past a word's end there is a space.
fn lower(byte: Option<&u8>) -> char {
    byte.and_then(|&byte| char::from(byte).to_lowercase().next()).unwrap_or(' ')
}

/// Whether Western spelling seldom has this character between its neighbours, and others often do.
/// The comments name the letters that these bytes are elsewhere. The exceptions are for words such
/// as `ciència`, `søen`, `Iêmen` and `crêpe`.
fn is_foreign(before: char, this: char, next: char, third: char) -> bool {
    let is_vowel = |letter| "aeiouáéí".contains(letter);
    let is_consonant = |letter: char| letter.is_ascii_alphabetic() && !is_vowel(letter);
    match this {
        // Š, Ž, ƒ and the like.
        '\u{81}' | '\u{83}' | '\u{88}' | '\u{8a}' | '\u{8c}'..='\u{90}' => true,
        '\u{9a}' | '\u{9c}'..='\u{9f}' | 'ð' | 'û' | 'ý' | 'þ' => true,
        // Czech ě, ů, Š, Ž and ť.
        'ì' | 'ù' | '©' | '®' => next.is_alphabetic(),
        '»' => before.is_alphanumeric() && next.is_alphabetic(),
        // Czech č, ď, ň and ř, and Lithuanian ų.
        'è' if next == 'n' => is_vowel(before) && !"ce".contains(third),
        'è' => is_vowel(next) || "jk".contains(next),
        'ï' => !is_consonant(next),
        'ò' => is_vowel(next),
        'ø' if next == 'e' => !"nr".contains(third),
        'ø' => is_vowel(next) || before == 'i',
        // Polish ć, ę, ń and ż.
        'æ' => !is_consonant(next),
        'ê' if before == 'i' => !"mn".contains(next) && (next != 't' || third.is_alphabetic()),
        'ê' => "bdgjkz¿".contains(next) || "cp".contains(next) && !"eh".contains(third),
        'ñ' => !is_vowel(next),
        '¿' => before.is_ascii_alphabetic() || next == 'e' && !third.is_alphabetic(),
        // Hungarian ő.
        'õ' => next != 'e',
        // Latvian ā, ē and ī, and Lithuanian ė.
        'â' => !"bcglmnpt".contains(next),
        'ç' => next.is_alphabetic() && !"aouãõáàóòôûú".contains(next),
        'î' => !"clmnt".contains(next),
        'ë' => is_consonant(before),
        _ => false,
    }
}

/// Whether a symbol is rather a letter of Windows-1250 or ISO-8859-2, as in `Micha³`. It is not in
/// an amount or a unit, such as `US£`, `±SD`, `¼in` or `cm³`.
fn is_central_letter(before: char, this: char, letters: usize, has_digit: bool) -> bool {
    const UNIT_LETTERS: usize = 2;
    let may_be_unit = match this {
        '£' | '¥' | '¦' | '¬' | '¯' => true,
        '±' | '¼' => !before.is_ascii_alphabetic(),
        '³' if "dmntx".contains(before) => true,
        '³' | '¶' | '¹' => letters == 0,
        '¾' => !before.is_ascii_alphabetic() && letters != 1,
        _ => return false,
    };
    letters > UNIT_LETTERS || !(may_be_unit || has_digit)
}

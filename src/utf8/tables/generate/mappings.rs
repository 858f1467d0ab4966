//! The tables of case mappings and of normalisation.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use icu_casemap::CaseMapper;
use icu_locale_core::LanguageIdentifier;
use icu_normalizer::properties::{
    CanonicalCombiningClassMap, CanonicalComposition, CanonicalDecomposition, Decomposed,
};
use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};
use icu_properties::props::{ChangesWhenCasemapped, GeneralCategoryGroup};

use super::files::{Values, write, write_leads};
use super::layout::{SYLLABLES, normal};
use super::properties::{having, in_group};

/// The texts that characters map to, each after its length. Offset 0 stands for no change.
struct Texts {
    bytes: Vec<u8>,
    offsets: HashMap<String, u16>,
}

impl Texts {
    fn add(&mut self, text: &str) -> u16 {
        *self.offsets.entry(text.into()).or_insert_with(|| {
            let offset = self.bytes.len().try_into().expect("under 64 KB of texts");
            self.bytes.push(text.len() as u8);
            self.bytes.extend(text.as_bytes());
            offset
        })
    }

    /// Writes the trie of offsets, and returns the characters that change.
    fn write_mapping(&mut self, name: &str, characters: &[char], map: impl Map) -> Vec<char> {
        let (mut values, mut changed) = (Values::default(), Vec::new());
        for &character in characters {
            if let Some(text) = change(character, &map) {
                values.add_one(self.add(&text), character);
                changed.push(character);
            }
        }
        values.write_trie(name);
        changed
    }
}

trait Map: Fn(&str) -> Cow<str> {}

impl<F: Fn(&str) -> Cow<str>> Map for F {}

fn change(character: char, map: impl Map) -> Option<String> {
    let text = character.to_string();
    let mapped = map(&text);
    (mapped != text).then(|| mapped.into_owned())
}

fn characters(ranges: Vec<RangeInclusive<u32>>) -> impl Iterator<Item = char> {
    ranges.into_iter().flatten().filter_map(char::from_u32)
}

pub fn write_all() {
    let mut texts = Texts { bytes: vec![0], offsets: HashMap::new() };
    write_cases(&mut texts);
    write_normalisation(&mut texts);
    write("texts", &texts.bytes);
}

fn write_cases(texts: &mut Texts) {
    let (mapper, root) = (CaseMapper::new(), &LanguageIdentifier::UNKNOWN);
    let cased: Vec<char> = characters(having::<ChangesWhenCasemapped>()).collect();
    let mut write_case = |name: &str, map: &dyn Map| {
        write_leads(name, texts.write_mapping(name, &cased, map));
    };
    write_case("upper", &|text| mapper.uppercase_to_string(text, root));
    write_case("lower", &|text| mapper.lowercase_to_string(text, root));
    write_case("fold", &|text| mapper.fold_string(text));
    write_case("title", &|text| {
        mapper.titlecase_segment_with_only_case_data_to_string(text, root, Default::default())
    });
}

fn write_normalisation(texts: &mut Texts) {
    let (nfd, nfkd) = (DecomposingNormalizer::new_nfd(), DecomposingNormalizer::new_nfkd());
    let (nfc, nfkc) = (ComposingNormalizer::new_nfc(), ComposingNormalizer::new_nfkc());
    let unassigned = GeneralCategoryGroup::Unassigned.union(GeneralCategoryGroup::PrivateUse);
    let listed: Vec<char> = characters(in_group(unassigned.complement()))
        .filter(|&character| !SYLLABLES.contains(&character.into()))
        .collect();
    let canonical = texts.write_mapping("canonical", &listed, |text| nfd.normalize(text));
    let compatible = texts.write_mapping("compatible", &listed, |text| nfkd.normalize(text));
    let seconds = write_compositions(&canonical);

    let mut values = Values::default();
    let mut marks = Vec::new();
    for &character in &listed {
        let class = CanonicalCombiningClassMap::new().get_u8(character);
        if class != 0 {
            values.add_one(class.into(), character);
            marks.push(character);
        }
    }
    seconds.iter().for_each(|&second| values.add_one(normal::COMPOSES, second));

    let doubtful = |decomposing: &[char], compose: &dyn Map| {
        let merges = |c: char| nfd.normalize(&c.to_string()).starts_with(|c| seconds.contains(&c));
        let changed = decomposing.iter().filter(|&&c| change(c, compose).is_some() || merges(c));
        changed.chain(&seconds).copied().collect::<Vec<_>>()
    };
    let syllables: Vec<char> = characters(vec![SYLLABLES]).collect();
    for (name, bit, changed) in [
        ("nfc", normal::NFC, doubtful(&canonical, &|text| nfc.normalize(text))),
        ("nfkc", normal::NFKC, doubtful(&compatible, &|text| nfkc.normalize(text))),
        ("nfd", normal::NFD, [&canonical[..], &syllables].concat()),
        ("nfkd", normal::NFKD, [&compatible[..], &syllables].concat()),
    ] {
        changed.iter().for_each(|&character| values.add_one(bit, character));
        write_leads(name, changed.iter().chain(&marks).copied());
    }
    values.write_trie("normal");
}

/// Writes each pair that composes and its composite, 21 bits each and in order. Returns the
/// seconds of all pairs.
fn write_compositions(decomposing: &[char]) -> BTreeSet<char> {
    let (decomposition, composition) = (CanonicalDecomposition::new(), CanonicalComposition::new());
    let (mut entries, mut seconds) = (BTreeSet::new(), BTreeSet::new());
    for composite in decomposing.iter().copied().chain(characters(vec![SYLLABLES])) {
        if let Decomposed::Expansion(first, second) = decomposition.decompose(composite)
            && composition.compose(first, second) == Some(composite)
        {
            seconds.insert(second);
            if !SYLLABLES.contains(&composite.into()) {
                entries.insert(u64::from(first) << 42 | u64::from(second) << 21 | composite as u64);
            }
        }
    }
    write("compositions", &Vec::from_iter(entries.into_iter().flat_map(u64::to_le_bytes)));
    seconds
}

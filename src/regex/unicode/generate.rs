//! Part of the build script: lays out ICU4X's data as the tables that `regex::unicode` includes.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::Path;

use icu_casemap::CaseMapper;
use icu_properties::props::{self, BinaryProperty, GeneralCategory, GeneralCategoryGroup, Script};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, PropertyNamesLong, PropertyNamesShort};

use crate::unicode_tables::properties::{having, in_group, word_characters};

type Ranges = Vec<RangeInclusive<u32>>;

pub fn generate() {
    let folder = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    for (name, bytes) in [("regex.properties", properties()), ("regex.cases", cases())] {
        std::fs::write(Path::new(&folder).join(name), bytes).expect("OUT_DIR is writable");
    }
}

/// For each class: its names as `kind=name`, between commas; a line end; a count of ranges; those.
#[derive(Default)]
struct Table(Vec<u8>);

impl Table {
    fn add(&mut self, kind: &str, names: &[&str], ranges: Ranges) {
        let names = names.iter().map(|name| format!("{kind}={}", name.replace('_', "")));
        self.0.extend(Vec::from_iter(names).join(",").to_lowercase().bytes().chain([b'\n']));
        // Surrogates are no characters.
        let halves = |all: &RangeInclusive<u32>| {
            [*all.start()..=*all.end().min(&0xD7FF), *all.start().max(&0xE000)..=*all.end()]
        };
        let ranges: Ranges = ranges.iter().flat_map(halves).filter(|it| !it.is_empty()).collect();
        self.0.extend((ranges.len() as u32).to_le_bytes());
        self.0.extend(
            ranges.iter().flat_map(|it| [it.start(), it.end()]).flat_map(|it| it.to_le_bytes()),
        );
    }

    fn add_binary<P: BinaryProperty>(&mut self) {
        let names = [P::NAME, P::SHORT_NAME].map(|name| str::from_utf8(name).expect("ASCII"));
        self.add("is", &names, having::<P>());
    }
}

fn properties() -> Vec<u8> {
    use GeneralCategoryGroup as Group;
    let mut table = Table::default();
    let mut word = word_characters();
    word.sort_by_key(|range| *range.start());
    table.add("is", &["Word"], word);
    table.add("is", &["Any"], vec![0..=0x10FFFF]);
    table.add("is", &["ASCII"], vec![0..=0x7F]);
    table.add("is", &["Assigned"], in_group(Group::Unassigned.complement()));
    macro_rules! add_binary {
        ($($property:ident)+) => { $(table.add_binary::<props::$property>();)+ };
    }
    add_binary!(WhiteSpace Alphabetic Lowercase Uppercase Cased Dash Diacritic HexDigit Ideographic
        Math QuotationMark SentenceTerminal IdStart IdContinue XidStart XidContinue Emoji
        EmojiComponent EmojiModifier EmojiModifierBase EmojiPresentation ExtendedPictographic
        RegionalIndicator DefaultIgnorableCodePoint);
    for (names, group) in [
        (["L", "Letter"], Group::Letter),
        (["LC", "Cased_Letter"], Group::CasedLetter),
        (["M", "Mark"], Group::Mark),
        (["N", "Number"], Group::Number),
        (["P", "Punctuation"], Group::Punctuation),
        (["S", "Symbol"], Group::Symbol),
        (["Z", "Separator"], Group::Separator),
        (["C", "Other"], Group::Other),
    ] {
        table.add("gc", &names, in_group(group));
    }
    let runs = CodePointMapData::<GeneralCategory>::new().iter_ranges();
    for category in BTreeSet::from_iter(runs.map(|run| run.value)) {
        let names =
            [PropertyNamesShort::new().get(category), PropertyNamesLong::new().get(category)];
        table.add("gc", &names.map(|name| name.expect("named")), in_group(category.into()));
    }
    let mut scripts = BTreeMap::<Script, Ranges>::new();
    for run in CodePointMapData::<Script>::new().iter_ranges() {
        scripts.entry(run.value).or_default().push(run.range);
    }
    for (script, ranges) in scripts {
        let names = [PropertyNamesShort::new().get(script), PropertyNamesLong::new().get(script)];
        let names = Vec::from_iter(names.into_iter().flatten());
        table.add("sc", &names, ranges);
        let extended = ScriptWithExtensions::new().get_script_extensions_ranges(script);
        table.add("scx", &names, extended.collect());
    }
    table.0
}

/// Each pair of different characters with one simple case folding, in order.
fn cases() -> Vec<u8> {
    let mut by_folding = BTreeMap::<char, Vec<u32>>::new();
    for character in having::<props::Cased>().into_iter().flatten().filter_map(char::from_u32) {
        let folded = CaseMapper::new().simple_fold(character);
        by_folding.entry(folded).or_default().push(character.into());
    }
    let mut pairs = Vec::new();
    for alike in by_folding.values() {
        let all = alike.iter().flat_map(|&one| alike.iter().map(move |&other| [one, other]));
        pairs.extend(all.filter(|[one, other]| one != other));
    }
    pairs.sort_unstable();
    pairs.as_flattened().iter().flat_map(|code| code.to_le_bytes()).collect()
}

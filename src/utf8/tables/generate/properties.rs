//! The tables of classes, accents, grapheme properties and widths.

use std::ops::RangeInclusive;

use icu_properties::props::{
    Alphabetic, BinaryProperty, CaseIgnorable, Cased, DefaultIgnorableCodePoint, EastAsianWidth,
    Emoji, EmojiModifier, EnumeratedProperty, ExtendedPictographic, GeneralCategory as Category,
    GeneralCategoryGroup as Group, GraphemeClusterBreak as Break, GraphemeExtend, HexDigit,
    IndicConjunctBreak, JoinControl, Lowercase, PrependedConcatenationMark, Script, Uppercase,
    WhiteSpace,
};
use icu_properties::{CodePointMapData, CodePointSetData};

use super::files::{Values, write_leads};
use super::layout::{accent, class, cluster, columns};

type Ranges = Vec<RangeInclusive<u32>>;

pub fn having<P: BinaryProperty>() -> Ranges {
    CodePointSetData::new::<P>().iter_ranges().collect()
}

fn valued<P: EnumeratedProperty>(values: &[P]) -> Ranges {
    let ranges = CodePointMapData::<P>::new().iter_ranges();
    ranges.filter(|run| values.contains(&run.value)).map(|run| run.range).collect()
}

pub fn in_group(group: Group) -> Ranges {
    CodePointMapData::<Category>::new().iter_ranges_for_group(group).collect()
}

/// The word characters of UTS #18, in no order.
pub fn word_characters() -> Ranges {
    let group = Group::Mark.union(Group::DecimalNumber).union(Group::ConnectorPunctuation);
    [having::<Alphabetic>(), in_group(group), having::<JoinControl>()].concat()
}

pub fn write_all() {
    classes().write_trie("classes");
    accents().write_trie("accents");
    clusters().write_trie("clusters");
    luautf8_widths().write_trie("luautf8_widths");
    let widths = widths();
    widths.write_trie("widths");
    write_leads("not_narrow", widths.blocks_with(|bits| !matches!(bits, 0 | columns::AMBIGUOUS)));
    write_leads("not_wide", widths.blocks_with(|bits| bits != columns::WIDE));
}

fn classes() -> Values {
    use class::*;
    let mut values = Values::default();
    values.add(ALPHA | ALNUM, having::<Alphabetic>());
    values.add(ALPHA | ALNUM | INSIDE_WORD, in_group(Group::Mark));
    values.add(LOWER, having::<Lowercase>());
    values.add(UPPER, having::<Uppercase>());
    values.add(DIGIT, in_group(Group::DecimalNumber));
    values.add(NUMBER | ALNUM, in_group(Group::Number));
    values.add(SPACE, having::<WhiteSpace>());
    values.add(CONTROL, in_group(Group::Control.union(Group::Format)));
    let symbols = Group::CurrencySymbol.union(Group::ModifierSymbol).union(Group::MathSymbol);
    values.add(PUNCT, in_group(Group::Punctuation.union(symbols)));
    values.add(XDIGIT, having::<HexDigit>());
    for codes in in_group(Group::Unassigned.union(Group::Surrogate).complement()) {
        values
            .update(codes, |bits| if bits & (SPACE | CONTROL) == 0 { bits | GRAPH } else { bits });
    }
    values.add(EXTEND, having::<GraphemeExtend>());
    values.add(WORD, word_characters());
    values.add(CASED, having::<Cased>());
    values.add(CASE_IGNORABLE, having::<CaseIgnorable>());
    values.add(INSIDE_WORD, in_group(Group::Format.union(Group::ModifierLetter)));
    // The middle dot is Catalan's, as in "col·legi".
    "'’·".chars().for_each(|character| values.add_one(INSIDE_WORD, character));
    values
}

fn accents() -> Values {
    use accent::*;
    const ARABIC_BLOCKS: [RangeInclusive<u32>; 3] =
        [0x600..=0x6ff, 0x870..=0x8ff, 0x10ec0..=0x10eff];
    // The madda and the hamzas make other letters.
    const NOT_POINTS: [u32; 4] = [0x653, 0x654, 0x655, 0x65f];
    let categories = CodePointMapData::<Category>::new();
    let those_in = |group: Group, ranges: Ranges| {
        let codes = ranges.into_iter().flatten().filter(|code| !NOT_POINTS.contains(code));
        codes.filter(move |&code| group.contains(categories.get32(code))).map(|code| code..=code)
    };
    let mut values = Values::default();
    values.add(MARK, in_group(Group::Mark));
    values.add(POINT, those_in(Group::Mark, valued(&[Script::Hebrew])));
    values.add(POINT, those_in(Group::Mark, ARABIC_BLOCKS.into()));
    values.add(LATIN_OR_GREEK, those_in(Group::Letter, valued(&[Script::Latin, Script::Greek])));
    "еЕ".chars().for_each(|character| values.add_one(YE, character));
    let vowels = "аеиоуыэюяієъәөүұ".chars().flat_map(|vowel| vowel.to_uppercase().chain([vowel]));
    vowels.for_each(|character| values.add_one(CYRILLIC_VOWEL, character));
    values
}

fn clusters() -> Values {
    use cluster::*;
    let mut values = Values::default();
    values.add(CONTROL, valued(&[Break::Control, Break::CR, Break::LF]));
    values.add(EXTEND, valued(&[Break::Extend, Break::ZWJ]));
    values.add(SPACING_MARK, valued(&[Break::SpacingMark]));
    values.add(PREPEND, valued(&[Break::Prepend]));
    values.add(REGIONAL, valued(&[Break::RegionalIndicator]));
    values.add(L, valued(&[Break::L]));
    values.add(V, valued(&[Break::V]));
    values.add(T, valued(&[Break::T]));
    values.add(LV, valued(&[Break::LV]));
    values.add(LVT, valued(&[Break::LVT]));
    values.add(PICTOGRAPHIC, having::<ExtendedPictographic>());
    values.add(CONSONANT, valued(&[IndicConjunctBreak::Consonant]));
    values.add(LINKER, valued(&[IndicConjunctBreak::Linker]));
    values.add(CONJUNCT_EXTEND, valued(&[IndicConjunctBreak::Extend]));
    values.add(EMOJI, having::<Emoji>());
    values
}

/// Whether a mark or a format character has a cell of its own, as in both glibc and Neovim.
fn is_drawn(code: u32) -> bool {
    const SOFT_HYPHEN: u32 = 0xad;
    const HANGUL_FILLERS: [u32; 2] = [0x3164, 0xffa0];
    let joins = CodePointMapData::<Break>::new().get32(code) != Break::Other;
    code == SOFT_HYPHEN
        || HANGUL_FILLERS.contains(&code)
        || CodePointSetData::new::<PrependedConcatenationMark>().contains32(code)
        || CodePointMapData::<Category>::new().get32(code) == Category::SpacingMark && !joins
}

/// Unlike a terminal, luautf8 gives a column to controls and to spacing marks.
fn luautf8_widths() -> Values {
    let mut values = Values::default();
    values.add(columns::AMBIGUOUS, valued(&[EastAsianWidth::Ambiguous]));
    values.add(columns::WIDE, valued(&[EastAsianWidth::Wide, EastAsianWidth::Fullwidth]));
    values.add(columns::ZERO, having::<GraphemeExtend>());
    values.add(columns::ZERO, having::<DefaultIgnorableCodePoint>());
    values
}

fn widths() -> Values {
    use columns::*;
    let mut values = Values::default();
    let mut set = |bits: u16, ranges: Ranges| {
        let codes = ranges.into_iter().flatten().filter(|&code| bits != ZERO || !is_drawn(code));
        codes.for_each(|code| values.update(code..=code, |old| old & !KIND | bits));
    };
    set(AMBIGUOUS, valued(&[EastAsianWidth::Ambiguous]));
    set(WIDE, valued(&[EastAsianWidth::Wide, EastAsianWidth::Fullwidth]));
    let controls = Group::Control.union(Group::Format);
    let separators = Group::LineSeparator.union(Group::ParagraphSeparator);
    set(ZERO, in_group(Group::Mark.union(controls).union(separators)));
    set(ZERO, having::<DefaultIgnorableCodePoint>());
    // A Hangul syllable that is spelt in jamo has its whole width in the first.
    set(ZERO, vec![0x1160..=0x11ff, 0xd7b0..=0xd7c6, 0xd7cb..=0xd7fb]);
    set(WIDE, valued(&[Break::L]));
    values.add(JOINS_EMOJI, having::<EmojiModifier>());
    "\u{200d}\u{fe0f}".chars().for_each(|character| values.add_one(JOINS_EMOJI, character));
    values
}

//! Finds whole matches, by literals and lazy DFAs where it can.

use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::{Input, meta};
use regex_syntax::hir::HirKind;
use regex_syntax::hir::literal::Extractor;

use super::caseless::Caseless;
use super::syntax::Parsed;
use super::{Budget, Fault, Result};
use crate::span::Span;

#[expect(clippy::large_enum_variant, reason = "there is one in each box")]
pub enum Finder {
    Caseless(Caseless),
    General(meta::Regex, meta::Cache),
}

impl Finder {
    pub fn new(parsed: &Parsed, budget: &Budget) -> Result<Box<Self>> {
        if let Some(word) = Caseless::new(&parsed.hir) {
            return Ok(Box::new(Self::Caseless(word)));
        }
        let bytes = parsed.measure.nfa_bytes();
        budget.reserve(bytes)?;
        // The crate can do without its search for literals.
        let has_literals = budget.reserve(bytes + literal_search_bytes(parsed)).is_ok();
        if !has_literals {
            budget.reserve(bytes)?;
        }
        let config = meta::Config::new()
            .auto_prefilter(has_literals)
            .which_captures(WhichCaptures::Implicit)
            .onepass(false)
            .backtrack(false)
            .utf8_empty(false)
            .nfa_size_limit(None)
            .hybrid_cache_capacity(parsed.measure.dfa_capacity());
        let regex = meta::Builder::new().configure(config).build_from_hir(&parsed.hir);
        let regex = regex.map_err(Fault::of_engine)?;
        let cache = regex.create_cache();
        Ok(Box::new(Self::General(regex, cache)))
    }

    #[inline]
    pub fn find(&mut self, subject: &[u8], within: Span) -> Option<Span> {
        match self {
            Self::Caseless(word) => word.find(subject, within),
            Self::General(regex, cache) => {
                let input = Input::new(subject).range(within.start..within.end);
                regex.search_with(cache, &input).map(|it| Span::new(it.start(), it.end()))
            }
        }
    }

    #[inline]
    pub fn test(&mut self, subject: &[u8], from: usize) -> bool {
        match self {
            Self::Caseless(word) => word.find(subject, Span::new(from, subject.len())).is_some(),
            Self::General(regex, cache) => {
                let input = Input::new(subject).range(from..).earliest(true);
                regex.search_half_with(cache, &input).is_some()
            }
        }
    }
}

/// The most that the crate takes to search for the literals that start a match. It has up to 250
/// of them, of up to 100 bytes. It keeps them all if they are whole matches, and else 10.
fn literal_search_bytes(Parsed { hir, measure, .. }: &Parsed) -> usize {
    /// For each byte of the literals that it keeps, and of those that it sifts.
    const TABLE: usize = 2304;
    const TRIE: usize = 192;
    /// So many plain alternatives get one automaton, with full rows for their first three bytes.
    const MANY: usize = 3000;
    const ROW: usize = 5 << 10;

    let (properties, longest) = (hir.properties(), measure.threads.min(100));
    let whole = match properties.maximum_len() {
        Some(len) => 250 * len.min(longest),
        // A repeat may add nothing to the literals, as in `(ab|cd)x*?`.
        None => match Extractor::new().extract(hir).literals() {
            Some(all) if all.iter().any(|it| it.is_exact()) => all.iter().map(|it| it.len()).sum(),
            _ => 0,
        },
    };
    let rows = match hir.kind() {
        HirKind::Alternation(all) if all.len() >= MANY && properties.is_alternation_literal() => {
            measure.size.min(3 * all.len())
        }
        _ => 0,
    };
    (TABLE * whole.max(256 + 10 * longest)).max(TRIE * 250 * longest).max(ROW * rows)
}

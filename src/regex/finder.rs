//! Finds whole matches, by literals and lazy DFAs where it can.

use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::{Input, meta};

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
        // The crate may make a table, of up to 2 KB a byte, for the literals that start a match:
        // 250 if they are whole matches, else 10, of up to 100 bytes. It can do without.
        let literal_bytes = match parsed.hir.properties().maximum_len() {
            Some(longest) => 250 * longest.min(100),
            None => 256 + 10 * parsed.measure.threads.min(100),
        };
        let bytes = parsed.measure.nfa_bytes();
        let has_literals = budget.reserve(bytes + 2048 * literal_bytes).is_ok();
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

//! The automaton that finds where a line may break: ICU4X's, in its default, strict tailoring.

use icu_segmenter::provider::{Acceptance, Baked, SegmenterStateMachine as Machine};

use super::files::{Values, write};
use super::layout::breaking::*;

static MACHINE: &Machine = Baked::SINGLETON_SEGMENTER_BREAK_LINE_V2;

pub fn write_all() {
    assert!(MACHINE.num_lookaheads <= 1 && MACHINE.transitions.len() <= SYMBOLS * state_count());
    assert_eq!((Machine::START_STATE, Machine::TRASH_STATE), (START, DEAD));
    // Letters and the end trade numbers, as a trie gives 0 for an invalid byte.
    let letter = resolve(MACHINE.symbols.get('a'));
    let renumber = |symbol: u8| match symbol {
        Machine::EOT_SYMBOL => letter,
        _ if symbol == letter => LETTER,
        _ => symbol,
    };
    let mut symbols = Values::default();
    for run in MACHINE.symbols.iter_ranges() {
        let symbol = renumber(resolve(run.value));
        symbols.add(symbol.into(), (symbol != LETTER).then_some(run.range));
    }
    symbols.write_trie("break_symbols");
    write("break_end", &[renumber(Machine::EOT_SYMBOL)]);

    let transitions = (0..state_count()).flat_map(|state| {
        let index = move |symbol: u8| usize::from(renumber(symbol)) * state_count() + state;
        (0..SYMBOLS as u8).map(move |symbol| MACHINE.transitions.get(index(symbol)).unwrap_or(DEAD))
    });
    write("break_transitions", &Vec::from_iter(transitions));

    let actions = MACHINE.states.iter().map(|(acceptance, lookahead)| {
        let action = match acceptance {
            Acceptance::Continue => 0,
            Acceptance::Accept(_) => ACCEPT,
            Acceptance::Conditional(..) => CONFIRM,
        };
        action | lookahead.map_or(0, |_| PROPOSE)
    });
    write("break_actions", &Vec::from_iter(actions));
}

fn state_count() -> usize {
    MACHINE.states.len()
}

/// Characters that a tailoring may move have symbols that stand for others.
fn resolve(symbol: u8) -> u8 {
    let index = symbol.checked_sub(MACHINE.pseudo_symbol_shift);
    index.and_then(|index| MACHINE.pseudo_symbol_map.get(index.into())).map_or(symbol, |to| to.0)
}

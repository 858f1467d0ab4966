//! What the strategy chooses for typical patterns, and that each choice takes effect. The answers
//! would be right without any of it, so only these tests notice a fast path that has gone dead.

use super::*;
use crate::pattern::program::Op;

fn with_program<A: Alphabet, R>(pattern: &str, read: impl FnOnce(&[u8]) -> R) -> R {
    read(bytemuck::cast_slice(&compiled::<A>(pattern.as_bytes())))
}

#[test]
fn typical_patterns_get_their_prefilter_and_engine() {
    for (pattern, prefilter, engine) in [
        ("^%s*(.-)%s*$", Prefilter::ANCHORED, Engine::BACKTRACKER),
        ("^([%w-]+):%s*(.-)%s*$", Prefilter::ANCHORED, Engine::BACKTRACKER),
        ("^[%a_][%w_]*", Prefilter::ANCHORED, Engine::BACKTRACKER),
        ("^(.*)/(.*)$", Prefilter::ANCHORED, Engine::BACKTRACKER),
        ("warning: (%a+)", Prefilter::TO_LITERAL, Engine::BACKTRACKER),
        ("<([^>]*)>", Prefilter::TO_LITERAL, Engine::BACKTRACKER),
        ("<!%-%-.-%-%->", Prefilter::TO_LITERAL, Engine::BACKTRACKER),
        ("%d+:%d%d", Prefilter::TO_INNER_LITERAL, Engine::BACKTRACKER),
        ("%s+$", Prefilter::TO_TAIL, Engine::BACKTRACKER),
        ("%b()", Prefilter::TO_SET, Engine::BACKTRACKER),
        ("[&<>]", Prefilter::TO_SET, Engine::BYTE_SCAN),
        ("%.", Prefilter::TO_LITERAL, Engine::BYTE_SCAN),
        ("%s+", Prefilter::TO_SET, Engine::RUN_SCAN),
        ("(%a+)", Prefilter::TO_SET, Engine::RUN_SCAN),
        ("[^,]*", Prefilter::NONE, Engine::EVERY_PLACE),
    ] {
        let plan = with_program::<Bytes, _>(pattern, |compiled| *Program::plan(compiled));
        assert_eq!((plan.prefilter, plan.engine), (prefilter, engine), "{pattern}");
    }
}

#[test]
fn the_plain_way_has_no_choice_made_for_it() {
    for pattern in ["%s+", "warning: (%a+)", "%d+:", "[^,]*", "%."] {
        let block = compiled_as::<Bytes>(pattern.as_bytes(), true);
        let Program { plan, ops, .. } = Program::view(bytemuck::cast_slice(&block));
        assert_eq!((plan.prefilter, plan.engine), (Prefilter::NONE, Engine::BACKTRACKER));
        assert!(ops.iter().all(|op| op.kind != Kind::RUN), "{pattern}");
    }
}

#[test]
fn repeats_that_need_not_give_back_do_not() {
    for (pattern, kind) in [
        ("%a+%d", Kind::RUN),
        ("%-?%d", Kind::MAYBE),
        (".-%s*$", Kind::LAZY_TO_TAIL),
        ("%a+s", Kind::GREEDY),
    ] {
        let first: Op = with_program::<Bytes, _>(pattern, |it| Program::view(it).ops[0]);
        assert!(first.kind == kind, "{pattern}");
    }
}

#[test]
fn the_first_byte_settles_a_token() {
    let verdict = |pattern, subject: &str| {
        with_program::<Bytes, _>(pattern, |compiled| {
            strategy::by_first_byte::<Bytes>(compiled, subject.as_bytes(), 0)
        })
    };
    assert_eq!(verdict("^%d+", "name"), Some(Verdict::NoMatch));
    assert_eq!(verdict("%S", "name"), Some(Verdict::Match(Span::new(0, 1))));
    assert_eq!(verdict("%d%d%d", "12"), Some(Verdict::NoMatch));
    assert_eq!(verdict("^%a+", "name"), None);
}

#[test]
fn simple_patterns_come_in_batches() {
    fn has_more_ready<A: Alphabet>(pattern: &str, subject: &str) -> bool {
        with_program::<A, _>(pattern, |compiled| {
            let subject = subject.as_bytes();
            let search = Search::new(compiled, subject, Cursor::at(0), NO_LIMIT, &LUA54);
            let mut batched = BatchedSearch::new(search);
            batched.next::<A>(compiled, subject, &mut Captures::default(), &mut []).unwrap();
            batched.ready().is_some()
        })
    }
    for pattern in [",", "%a+", "[^,]*"] {
        assert!(has_more_ready::<Bytes>(pattern, "a,b,c"), "{pattern}");
        assert!(has_more_ready::<Chars>(pattern, "я,ю,э"), "{pattern}");
    }
    assert!(!has_more_ready::<Bytes>("%a,", "a,b,c,"));
}

/// A cap counts a step for each place that is tried, and far fewer for bytes that are skipped.
#[test]
fn searches_skip_what_cannot_match() {
    const LEN: usize = 8000;
    let subject = format!("<{} ={}1>", "a".repeat(LEN), " ".repeat(LEN));
    let cap = Limit { steps: LEN as u64, is_cap: true };
    for pattern in ["%d%p", "1%p", "%s*1", "%a+%d", "^<.-1>"] {
        with_program::<Bytes, _>(pattern, |compiled| {
            let (subject, captures) = (subject.as_bytes(), &mut Captures::default());
            let mut search = Search::new(compiled, subject, Cursor::at(0), cap, &LUA54);
            assert!(
                search.next::<Bytes>(compiled, subject, captures, &mut []).is_ok(),
                "{pattern}"
            );
        });
    }
}

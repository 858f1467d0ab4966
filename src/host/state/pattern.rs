//! A pattern argument, on its way along the route that `strategy` chooses.

use std::marker::PhantomData;

use super::cache::Block;
use super::context::Context;
use super::programs::{Programs, Source, dialect_of};
use crate::error::{Error, Result};
use crate::host::lua::{Anchored, Args, Stack, shield};
use crate::pattern::strategy::{self, ByteClass, Replacing, Route};
use crate::pattern::{Alphabet, Captures, Cursor, Interpreter, Search, Verdict, first_match};

#[derive(Clone, Copy)]
pub struct Pattern<'a, A> {
    args: Args<'a>,
    context: &'a Context,
    source: Source<'a, A>,
}

impl<'a, A: Alphabet> Pattern<'a, A> {
    /// Without `anchors`, a `^` at its start is text.
    #[inline]
    pub fn new(args: Args<'a>, text: Anchored<'a>, anchors: bool) -> Self {
        let source = Source { text, anchors, alphabet: PhantomData };
        Self { args, context: args.context(), source }
    }

    pub fn text(self) -> &'a [u8] {
        self.source.text.bytes
    }

    pub fn is_anchored(self) -> bool {
        self.source.anchors && self.text().starts_with(b"^")
    }

    fn programs(self) -> Programs<'a> {
        Programs { args: self.args, context: self.context }
    }

    /// Runs an algorithm in a shield, with the program if that is in the cache.
    #[inline(always)]
    fn with_cached<R>(self, algorithm: impl FnOnce(Option<&[u8]>) -> R + Send) -> Result<R> {
        let block = self.context.cache.find(self.source.key());
        // SAFETY: the block is anchored, and nothing can evict it during the shield.
        let cached = block.map(|block| unsafe { Block::program(block) });
        shield(|| algorithm(cached))
    }

    /// Notes a route for `last_route`.
    fn take(self, route: Route) -> Route {
        self.context.last_route.set(route);
        route
    }

    /// See [`Route::of_find`].
    pub fn find_route(self) -> Option<Route> {
        Route::of_find(self.text(), dialect_of::<A>()).map(|route| self.take(route))
    }

    /// See [`Route::of_gsub`].
    #[inline(always)]
    pub fn gsub_route(self, subject: &[u8], replacing: Replacing) -> Result<Option<Route>> {
        let (settings, text) = (self.context.settings(), self.text());
        let route = self.with_cached(|cached| {
            Route::of_gsub::<A>(settings, text, cached, subject, replacing)
        })?;
        Ok(route.map(|route| self.take(route)))
    }

    /// What to replace, when [`Route::Rewrite`] has just been chosen.
    #[inline(always)]
    pub fn byte_class(self) -> Result<ByteClass> {
        self.with_cached(|cached| cached.map(ByteClass::of))?.ok_or(Error::Internal("no program"))
    }

    /// The first match from `from` on, which is at most the length, as far as that needs no search.
    /// The interpreter spends `steps_left`.
    #[inline(always)]
    pub fn try_match(
        self,
        stack: &mut Stack<'a>,
        (subject, from): (&[u8], usize),
        is_first: bool,
        steps_left: &mut isize,
        captures: &mut Captures,
    ) -> Result<Verdict> {
        let (settings, block) =
            (self.context.settings(), self.context.cache.find(self.source.key()));
        match (self.take(Route::of_match(settings, block.is_some(), is_first)), block) {
            (Route::Program, Some(block)) => {
                // SAFETY: the block is anchored, and nothing can evict it during the shield.
                let (compiled, steps) = (unsafe { Block::program(block) }, settings.limit.steps);
                if let Some(verdict) = strategy::by_first_byte::<A>(compiled, subject, from) {
                    return Ok(verdict);
                }
                shield(
                    #[inline(always)]
                    move || first_match::<A>(compiled, subject, from, steps, captures),
                )
            }
            (Route::Interpreter, _) => self.interpret(stack, subject, from, steps_left, captures),
            _ => Ok(Verdict::Undecided(from)),
        }
    }

    /// Counts the work towards a place in the cache.
    #[inline(always)]
    fn interpret(
        self,
        stack: &mut Stack<'a>,
        subject: &[u8],
        from: usize,
        steps_left: &mut isize,
        captures: &mut Captures,
    ) -> Result<Verdict> {
        let (admission, hash) = (&self.context.admission, self.source.key().hash());
        let before = ((*steps_left).max(0) as u64).min(self.context.work_limit.get()) as isize;
        *steps_left = before;
        let text = (self.text(), self.source.anchors);
        let verdict =
            match Interpreter::<A>::start(text, dialect_of::<A>(), subject, from, steps_left) {
                Some(interpreter) => shield(|| interpreter.run(subject, steps_left, captures))?,
                None => Verdict::NoMatch,
            };
        // One that is left undecided is about to be compiled anyway.
        if !matches!(verdict, Verdict::Undecided(_)) {
            admission.credit(hash, self.text(), (before - *steps_left) as usize);
        }
        if admission.is_due(hash, self.text()) {
            stack.out_of_line(move |stack| self.programs().offer(stack, self.source))?;
        }
        Ok(verdict)
    }

    /// Starts a search. Its program is kept for the rest of the call.
    #[inline]
    pub fn search(
        self,
        stack: &mut Stack<'a>,
        subject: &[u8],
        cursor: Cursor,
    ) -> Result<(Anchored<'a>, Search)> {
        self.take(Route::Search);
        // Whether it is cached or not, so that a call has the same outcome every time.
        let limit = self.context.settings().limit.after_compiling(self.text())?;
        let compiled = self.programs().keep(stack, self.source)?;
        let bytes = compiled.bytes();
        Ok((compiled, shield(|| Search::new(bytes, subject, cursor, limit, dialect_of::<A>()))?))
    }

    /// Starts the search that [`Pattern::try_match`] left to be done.
    #[inline]
    pub fn resume(
        self,
        stack: &mut Stack<'a>,
        subject: &[u8],
        mut cursor: Cursor,
        verdict: Verdict,
    ) -> Result<(&'a [u8], Search)> {
        if let Verdict::Undecided(at) | Verdict::Exhausted(at) = verdict {
            cursor.move_to(at);
        }
        let (compiled, mut search) = self.search(stack, subject, cursor)?;
        let compiled = compiled.bytes();
        if let Verdict::Exhausted(_) = verdict {
            shield(|| search.exhaust(compiled))?;
        }
        Ok((compiled, search))
    }
}

/// The route of the last pattern to run.
pub fn last_route(args: Args) -> Route {
    args.context().last_route.get()
}

/// Sets [`Settings::is_plain`](strategy::Settings), and drops what was compiled without it.
pub fn set_plain<'a>(args: Args<'a>, stack: &mut Stack<'a>, is_plain: bool) {
    args.context().is_plain.set(is_plain);
    Programs { args, context: args.context() }.clear(stack);
}

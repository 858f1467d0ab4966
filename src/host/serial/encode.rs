//! Lua values to the serializer's format.
//!
//! A finalizer may change a table whenever the builder grows. The output stays well formed, as a
//! table's head is written last and counts what `lua_next` really gave.

use std::ffi::c_int;

use super::Dictionaries;
use super::dictionaries::place_of;
use super::traversal::Traversal;
use crate::error::{Error, Result, SerialError};
use crate::formats::path::{Path, Step, Through};
use crate::formats::serial::{Head, MAX_DEPTH};
use crate::host::lua::sys;
use crate::host::{Args, Builder, Stack, Value, dialect, shield};

/// The length of most tables' heads.
const USUAL_HEAD: usize = 2;

pub fn encode<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    value: Value<'a>,
    dictionaries: Dictionaries<'a>,
    out: &mut Builder,
) -> Result<()> {
    let mut encoder = Encoder {
        traversal: Traversal::new(args, stack, dictionaries),
        depth: 0,
        ancestors: [0; MAX_DEPTH],
        error: SerialError::TooLarge,
        failed_in_key: 0,
    };
    // SAFETY: a value that lives for `'a` has an absolute index, and a new traversal has room.
    unsafe { encoder.value(value.index, value.tag(), encoder.traversal.base, out) }
        .ok_or_else(|| encoder.report(stack))
}

#[derive(thiserror::Error, Debug)]
#[error("{0}{1}")]
struct At<'p>(SerialError, &'p Path);

struct Encoder<'a> {
    traversal: Traversal<'a>,
    depth: usize,
    /// The addresses of the `depth` tables that are being written.
    ancestors: [usize; MAX_DEPTH],
    /// Why a method gave `None`. Returning that instead would go through memory at every value.
    error: SerialError,
    /// A bit for each level at which the failure lies in the key, and not in its value.
    failed_in_key: u128,
}

/// The unsafe methods take the absolute index of a value, which stays in its slot, and its type.
/// `top` is the top of the stack, with four free slots above it. They leave the stack as it was,
/// unless they fail.
impl Encoder<'_> {
    #[cold]
    fn fail(&mut self, error: SerialError) -> Option<()> {
        self.error = error;
        None
    }

    /// Words the error with its path. After a failure, each level's key is still on the stack.
    #[cold]
    fn report(&self, stack: &mut Stack) -> Error {
        let Traversal { state, base, .. } = self.traversal;
        let mut path = Path::new(self.depth, Through::Tables);
        let traced = (0..self.depth).rev().try_for_each(|level| {
            let step = match self.failed_in_key >> level & 1 {
                // SAFETY: each level holds a key and a value, until the traversal is abandoned.
                0 => unsafe { Value::new(state, base + 2 * level as c_int + 1) }.as_step(),
                _ => Step::ToKey,
            };
            shield(|| path.prepend(step))
        });
        self.traversal.abandon();
        traced.err().unwrap_or_else(|| stack.error(At(self.error, &path)))
    }

    #[inline(always)]
    unsafe fn value(
        &mut self,
        index: c_int,
        tag: c_int,
        top: c_int,
        out: &mut Builder,
    ) -> Option<()> {
        // SAFETY: the caller's promise.
        let value = unsafe { Value::new(self.traversal.state, index) };
        match tag {
            sys::LUA_TNUMBER if value.is_integer() => write(Head::integer(value.integer()?), out),
            sys::LUA_TNUMBER => write(Head::float(value.number()?), out),
            sys::LUA_TBOOLEAN => write(Head::boolean(value.is_true()), out),
            // SAFETY: the caller's promise, for a table.
            sys::LUA_TTABLE => unsafe { self.table(index, top, out) },
            sys::LUA_TSTRING => {
                let text = value.string()?;
                write(Head::string(text.len())?, out)?;
                out.extend(text).ok()
            }
            _ => self.rare_value(value, out),
        }
    }

    #[cold]
    fn rare_value(&mut self, value: Value, out: &mut Builder) -> Option<()> {
        match (value.tag(), value.boxed()) {
            (sys::LUA_TNIL, _) => write(Head::NIL, out),
            (sys::LUA_TLIGHTUSERDATA, _) => write(Head::address(value.address() as u64), out),
            (_, Some(boxed)) => {
                Head::boxed(boxed).into_iter().try_for_each(|part| write(part, out))
            }
            _ => self.fail(SerialError::BadType(value.type_name())),
        }
    }

    /// Notes a table at the present depth, unless it is too deep or lies inside itself.
    #[inline]
    fn enter(&mut self, table: Value) -> Option<()> {
        let address = table.address();
        match self.ancestors.split_at_mut_checked(self.depth)? {
            (outer, _) if outer.contains(&address) => self.fail(SerialError::Cycle),
            (_, []) => self.fail(SerialError::TooDeep),
            (_, [this, ..]) => {
                *this = address;
                Some(())
            }
        }
    }

    /// Keys that come as 1, 2, 3 and so on are the array. All from the first other one are pairs.
    #[inline(never)]
    unsafe fn table(&mut self, table: c_int, top: c_int, out: &mut Builder) -> Option<()> {
        const END: c_int = sys::LUA_TNONE;
        // SAFETY: the caller's promise.
        self.enter(unsafe { Value::new(self.traversal.state, table) })?;
        self.traversal.deepen(top);
        let (state, key, value) = (self.traversal.state, top + 1, top + 2);
        let Dictionaries { words, metatables, .. } = self.traversal.dictionaries;
        // SAFETY: there is room for a level. Nothing converts the key, which stays for `lua_next`,
        // and that raises if a finalizer has made it invalid.
        unsafe {
            if metatables != 0 && sys::lua_getmetatable(state, table) != 0 {
                let place = place_of(state, metatables, -1);
                sys::lua_pop(state, 1);
                place.map_or(Some(()), |place| write(Head::metatable(place), out))?;
            }
            let next_key =
                || if sys::lua_next(state, table) == 0 { END } else { sys::lua_type(state, key) };
            sys::lua_pushnil(state);
            let (mut tag, start, mut items, mut pairs) = (next_key(), out.bytes().len(), 0, 0);
            if tag == END {
                return write(Head::EMPTY_TABLE, out);
            }
            out.extend(&[0; USUAL_HEAD]).ok()?;
            let level = self.depth;
            self.depth += 1;
            while tag == sys::LUA_TNUMBER && is(Value::new(state, key), items + 1) {
                self.value(value, sys::lua_type(state, value), value, out)?;
                sys::lua_pop(state, 1);
                (items, tag) = (items + 1, next_key());
            }
            while tag != END {
                if words != 0
                    && tag == sys::LUA_TSTRING
                    && let Some(place) = place_of(state, words, key)
                {
                    write(Head::word(place), out)?;
                } else if self.value(key, tag, value, out).is_none() {
                    self.failed_in_key |= 1 << level;
                    return None;
                }
                self.value(value, sys::lua_type(state, value), value, out)?;
                sys::lua_pop(state, 1);
                (pairs, tag) = (pairs + 1, next_key());
            }
            self.depth -= 1;
            insert(Head::table(items, pairs)?, start, out)
        }
    }
}

#[inline(always)]
fn write(head: Head, out: &mut Builder) -> Option<()> {
    let (block, len) = head.bytes();
    out.extend_prefix(&block, len).ok()
}

/// Puts a head where `USUAL_HEAD` bytes were left for it.
#[inline]
fn insert(head: Head, start: usize, out: &mut Builder) -> Option<()> {
    let (block, len) = head.bytes();
    if len == USUAL_HEAD {
        *out.bytes_mut().get_mut(start..)?.first_chunk_mut::<USUAL_HEAD>()? =
            *block.first_chunk()?;
    } else {
        let content = start + USUAL_HEAD..out.bytes().len();
        out.extend_prefix(&block, len - USUAL_HEAD).ok()?;
        out.bytes_mut().copy_within(content, start + len);
        out.bytes_mut().get_mut(start..start + len)?.copy_from_slice(block.get(..len)?);
    }
    Some(())
}

#[inline]
fn is(number: Value, wanted: usize) -> bool {
    match dialect().has_integers {
        true => number.integer() == Some(wanted as i64),
        false => number.number() == Some(wanted as i64 as f64),
    }
}

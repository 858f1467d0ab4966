//! LuaJIT's 64-bit integers and complex numbers, which its C API can neither read nor make.

use std::ffi::{CStr, c_int};

use super::{Args, Value, dialect, out_of_memory, sys};
use crate::formats::serial::Boxed;

const CDATA: c_int = 10;

impl Value<'_> {
    /// The value of an `int64_t` or a `uint64_t`.
    pub fn boxed_integer(self) -> Option<i128> {
        match self.boxed()? {
            Boxed::Signed(value) => Some(value.into()),
            Boxed::Unsigned(value) => Some(value.into()),
            Boxed::Complex(..) => None,
        }
    }

    /// Only its text, such as `1ULL`, shows a cdata's type. A struct may write any text, so no
    /// memory is read on the strength of it.
    #[cold]
    pub(in crate::host) fn boxed(self) -> Option<Boxed> {
        if self.tag() != CDATA {
            return None;
        }
        let state = self.state;
        // SAFETY: a value belongs to one of our functions. The two spare slots are left free
        // again, and the text is only read while it is in one of them.
        unsafe {
            Args::new(state, 0).guard_callbacks().ok()?;
            let index = sys::lua_absindex(state, self.index);
            if sys::luaL_callmeta(state, index, c"__tostring".as_ptr()) == 0 {
                return None;
            }
            let part = |name: &CStr| {
                sys::lua_getfield(state, index, name.as_ptr());
                let part = sys::to_number(state, -1);
                sys::lua_pop(state, 1);
                part
            };
            let boxed = match Value::new(state, -1).string().unwrap_or_default() {
                [digits @ .., b'U', b'L', b'L'] => parse(digits).map(Boxed::Unsigned),
                [digits @ .., b'L', b'L'] => parse(digits).map(Boxed::Signed),
                [.., b'0'..=b'9', b'i'] | [.., b'f' | b'n', b'I'] => {
                    part(c"re").zip(part(c"im")).map(|(re, im)| Boxed::Complex(re, im))
                }
                _ => None,
            };
            sys::lua_pop(state, 1);
            boxed
        }
    }
}

fn parse<T: std::str::FromStr>(digits: &[u8]) -> Option<T> {
    str::from_utf8(digits).ok()?.parse().ok()
}

impl Boxed {
    /// Pushes it as cdata, if the host has that.
    ///
    /// # Safety
    /// `state` is running a C function, and has three free slots.
    pub(in crate::host) unsafe fn try_push(self, state: sys::State) -> bool {
        let (source, words): (_, &[u64]) = match self {
            Self::Signed(value) => (c"return 0LL", &[value.cast_unsigned()]),
            Self::Unsigned(value) => (c"return 0ULL", &[value]),
            Self::Complex(re, im) => (c"return 0i", &[re.to_bits(), im.to_bits()]),
        };
        if !dialect().has_cdata {
            return false;
        }
        // SAFETY: the caller has the slots. Each load makes a new constant of the literal's type,
        // which is as large as the words, and which nothing else has seen.
        unsafe {
            match sys::luaL_loadstring(state, source.as_ptr()) {
                0 => sys::lua_call(state, 0, 1),
                sys::LUA_ERRSYNTAX => {
                    sys::lua_pop(state, 1);
                    return false;
                }
                status => out_of_memory::raise_again(state, status),
            }
            let target = sys::lua_topointer(state, -1).cast_mut().cast::<u8>();
            target.copy_from_nonoverlapping(words.as_ptr().cast(), size_of_val(words));
        }
        true
    }
}

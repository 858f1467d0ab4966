//! Finding out which Lua this is, by asking it.

mod printer;
mod witness;

use std::ffi::c_int;

use witness::{Sample, Witness};

use super::originals;
use crate::dialect::{self, Dialect, Misfit, RELEASE, Release};
use crate::host::lua::run_apart;
#[cfg(not(feature = "lua51"))]
use crate::host::lua::sys;
use crate::host::lua::sys::{State, by_version};
use crate::host::lua::version::{self, BUILT};

/// Raises if the host is another version, or was built with other number types. The first load in
/// a process then asks the host what its version does not tell.
///
/// # Safety
/// `state` is running a C function, and has a free slot.
pub unsafe fn detect(state: State) {
    // SAFETY: the caller gives the state.
    unsafe {
        by_version!("lua51" => {} else {
            let version = BUILT.version.into();
            by_version!("lua52" => { sys::luaL_checkversion_(state, version) } else {
                let sizes = size_of::<sys::lua_Integer>() * 16 + size_of::<sys::lua_Number>();
                sys::luaL_checkversion_(state, version, sizes)
            })
        });
        if RELEASE.get().is_none() {
            run_apart(state, survey);
        }
    }
}

unsafe extern "C-unwind" fn survey(state: State) -> c_int {
    // SAFETY: Lua has just called this, in a state of its own.
    let host = unsafe { Witness::new(state) };
    let dialect = ask_dialect(&host);
    let (release, format) = (ask_release(&host, &dialect), host.function(c"format"));
    // SAFETY: the function is from the host's own library.
    unsafe { version::settle(dialect, release, format) };
    // SAFETY: this state serves for that as well as a new one, which would take longer.
    unsafe { originals::record(state) }
}

fn ask_dialect(host: &Witness) -> Dialect {
    use Sample::{Number, Text};
    if BUILT.version == 501 && host.knows_cdata() {
        let specials = [Text(b"\0x"), Text(b"\0.")];
        Dialect {
            // A build with Lua 5.2's features has its `find` too.
            clamps_init: !host.call(c"find", &[Text(b""), Text(b""), Number(2.0)]).is(b"nil"),
            zero_hides_specials: host.call(c"find", &specials).is(b"nil"),
            ..dialect::LUAJIT
        }
    } else if BUILT.version == 503
        && host.call(c"gsub", &[Text(b"a"), Text(b"a*"), Text(b"x")]).is(b"xx")
    {
        dialect::EARLY_LUA53
    } else {
        *BUILT
    }
}

fn ask_release(host: &Witness, dialect: &Dialect) -> Release {
    use Sample::{Address, Number, Text};
    let pack = |format, text| host.call(c"pack", &[Text(format), Text(text)]);
    let alignment = host.call(c"packsize", &[Text(b"!bXi16")]).count();
    Release {
        checks_modifiers: !host.format("%#d", Number(1.0)).is(b"1"),
        quotes_only_strings: host.format("%q", Address(1)).ends_with(b"userdata)"),
        zero_ends_text: host.format("%s", Text(b"a\0b")).is(b"a"),
        refuses_hex_modifiers: host.format("%5a", Number(1.0)).ends_with(b"not implemented"),
        casts_to_32_bits: !host.format("%x", Number((1_u64 << 40) as f64)).is(b"10000000000"),
        misfit: match () {
            _ if pack(b"c1", b"ab").is(b"a") => Misfit::PaddedOrCut,
            _ if pack(b"c2", b"a").ends_with(b"(wrong length)") => Misfit::Refused,
            _ => Misfit::PaddedOrRefused,
        },
        native_alignment: alignment.unwrap_or(Release::LUA54.native_alignment),
        printer: printer::ask(host, dialect.format),
    }
}

//! The heap on a stand-in for a Lua state, whose allocator counts its bytes and has a limit.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::ptr;

use fastrand::Rng;

use super::*;

struct Host {
    used: Cell<usize>,
    limit: Cell<usize>,
}

/// The tests are linked with no Lua. Their state is a [`Host`].
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn lua_getallocf(state: State, data: *mut *mut c_void) -> sys::lua_Alloc {
    // SAFETY: the C API's promise.
    unsafe { data.write(state.cast()) };
    allocate
}

unsafe extern "C" fn allocate(
    host: *mut c_void,
    old: *mut c_void,
    was: usize,
    size: usize,
) -> *mut c_void {
    // SAFETY: the host outlives its heap, which only takes new blocks, or frees one with its size.
    unsafe {
        let host = &*host.cast::<Host>();
        if size == 0 {
            host.used.update(|used| used - was);
            System.dealloc(old.cast(), Layout::from_size_align_unchecked(was, 1));
        } else if host.used.get() + size <= host.limit.get() {
            host.used.update(|used| used + size);
            return System.alloc(Layout::from_size_align_unchecked(size, 1)).cast();
        }
    }
    ptr::null_mut()
}

/// More aligned than any block of Lua's.
#[derive(Clone, Copy, PartialEq)]
#[repr(align(64))]
struct Line(usize);

/// Builds a key's value if it has none, and tells whether it is whole and aligned.
fn use_value(values: &mut Values, key: &Key, stamp: usize, reserve: Reserve) -> Result<bool> {
    let build = || match reserve(1024 + stamp * size_of::<Line>()) {
        true => Ok(vec![Line(stamp); stamp]),
        false => Err(Error::OUT_OF_MEMORY),
    };
    let lines = values.get_or_build(key, reserve, build)?;
    let is_whole = lines.len() == stamp && lines.iter().all(|&line| line == Line(stamp));
    Ok(is_whole && lines.as_ptr().is_aligned())
}

#[test]
fn values_are_whole_or_refused_and_every_byte_goes_back() {
    let (rng, mut refusals) = (&mut Rng::with_seed(1), 0);
    for _ in 0..200 {
        let host = Host { used: Cell::new(0), limit: Cell::new(0) };
        let state: State = ptr::from_ref(&host).cast_mut().cast();
        // SAFETY: the stand-in for the C API takes a host for a state.
        let heap = unsafe { Heap::new(state) };
        let mut keys: Vec<_> = (0..20).map(|_| (Key::default(), rng.usize(1..200))).collect();
        for _ in 0..200 {
            // The program's own memory comes and goes, so even a reserve may not be enough.
            host.limit.set(if rng.u8(..8) == 0 { rng.usize(..100_000) } else { usize::MAX });
            rng.shuffle(&mut keys);
            let Some((key, stamp)) = keys.first_mut() else { break };
            let reserve: Reserve = &|bytes| heap.account.reserve(bytes);
            match heap.run(state, |values| use_value(values, key, *stamp, reserve)) {
                Ok(is_whole) => assert!(is_whole && heap.used() <= host.used.get()),
                Err(error) => {
                    assert!(matches!(error, Error::Memory(_)) && host.limit.get() < usize::MAX);
                    assert_eq!(host.used.get(), heap.used(), "the reserve was kept");
                    assert!(heap.used() < 2048, "a value was kept");
                    refusals += 1;
                }
            }
            if rng.bool() {
                let remove = |values: &mut Values| {
                    values.remove(key);
                    Ok(())
                };
                assert!(heap.run(state, remove).is_ok());
                (*key, *stamp) = (Key::default(), rng.usize(1..200));
            }
        }
        heap.close(state);
        assert_eq!((host.used.get(), heap.used()), (0, 0));
    }
    assert!(refusals > 100, "the limit was seldom met");
}

//! Linker flags of the Lua module.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let cfg = |name: &str| std::env::var(format!("CARGO_CFG_TARGET_{name}")).unwrap_or_default();
    if cfg("VENDOR") == "apple" {
        // The Lua API is resolved against the host process.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-undefined,dynamic_lookup");
    } else if cfg("FAMILY") == "unix" {
        // While closing a state, Lua 5.1 and LuaJIT unload a module before they run the
        // finalizers of older objects, and those may still call it.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }
}

//! What the platform asks of the build: its kernel, and the linking of the Lua module.

use std::env::var;

#[path = "src/formats/html/names/generate.rs"]
mod html_names;
#[path = "src/regex/unicode/generate.rs"]
mod regex_tables;
#[path = "src/utf8/tables/generate/mod.rs"]
mod unicode_tables;

fn main() {
    unicode_tables::generate();
    html_names::generate();
    regex_tables::generate();
    println!("cargo::rerun-if-changed=build.rs");
    let cfg = |name: &str| var(format!("CARGO_CFG_TARGET_{name}")).unwrap_or_default();
    println!("cargo::rustc-check-cfg=cfg(neon)");
    if cfg("ARCH") == "aarch64" && cfg("ENDIAN") == "little" && cfg("FEATURE").contains("neon") {
        println!("cargo::rustc-cfg=neon");
    }
    let is_module = var("CARGO_FEATURE_MODULE").is_ok();
    if is_module && cfg("ENV") == "musl" && cfg("FEATURE").contains("crt-static") {
        // RUSTFLAGS takes the place of .cargo/config.toml, and cargo would only warn.
        println!(
            "cargo::error=a module for musl needs RUSTFLAGS=\"-C target-feature=-crt-static\""
        );
    }
    if cfg("VENDOR") == "apple" {
        // The Lua API is resolved against the host process.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-undefined,dynamic_lookup");
    }
}

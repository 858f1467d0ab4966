//! Says in the module's file which Lua it is for. Another Lua cannot even link the file, so
//! `lua/quickstring/stamp.lua` looks for this text in order to explain the failure.

use crate::host::lua::sys::by_version;

/// Exported, so that no linker drops it.
#[unsafe(export_name = "quickstring_built_for")]
static STAMP: [u8; 29] = *by_version!("lua51" => { b"quickstring built for Lua 5.1" } else {
    by_version!("lua52" => { b"quickstring built for Lua 5.2" } else {
        by_version!("lua53" => { b"quickstring built for Lua 5.3" } else {
            by_version!("lua54" => { b"quickstring built for Lua 5.4" } else {
                b"quickstring built for Lua 5.5"
            })
        })
    })
});

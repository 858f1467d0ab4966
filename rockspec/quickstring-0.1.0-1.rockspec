rockspec_format = "3.0"
package = "quickstring"
version = "0.1.0-1"

-- `make rock` packs this archive into a source rock. `luarocks make` does not use it.
source = {
  url = "quickstring-0.1.0.tar.gz",
}

description = {
  summary = "Lua's string library, made fast and safe",
  detailed = [[
    Drop-in string functions with the host's own results and linear-time patterns,
    plus split, trim, a string buffer and UTF-8. Building it needs Rust's cargo.
  ]],
  license = "MIT",
}

supported_platforms = { "unix" }

dependencies = {
  "lua >= 5.1, < 5.6",
}

build = {
  type = "make",
  variables = {
    LUA = "$(LUA)",
    LIBDIR = "$(LIBDIR)",
    LUADIR = "$(LUADIR)",
  },
  -- Unused, but LuaRocks warns without it.
  build_variables = { CFLAGS = "$(CFLAGS)" },
}

rockspec_format = "3.0"
package = "quickstring"
version = "0.4.0-1"

-- `make rock` packs this archive into a source rock. `luarocks make` does not use it.
source = {
  url = "quickstring-0.4.0.tar.gz",
}

description = {
  summary = "Lua's string library, made fast and safe",
  detailed = [[
    Drop-in string functions with the host's own results and linear-time patterns,
    plus split, trim, a string buffer, Unicode, regular expressions, JSON, CSV,
    charsets, HTML, base64, URLs, globs, fuzzy search, timestamps and shell words.
    Building it from source needs Rust's cargo.
  ]],
  license = "MIT",
}

supported_platforms = { "unix", "windows" }

-- `make dist` narrows this line to one version in each binary rock.
dependencies = {
  "lua >= 5.1, < 5.6",
}

local unix = [["$(LUA)" rockspec/build.lua]]
local windows = unix .. [[ "lua_libdir=$(LUA_LIBDIR)" "lualib=$(LUALIB)"]]
local destinations = [[ "libdir=$(LIBDIR)" "luadir=$(LUADIR)"]]

build = {
  type = "command",
  build_command = unix,
  install_command = unix .. destinations,
  platforms = {
    windows = { build_command = windows, install_command = windows .. destinations },
  },
}

-- The rock's build, for the Lua that runs it. It needs neither make nor, on Windows, a POSIX shell.
--
-- Usage: lua rockspec/build.lua [NAME=VALUE...], with the values of LuaRocks' variables:
--   libdir, luadir       where to install, libdir being empty; without them it only builds
--   lua_libdir, lualib   Lua's own library, which a module for Windows links to

local WINDOWS = package.config:sub(1, 1) == "\\"
local SILENTLY = WINDOWS and " 2>NUL" or " 2>/dev/null"
local CARGO = os.getenv("CARGO") or "cargo"
local FEATURE = "lua" .. _VERSION:gsub("%D", "")

---@type table<string, string>
local options = {}
for _, argument in ipairs(arg) do
  local name, value = argument:match("^([%w_]+)=(.*)$")
  options[assert(name, "expected NAME=VALUE")] = value ~= "" and value or nil
end

---@param message string
local function fail(message)
  io.stderr:write(message, "\n")
  os.exit(1)
end

---@param path string
---@return string
local function quote(path)
  if WINDOWS then
    return '"' .. path:gsub("/", "\\") .. '"'
  end
  return "'" .. path:gsub("'", [['\'']]) .. "'"
end

---@param command string
---@return boolean
local function succeeds(command)
  local status = os.execute(command)
  return status == true or status == 0
end

---@param command string
local function run(command)
  if not succeeds(command) then
    fail("This failed: " .. command)
  end
end

---@param file file*?
---@param problem string?
---@return string
local function read_all(file, problem)
  local text = assert(file, problem):read("*a")
  file:close()
  return text
end

-- CARGO is a program's path, or a command with arguments.
local cargo = CARGO:find("[/\\]") and io.open(CARGO) and quote(CARGO) or CARGO

-- cmd strips the quotes of a command that starts with one, so each starts with `call`.
if WINDOWS then
  cargo = "call " .. cargo
end

-- A cargo that is too old would only say that it cannot parse the manifest.
local function require_cargo()
  local needed = read_all(io.open("Cargo.toml")):match('\nrust%-version = "(.-)"')
  local found = read_all(io.popen(cargo .. " --version" .. SILENTLY)):match("^cargo (%d+%.%d+)")
  local function minor(version)
    return tonumber(version:match("%.(%d+)"))
  end
  if not found or minor(found) < minor(needed) then
    fail(("quickstring needs Rust %s or later, and %s %s.\n"):format(
      needed, CARGO, found and "is version " .. found or "was not found")
      .. "Install Rust with rustup and put cargo on your PATH, or use a binary rock.")
  end
end

-- The module imports from a DLL such as lua54.dll, unless mlua's variables name another.
---@return string
local function lua_library_settings()
  local name = (options.lualib or FEATURE):gsub("%.a$", ""):gsub("%.%a+$", ""):gsub("^lib", "")
  if name == FEATURE or not options.lua_libdir then
    return ""
  end
  return ('set "LUA_LIB=%s" && set "LUA_LIB_NAME=%s" && '):format(options.lua_libdir, name)
end

-- Cargo's settings decide where the library lands, so cargo is asked.
---@return string path
local function build()
  local messages = read_all(io.popen(lua_library_settings() .. cargo
    .. " rustc --crate-type cdylib --locked --release --message-format json-render-diagnostics"
    .. " --features " .. FEATURE))
  if not messages:find('"success":true', 1, true) then
    fail("cargo could not build quickstring.")
  end
  for _, extension in ipairs { "so", "dylib", "dll" } do
    local path = messages:match('"([^"]*quickstring%.' .. extension .. ')"')
    if path then
      return (path:gsub("\\(.)", "%1"))
    end
  end
  return fail("cargo built no shared library: does the target link statically?") --[[@as string]]
end

-- LuaRocks makes `libdir`, empty, before it builds. With `make --pack-binary-rock` it makes it in
-- a temporary tree and names the usual tree here, so the rock would come out with no module.
local function require_prepared_tree()
  local function on_libdir(command)
    return succeeds(command .. " " .. quote(options.libdir) .. SILENTLY)
  end
  -- On Windows, `rmdir` may fail with a status of success.
  local enter = WINDOWS and "cd /d" or "cd"
  if not (on_libdir(enter) and on_libdir("rmdir") and not on_libdir(enter)) then
    fail("`luarocks make --pack-binary-rock` cannot pack quickstring.\n"
      .. "Run `luarocks make`, and then `luarocks pack quickstring`.")
  end
end

---@param library string
local function install(library)
  require_prepared_tree()
  local directory = options.libdir .. "/quickstring"
  if WINDOWS then
    run("if not exist " .. quote(directory) .. " mkdir " .. quote(directory))
    run("copy /y " .. quote(library) .. " " .. quote(directory .. "/core.dll"))
    run("xcopy /e /i /q /y lua " .. quote(options.luadir))
  else
    run("mkdir -p " .. quote(directory) .. " " .. quote(options.luadir))
    run("cp " .. quote(library) .. " " .. quote(directory .. "/core.so"))
    run("cp -R lua/. " .. quote(options.luadir))
  end
  -- What `make plugin` left among the Lua files.
  os.remove(options.luadir .. "/quickstring/core.so")
end

require_cargo()
local library = build()
if options.libdir then
  install(library)
end

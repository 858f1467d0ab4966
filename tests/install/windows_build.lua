-- Runs a rockspec's commands for Windows, as LuaRocks would there. There is no cargo for Windows
-- here, so a batch file answers for it with a ready DLL: "a tool\quickstring.dll".
local rockspec = {}
assert(loadfile(arg[1], "t", rockspec))()

local here = io.popen("cd"):read()
local library_in_json = (here .. [[\a tool\quickstring.dll]]):gsub("\\", "\\\\")

local function write(path, lines)
  assert(assert(io.open(path, "w")):write(table.concat(lines, "\n"), "\n")):close()
end

local function run(command, cargo_version, lualib)
  write([[a tool\cargo.bat]], {
    "@echo off",
    'if "%1"=="--version" goto version',
    "echo [%LUA_LIB_NAME%] %* >called",
    ([[echo {"filenames":["%s"]}]]):format(library_in_json),
    'echo {"reason":"build-finished","success":true}',
    "goto :eof",
    ":version",
    "echo cargo " .. cargo_version,
  })
  local line = rockspec.build.platforms.windows[command]:gsub("%$%((.-)%)", {
    LUA = arg[-1],
    LUA_LIBDIR = here,
    LUALIB = lualib,
    LIBDIR = here .. "/lib dir",
    LUADIR = here .. "/lua dir",
  })
  return os.execute(('set "CARGO=%s\\a tool\\cargo.bat" & %s 2>errors'):format(here, line))
end

local function expect(path, pattern)
  local file <close> = assert(io.open(path))
  local text = file:read("a")
  assert(text:find(pattern), text)
end

assert(not run("build_command", "1.65.0", "lua54.dll"))
expect("errors", "^quickstring needs Rust .* is version 1%.65")

local link_names = { ["lua5.4.lib"] = "lua5%.4", ["liblua.dll.a"] = "lua", ["lua54.dll"] = "" }
for lualib, name in pairs(link_names) do
  assert(run("build_command", "1.999.0", lualib))
  expect("called", "^%[" .. name .. "%] rustc .*%-%-features lua54")
end
assert(not run("install_command", "1.999.0", "lua54.dll"))
expect("errors", "luarocks pack quickstring")
assert(os.execute('mkdir "lib dir"'))
assert(run("install_command", "1.999.0", "lua54.dll"))

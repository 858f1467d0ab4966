-- `quickstring.core`, or a clear error if its file was built for another version of Lua.

local NAME = "quickstring.core"

-- The Lua version that src/host/load/stamp.rs put in the first such file on the C path.
---@return string? version
---@return string? path
local function stamp()
  for template in package.cpath:gmatch("[^;]+") do
    local path = template:gsub("%?", "quickstring/core")
    local file = io.open(path, "rb")
    if file then
      local content = file:read("*a") or ""
      file:close()
      return content:match("quickstring built for (Lua %d%.%d)"), path
    end
  end
end

local function refuse_another_version()
  -- A sandbox may hide what the search needs.
  local searched, version, path = pcall(stamp)
  if searched and version and version ~= _VERSION then
    local host = package.loaded.jit and "LuaJIT, which takes the build for " or ""
    error("quickstring: " .. path .. " was built for " .. version .. ", but this is " .. host
      .. _VERSION .. ". Install quickstring for " .. _VERSION .. ".", 0)
  end
end

-- Windows would load the other Lua's DLL if it found one, and that would corrupt this state.
-- The comparisons spare other systems a call to a function that the program may have replaced.
local config = rawget(package, "config")
local is_windows = config == "\\\n;\n?\n!\n-" or config == "\\\n;\n?\n!\n-\n"
if is_windows and not (package.loaded[NAME] or package.preload[NAME]) then
  refuse_another_version()
end

local loaded, core = pcall(require, NAME)
if not loaded then
  refuse_another_version()
  error(core, 0)
end

return core --[[@as table<string, any>]]

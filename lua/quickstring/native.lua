-- `quickstring.core`, or a clear error if its file was built for another version of Lua.

local NAME = "quickstring.core"

local function refuse_another_version()
  local is_found, check = pcall(require, "quickstring.stamp")
  ---@cast check function
  if is_found then check() end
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

-- The front module: the native functions, over whatever else the host's `string` has.

local core = require "quickstring.native"
local installer = require "quickstring.installer"

local next, rawget, require, type = next, rawget, require, type
local is_original = core.internal.is_original

local host = (rawget(package.loaded, "string") or string) --[[@as table<string, any>]]

---@type table<string, any>
local quickstring = {}

-- One loop over both would be just long enough for LuaJIT to compile it.
for name, value in next, core do
  quickstring[name] = type(value) == "function" and value or nil
end
for name, value in next, core.internal.luajit and core.internal.luajit() or {} do
  quickstring[name] = value
end
if not (quickstring.len or is_original("len", rawget(host, "len"))) then
  quickstring.len = core.internal.len
end

-- A build without `gfind` may have a function of that name that only raises.
local gfind = rawget(host, "gfind")
if gfind and (is_original("gmatch", gfind) or gfind == rawget(host, "gmatch")
  or is_original("gfind", gfind) == false) then
  quickstring.gfind = quickstring.gmatch
end

quickstring.buffer = require "quickstring.buffer"
quickstring.base64 = core.base64
quickstring.csv = require "quickstring.csv"
quickstring.url = core.url
quickstring.utf8 = require "quickstring.utf8"
quickstring.install, quickstring.uninstall = installer(quickstring, host, is_original)

-- A program that never names these pays nothing for them.
local ON_DEMAND = {
  charset = true, fuzzy = true, glob = true, html = true, json = true, regex = true, shell = true,
  timestamp = true,
}

---@param name any
---@return any
local function load_on_demand(_, name)
  local module = ON_DEMAND[name] and require("quickstring." .. name)
  if module then quickstring[name] = module end
  return module
end

-- From Lua 5.3 on, an error names a function by searching the loaded modules. It would find the
-- host's own here in some runs, so those stay where only indexing and `pairs` see them.
---@type table<string, any>
local borrowed = _VERSION >= "Lua 5.3" and {} or quickstring
for name, value in next, host do
  if quickstring[name] == nil then
    borrowed[name] = value
  end
end
setmetatable(borrowed, { __index = load_on_demand })
if borrowed ~= quickstring then
  local function all()
    ---@type table<string, any>
    local fields = {}
    for name, value in next, borrowed do fields[name] = value end
    for name, value in next, quickstring do fields[name] = value end
    return next, fields
  end
  setmetatable(quickstring, { __index = borrowed, __pairs = all })
end

return quickstring --[[@as quickstring]]

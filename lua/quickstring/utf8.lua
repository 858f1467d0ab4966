-- Lua 5.4's `utf8` library, and the string functions by character.

local core = require "quickstring.native"

-- A set cannot hold a zero where that ends the pattern.
local zero = core.escape("\0")

-- The core's own table, as a copy would slow every load.
---@type table<string, any>
local utf8 = core.utf8

for name, value in pairs(core.utf8_patterns) do
  utf8[name] = value
end
utf8.charpattern = (zero == "\0" and "[\0" or "[%z\1") .. "-\127\194-\253][\128-\191]*"
if type(utf8.version) == "function" then utf8.version = utf8.version() end

-- This wraps the iterators for LuaJIT's compiler, in a program that loads no other module of ours.
if core.internal.luajit then
  core.internal.luajit()
end

-- Early releases of 5.4 skip stray continuation bytes, each in its own way, so there the host's
-- steps serve. Its `codes` is not kept here, where the host's errors could take this name for it.
local library = _VERSION == "Lua 5.4" and rawget(package.loaded, "utf8")
local host_codes = type(library) == "table" and rawget(library, "codes")
local skips, strict_step, lax_step = pcall(function()
  if not core.internal.is_bare(host_codes) then return end -- a program's own is not ours to call
  local step = host_codes("\128") -- later releases raise here
  assert(step("a\128b", 1) == 3)
  return step, (host_codes("", true))
end)
if skips and strict_step then
  local codes = utf8.codes
  function utf8.codes(s, lax)
    if type(s) ~= "string" then return codes(s, lax) end
    return lax and lax_step or strict_step, s, 0
  end
end

return utf8 --[[@as quickstring.utf8]]

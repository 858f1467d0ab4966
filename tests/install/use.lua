-- A first program for an installed rock: every module loads, and follows this host.
local quickstring = require "quickstring"
local core = require "quickstring.core"

assert(table.concat(quickstring.split("a,b,,c", ","), "|") == "a|b||c")
assert(require("quickstring.buffer").new():put("n=", 1):putf("%03d", 7):tostring() == "n=1007")
assert(require("quickstring.utf8").upper("straße") == "STRASSE")
assert(require("quickstring.luautf8").len("straße") == 6)
assert(require("quickstring.base64").encode("Lua") == "THVh")
assert(require("quickstring.url").encode("a b") == "a%20b")
assert(quickstring.json.encode(require("quickstring.cjson.safe").decode("[1.5]")) == "[1.5]")
assert(require("quickstring.csv").decode('a,"b,c"')[1][2] == "b,c")

-- LuaJIT raises by unwinding, which fails if the module was linked with an unwinder of its own.
assert(select(2, pcall(core.gsub, "a", ".", function() error("passes", 0) end)) == "passes")
assert(select(2, pcall(core.find, "a", "[a")):find("malformed pattern", 1, true))

local function outcome(call, ...)
  local ok, result = pcall(call, ...)
  return ok and tostring(result) or "an error"
end

-- Hosts disagree on these. The first three tell Lua 5.1 from LuaJIT, which share one build.
local calls = {
  { "rep", "a", 2, "-" },
  { "match", "a g", "%g+" },
  { "format", "%5s", "a\0b" },
  { "find", "abc", "", 10 },
  { "gsub", "abc", "%w*", "x" },
  { "format", "%#d", 1 },
}
local unpack = table.unpack or unpack
for _, call in ipairs(calls) do
  local name = call[1]
  local expected = outcome(string[name], unpack(call, 2))
  assert(core[name] ~= string[name], name)
  assert(outcome(core[name], unpack(call, 2)) == expected, name)
  assert(outcome(quickstring[name], unpack(call, 2)) == expected, name)
end

local stock_gsub = string.gsub
require "quickstring.auto"
assert(string.gsub ~= stock_gsub and ("a b"):gsub("%s", "_") == "a_b")

print("ok on " .. (jit and jit.version or _VERSION))

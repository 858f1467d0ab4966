-- One state on several C stacks in turn, and callbacks that nest until a stack is full.

local host = require "host"
local quickstring = require "quickstring"
local suite = require "suite"

local KB, MB = 1024, 1024 * 1024

-- Nests callbacks of the given functions in turn.
local function nest(depth, ...)
  local gsubs = { ... }
  local function descend(level)
    if level > depth then return "ok" end
    return (gsubs[level % #gsubs + 1]("x", "x", function() return descend(level + 1) end))
  end
  return function() return descend(1) end
end

local function overflows(kind, size, f)
  local ok, message = host.on_stack(kind, 1, size, f)
  assert(not ok and message:find("stack overflow"), message)
end

for _, kind in ipairs({ "thread", "fiber" }) do
  for _, size in ipairs({ 128 * KB, 192 * KB, 512 * KB, 2 * MB }) do
    suite.check(("%ss of %d KB in turn"):format(kind, size / KB), function()
      for turn = 0, 99 do
        assert(host.on_stack(kind, turn % 50 + 1, size, nest(3, quickstring.gsub)))
      end
    end)
  end
  suite.check("endless nesting on a " .. kind, function()
    overflows(kind, 4 * MB, nest(math.huge, quickstring.gsub))
    overflows(kind, 4 * MB, nest(math.huge, quickstring.gsub, string.gsub))
  end)
end

-- Each of these calls `again`, through the callback or metamethod that it has.
local function with(name, again) return setmetatable({}, { [name] = again }) end
local cjson, safe = require "quickstring.cjson", require "quickstring.cjson.safe"
local q, utf8 = quickstring, quickstring.utf8
local CALLERS = {
  gsub = function(again) q.gsub("x", "x", again) end,
  ["gsub with a table"] = function(again) q.gsub("x", "x", with("__index", again)) end,
  ["regex.gsub"] = function(again) q.regex.gsub("x", "(?P<name>x)", again) end,
  ["regex.gsub with a table"] = function(again) q.regex.gsub("x", "x", with("__index", again)) end,
  ["utf8.gsub"] = function(again) utf8.gsub("é", ".", again) end,
  ["luautf8.gsub"] = function(again) require("quickstring.luautf8").gsub("é", ".", again) end,
  ["utf8.sort"] = function(again) utf8.sort({ 1 }, { key = again }) end,
  ["utf8.sort by a field"] = function(again) utf8.sort({ with("__index", again) }, { key = 1 }) end,
  ["fuzzy.filter"] = function(again) q.fuzzy.filter({ 1 }, "", { key = again }) end,
  ["utf8.wrap"] = function(again) utf8.wrap("x", 9, { measure = again }) end,
  ["buffer:put"] = function(again) q.buffer.new():put(with("__tostring", again)) end,
  ["buffer .."] = function(again) return q.buffer.new() .. with("__concat", again) end,
  ["csv.encode"] = function(again) q.csv.encode({ with("__index", again) }, { header = { 1 } }) end,
  ["csv.records"] = function(again) q.csv.records(again)() end,
  ["json.records"] = function(again) q.json.records(again)() end,
  ["cjson.encode"] = function(again) cjson.encode(with("__len", again)) end,
  ["cjson.safe"] = function(again) error(select(2, safe.encode(with("__len", again))), 0) end,
}
-- Lua 5.1's `%s` takes no table. On LuaJIT only the core has a `format` of ours.
if pcall(string.format, "%s", {}) then
  local format = require("quickstring.core").format
  CALLERS.format = function(again) format("%s", with("__tostring", again)) end
  CALLERS["buffer:putf"] = function(again) q.buffer.new():putf("%s", with("__tostring", again)) end
end

for name, call in pairs(CALLERS) do
  suite.check("endless recursion through " .. name, function()
    local function again() return (call(again)) end
    for _, size in ipairs({ 128 * KB, 256 * KB, 512 * KB }) do overflows("thread", size, again) end
  end)
end

-- The other hosts count their levels, and stop at 200.
for _, size in ipairs(rawget(_G, "jit") and { 128 * KB, MB, 8 * MB } or {}) do
  suite.check(("a thread of %d KB"):format(size / KB), function()
    local ours, stock = quickstring.gsub, string.gsub
    -- A level of the host's takes over 8 KB.
    local depth = math.floor((size - 64 * KB) / (10 * KB))
    for _, ways in ipairs({ { stock }, { ours }, { ours, stock }, { ours, stock, stock } }) do
      assert(host.on_stack("thread", 1, size, nest(depth, unpack(ways)))) -- luacheck: ignore 113
      if ways[1] == ours then
        overflows("thread", size, nest(math.huge, unpack(ways))) -- luacheck: ignore 113
      end
    end
  end)
end

suite.check("one regex on threads in turn, and the deepest on a small stack", function()
  local regex = quickstring.regex
  local re = regex.new("(\\w+)=(\\d*)")
  for turn = 1, 20 do
    local text = ("k"):rep(turn) .. "=" .. turn
    assert(host.on_stack("thread", turn, 128 * KB, function() assert(re:match(text)) end))
  end
  for _, source in ipairs({
    "a" .. ("?"):rep(200), ("(a|b"):rep(25) .. (")*"):rep(25), ("(a?"):rep(49) .. (")"):rep(49),
    ("["):rep(100) .. "a" .. ("]"):rep(100), "[a" .. ("&&a"):rep(98) .. "]", "(?iu)(a|\\w+)\\b",
    ("(?=x|b?"):rep(99) .. "a" .. (")"):rep(99), ("(?:x|b?"):rep(49) .. "a" .. (")*+"):rep(49),
  }) do
    local function compile() assert(regex.new(source):match("a")) end
    for size = 32 * KB, 248 * KB, 8 * KB do
      local ok, message = host.on_stack("thread", 1, size, compile)
      assert(ok or message:find("C stack overflow"), message)
    end
    assert(host.on_stack("thread", 1, 256 * KB, compile))
  end
end)

suite.check("deep JSON on a small stack", function()
  local text, options = ('[{"a":'):rep(50000) .. "0" .. ("}]"):rep(50000), { maxdepth = false }
  assert(host.on_stack("thread", 1, 128 * KB, function()
    assert(q.json.encode(q.json.decode(text, options), options) == text)
  end))
end)

suite.finish("C stacks")

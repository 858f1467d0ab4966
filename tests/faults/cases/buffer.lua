local case, bad_case = ...
local raise_again = require("suite").raise_again
local unpack = table.unpack or unpack

case("buffer.new",
  function(q) return q.buffer.new():put("new") end,
  function(q, x) return q.buffer.new(#x.text):put(x.text) end)
case("buffer:put",
  function(_, x) return x.buffer:put(x.text) end,
  function(_, x) return x.buffer:put("a", 1.5, x.text, x.other, x.object, x.buffer) end)
bad_case("buffer:put", "bad argument", function(_, x) return (x.buffer:put(x.text, true)) end)
case("buffer:putf", function(_, x) return x.buffer:putf("%s%d%q", x.text, 7, x.text) end)
case("buffer:putchar", function(_, x) return x.buffer:putchar(unpack(x.bytes)) end)
case("buffer:putsub", function(_, x) return x.buffer:putsub(x.hex, 2, -2) end)
case("buffer:pack", function(_, x) return x.buffer:pack("<s4i2z", x.text, 7, x.text) end)
case("buffer:set",
  function(_, x) return x.buffer:set(x.hex) end,
  function(_, x) return x.buffer:set(12345.5) end)
case("buffer:get",
  function(_, x) return x.buffer:get(#x.text - 1) end,
  function(_, x) return x.buffer:get(3, 5, nil) end)
case("buffer:find", function(_, x) return x.buffer:find(2, 3) end)
case("buffer:sub", function(_, x) return x.other:sub(2, -2) end)
case("buffer:skip", function(_, x) return x.buffer:skip(5) end)
case("buffer:reset", function(_, x) return x.buffer:reset() end)
case("buffer:free", function(_, x) return x.buffer:free() end)
case("buffer:tostring", function(_, x) return x.other:tostring() end)
case("buffer:__tostring", function(_, x) return tostring(x.other) end)
case("buffer:__len", function(_, x) return #x.buffer end)
case("buffer:__concat",
  function(_, x) return x.buffer .. x.other end,
  function(_, x) return 1.5 .. x.buffer end)

-- No table has two string keys, whose order would differ from process to process.
local class = {}
local options = { dict = { "key" }, metatable = { class } }

local function tree(x)
  return { x.text, setmetatable({ key = { 1.5, x.hex, {} } }, class), { other = true } }
end

local function summary(value)
  return value[1], value[2].key[2], getmetatable(value[2]) == class, value[3].other
end

case("buffer.new", function(q, x) return q.buffer.new(#x.text, options):encode(tree(x)) end)
case("buffer.encode", function(q, x) return q.buffer.encode(tree(x)) end)
bad_case("buffer.encode", "cannot serialize",
  function(q, x) return (q.buffer.encode { x.text, { type } }) end)
bad_case("buffer.encode", "a cycle at", function(q, x)
  local cycle = { x.text, {} }
  cycle[2].parent = cycle
  return (q.buffer.encode(cycle))
end)
case("buffer.decode", function(q, x) return summary(q.buffer.decode(q.buffer.encode(tree(x)))) end)
bad_case("buffer.decode", "duplicate table key",
  function(q) return (q.buffer.decode("\9\2!a\8!a\8")) end)
case("buffer:encode", function(_, x) return x.buffer:encode(tree(x)) end)

-- A call that fails on a buffer of its own must leave that as it was, too.
local function take(buffer, method, ...)
  local before = #buffer
  local ok, a, b = pcall(buffer[method], buffer, ...)
  if not ok then raise_again(#buffer == before and a or "the buffer changed") end
  return a, b
end

case("buffer:decode",
  function(q, x) return summary(take(q.buffer.new():encode(tree(x)), "decode")) end,
  function(q, x) return summary(take(q.buffer.new(options):encode(tree(x)), "decode")) end)
case("buffer:unpack",
  function(_, x) return x.buffer:unpack("c3i2c5") end,
  function(q, x) return take(q.buffer.new():pack("s4z", x.hex, x.text), "unpack", "s4z") end)

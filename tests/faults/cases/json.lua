local case, bad_case = ...
local cjson = require "quickstring.cjson"
local safe = require "quickstring.cjson.safe"
local json = require "quickstring.json"

local SORTED = { sort = true, indent = 1 }
local LENIENT = { order = true, comments = true, invalid = "replace", null = false }

local function sample(x)
  return '{"a":[1,2.5,null,{}],"text":"' .. x.hex .. '","escaped":"\\n' .. x.hex .. '"}'
end

-- Past the levels that the C stack holds, and long enough for the cache of keys.
local DEEP = ('{"a":['):rep(18) .. ("1,"):rep(200) .. "1" .. ("]}"):rep(18)

-- Past the levels that stay on Lua's stack.
local DEEPEST = {}
for _ = 1, 1040 do DEEPEST = { a = DEEPEST } end

local WIDE = {}
for i = 1, 40 do WIDE["k" .. i] = i end

-- Its block does not fit on the C stack.
local LONG_PATH = ("b."):rep(40) .. "c"
local ONLY = { only = { "a[2]", "text", LONG_PATH } }

local function in_two(text)
  local chunks = { text:sub(10), text:sub(1, 9) }
  return function() return table.remove(chunks) end
end

local function drain(x, source, options)
  local records = {}
  x.iterator = json.records(source, options)
  for record in x.iterator do
    records[#records + 1] = record
  end
  return json.encode(records, SORTED)
end

local function cycle()
  local loop = {}
  loop[1] = { next = loop }
  return loop
end

-- Its function allocates, as Neovim's does.
local EMPTY_DICT = {}
local function empty_dict() return setmetatable({}, EMPTY_DICT) end
rawset(_G, "vim", { NIL = io.stdin, empty_dict = empty_dict })
local VIM = { vim = true, nan = true }

case("json.decode",
  function(_, x) return json.encode(json.decode(sample(x)), SORTED) end,
  function(_, x) return json.encode(json.decode('["\255",' .. sample(x) .. ",]", LENIENT)) end,
  function() return json.encode(json.decode(DEEP)) end,
  function() return json.encode(json.decode("[{},null,NaN]", VIM), VIM) end,
  function(_, x) return json.decode(sample(x) .. "]") end,
  function(_, x) return cjson.encode(cjson.decode(sample(x)).escaped) end)
bad_case("json.decode", "Expected the end",
  function(_, x) return (cjson.decode(sample(x) .. "]")) end)
case("json.records",
  function(_, x) return drain(x, sample(x) .. "\n" .. sample(x)) end,
  function(_, x) return drain(x, "{} null", VIM) end,
  function(_, x) return drain(x, in_two(sample(x) .. '"\255"'), LENIENT) end)
case("json.records",
  function(_, x) return drain(x, in_two('{"skip":[["' .. x.hex .. '"]],"at":' .. sample(x) .. "}"),
    { at = "at.*", only = { "[2]" } }) end,
  function(_, x) return drain(x, in_two(sample(x) .. "\n[1,\n2"), { onerror = type }) end)
case("json.get",
  function(_, x) return json.get(sample(x), "escaped") end,
  function(_, x) return json.get(sample(x) .. "]", "a") end,
  function(_, x) return json.encode(json.get('["\255",' .. sample(x) .. "]", "[2]", LENIENT)) end,
  function(_, x) return json.encode(json.decode(sample(x), ONLY), SORTED) end)
bad_case("json.get", "malformed path", function(_, x) return (json.get(sample(x), "a..b")) end)
case("json.set",
  function(_, x) return json.set(sample(x), "a[5].new", { x.text }, SORTED) end,
  function(_, x) return json.set('["\255",' .. sample(x) .. "]", "[2].a", nil, LENIENT) end,
  function(_, x) return json.set(sample(x), LONG_PATH, 1) end,
  function(_, x) return json.set(sample(x), "text.a", 1) end)
case("json.raw",
  function(_, x) return json.encode { json.raw(sample(x)) } end,
  function() return tostring(json.decode("[1e999]", { exact = true })[1]) end)
bad_case("json.raw", "to 'raw'", function(_, x) return (json.raw(sample(x) .. "]")) end)
case("json.encode",
  function(_, x) return json.encode({ x.text, { [7] = x.text }, x.bytes },
    { escape = "ascii" }) end,
  function() return json.encode(DEEPEST, { maxdepth = false }) end,
  function(_, x) return json.encode({ a = WIDE, b = x.hex, 1, 2 }, SORTED) end,
  function(_, x) return safe.encode { x.text, cjson.empty_array } end)
bad_case("json.encode", "a cycle at [2][1].next",
  function(_, x) return (json.encode { x.text, cycle() }) end)
case("json.array", function(_, x) return json.encode(json.array(setmetatable({ x.text }, {}))) end)
case("json.object", function() return json.encode(json.object()) end)
case("buffer:putjson", function(_, x) return x.buffer:putjson({ b = x.text, a = {} }, SORTED) end)
bad_case("buffer:putjson", "a function",
  function(_, x) return (x.buffer:putjson { x.text, print }) end)

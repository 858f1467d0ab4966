-- A plain reader of RFC 8259 to judge ours by, random values, and ways to compare and to stream.
local host = require "spec.support.host"
local json = require "quickstring.json"
local utf8 = require "quickstring.utf8"
local find, match, sub = host.string.find, host.string.match, host.string.sub

local model = {}

local ESCAPES = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t", ['"'] = '"', ["\\"] = "\\" }
ESCAPES["/"] = "/"
local WORDS = { ["true"] = true, ["false"] = false, null = json.null }

local function read_string(text, at)
  local parts = {}
  while true do
    local run, stop, after = match(text, '^([^%z\1-\31"\\]*)(["\\])()', at)
    parts[#parts + 1] = assert(run)
    if stop == '"' then return table.concat(parts), after end
    local code = tonumber(match(text, "^u(%x%x%x%x)", after) or "", 16)
    at = after + (code and 5 or 1)
    if code and code >= 0xD800 and code < 0xE000 then
      local low = tonumber(match(text, "^\\u([dD][c-fC-F]%x%x)", at), 16)
      assert(code < 0xDC00)
      code, at = 0x10000 + (code - 0xD800) * 1024 + low - 0xDC00, at + 6
    end
    parts[#parts + 1] = code and utf8.char(code) or assert(ESCAPES[sub(text, after, after)])
  end
end

-- As `bigint = "float"` reads it.
local function read_number(text, at)
  local stop = assert(match(text, "^%-?0()", at) or match(text, "^%-?%d+()", at))
  stop = match(text, "^%.%d+()", stop) or stop
  stop = match(text, "^[eE][-+]?%d+()", stop) or stop
  local digits = sub(text, at, stop - 1)
  -- LuaJIT reads no exponent of seven digits.
  digits = host.string.gsub(digits, "([eE][-+]?)0*[1-9]%d%d%d%d%d+", "%199999")
  local number = tonumber(digits == "-0" and "-0.0" or digits)
  assert(math.abs(number) ~= math.huge)
  return number, stop
end

local function read_value(text, at)
  local first, start = match(text, "^[ \t\r\n]*(.)()", at)
  if first == '"' then return read_string(text, start) end
  local closer = first == "[" and "]" or first == "{" and "}"
  if not closer then
    local word = match(text, "^%l*", start - 1)
    if WORDS[word] ~= nil then return WORDS[word], start - 1 + #word end
    return read_number(text, start - 1)
  end
  local result = closer == "]" and json.array() or {}
  local stop, after = match(text, "^[ \t\r\n]*(.)()", start)
  at = start
  while stop ~= closer do
    local key = #result + 1
    if closer == "}" then
      key, at = read_string(text, assert(match(text, '^[ \t\r\n]*"()', at)))
      at = assert(match(text, "^[ \t\r\n]*:()", at))
    end
    result[key], at = read_value(text, at)
    stop, after = match(text, "^[ \t\r\n]*(.)()", at)
    assert(stop == "," or stop == closer)
    at = after
  end
  return result, after
end

-- The value, or nil.
function model.decode(text)
  local is_read, value, at = pcall(read_value, text, 1)
  if is_read and utf8.len(text) and not find(text, "[^ \t\r\n]", at) then return value end
  return nil
end

local function is_array(t)
  return (getmetatable(t) or {}).__jsontype == "array"
end

-- Tells arrays from objects, 1 from 1.0, and 0.0 from -0.0.
function model.same(a, b)
  if type(a) == "number" and type(b) == "number" then
    return a == b and host.number_type(a) == host.number_type(b) and 1 / a == 1 / b
      or a ~= a and b ~= b
  elseif type(a) ~= "table" or type(b) ~= "table" then
    return a == b
  end
  for key, value in next, a do
    if not model.same(value, b[key]) then return false end
  end
  for key in next, b do
    if a[key] == nil then return false end
  end
  return is_array(a) == is_array(b)
end
host.interpret(model.same)

local PIECES = {
  "a", "key", "some words ", "/", '"', "\\", "\n", "\t", "\0", "\31", "\127", "<&>", "é", "€", "😀",
  "\226\128\168", ("long and plain "):rep(3),
}

function model.random_string(random)
  return random:join(PIECES, random:int(0, random:pick { 1, 2, 4, 12 }))
end

function model.random_value(random, depth)
  local kind = random:int(1, depth > 0 and 10 or 6)
  if kind == 1 then return random:pick { true, false, json.null } end
  if kind == 2 then return random:int(-1000000000, 1000000000) * random:pick { 1, 1000003 } + 0 end
  if kind == 3 then return random:float(-70, 70) end
  if kind == 4 then return random:int(1, 100000) / 8 end
  if kind <= 6 then return model.random_string(random) end
  local result = kind <= 8 and json.array() or {}
  for index = 1, random:int(0, 5) do
    result[kind <= 8 and index or model.random_string(random)] =
      model.random_value(random, depth - 1)
  end
  return result
end

-- A source that gives the text in chunks of the sizes that a function gives.
function model.chunks(text, next_size)
  local at = 1
  return function()
    local from = at
    at = at + next_size()
    return from <= #text and sub(text, from, at - 1) or nil
  end
end

-- Every value of an iterator, and the message of its error, if it raises one.
function model.drain(iterator)
  local all = {}
  while true do
    local ok, value = pcall(iterator)
    if not ok then return all, value end
    if value == nil then return all end
    all[#all + 1] = value
  end
end

return model

-- The twin against Debian's lua-cjson 2.1.0, on random values, damaged text and each setting.
local json = require "quickstring.json"
local model = require "spec.support.json_model"
local random = require "spec.support.random" (1)
local real, twin = require("cjson").new(), require("quickstring.cjson").new()

local ROUNDS = 10000
local INSERTIONS = {
  '"', "\\", ",", ":", "[", "]", "{", "}", "0", "-", "+", ".", "e", "x", " ", "\0", "\n", "\255",
  "\\u", "\\ud800", "nan", "Inf", "0x1p", "null", "/",
}

-- That release reads every number as a float, and words two things otherwise.
local function as_in_2_1_0(value)
  if type(value) == "number" then return value ~= value and "NaN" or value * 1.0 end
  if type(value) == "string" then
    return (value:gsub("T_INTEGER", "T_NUMBER"):gsub("Infinity$", "Inf"))
  end
  if type(value) ~= "table" then return value end
  for key, item in next, value do value[key] = as_in_2_1_0(item) end
  return setmetatable(value, nil)
end

local function compare(name, ...)
  local expected, actual = { pcall(real[name], ...) }, { pcall(twin[name], ...) }
  if not model.same(as_in_2_1_0(expected), as_in_2_1_0(actual)) then
    local shown = json.encode({ { ... }, expected, actual }, { invalid = "replace" })
    error(name .. " differs; the arguments, theirs and ours: " .. shown)
  end
  return expected[1]
end

local function odd_value()
  return random:pick {
    0 / 0, 1 / 0, print, random:bytes(20), { [true] = 1 }, { [1.5] = 1, [-1] = 2 }, { 1, 2, a = 3 },
    { [random:int(1, 14)] = 1, [random:int(1, 14)] = {} }, random:float(-1000, 1000),
  }
end

local accepted = 0
for round = 1, ROUNDS do
  if round % 50 == 0 then
    compare("encode_number_precision", random:int(2, 14))
    compare("encode_sparse_array", random:one_in(2), random:int(0, 4), random:int(0, 12))
    compare("encode_invalid_numbers", random:pick { "off", "null" })
    compare("decode_invalid_numbers", random:one_in(2))
    compare("encode_max_depth", random:pick { 3, 1000 })
    compare("decode_max_depth", random:pick { 2, 1000 })
  end
  local value = model.random_value(random, 3)
  local text = json.encode(value, { escape = random:one_in(2) and "ascii" or nil })
  compare("encode", as_in_2_1_0 { value, random:one_in(4) and odd_value() or nil })
  compare("decode", text)
  accepted = accepted + (compare("decode", random:damage(text, INSERTIONS)) and 1 or 0)
end
assert(accepted > ROUNDS / 20 and accepted < ROUNDS / 2, "the damage is lopsided")
print(("the twin agrees with lua-cjson %s in %d rounds"):format(real._VERSION, ROUNDS))

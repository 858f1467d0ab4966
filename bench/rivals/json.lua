-- lua-rapidjson and lua-simdjson, which Debian lacks. A row takes them where `require` finds them.
local host = require "bench.harness.host"

local json = {}

local function replaced(value, old, new)
  if type(value) ~= "table" then return value == old and new or value end
  for key, item in pairs(value) do value[key] = replaced(item, old, new) end
  return value
end

-- Every other module shares ours.
local function nulls()
  local ours, rapidjson = require("quickstring.json").null, host.optional("rapidjson")
  return ours, rapidjson and rapidjson.null or ours
end

--- Puts rapidjson's own null in a value.
---@param value any
---@return any
function json.for_rapidjson(value)
  return replaced(value, nulls())
end

local function from_rapidjson(value)
  local ours, theirs = nulls()
  return replaced(value, theirs, ours)
end

--- The rival in `json.decode(s)` or `json.encode(s)`. It does not always read a float's last bit.
---@param operation "decode"|"encode"
---@param column? string in place of `s`, for values that have been through `for_rapidjson`
---@return Rival
function json.rapidjson(operation, column)
  return {
    "rapidjson", ("(rapidjson.%s(%s))"):format(operation, column or "s"), tolerance = 1e-14,
    decode = operation == "decode" and from_rapidjson or nil,
  }
end

---@param operation "decode"|"encode"
---@return Rival
function json.simdjson(operation)
  local source = ("(simdjson.%s(s))"):format(operation == "decode" and "parse" or operation)
  return { "simdjson", source }
end

--- What was written, as a value. Keys come in any order, and lua-cjson and dkjson write 14 digits.
---@param written string
---@return any
function json.comparable(written)
  local decode = require("quickstring.json").decode
  return decode(require("quickstring.cjson").encode(decode(written)))
end

return json

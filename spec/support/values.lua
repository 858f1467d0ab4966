-- Lists of values, their exact comparison and their spelling as Lua source.
local host = require "spec.support.host"
local stock = host.string

local values = {}

function values.list(...)
  return { n = select("#", ...), ... }
end

function values.spread(list, first)
  return host.unpack(list, first or 1, list.n or #list)
end

-- Tells 1 from 1.0 and 0.0 from -0.0, takes NaN for NaN, and looks inside arrays.
function values.same(a, b)
  local kind = type(a)
  if kind ~= type(b) then return false end
  if kind == "number" then
    if a ~= a then return b ~= b end
    return a == b and host.number_type(a) == host.number_type(b) and (a ~= 0 or 1 / a == 1 / b)
  end
  if kind ~= "table" or rawequal(a, b) then return a == b end
  local count = a.n or #a
  if count ~= (b.n or #b) then return false end
  for i = 1, count do
    local x, y = a[i], b[i]
    if (x ~= y or type(x) ~= "string") and not values.same(x, y) then return false end
  end
  return true
end

local function number_literal(x)
  if x ~= x then return "0/0" end
  if x == math.huge or x == -math.huge then return x > 0 and "1/0" or "-1/0" end
  if x == 0 and 1 / x < 0 then return "tonumber('-0.0')" end
  if host.number_type(x) == "integer" then
    return x ~= 0 and x == -x and "(-0x7fffffffffffffff - 1)" or tostring(x)
  end
  local text = stock.format("%.17g", x)
  local is_float = host.has_integers or math.abs(x) > 2 ^ 53
  return is_float and not stock.find(text, "[.e]") and text .. ".0" or text
end

local escapes = {}
for byte = 0, 255 do escapes[stock.char(byte)] = stock.format("\\%03d", byte) end

-- Source text for a value. With a `limit`, longer strings and lists are cut short.
function values.literal(value, limit)
  if type(value) == "number" then return number_literal(value) end
  if type(value) == "table" then return "{" .. values.literals(value, limit) .. "}" end
  if type(value) ~= "string" then return tostring(value) end
  if limit and #value > limit then
    return values.literal(stock.sub(value, 1, limit)) .. " --[[" .. #value .. " bytes]]"
  end
  return '"' .. stock.gsub(value, "[^ !#-Z%[%]^-~]", escapes) .. '"'
end

function values.literals(list, limit)
  local texts = {}
  for i = 1, math.min(rawget(list, "n") or #list, limit or math.huge) do
    texts[i] = values.literal(list[i], limit)
  end
  return table.concat(texts, ", ")
end

return values

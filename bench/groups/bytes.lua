-- The byte functions, from one byte to 100 MB.
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local KB, MB = text.KB, text.MB
local LEVEL = host.pick(0.95, 0.9)

-- A place in a line and the byte there, as a scanner meets them.
local function places()
  local lines = text.lines()
  local at = text.list(#lines, function(i) return i % #lines[i] + 1 end)
  return { s = lines, at = at, b = text.list(#lines, function(i) return lines[i]:byte(at[i]) end) }
end

local function tiny(id, title, inputs, stock)
  return { id = id, title = title, inputs = inputs, stock = stock, target = LEVEL, floor = "call" }
end

local function bulk(name, size, target, stock)
  local label, id = text.size_name(size)
  return {
    id = name .. "-" .. id, title = ("`%s`, %s"):format(name, label),
    inputs = text.column(text.slices, size), stock = stock or "string." .. name .. "(s)",
    target = target, floor = "string", floor_limit = size > MB and 2.5 or race.BULK_LIMIT,
    budget = size > MB and 1.5 or nil,
  }
end

return race.rows {
  tiny("byte", "`byte`, one", places, "string.byte(s, at)"),
  tiny("char", "`char`, one", places, "string.char(b)"),
  tiny("sub", "`sub`, up to 8 bytes", places, "string.sub(s, at, at + 7)"),
  tiny("upper-word", "`upper`, a word", text.column(text.words), "string.upper(s)"),
  bulk("upper", 4 * KB, 8),
  bulk("lower", 4 * KB, 8),
  bulk("upper", 64 * KB, 10),
  bulk("lower", 64 * KB, 10),
  bulk("reverse", 64 * KB, 5),
  bulk("sub", 64 * KB, nil, "string.sub(s, 2)"),
  bulk("upper", MB),
  bulk("upper", 10 * MB),
  bulk("upper", 100 * MB),
}

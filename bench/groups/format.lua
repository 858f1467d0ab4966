-- Writing values as text and as binary records.
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local RECORD = "<I4I2ds1"

-- Each word with its place in the text, its first byte and a fraction.
local function values()
  local words, at = text.words(), text.matches(text.prose(), "()%a+", 5000)
  return {
    s = words,
    n = at,
    b = text.list(#words, function(i) return words[i]:byte() end),
    x = text.list(#words, function(i) return at[i] / 97 end),
  }
end

local function packed()
  local v, pack = values(), require("quickstring").pack
  local function record(i) return pack(RECORD, v.n[i], v.b[i], v.x[i], v.s[i]) end
  return { s = text.list(#v.s, record) }
end

local function format(id, title, stock, target)
  return {
    id = id, title = title, inputs = values, stock = stock, target = host.pick(target, 0.9),
    floor = "string",
  }
end

local function record(name, inputs, arguments)
  local call = ("%s(%q, %s)"):format(name, RECORD, arguments)
  return {
    id = name, title = ("`%s`, a record"):format(name), inputs = inputs,
    stock = "string." .. call, target = 1.2,
    rivals = { { "compat53", "compat." .. call, target = 1.2 } }, floor = "call",
  }
end

return race.rows {
  format("string-integer", "`format`, `%s` and `%d`", [[string.format("%s: %d", s, n)]], 2),
  format("hex", "`format`, `%02x`", [[string.format("%02x", b)]], 1.5),
  format("float", "`format`, `%5.2f`", [[string.format("%5.2f", x)]], 3),
  {
    id = "quote-4k", title = "`format`, `%q` of 4 KB",
    inputs = text.column(text.slices, 4 * text.KB),
    stock = [[string.format("%q", s)]], target = host.pick(5, 0.9),
    floor = "string", floor_limit = race.BULK_LIMIT,
  },
  record("pack", values, "n, b, x, s"),
  record("unpack", packed, "s"),
}

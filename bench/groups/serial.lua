-- The serializer, on the nested data of Debian's iso-codes.
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local rival = require "bench.rivals.serial"
local text = require "bench.harness.text"
local buffer = require "quickstring.buffer"

local function iso_codes(name)
  local decode = rival.json_decode or host.leave_out("no cjson")
  return decode(text.read("/usr/share/iso-codes/json/iso_" .. name .. ".json"))
end

local function subdivisions() return { iso_codes("3166-2") } end
local function countries() return iso_codes("3166-1")["3166-1"] end

local function code_points()
  local lines = text.record_lines()
  return { text.list(#lines, function(i) return tonumber(lines[i]:match("^%x+"), 16) end) }
end

local function options()
  return { dict = { "code", "name", "type", "parent" } }
end

-- A column for each format. The values are dropped, so that decoding has to make their strings.
local function encoded(values)
  local function column(encode)
    return encode and text.list(#values, function(i) return encode(values[i]) end)
  end
  return {
    s = column(buffer.encode),
    json = column(rival.json_encode),
    packed = column(rival.mpack_encode),
  }
end

-- The document, and a buffer of each kind that has its keys in `dict`.
local function with_dictionary()
  local builtin, ours = host.optional("string.buffer"), buffer.new(options())
  return { s = subdivisions(), ours = { ours }, theirs = builtin and { builtin.new(options()) } }
end

local rows = {}

local function add(id, title, make, has_target)
  local function target(value) return has_target and value or nil end
  rows[#rows + 1] = {
    id = "encode-" .. id, title = "`encode`, " .. title, inputs = text.column(make),
    ours = "qs_buffer.encode(s)", decode = buffer.decode, floor = "string",
    rivals = {
      { "string.buffer", "jit_buffer.encode(s)", target = target(0.9) },
      { "cjson", "serial_rival.json_encode(s)", decode = rival.json_decode, target = target(2) },
      { "mpack", "serial_rival.mpack_encode(s)", decode = rival.mpack_decode, target = target(2) },
    },
  }
  rows[#rows + 1] = {
    id = "decode-" .. id, title = "`decode`, " .. title,
    inputs = function() return encoded(make()) end, ours = "qs_buffer.decode(s)", floor = "tree",
    rivals = {
      { "string.buffer", "jit_buffer.decode(s)", target = target(0.9) },
      { "cjson", "serial_rival.json_decode(json)", target = target(1.3) },
      { "mpack", "serial_rival.mpack_decode(packed)", target = target(1.3) },
    },
  }
end

add("document", "5,000 records in one value", subdivisions, true)
add("record", "one small record a call", countries)
add("numbers", "an array of 2,000 numbers", code_points)

-- Past 32 MB, LuaJIT's own encoder is stopped and ours starts again.
rows[#rows + 1] = host.jit and {
  id = "encode-huge", title = "`encode`, 40 MB in one value", ours = "#qs_buffer.encode(s)",
  inputs = function()
    local page = text.slices(64 * text.KB)[1]
    return { s = { text.list(640, function() return page end) } }
  end,
  rivals = { { "string.buffer", "#jit_buffer.encode(s)" } },
} or nil

rows[#rows + 1] = {
  id = "encode-dict", title = "`b:encode` with `dict`, 5,000 records",
  inputs = with_dictionary, ours = "ours:encode(s):get()",
  decode = function(bytes) return buffer.new(options()):set(bytes):decode() end,
  rivals = {
    host.jit and { "string.buffer", "theirs:encode(s):get()" }
      or { "cjson", "serial_rival.json_encode(s)", decode = rival.json_decode },
  },
}

rows[#rows + 1] = {
  id = "decode-dict", title = "`b:decode` with `dict`, 5,000 records",
  inputs = function()
    local columns = with_dictionary()
    columns.json = { rival.json_encode(columns.s[1]) }
    columns.s = { columns.ours[1]:encode(columns.s[1]):get() }
    return columns
  end,
  ours = "ours:set(s):decode()",
  rivals = {
    host.jit and { "string.buffer", "theirs:set(s):decode()" }
      or { "cjson", "serial_rival.json_decode(json)" },
  },
}

return race.rows(rows)

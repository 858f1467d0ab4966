-- Every drop-in function against stock, from nothing to 100 MB.
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local KB, MB = text.KB, text.MB
local SIZES = { 0, 1, 16, 64, 256, 4 * KB, 64 * KB, MB, 10 * MB, 100 * MB }
local TARGET = 0.95

local function as_bytes(s) return { s:byte(1, -1) } end
local function with_length(s) return string.pack("s4", s) end -- luacheck: ignore 143
local function as_format(s) return ("i4B "):rep(math.ceil(#s / 4)):sub(1, #s) end

-- `from` turns a slice of prose into the input. The host's stack bounds those with `up_to` 4 KB.
local WORK = {
  { "byte", "string.byte(s, -1)" },
  { "byte-all", "string.byte(s, 1, -1)", up_to = 4 * KB, title = "`byte`, all" },
  { "char", "string.char(host.unpack(s))", up_to = 4 * KB, from = as_bytes },
  { "len", "string.len(s)" },
  { "sub", "string.sub(s, 2)" },
  { "upper", "string.upper(s)" },
  { "lower", "string.lower(s)" },
  { "reverse", "string.reverse(s)" },
  { "rep", "string.rep(s, 2)", title = "`rep`, twice" },
  { "rep-byte", [[string.rep("-", #s)]], title = "`rep`, of a byte" },
  { "format", [[string.format("<%s>", s)]] },
  { "find-plain", [[string.find(s, "needle", 1, true)]], title = "`find`, plain" },
  { "find", [[string.find(s, "%d:%d")]], title = "`find`, a pattern" },
  { "match", [[string.match(s, "^%s*(.*)")]] },
  { "gmatch", [[local n = 0 for l in string.gmatch(s, "[^\n]+") do n = n + #l end return n]] },
  { "gsub", [[string.gsub(s, "\n", "\r\n")]] },
  { "pack", [[string.pack("s4", s)]] },
  { "unpack", [[string.unpack("s4", s)]], from = with_length },
  { "packsize", "string.packsize(s)", up_to = MB, from = as_format },
}

local function measure(row)
  local own = require("quickstring")[row.name] == string[row.name]
  local f = own and { own = true, label = "stock", value = 1, least = TARGET }
    or race.measure(row)[1]
  f.kind = "sweep"
  return { f }
end

local function cell(work, name, size)
  local label, id = text.size_name(size)
  return {
    id = work[1] .. "-" .. id, title = work.title or "`" .. name .. "`", column = label,
    name = name, stock = work[2], target = TARGET, measure = measure,
    budget = size <= MB and 0.05 or size <= 10 * MB and 0.15 or 0.6,
    inputs = function()
      local slices = text.slices(size)
      return { s = text.list(#slices, function(i) return (work.from or tostring)(slices[i]) end) }
    end,
  }
end

local rows = {}
for _, work in ipairs(WORK) do
  local name = work[2]:match("string%.(%a+)")
  for _, size in ipairs(SIZES) do
    if string[name] and size <= (work.up_to or size) then
      rows[#rows + 1] = cell(work, name, size)
    end
  end
end
return rows

-- Delimited text: the IEEE's register of vendors, which has quotes, and Unicode's, which has none.
local host = require "bench.harness.host"
local probe = require "probe"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local PART = 128 * text.KB
local PEAK_LIMIT, MAX_RECORD = 20, 64

local function vendors()
  return text.read("/usr/share/ieee-data/oui.csv")
end

local function widened()
  return (text.records():gsub(("([^\n]*)\n"):rep(9) .. "([^\n]*\n)", function(...)
    return table.concat({ ... }, ";")
  end))
end

---Two runs of whole records, and for the floor the fields of each.
---@param source fun(): string
---@param record_start string a pattern for where one record ends and the next starts
local function parts(source, record_start)
  return function()
    local csv, whole = require "quickstring.csv", source()
    local columns = { s = {}, records = {}, stashes = {} }
    for i = 1, 2 do
      local first = whole:match(record_start, i * 4 * PART)
      columns.s[i] = whole:sub(first, whole:match(record_start, first + PART) - 1)
      local records = assert(csv.decode(columns.s[i]))
      columns.records[i] = records
      columns.stashes[i] = text.list(#records, function(n)
        return probe.stash(records[n], #records[n])
      end)
    end
    return columns
  end
end

---The same without the decoded records, whose strings the host would find already interned.
local function cold(inputs)
  return function()
    local columns = inputs()
    columns.records = nil
    collectgarbage()
    return columns
  end
end

local function loop(iterator, record)
  return ("local last, count = nil, 0 for item in %s do last, count = %s, count + 1 end "
    .. "return last, count"):format(iterator, record or "item")
end

local FLOOR = [[
  local last
  for i = 1, #stashes do last = probe.make_array(stashes[i]) end
  return last]]
local LPEG_LOOP = [[
  local last, count, at, size = nil, 0, 1, #s
  while at <= size do
    last, at = csv_rival.match(csv_rival.RECORD, s, at)
    count = count + 1
  end
  return last, count]]

local CHUNKED = [[qs_csv.records(function()
  at = at + 32768
  return at <= #s and s:sub(at, at + 32767) or nil
end)]]

local quoted = parts(vendors, "\r\n()MA%-L")

local rows = race.rows {
  {
    id = "records-quoted", title = "`csv.records`, 128 KB with quotes", inputs = cold(quoted),
    ours = loop("qs_csv.records(s)"), floor = FLOOR,
    rivals = {
      { "plain Lua", loop('csv_rival.records(s, ",")'), target = host.pick(6, 3) },
      { "LPeg", LPEG_LOOP, target = 3 },
    },
  },
  {
    id = "records-plain", title = "`csv.records`, 128 KB with no quotes",
    inputs = cold(parts(text.records, "\n()")), ours = loop("qs_csv.records(s)"), floor = FLOOR,
    rivals = {
      { "plain Lua", loop('csv_rival.records(s, ";")') },
      { "our lines and split", loop("qs.lines(s)", 'qs.split(item, ";")'), target = 1 },
    },
  },
  {
    id = "records-wide", title = "`csv.records`, 128 KB of 150 columns",
    inputs = cold(parts(widened, "\n()")), ours = loop("qs_csv.records(s)"), floor = FLOOR,
    rivals = { { "plain Lua", loop('csv_rival.records(s, ";")') } },
  },
  {
    id = "records-by-line", title = "`csv.records`, 128 KB given a line at a time",
    inputs = cold(quoted), ours = loop('qs_csv.records(qs.gmatch(s, "[^\\n]+\\n"))'),
    rivals = { { "plain Lua", loop('csv_rival.records(s, ",")') } },
  },
  {
    id = "records-long", title = "`csv.records`, a record of 1 MB in chunks of 32 KB",
    inputs = function() return { s = { 'a,"' .. text.records():sub(1, text.MB) .. '"\n' } } end,
    ours = "local at = -32767 " .. loop(CHUNKED),
    rivals = { { "plain Lua", loop('csv_rival.records(s, ",")') } },
  },
  {
    id = "decode", title = "`csv.decode`, 128 KB with quotes", inputs = cold(quoted),
    ours = "qs_csv.decode(s)", floor = "tree",
    rivals = {
      { "plain Lua", "csv_rival.decode(s)" }, { "LPeg", "csv_rival.match(csv_rival.FILE, s)" },
    },
  },
  {
    id = "decode-line", title = "`csv.decode`, one line", ours = "qs_csv.decode(s)", floor = "tree",
    inputs = function() return { s = text.matches(vendors(), "MA%-L,[^\r]+", 1000) } end,
    rivals = {
      { "plain Lua", "csv_rival.decode(s)" }, { "LPeg", "csv_rival.match(csv_rival.FILE, s)" },
    },
  },
  {
    id = "encode", title = "`csv.encode`, 128 KB with quotes", inputs = quoted,
    ours = "qs_csv.encode(records, { formulas = true })", floor = "string",
    rivals = { { "plain Lua", "csv_rival.encode(records)" } },
  },
}

local function peak_megabytes()
  return tonumber(text.read("/proc/self/status"):match("VmHWM:%s*(%d+) kB")) / 1024
end

---The memory that it takes to refuse an open quote, followed by so many megabytes of records.
local function open_quote(megabytes, message)
  return function()
    local csv, chunks = require "quickstring.csv", 0
    local block = text.records():sub(1, 32 * text.KB)
    local before = peak_megabytes()
    local ok, problem = pcall(csv.records(function()
      chunks = chunks + 1
      return chunks <= 32 * megabytes and (chunks == 1 and 'a;"' or chunks) .. block or nil
    end, { maxrecord = MAX_RECORD * text.MB }))
    assert(not ok and tostring(problem):find(message, 1, true), problem)
    local taken = peak_megabytes() - before
    return { { kind = "memory", label = "peak", value = taken, unit = "MB",
      most = 3 * MAX_RECORD } }
  end
end

local function gigabyte()
  local file = io.open("/usr/share/ieee-data/oui.csv", "rb") or host.leave_out("no ieee-data")
  local size, count = 0, 0
  for _ in require("quickstring.csv").records(function()
    if not file:read(0) and size < 1024 * text.MB then file:seek("set") end
    local chunk = file:read(64 * text.KB)
    size = size + #(chunk or "")
    return chunk
  end) do
    count = count + 1
  end
  assert(size >= 1024 * text.MB and count > size / 200)
  local peak = peak_megabytes()
  return { { kind = "memory", label = "peak", value = peak, unit = "MB", most = PEAK_LIMIT } }
end

rows[#rows + 1] = { id = "1g", title = "peak, 1 GB through `csv.records`", measure = gigabyte }
rows[#rows + 1] = {
  id = "open-quote", title = "peak, an open quote past a `maxrecord` of 64 MB",
  measure = open_quote(1024, "is longer than"),
}
rows[#rows + 1] = {
  id = "open-quote-end", title = "peak, an open quote 63 MB before the end",
  measure = open_quote(63, "never closed"),
}

return rows

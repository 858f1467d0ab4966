-- Delimited text: the IEEE's register of vendors, which has quotes, and Unicode's, which has none.
local growth = require "bench.harness.growth"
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

local NAMES = text.list(20, function(i) return "column" .. i end)

---Two tables of 20 named columns, from so many fields of a text in a row.
---@param source fun(): string
---@param width integer the fields that go to a record, of which the first 20 stay
local function twenty_columns(source, width)
  return function()
    local csv, fields = require "quickstring.csv", {}
    for record in csv.records(source()) do
      for _, field in ipairs(record) do fields[#fields + 1] = field end
    end
    return text.list(2, function(part)
      return csv.encode(text.list(500, function(i)
        local before = (part * 500 + i - 500) * width
        return { host.unpack(fields, before + 1, before + 20) }
      end), { header = NAMES, formulas = true })
    end)
  end
end

-- Three airports a record have every field filled. Two characters leave half of them empty.
local airports = twenty_columns(function()
  return text.read(text.UNPACKED .. "lib/python3/dist-packages/vega_datasets/_data/airports.csv")
end, 21)
local characters = twenty_columns(text.records, 30)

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

local CHUNKS = [[
  local from = -32767
  local function next_chunk()
    from = from + 32768
    return from <= #s and s:sub(from, from + 32767) or nil
  end ]]
local GATHERED = CHUNKS .. [[
  local chunks = {}
  for chunk in next_chunk do chunks[#chunks + 1] = chunk end ]]

---Some of 20 columns against all, by their names or by their numbers.
local function picking(id, title, tables, positions, has_header, target)
  local wanted = text.list(#positions, function(i)
    return has_header and NAMES[positions[i]] or positions[i]
  end)
  return {
    id = id, title = "`csv.records` with `columns`, " .. title,
    inputs = function()
      local some, all = { header = has_header, columns = wanted }, { header = has_header }
      return { s = tables(), some = { some, some }, all = { all, all } }
    end,
    ours = loop("qs_csv.records(s, some)"),
    rivals = { {
      "all columns", loop("qs_csv.records(s, all)"), target = target,
      decode = function(last, count)
        local picked = {}
        for i, key in ipairs(wanted) do picked[has_header and key or i] = last[key] end
        return picked, count
      end,
    } },
  }
end

local EVERY_COLUMN = text.list(20, function(i) return 21 - i end)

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
    ours = CHUNKS .. loop("qs_csv.records(next_chunk)"),
    rivals = {
      -- This one gets the text whole, and so does not pay for making the chunks.
      { "plain Lua", loop('csv_rival.records(s, ",")'), target = 0.8 },
      { "plain Lua, in chunks", GATHERED .. loop('csv_rival.records(table.concat(chunks), ",")') },
    },
  },
  picking("columns-names", "2 of 20 by name", airports, { 2, 13 }, true, 4),
  picking("columns-numbers", "2 of 20 by number", airports, { 2, 13 }, false, 4),
  picking("columns-sparse", "2 of 20 by name, where half are empty", characters, { 2, 3 }, true, 4),
  picking("columns-every-name", "all 20 by name", airports, EVERY_COLUMN, true),
  picking("columns-every-number", "all 20 by number, in reverse", airports, EVERY_COLUMN, false),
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
  {
    id = "putcsv", title = "`b:putcsv`, the same a record a call", inputs = quoted,
    ours = [[
      local b, options = qs_buffer.new(), { formulas = true }
      for i = 1, #records do b:putcsv(records[i], options) end
      return b:get()]],
    rivals = { { "plain Lua", "csv_rival.encode(records)" } },
  },
}

for _, case in ipairs {
  { "columns", "`columns` of many records", "a,b,c\n", "qs_csv.decode(s, { columns = { 3, 1 } })" },
  { "wide", "`columns` of one wide record", "abc,", [[
    local columns = {}
    for i = 1, #s / 4 do columns[i] = #s / 4 + 1 - i end
    return qs_csv.decode(s, { sep = ",", columns = columns })]] },
  { "chunks", "one record in chunks of 16 bytes", "abc ", [[
    local at = -15
    local function next_chunk()
      at = at + 16
      return at <= #s and s:sub(at, at + 15) or nil
    end
    return qs_csv.records(next_chunk, { sep = "," })()]] },
  { "putcsv", "`b:putcsv` of each line", 'a,"b",c\n', [[
    local b = qs_buffer.new()
    for line in qs.lines(s) do b:putcsv({ line, line }) end
    return #b]] },
} do
  rows[#rows + 1] = growth.row(case[1], case[2], case[3], case[4])
end

---The memory that it takes to refuse an open quote, followed by so many megabytes of records.
local function open_quote(megabytes, message)
  return function()
    local csv, chunks = require "quickstring.csv", 0
    local block = text.records():sub(1, 32 * text.KB)
    local before = text.peak_megabytes()
    local ok, problem = pcall(csv.records(function()
      chunks = chunks + 1
      return chunks <= 32 * megabytes and (chunks == 1 and 'a;"' or chunks) .. block or nil
    end, { maxrecord = MAX_RECORD * text.MB }))
    assert(not ok and tostring(problem):find(message, 1, true), problem)
    local taken = text.peak_megabytes() - before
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
  local peak = text.peak_megabytes()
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

-- JSON, against other modules. The records are Debian's iso-codes; the rest is made here.
local json_rivals = require "bench.rivals.json"
local race = require "bench.harness.race"
local requests = require "bench.harness.requests"
local text = require "bench.harness.text"

local PEAK_LIMIT = 20

local function json() return require "quickstring.json" end

local event, log, random = requests.event, requests.log, requests.random

local function joined(count, make)
  return "[" .. table.concat(text.list(count, make), ",") .. "]"
end

local function coordinate()
  return random(2147483646) / 2147483647 * 360 - 180
end

local function records() return { text.read("/usr/share/iso-codes/json/iso_3166-2.json") } end
local function events() return { joined(3000, event) } end
local function single_events() return text.list(500, event) end
local function prose() return { json().encode(text.slices(4 * text.KB)) } end
local function numbers() return text.list(500, function() return tostring(random(99999)) end) end

local function floats()
  return { joined(40, function()
    return json().encode(text.list(1000, coordinate))
  end) }
end

-- The far side of the cache of keys.
local function distinct_keys()
  local members = text.list(20000, function(i) return ('"user%d":%d'):format(i * 31, i) end)
  return { "{" .. table.concat(members, ",") .. "}" }
end

-- The far side of the scans for escapes.
local function escaped_scripts()
  return { json().encode(text.matches(text.mixed_scripts(), "[^\n]+", 3000), { escape = "ascii" }) }
end

-- The far side of writing an array in one pass.
local function late_tables()
  local row = joined(20, function(i) return i < 20 and i or "[0]" end)
  return { joined(300, function() return row end) }
end

local function deep()
  return { joined(20, function() return ("["):rep(500) .. 0 .. ("]"):rep(500) end) }
end

-- The far sides of the ways for short strings, and of taking a table for an array at first.
local function quoted_words()
  return { joined(5000, function(i) return ('"say \\"%d\\""'):format(i) end) }
end

local function tagged_lists()
  return { text.list(300, function()
    local list = text.list(20, function(i) return "item " .. i end)
    list.tag = "list"
    return list
  end) }
end

local function decoded(texts)
  return function()
    local all = texts()
    return text.list(#all, function(i) return json().decode(all[i]) end)
  end
end

local comparable = json_rivals.comparable

local rows = {}

---@param targets? { decode: number, encode: number } Only these documents get every rival.
---@param is_deep? boolean rapidjson and simdjson overrun Lua's stack on such a document.
local function add(id, title, texts, targets, is_deep)
  local has_more = targets and not is_deep or nil
  local function row(operation, inputs, floor, decode)
    local function call(library) return ("(%s.%s(s))"):format(library, operation) end
    rows[#rows + 1] = {
      id = operation .. "-" .. id, title = ("`json.%s`, %s"):format(operation, title),
      inputs = inputs, ours = call "qs_json", floor = floor, decode = decode,
      rivals = {
        { "cjson", call "cjson", target = targets and targets[operation] },
        targets and { "dkjson", call "dkjson" },
        has_more and json_rivals.rapidjson(operation), has_more and json_rivals.simdjson(operation),
      },
    }
    rows[#rows + 1] = {
      id = "twin-" .. operation .. "-" .. id,
      title = ("`quickstring.cjson.%s`, %s"):format(operation, title),
      inputs = inputs, ours = call "qs_cjson", decode = decode,
      rivals = { { "cjson", call "cjson", target = 1 } },
    }
  end
  row("decode", text.column(texts), "tree")
  row("encode", text.column(decoded(texts)), "probe.walk_tree(s)", comparable)
end

add("records", "5,000 records of short strings", records, { decode = 1.3, encode = 1.35 })
add("events", "3,000 nested events", events, { decode = 1.8, encode = 2.5 })
add("event", "one event a call", single_events, { decode = 1.3, encode = 2 })
add("floats", "40,000 floats in arrays", floats, { decode = 3, encode = 5 })
add("prose", "strings of 4 KB of prose", prose, { decode = 4, encode = 4 })
add("number", "one number a call", numbers)
add("keys", "20,000 different keys", distinct_keys)
add("scripts", "names in ten scripts, read from `\\u` escapes", escaped_scripts)
add("mixed", "arrays of numbers that end in a table", late_tables)
add("quotes", "short strings with escapes", quoted_words)
add("deep", "arrays nested 500 deep", deep, { decode = 0.8, encode = 0.8 }, true)

rows[#rows + 1] = {
  id = "encode-tagged", title = "`json.encode`, lists that also have a field",
  inputs = text.column(tagged_lists), decode = comparable,
  ours = "qs_json.encode(s)", rivals = { { "cjson", "cjson.encode(s)" } },
}

-- The far side of keeping open tables on Lua's stack.
rows[#rows + 1] = {
  id = "very-deep", title = "`json.decode` and `encode`, arrays nested 5,000 deep",
  inputs = function() return { s = { ("["):rep(5000) .. 0 .. ("]"):rep(5000) } } end,
  ours = "qs_json.encode(qs_json.decode(s, { maxdepth = false }), { maxdepth = false })",
  rivals = { { "cjson", [[cjson.decode_max_depth(5000) cjson.encode_max_depth(5000)
    return cjson.encode(cjson.decode(s))]] } },
}

rows[#rows + 1] = {
  id = "encode-sorted", title = "`json.encode` with `sort` and `indent`, 5,000 records",
  inputs = text.column(decoded(records)), decode = comparable,
  ours = "qs_json.encode(s, { sort = true, indent = 2 })",
  rivals = { { "dkjson", "dkjson.encode(s, { indent = true })" } },
}

-- A metatable may be another library's mark, so the first one in a call starts a search for those.
rows[#rows + 1] = {
  id = "encode-instance", title = "`json.encode`, one event a call, with a metatable",
  inputs = function()
    local values, class = decoded(single_events)(), {}
    for _, value in ipairs(values) do setmetatable(value, class) end
    return { s = values }
  end,
  ours = "qs_json.encode(s)", decode = comparable, rivals = { { "cjson", "cjson.encode(s)" } },
}

rows[#rows + 1] = {
  id = "lines", title = "`json.records`, 3,000 lines",
  inputs = function() return { s = { log() } } end,
  ours = "local last for value in qs_json.records(s) do last = value end return last",
  rivals = {
    { "cjson", "local last for line in qs.lines(s) do last = cjson.decode(line) end return last" },
  },
}

rows[#rows + 1] = {
  id = "safe-decode", title = "`quickstring.cjson.safe.decode`, one event a call",
  inputs = text.column(single_events), ours = "qs_cjson_safe.decode(s)",
  rivals = { { "cjson", "cjson_safe.decode(s)", target = 1 } },
}

race.rows(rows)

local function gigabyte()
  -- Each new chunk is cut inside a line, as a file's would be.
  local lines, size, count = log(), 0, 0
  local total = math.ceil(1024 * text.MB / #lines) * #lines
  for _ in json().records(function()
    local chunk = size < total and lines:sub(size % #lines + 1, size % #lines + 32 * text.KB) or nil
    size = size + #(chunk or "")
    return chunk
  end) do
    count = count + 1
  end
  assert(count == total / #lines * 3000)
  local peak = text.peak_megabytes()
  return { { kind = "memory", label = "peak", value = peak, unit = "MB", most = PEAK_LIMIT } }
end

rows[#rows + 1] = { id = "1g", title = "peak, 1 GB through `json.records`", measure = gigabyte }

return rows

-- Reading and changing parts of JSON. The replies are made of the records of Debian's iso-codes.
local growth = require "bench.harness.growth"
local race = require "bench.harness.race"
local requests = require "bench.harness.requests"
local text = require "bench.harness.text"

local PEAK_LIMIT = 20
local REGIONS = "/usr/share/iso-codes/json/iso_3166-2.json"

local function json() return require "quickstring.json" end

local function regions() return json().decode(text.read(REGIONS))["3166-2"] end

--- Replies of about so many bytes, each with a run of the regions.
---@param size integer
---@param count integer
---@return string[]
local function replies(size, count)
  local all, at = regions(), 0
  return text.list(count, function(id)
    local reply = { id = id, user = { name = all[id].name, admin = false }, items = {} }
    local bytes = #json().encode(reply)
    repeat
      at = at % #all + 1
      reply.items[#reply.items + 1], bytes = all[at], bytes + #json().encode(all[at]) + 1
    until bytes > size - 30
    return json().encode(reply, { sort = true })
  end)
end

local function small() return { s = replies(200, 300) } end
local function medium() return { s = replies(2 * text.KB, 50) } end
local function large() return { s = replies(600 * text.KB, 1) } end
local function log(size, count)
  return { s = { table.concat(replies(size or 200, count or 3000), "\n") .. "\n" } }
end
local function events() return { s = { requests.log() } } end
local function array() return { s = { json().encode(regions()) } } end

local ONLY = { "id", "user.name", "items[1].code" }
local THREE = "v.id, v.user.name, v.items[1].code"

--- Gives each input the same options, as a program would keep them.
local function with_options(inputs, options)
  return function()
    local columns = inputs()
    columns.options = text.list(#columns.s, function() return options end)
    return columns
  end
end

local function decoded(written) return json().decode(written) end

local rows = {}

local function add(row) rows[#rows + 1] = row end

for _, case in ipairs {
  { "200", "200 B", small, "user.name", ".user.name", "/user/name" },
  { "2k", "2 KB", medium, "user.name", ".user.name", "/user/name" },
  { "600k", "600 KB", large, "items[9000].name", ".items[9000].name", "/items/8999/name" },
} do
  add {
    id = "get-" .. case[1], title = "`json.get` of one value from " .. case[2], inputs = case[3],
    ours = ("qs_json.get(s, %q)"):format(case[4]),
    rivals = {
      { "cjson", "cjson.decode(s)" .. case[5], target = 4 },
      { "our `decode`", "qs_json.decode(s)" .. case[5] },
      { "simdjson's `open`", ("simdjson.open(s):atPointer(%q)"):format(case[6]) },
    },
  }
end

add {
  id = "get-most", title = "`json.get` of nearly all of 2 KB", inputs = medium,
  ours = "qs_json.get(s, 'items')",
  rivals = { { "cjson", "cjson.decode(s).items" }, { "our `decode`", "qs_json.decode(s).items" } },
}

for _, case in ipairs { { "2k", "2 KB", medium, 3 }, { "200", "200 B", small } } do
  add {
    id = "only-" .. case[1], title = "`json.decode` with `only`, three paths in " .. case[2],
    inputs = with_options(case[3], { only = ONLY }),
    ours = "local v = qs_json.decode(s, options) return { " .. THREE .. " }",
    rivals = {
      { "cjson", "local v = cjson.decode(s) return { " .. THREE .. " }", target = case[4] },
    },
  }
end

local FIELDS = "id, name, code = " .. THREE
local OF_EVENT = "id, name, code = v.user.id, v.path, v.ms"
local function each(loop) return "local id, name, code " .. loop .. " return { id, name, code }" end
local DECODE_LINES = "for line in qs.lines(s) do local v = cjson.decode(line) "
local BY_LINE = each(DECODE_LINES .. FIELDS .. " end")
local BY_RECORD = each("for v in qs_json.records(s, options) do " .. FIELDS .. " end")

add {
  id = "only-lines", title = "`json.records` with `only`, three paths in 3,000 lines of 200 B",
  inputs = with_options(log, { only = ONLY }), ours = BY_RECORD,
  rivals = { { "cjson", BY_LINE, target = 3 } },
}
add {
  id = "only-long-lines", title = "`json.records` with `only`, three paths in 1,000 lines of 1 KB",
  inputs = with_options(function() return log(text.KB, 1000) end, { only = ONLY }),
  ours = BY_RECORD,
  rivals = { { "cjson", BY_LINE, target = 3 } },
}
add {
  id = "only-events", title = "`json.records` with `only`, three paths in 3,000 events of 125 B",
  inputs = with_options(events, { only = { "path", "ms", "user.id" } }),
  ours = each("for v in qs_json.records(s, options) do " .. OF_EVENT .. " end"),
  rivals = { { "cjson", each(DECODE_LINES .. OF_EVENT .. " end"), target = 3 } },
}
add {
  id = "only-all", title = "`json.decode` with `only`, every member of 5,000 records",
  inputs = with_options(array, { only = { "[*].*" } }), ours = "qs_json.decode(s, options)",
  rivals = { { "cjson", "cjson.decode(s)" }, { "our `decode`", "qs_json.decode(s)" } },
}
add {
  id = "onerror", title = "`json.records` with `onerror`, 3,000 lines of 200 B",
  inputs = with_options(log, { onerror = error }), ours = BY_RECORD,
  rivals = { { "cjson", BY_LINE } },
}
add {
  id = "at", title = "`json.records` with `at`, an array of 5,000 records",
  inputs = with_options(array, { at = "[*]" }),
  ours = "local last for v in qs_json.records(s, options) do last = v end return last",
  rivals = {
    { "cjson", "local last for _, v in ipairs(cjson.decode(s)) do last = v end return last" },
  },
}
add {
  id = "exact", title = "`json.decode` with `exact`, 10,000 floats of 17 digits",
  inputs = with_options(function()
    return { s = { json().encode(text.list(10000, function(i) return 180 * math.sin(i) end)) } }
  end, { exact = true }),
  ours = "qs_json.decode(s, options)",
  rivals = { { "cjson", "cjson.decode(s)" }, { "our `decode`", "qs_json.decode(s)" } },
}

local ROUND_TRIP = "local v = cjson.decode(s) v.%s = %s return cjson.encode(v)"
for _, case in ipairs {
  { "set", "of one value", "user.admin", "true", 6 },
  { "set-new", "of a new member", "user.role", "'guest'" },
  { "set-nil", "removing a member", "user.admin", "nil" },
} do
  add {
    id = case[1], title = "`json.set` " .. case[2] .. " in 2 KB", inputs = medium, decode = decoded,
    ours = ("qs_json.set(s, %q, %s)"):format(case[3], case[4]),
    rivals = { { "cjson", ROUND_TRIP:format(case[3], case[4]), target = case[5] } },
  }
end

add {
  id = "raw", title = "`json.raw`, to wrap 2 KB in a reply", inputs = medium, decode = decoded,
  ours = "qs_json.encode { data = qs_json.raw(s) }",
  rivals = { { "cjson", "cjson.encode { data = cjson.decode(s) }" } },
}

race.rows(rows)

local OBJECT = "'{' .. s .. '\"a\":{}}'"
local LINES = "local n = 0 for _ in qs_json.records(%s) do n = n + 1 end"
for _, case in ipairs {
  { "get", "`json.get`", '"b":[1,"x"],', "qs_json.get(" .. OBJECT .. ", 'a')" },
  { "set", "`json.set` of every copy of a key", '"a":{},',
    "qs_json.set(" .. OBJECT .. ", 'a.b', 1)" },
  { "remove", "`json.set` removing them", '"a":{}, ', "qs_json.set(" .. OBJECT .. ", 'a', nil)" },
  { "path", "`json.set` of a long path", ".a", "qs_json.set('{}', 'a' .. s, 1)" },
  { "raw", "`json.raw`", '"b":[1,"x"],', "qs_json.raw(" .. OBJECT .. ")" },
  { "exact", "`exact`", '"b":0.10000000000000001,',
    "qs_json.decode(" .. OBJECT .. ", { exact = true })" },
  { "at", "`at`", '"b":[1,"x"],', LINES:format(OBJECT .. ", { at = '*[2]' }") .. " return n" },
  { "onerror", "`onerror` with every line bad", '{"cut":[1,\n',
    LINES:format("s, { onerror = type }") .. " return n" },
} do
  add(growth.row(case[1], case[2], case[3], case[4]))
end

add {
  id = "growth-only", title = "`only` with a path for each key, 100 KB", measure = growth.measure,
  inputs = function(bytes)
    local count = math.floor((bytes or 100 * text.KB) / 20)
    local keys = text.list(count, function(i) return "member" .. i end)
    local object = '{"' .. table.concat(keys, '":true,"') .. '":true}'
    return { s = { object }, options = { { only = keys } } }
  end,
  ours = "qs_json.decode(s, options)",
}

-- Lua's strings are interned, so a reader's state between chunks must not be one.
add(growth.row("chunks", "one record in chunks of 16 bytes", "abc ", [[
  local at = -15
  local function next_chunk()
    at = at + 16
    return at == 1 and '"' or at <= #s and s:sub(at, at + 15) or at <= #s + 16 and '"' or nil
  end
  return qs_json.records(next_chunk)()]]))
add(growth.row("deep", "`at` past deep nesting, in chunks of 16 bytes", "[", [[
  local at, all = -15, "[" .. s .. s:gsub(".", "]") .. ",1]"
  local function next_chunk()
    at = at + 16
    return at <= #all and all:sub(at, at + 15) or nil
  end
  return qs_json.records(next_chunk, { at = "[2]", maxdepth = false })()]]))

local function gigabyte()
  -- Each new chunk is cut inside an item, as a file's would be.
  local items = table.concat(replies(200, 3000), ",") .. ","
  local total, size, count = math.ceil(1024 * text.MB / #items) * #items, -1, 0
  for _ in json().records(function()
    local chunk = size < 0 and "[" or size == total and "0]"
      or size < total and items:sub(size % #items + 1, size % #items + 32 * text.KB) or nil
    size = size + #(chunk or "")
    return chunk
  end, { at = "[*]" }) do
    count = count + 1
  end
  assert(count == total / #items * 3000 + 1)
  local peak = text.peak_megabytes()
  return { { kind = "memory", label = "peak", value = peak, unit = "MB", most = PEAK_LIMIT } }
end

add { id = "1g", title = "peak, an array of 1 GB through `at`", measure = gigabyte }

return rows

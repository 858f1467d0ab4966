-- The calls that a compiler, a cache or a vector scan could make slower than stock.
local host = require "bench.harness.host"
local hunt = require "bench.harness.hunt"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local IN_USE, FIRST_USE = host.pick(0.95, 0.9), host.pick(0.9, 0.8)

local function copies(subject, count)
  return function() return { s = text.list(count or 1000, function() return subject end) } end
end

local function short(id, title, subject, stock, count)
  return { id = id, title = title, inputs = copies(subject, count), stock = stock, target = IN_USE }
end

local function each(pattern)
  return ("local n = 0 for w in string.gmatch(s, %q) do n = n + 1 end return n"):format(pattern)
end

local function offsets()
  local source = text.read("/usr/share/lua/5.1/dkjson.lua")
  return { s = copies(source)().s, at = text.list(1000, function(i) return 17 * i end) }
end

local function at_offsets(id, title, stock)
  return { id = id, title = title, inputs = offsets, stock = stock, target = IN_USE }
end

local LINE = "  -- local name = value, and a few words more"

local rows = race.rows {
  short("gmatch-none", "`gmatch`, no match", "", each "[^.]+"),
  short("gmatch-few", "`gmatch` over 3 bytes", "a.b", each "[^.]+"),
  short("gmatch-name", "`gmatch` over 15 bytes", "a.b.c.d.e.f.g.h", each "[^.]+"),
  short("gmatch-first", "`gmatch`, the first word of 4 KB", LINE:rep(90),
    [[string.gmatch(s, "%a+")()]]),
  short("gmatch-pair", "`gmatch` of one key and value", "key = some value here;",
    each "(%w+)%s*=%s*([^;]*)"),
  short("plain-short", "plain `find` in 4 bytes", "name", [[string.find(s, "\1", 1, true)]]),
  short("plain-line", "plain `find` in a line", LINE, [[string.find(s, "value")]]),
  at_offsets("plain-near", "plain `find` of the next line end", [[string.find(s, "\n", at, true)]]),
  at_offsets("any-byte", "`find` of `.` at an offset", [[string.find(s, ".", at)]]),
  at_offsets("not-space", "`find` of `%S` at an offset", [[string.find(s, "%S", at)]]),
  short("gsub-anchored", "`gsub`, anchored", LINE, [[string.gsub(s, "^%s+", "")]]),
  short("gsub-miss", "`gsub`, anchored, no match", LINE, [[string.gsub(s, "^%d+", "")]]),
  short("gsub-tiny", "`gsub` in 3 bytes", "a.b", [[string.gsub(s, "%.", "/")]]),
  short("gsub-table", "`gsub` by a table in 5 bytes", "a < b",
    [[string.gsub(s, "[<>&]", idiom.ENTITIES)]]),
  short("gsub-dense", "`gsub` of 100 brackets in a row", ("(a)"):rep(100),
    [[string.gsub(s, "%b()", "<%0>")]], 50),
  short("gsub-dense-few", "`gsub` of 5 brackets in a row", ("(a)"):rep(5),
    [[string.gsub(s, "%b()", "<%0>")]]),
  short("gsub-dense-start", "`gsub` of 4 matches at the start of a line", "...." .. LINE,
    [[string.gsub(s, "%.%d?", "<%0>")]]),
  short("gsub-empty", "`gsub` of an empty pattern", LINE, [[string.gsub(s, "", "-")]], 200),
  short("gsub-star", "`gsub` of `x*`, which matches everywhere", LINE,
    [[string.gsub(s, "x*", "-")]], 200),
  short("candidates", "`^(.-) x` on 4 KB of blanks", (" "):rep(4096),
    [[string.find(s, "^(.-) x")]], 4),
  short("candidates-class", "`^(.-)%s%d` on 4 KB of blanks", (" "):rep(4096),
    [[string.find(s, "^(.-)%s%d")]], 4),
  {
    id = "far-tail", title = "`^[^\\n]-%s*$` on lines before 100 KB of blanks", target = IN_USE,
    stock = [[string.find(s, "^[^\n]-%s*$", at)]],
    inputs = function()
      local subject = ("a line of text\n"):rep(1001) .. (" "):rep(100000)
      return { s = copies(subject)().s, at = text.list(1000, function(i) return 15 * i - 14 end) }
    end,
  },
}

local function add(row)
  row.measure = row.measure or race.measure
  rows[#rows + 1] = row
end

-- Working sets. Each pass goes through every pattern, and makes 2,000 calls at least.
local function working_set(size, pattern_of, subject_of)
  return function()
    local count, patterns = math.max(size, 2000), text.list(size, pattern_of)
    return {
      s = text.list(count, function(i) return subject_of(i % size + 1) end),
      pattern = text.list(count, function(i) return patterns[i % size + 1] end),
    }
  end
end

local function route(i) return "^/api/v1/thing" .. i .. "/(%d+)/([^/]+)$" end
local function field(i) return ("^%%s*key%05d%%s*=%%s*(.-)%%s*$"):format(i) end
local function setting(i) return ("  key%05d = some value of a usual length  "):format(i) end

for _, size in ipairs { 1, 100, 2000, 10000, 100000 } do
  add {
    id = "routes-" .. size, title = "routes in turn, none matching", column = tostring(size),
    inputs = working_set(size, route, function() return "/static/logo.png" end),
    stock = "string.match(s, pattern)", target = FIRST_USE,
  }
  add {
    id = "fields-" .. size, title = "settings in turn, each matching", column = tostring(size),
    inputs = working_set(size, field, setting),
    stock = "string.match(s, pattern)", target = FIRST_USE,
  }
end

add {
  id = "fields-kept", title = "the gain of 2,000 patterns over that of one",
  summarise = function(earlier)
    local gains = {}
    for _, f in ipairs(earlier) do gains[f.id] = f.kind == "speed" and f.value or gains[f.id] end
    local one, many = gains["cliffs/fields-1"], gains["cliffs/fields-2000"]
    if not (one and many) then return { { left_out = "the two rows did not run" } } end
    return { { kind = "share", label = "one pattern", value = many / one, least = 0.8 } }
  end,
}

-- First uses: a pass builds new patterns on both sides, outside the time.
local function first_uses(id, title, count, call, subject, make)
  add {
    id = id, title = title,
    measure = function()
      local probe, serial = require "probe", 0
      local best = { math.huge, math.huge }
      local sides = { require "quickstring", string }
      local loops = text.list(2, function()
        return assert(host.load("local library, s, patterns = ... local f = library."
          .. call:match("%a+%f[(]") .. " for i = 1, #patterns do local p = patterns[i] "
          .. call:gsub("%a+%(", "f(", 1) .. " end"))
      end)
      for round = 1, 60 do
        local turn = round % 2 + 1
        local patterns = text.list(count, function(i) return make(serial + i) end)
        serial = serial + count
        collectgarbage()
        local start = probe.own_time()
        loops[turn](sides[turn], subject, patterns)
        best[turn] = math.min(best[turn], (probe.own_time() - start) / count)
      end
      return { {
        kind = "speed", label = "stock", ours = best[1], theirs = best[2],
          value = best[2] / best[1],
        least = FIRST_USE,
      } }
    end,
  }
end

local function tagged(pattern) return function(i) return pattern .. "[" .. i .. "]?" end end

first_uses("once-route", "first use, a route that fails", 2000, "match(s, p)", "/static/a", route)
first_uses("once-record", "first use, a record", 1000, "match(s, p)", "width=80;the rest of it",
  tagged "^(%a+)=(%d+);([^;]*)")
first_uses("once-word", "first use, a word in a line", 1000, "find(s, p)", LINE, tagged "%f[%a]few")
first_uses("once-gsub", "first use, `gsub` in a line", 500, [[gsub(s, p, "")]], LINE, tagged "%s+")
first_uses("once-gmatch", "first use, `gmatch` in a line", 500, "for _ in gmatch(s, p) do end",
  LINE,
  tagged "%a+")
first_uses("once-4k", "first use, a search of 4 KB", 50, "find(s, p)", LINE:rep(90), tagged "%d+:")
first_uses("once-10k-miss", "first use, 10 KB of pattern that fails", 300, "find(s, p)", "not hex",
  tagged("^" .. ("%x"):rep(5000)))
first_uses("once-10k", "first use, 10 KB of pattern that matches", 20, "find(s, p)",
  ("f"):rep(5000),
  tagged("^" .. ("%x"):rep(5000)))

for _, items in ipairs { 128, 5000 } do
  for _, name in ipairs { "fails", "matches" } do
    local subject = name == "fails" and "not a digest" or ("f"):rep(items)
    add {
      id = "long-" .. name .. "-" .. items, title = "a long pattern in use that " .. name,
      column = items .. " items", stock = "string.find(s, pattern)", target = FIRST_USE,
      inputs = function()
        local count, pattern = name == "fails" and 1000 or 20, "^" .. ("%x"):rep(items) .. "$"
        return { s = copies(subject, count)().s, pattern = copies(pattern, count)().s }
      end,
    }
  end
end

add {
  id = "hunt", title = "the worst case that a random search finds",
  measure = function()
    -- HUNT=60 searches for a minute and lists its finds, and HUNT_SEED starts it elsewhere.
    local seconds = tonumber(os.getenv("HUNT") or "")
    local worst, tried = hunt.run(tonumber(os.getenv("HUNT_SEED") or "") or 1, seconds or 4)
    for _, case in ipairs(seconds and worst or {}) do
      io.stderr:write(("%.2f  %s\n"):format(case.ratio, case.text))
    end
    local note = ("of %d cases: %s"):format(tried, worst[1].text)
    return { { kind = "speed", label = "stock", value = worst[1].ratio, note = note } }
  end,
}

return rows

-- Reading times against a pattern and arithmetic in Lua, and writing them against `os.date`.
local growth = require "bench.harness.growth"
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local TARGET = host.jit and 3 or 5
local OFFSETS = { 0, 3600, 0, -18000, 19800, 0, 7200 }

-- 2,000 times from 2000 to 2030, in no order.
local function times()
  local state = 1
  return text.list(2000, function()
    state = state * 48271 % 2147483647
    return 946684800 + state % 978307200
  end)
end

local function written(format)
  return function()
    local list = times()
    return { s = text.list(#list, function(i)
      local options = { offset = OFFSETS[i % #OFFSETS + 1] }
      local fraction = format and format:find("N") and i % 1000 / 1000 or 0
      return require("quickstring.timestamp").format(list[i] + fraction, format, options)
    end) }
  end
end

local function parse(id, title, format, call, rival, target)
  return {
    id = "parse-" .. id, title = "`timestamp.parse`, " .. title, inputs = written(format),
    ours = "qs_timestamp.parse(" .. call .. ")", floor = "call",
    rivals = { { "pattern and arithmetic", "time_rival." .. rival .. "(s)", target = target } },
  }
end

local function format(id, title, call, stock_format)
  return {
    id = "format-" .. id, title = "`timestamp.format`, " .. title, inputs = text.column(times),
    ours = "qs_timestamp.format(" .. call .. ")", floor = "string",
    rivals = { { "os.date", ("time_rival.date('!%s', s)"):format(stock_format) } },
  }
end

local rfc_3339 = parse("rfc3339", "RFC 3339", nil, "s", "rfc_3339", TARGET)
rfc_3339.rivals[2] = { "`byte` with no checks", "time_rival.unchecked_bytes(s)" }

local group = race.rows {
  rfc_3339,
  parse("fraction", "RFC 3339 with milliseconds", "%FT%T.%3N%:z", "s", "with_fraction"),
  parse("access-log", "an access log's", "%d/%b/%Y:%T %z", "s", "access_log", TARGET),
  parse("http", "HTTP's", "http", "s, 'http'", "http"),
  parse("format", "by a format", "%d.%m.%Y %T", "s, '%d.%m.%Y %H:%M:%S'", "day_first"),
  {
    id = "parse-refused", title = "`timestamp.parse`, a text that is no date",
    inputs = text.column(text.words), ours = "(qs_timestamp.parse(s))", floor = "call",
    rivals = { { "pattern and arithmetic", "(time_rival.rfc_3339(s))" } },
  },
  format("rfc3339", "RFC 3339", "s", "%Y-%m-%dT%H:%M:%SZ"),
  format("http", "HTTP's", "s, 'http'", "%a, %d %b %Y %H:%M:%S GMT"),
  format("format", "by a format", "s, '%d.%m.%Y %H:%M'", "%d.%m.%Y %H:%M"),
  format("year", "only the year", "s, '%Y'", "%Y"),
}

group[#group + 1] = growth.row("parse", "`timestamp.parse`, a long format", "the same words, ",
  "qs_timestamp.parse(s, s)")
group[#group + 1] = growth.row("format", "`timestamp.format`, a long format", "%F at %T, ",
  "qs_timestamp.format(1772352309, s)")

return group

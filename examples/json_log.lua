-- Digests a log in JSON Lines, of any size, and prints the digest as JSON:
--
--   lua examples/json_log.lua requests.jsonl
--
-- Each line is like {"time": "2026-03-01T08:05:09Z", "path": "/orders/7", "status": 200, "ms": 12},
-- and may have other fields. A bad line is reported and skipped, and a time that cannot be read is
-- reported and left out. With no file it reads a generated log.

local json = require "quickstring.json"
local timestamp = require "quickstring.timestamp"

--- A source of 1,000 made-up requests, the same on every run.
---@return fun(): string?
local function sample()
  local paths, count = { "/", "/orders/%d", "/users/%d/settings", "/search" }, 0
  return function()
    count = count + 1
    if count > 1000 then return nil end
    return json.encode {
      time = timestamp.format(1772352000 + count / 4),
      path = paths[count * count % 7 % #paths + 1]:format(count),
      status = count % 53 == 0 and 503 or 200,
      ms = count * 37 % 400 / 8,
    } .. "\n"
  end
end

--- A table whose keys are written in this order.
---@param order string[]
---@param fields table<string, any>
---@return table<string, any>
local function ordered(order, fields)
  return setmetatable(fields, { __jsonorder = order })
end

---@param time any
---@return number?
local function seconds_of(time)
  if type(time) ~= "string" then return nil end
  local seconds, message = timestamp.parse(time)
  if not seconds then io.stderr:write(("the time %q: %s\n"):format(time, message)) end
  return seconds
end

---@param source file|fun(): string?
---@return table
local function digest(source)
  local routes, by_name = json.array(), {} ---@type table[], table<string, table>
  local requests, skipped = 0, 0
  local first, last ---@type number?, number?
  local options = {
    only = { "time", "path", "status", "ms" },
    dropnull = true, bigint = "string", invalid = "replace",
    onerror = function(message)
      skipped = skipped + 1
      io.stderr:write(message, "\n")
    end,
  }
  for entry in json.records(source, options) do
    if type(entry) == "table" and type(entry.path) == "string" then
      local name, ms = entry.path:gsub("/%d+", "/:id"), tonumber(entry.ms) or 0
      local route = by_name[name]
      if not route then
        route = ordered({ "route", "requests", "errors", "mean_ms", "max_ms" },
          { route = name, requests = 0, errors = 0, mean_ms = 0, max_ms = 0 })
        by_name[name], routes[#routes + 1] = route, route
      end
      requests, route.requests = requests + 1, route.requests + 1
      route.errors = route.errors + ((tonumber(entry.status) or 0) >= 500 and 1 or 0)
      route.mean_ms = route.mean_ms + (ms - route.mean_ms) / route.requests
      route.max_ms = math.max(route.max_ms, ms)
      local seconds = seconds_of(entry.time)
      if seconds then
        first, last = math.min(first or seconds, seconds), math.max(last or seconds, seconds)
      end
    else
      skipped = skipped + 1
    end
  end
  assert(requests > 0 or skipped == 0, "no line is a request")
  table.sort(routes, function(a, b)
    if a.requests ~= b.requests then return a.requests > b.requests end
    return a.route < b.route
  end)
  return ordered({ "requests", "skipped", "first", "last" }, {
    requests = requests, skipped = skipped, routes = routes,
    first = first and timestamp.format(first), last = last and timestamp.format(last),
  })
end

local ok, result = pcall(function()
  return digest(arg[1] and assert(io.open(arg[1], "rb")) or sample())
end)
if not ok then
  io.stderr:write((tostring(result):gsub("^.-%.lua:%d+: ", "")), "\n")
  os.exit(1)
end
print(json.encode(result, { indent = 2 }))

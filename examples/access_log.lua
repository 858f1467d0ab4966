-- Summarises a web server's access log, in the "combined" format of nginx and Apache.
-- Apart from reading times it uses the stock string library, which the second command speeds up:
--
--   lua examples/access_log.lua access.log
--   lua -l quickstring.auto examples/access_log.lua access.log
--
-- With no file it reads a generated log, which `--sample` prints.

local timestamp = require "quickstring.timestamp"

local ENTRY = '^(%S+) %S+ %S+ %[(.-)%] "(.-)" (%d%d%d) (%S+) ".-" "(.-)"'

--- An iterator over the same 30,000 made-up requests on every run and every Lua.
---@return fun(): string?
local function sample_lines()
  local paths = {
    "/", "/index.html", "/static/css/site.css", "/static/js/app.min.js", "/images/%d/thumb.jpg",
    "/api/v1/orders/%d", "/api/v1/users/%d/settings?fields=name,email",
    "/search?q=lua+patterns&page=%d", "/search?q=caf%%C3%%A9+menu&lang=fr",
  }
  local agents = {
    "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/126.0.0.0 Safari/537.36",
    "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 Safari/604.1",
    "Mozilla/5.0 (compatible; ExampleBot/2.1)",
    "curl/7.88.1",
  }
  local statuses = { 200, 200, 200, 200, 200, 200, 304, 302, 404, 500 }
  local seed, count = 42, 0
  local midnight = assert(timestamp.parse("2024-03-14"))
  local function random(n)
    seed = seed * 16807 % 2147483647
    return seed % n + 1
  end
  local function one_of(list) return list[random(#list)] end

  return function()
    count = count + 1
    if count > 30000 then return nil end
    return ('192.0.2.%d - - [%s] "%s %s HTTP/1.1" %d %d "-" "%s"')
      :format(random(254), timestamp.format(midnight + count * count / 10500, "%d/%b/%Y:%T %z"),
        one_of { "GET", "GET", "GET", "POST" }, one_of(paths):format(random(5000)),
        one_of(statuses), random(50000), one_of(agents))
  end
end

---@param s string
---@return string
local function url_decode(s)
  local function byte(hex) return string.char(tonumber(hex, 16)) end
  return (s:gsub("%+", " "):gsub("%%(%x%x)", byte))
end

---@param agent string
---@return string
local function browser(agent)
  if agent:lower():find("bot", 1, true) then return "a robot" end
  return agent:match("(Firefox)/%d") or agent:match("(Chrome)/%d") or agent:match("(Safari)/%d")
    or agent:match("^[%w-]+") or "unknown"
end

--- In UTC, so that an hour has one name whatever the offset of each line is.
---@param time string
---@return string
local function hour_of(time)
  local seconds = timestamp.parse(time)
  return seconds and timestamp.format(seconds, "%F %H:00 UTC") or "unknown"
end

---@param counts table<string, integer>
---@param key string
local function tally(counts, key)
  counts[key] = (counts[key] or 0) + 1
end

---@param title string
---@param counts table<string, integer>
local function print_top(title, counts)
  local keys = {}
  for key in pairs(counts) do keys[#keys + 1] = key end
  table.sort(keys, function(a, b)
    if counts[a] ~= counts[b] then return counts[a] > counts[b] end
    return a < b
  end)
  print("\n" .. title)
  for i = 1, math.min(#keys, 5) do print(("%8d  %s"):format(counts[keys[i]], keys[i])) end
end

if arg[1] == "--sample" then
  for line in sample_lines() do print(line) end
  return
end

local clients, hours, routes, statuses, searches, browsers = {}, {}, {}, {}, {}, {}
local requests, unreadable, bytes = 0, 0, 0

for line in arg[1] and io.lines(arg[1]) or sample_lines() do
  local client, time, request, status, size, agent = line:match(ENTRY)
  local method, path, query = (request or ""):match("^(%u+) ([^?%s]+)%??(%S*)")
  if method then
    requests, bytes = requests + 1, bytes + (tonumber(size) or 0)
    tally(clients, client)
    tally(hours, hour_of(time))
    tally(routes, method .. " " .. path:gsub("/%d+", "/:id"))
    tally(statuses, status)
    tally(browsers, browser(agent))
    for name, value in query:gmatch("([^&=]+)=([^&]*)") do
      if name == "q" then tally(searches, url_decode(value)) end
    end
  else
    unreadable = unreadable + 1
  end
end

print(("%d requests, %.1f MB sent, %d unreadable lines"):format(requests, bytes / 1e6, unreadable))
print_top("Clients", clients)
print_top("Busiest hours", hours)
print_top("Routes", routes)
print_top("Statuses", statuses)
print_top("Searches", searches)
print_top("Browsers", browsers)
